//! IMAP watchers, workers, the SMTP sender and metrics; the only async code.

pub mod settings;

//! The service from outside: mail goes through real Postfix into real Dovecot, and replies are
//! read from the sender's mailbox. Each test has servers of its own. `scripts/test` runs them all.

#[path = "../support/mod.rs"]
mod support;

mod token_endpoint;

mod answers;
mod authorize;
mod dkim;
mod endurance;
mod filing;
mod filters;
mod intake;
mod limits;
mod login;
mod loops;
mod operating;
mod page;
mod pipe;
mod rates;
mod refusals;
mod relay;
mod restore;
mod senders;
mod tables;
mod threads;

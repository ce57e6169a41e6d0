//! Looks integer sequences up in a table, and explains those that it lacks.

mod math;

mod table;

mod analyse;

mod request;

mod report;

mod mail;

mod store;

mod responder;

mod daemon;

mod config;

mod cli;

#[doc(hidden)]
pub use cli::main as run_command_line;

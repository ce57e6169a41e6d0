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

#[cfg(fuzzing)]
pub mod fuzzing;

pub use analyse::{Analysis, Comparison, Confidence, Effort, Explanation, Options, analyse};
pub use num_bigint::BigInt;
pub use num_rational::BigRational;
pub use table::{Entry, Id, ParseIdError, Table, TableError};

#[doc(hidden)]
pub use cli::main as run_command_line;

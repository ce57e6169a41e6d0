//! Looks integer sequences up in a table, and explains those that it lacks.
//!
//! This is the engine of the `seqmail` command and mail service. Open a [`Table`], and give it
//! to [`analyse`] with the terms:
//!
//! ```
//! use seqmail::{BigRational, Options, Table, analyse};
//!
//! let table = Table::starter();
//! let terms = [1, 2, 5, 13, 34, 88, 225, 569, 1425, 3538];
//! let terms = terms.map(|term| BigRational::from_integer(term.into()));
//!
//! let analysis = analyse(&table, &terms, &Options::default());
//! let best = &analysis.explanations[0];
//! assert!(best.statement.starts_with("a(n) = Sum_{k=0..n} numbpart(k)*binomial(n,k)"));
//!
//! let entry = table.entry(best.uses[0]).expect("it is in the table");
//! println!("{}: {}", entry.id, entry.name);
//! assert_eq!(serde_json::to_value(best).unwrap()["statement"], best.statement);
//! ```
//!
//! An [`Explanation`] is `serde::Serialize`, and a [`Formula`] is read from text and computed.
//!
//! The default features, `daemon` and `web`, are for the command. A program that uses only the
//! library should turn them off, and then builds without SQLite, TLS and tokio.

#![warn(missing_docs)]
// What only the command uses is found to be unused, if it is, by the build that has the command.
#![cfg_attr(not(feature = "web"), allow(dead_code, unused_imports))]

mod formula;

#[cfg(feature = "daemon")]
mod cli;
#[cfg(feature = "daemon")]
mod config;
#[cfg(feature = "daemon")]
mod daemon;
#[cfg(feature = "daemon")]
mod mail;
#[cfg(feature = "daemon")]
mod report;
#[cfg(feature = "daemon")]
mod request;
#[cfg(feature = "daemon")]
mod responder;
#[cfg(feature = "daemon")]
mod store;
#[cfg(feature = "web")]
mod web;

#[cfg(fuzzing)]
pub mod fuzzing;

#[cfg(feature = "daemon")]
#[doc(hidden)]
pub use cli::main as run_command_line;
pub use formula::{Formula, FormulaError};
pub use num_bigint::BigInt;
pub use num_rational::BigRational;
pub use seqmail_analyse::{
    Analysis, Comparison, Confidence, Correction, Effort, Explanation, Options, analyse,
};
pub use seqmail_table::{Entry, Id, ParseIdError, Table, TableError};

//! IMAP watchers, workers, the SMTP sender, the page's server and metrics; the only async code.
//!
//! The first three meet in the store alone, so any of them can fail, or the process be killed, at any
//! moment. Mail is spooled before its mailbox is touched; a reply is stored before it is sent; and
//! one reply is in flight at a time, so a kill repeats at most one, under the same Message-ID.

pub mod allocator;
pub mod authorization;
mod client;
mod connections;
mod context;
mod credentials;
pub mod dkim;
mod http;
mod imap;
pub mod logging;
mod metrics;
mod net;
pub mod pipe;
pub mod probe;
pub mod redirect;
mod serve;
pub mod settings;
mod smtp;
mod status;
mod survey;
mod table_guard;
pub mod time;
#[cfg(feature = "web")]
mod web;
pub mod worker;

use std::io;
use std::net::SocketAddr;
use std::path::PathBuf;

pub use context::Setup;
use seqmail_table::TableError;
pub use serve::serve;
#[cfg(feature = "web")]
pub use web::serve_page;

use crate::report;
use crate::store::StoreError;

/// Why the daemon could not start, or had to stop.
#[derive(Debug, thiserror::Error)]
pub enum DaemonError {
    #[error("the configuration has no {0} section; name one that has with --config")]
    Unconfigured(&'static str),
    #[error("another seqmail is already running on {}: it holds the lock on that data folder", .0.display())]
    AlreadyRunning(PathBuf),
    #[error(transparent)]
    Store(#[from] StoreError),
    #[error(transparent)]
    Table(#[from] TableError),
    #[error(transparent)]
    Secret(#[from] settings::SecretError),
    #[error(transparent)]
    Net(#[from] net::NetError),
    #[error(transparent)]
    Dkim(#[from] dkim::DkimError),
    #[error("cannot serve {what} on {address}: {cause}")]
    Listen { what: &'static str, address: SocketAddr, cause: io::Error },
    #[cfg(not(feature = "web"))]
    #[error("the configuration has a [web] section, but this seqmail was built without the page")]
    NoPage,
    #[error("cannot start: {0}")]
    System(#[from] io::Error),
    #[error("part of the daemon stopped unexpectedly; no mail is lost, so start it again")]
    Stopped,
}

/// SHA-256 of `parts`, each kept apart from the next.
fn digest(parts: &[&[u8]]) -> Vec<u8> {
    let mut hash = ring::digest::Context::new(&ring::digest::SHA256);
    for part in parts {
        hash.update(&(part.len() as u64).to_be_bytes());
        hash.update(part);
    }
    hash.finish().as_ref().to_vec()
}

/// What a server said, cut to one short line that is safe in a log and on a terminal.
fn one_line(text: &str) -> String {
    const LONGEST: usize = 300;
    report::clip(&report::one_line(text.trim()), LONGEST)
}

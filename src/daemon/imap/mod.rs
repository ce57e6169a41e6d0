//! Watches a mailbox: spools what arrives, then files it away.

mod backlog;
mod commands;
mod fetching;
mod filing;
mod login;
mod session;
mod syntax;
mod watcher;

pub(super) use session::Session;
pub(super) use syntax::BATCH;
pub(super) use watcher::watch;

use super::credentials::CredentialError;
use super::net::NetError;
use crate::store::StoreError;

#[derive(Debug, thiserror::Error)]
pub enum ImapError {
    #[error(transparent)]
    Net(#[from] NetError),
    #[error(transparent)]
    Credentials(#[from] CredentialError),
    #[error(transparent)]
    Store(#[from] StoreError),
    #[error("the login was refused ({0}); check `user` and the password or `oauth2` settings")]
    Login(String),
    /// A tagged NO or BAD, after which the connection is still usable.
    #[error("the server refused {command}: {reason}")]
    Refused { command: &'static str, reason: String },
    #[error("the connection was lost: {0}")]
    Lost(String),
    #[error("the server {0}")]
    Protocol(&'static str),
}

impl From<std::io::Error> for ImapError {
    fn from(error: std::io::Error) -> Self {
        // The client's own errors are of this kind, and quote the response with any mail in it.
        if error.kind() == std::io::ErrorKind::Other {
            Self::Protocol("sent a response that cannot be parsed")
        } else {
            Self::Lost(error.kind().to_string())
        }
    }
}

impl From<async_imap::error::Error> for ImapError {
    fn from(error: async_imap::error::Error) -> Self {
        use async_imap::error::Error;
        match error {
            Error::Io(error) => error.into(),
            Error::ConnectionLost => Self::closed(),
            _ => Self::Protocol("sent an unexpected response"),
        }
    }
}

impl ImapError {
    fn closed() -> Self {
        Self::Lost("the server closed it".into())
    }
}

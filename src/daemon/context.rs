//! What the daemon's tasks share.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use seqmail_table::TableError;
use tokio::runtime::Runtime;
use tokio::signal::unix::{SignalKind, signal};
use tokio::sync::Notify;
use tokio_util::sync::CancellationToken;

use super::credentials::UnsavedTokens;
use super::settings::{Settings, SmtpSettings};
use super::status::Status;
use super::table_guard::TableGuard;
use super::{DaemonError, time};
use crate::responder;
use crate::store::{State, Store, StoreError};

/// What the daemon is started with.
pub struct Setup {
    pub data_dir: PathBuf,
    pub settings: Settings,
    pub responder: responder::Settings,
    /// Handed to each worker process, which rebuilds its settings from it.
    pub worker_briefing: Vec<u8>,
}

impl Setup {
    pub(super) fn smtp(&self) -> Result<&SmtpSettings, DaemonError> {
        self.settings.smtp.as_ref().ok_or(DaemonError::Unconfigured("[smtp]"))
    }
}

pub(super) struct Context {
    pub setup: Setup,
    pub status: Arc<Status>,
    pub stop: CancellationToken,
    pub unsaved_tokens: UnsavedTokens,
    store: Mutex<Store>,
    table: TableGuard,
    /// One for each state, rung when a message enters it.
    bells: Vec<Notify>,
}

impl Context {
    pub fn open(setup: Setup) -> Result<Self, StoreError> {
        Ok(Self {
            store: Mutex::new(Store::open(&setup.data_dir)?),
            setup,
            table: TableGuard::default(),
            status: Arc::default(),
            stop: CancellationToken::new(),
            unsaved_tokens: UnsavedTokens::default(),
            bells: State::ALL.iter().map(|_| Notify::new()).collect(),
        })
    }

    /// Uses the store, while the runtime moves this thread's other tasks elsewhere.
    pub fn store<T>(&self, access: impl FnOnce(&Store) -> T) -> T {
        tokio::task::block_in_place(|| {
            access(&self.store.lock().unwrap_or_else(PoisonError::into_inner))
        })
    }

    pub fn check_table(&self) -> Result<(), TableError> {
        tokio::task::block_in_place(|| self.table.check(&self.setup.data_dir).map(drop))
    }

    pub fn ring(&self, state: State) {
        self.bells[state as usize].notify_one();
    }

    /// Waits for a message to enter `state`, but a second at most, since other processes write
    /// to the store too and postponed messages fall due.
    pub async fn await_message(&self, state: State) {
        tokio::select! {
            () = self.bells[state as usize].notified() => {}
            () = self.sleep(time::until_next_second()) => {}
        }
    }

    /// Sleeps, but not through a shutdown.
    pub async fn sleep(&self, wait: Duration) {
        self.stop.run_until_cancelled(tokio::time::sleep(wait)).await;
    }
}

/// Runs `task` to its end on a runtime of its own.
pub(super) fn block_on<T>(
    task: impl Future<Output = Result<T, DaemonError>>,
) -> Result<T, DaemonError> {
    /// Time for a token refresh that is under way to store its result.
    const LINGER: Duration = Duration::from_secs(2);
    // The heavy work is in other processes; two threads keep any number of sockets busy.
    let runtime: Runtime =
        tokio::runtime::Builder::new_multi_thread().worker_threads(2).enable_all().build()?;
    let outcome = runtime.block_on(async {
        // Caught, a limit on file size is an error like a full disk, and not the end of the process.
        let _file_too_large = signal(SignalKind::from_raw(rustix::process::Signal::XFSZ.as_raw()))?;
        task.await
    });
    runtime.shutdown_timeout(LINGER);
    outcome
}

//! Serves the web page.
//!
//! This process only moves bytes. Questions are read and answered in worker processes, in two
//! lanes as mail is: each goes first to a lookup worker, which hands back those that are slow. They
//! then need a place at the [`gate`] of the analysis lane, and the top of their page is sent
//! while they wait.

mod answer;
mod form;
mod gate;
mod pool;
mod refusal;
mod routes;
mod shelf;

use std::net::SocketAddr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use sd_notify::NotifyState;
use seqmail_table::{TableError, WordSearch};
use tokio_util::sync::CancellationToken;

use self::gate::{Gate, Quota};
use self::pool::Pool;
use self::shelf::Shelf;
use super::DaemonError;
use super::context::{self, Setup};
use super::http::Listener;
use super::serve::{Signals, notify};
use super::settings::WebSettings;
use super::status::Status;
use super::table_guard::TableGuard;
use crate::responder::Lane;

/// Beside mail, the page's lookups rank with mail's analyses, and its analyses below everything.
const NICENESS_BESIDE_MAIL: i32 = 10;
/// A lookup takes about a millisecond, and the largest batch a second or two.
const LOOKUP_PATIENCE: Duration = Duration::from_secs(30);
/// A worker ends an analysis at its deadline, but must then write the page, and yields to all
/// other work.
const ANALYSIS_OVERRUN: Duration = Duration::from_secs(60);
/// Bounds the memory that large bodies take as they arrive, and lets no client have it all.
const UPLOADS: Quota = Quota { places: 32, per_client: 4, per_client_per_minute: u32::MAX };
const HOUSEKEEPING_EVERY: Duration = Duration::from_secs(1);

/// What the handlers share.
struct Front {
    settings: WebSettings,
    site_name: String,
    status: Arc<Status>,
    shelf: Shelf,
    uploads: Arc<Gate>,
    analyses: Arc<Gate>,
    lookup_workers: Pool,
    analysis_workers: Pool,
    data_dir: std::path::PathBuf,
    table: TableGuard,
    is_table_sound: AtomicBool,
}

/// The page, with its table checked and its address taken.
pub(super) struct Server {
    front: Arc<Front>,
    listener: Listener,
}

/// Serves the page alone, until SIGTERM or SIGINT. `announce` is told where.
pub fn serve_page(
    setup: &Setup,
    settings: WebSettings,
    announce: impl FnOnce(SocketAddr),
) -> Result<(), DaemonError> {
    let server = Server::start(setup, settings, Arc::default())?;
    context::block_on(async {
        let mut signals = Signals::catch()?;
        announce(server.listener.address()?);
        notify(NotifyState::Ready);
        tokio::select! {
            () = signals.stop_requested() => Ok(()),
            _ = tokio::spawn(server.run(CancellationToken::new())) => Err(DaemonError::Stopped),
        }
    })
}

impl Server {
    pub fn start(
        setup: &Setup,
        settings: WebSettings,
        status: Arc<Status>,
    ) -> Result<Self, DaemonError> {
        let pool =
            |lane, workers, patience| Pool::new(&setup.worker_briefing, lane, workers, patience);
        let deadline = Duration::from_secs(setup.responder.analysis.deadline_seconds.into());
        let front = Front {
            site_name: setup.responder.reply.name.clone(),
            status,
            shelf: Shelf::new(settings.kept_bytes as usize, 60 * settings.kept_minutes.seconds()),
            uploads: Gate::new(UPLOADS),
            analyses: Gate::new(Quota {
                places: settings.queue.saturating_add(settings.analysis_workers.0),
                per_client: settings.analyses_per_client.0,
                per_client_per_minute: settings.analyses_per_client_per_minute.0,
            }),
            lookup_workers: pool(Lane::Lookup, settings.lookup_workers, LOOKUP_PATIENCE),
            analysis_workers: pool(
                Lane::Analysis,
                settings.analysis_workers,
                deadline + ANALYSIS_OVERRUN,
            ),
            data_dir: setup.data_dir.clone(),
            table: TableGuard::default(),
            is_table_sound: AtomicBool::default(),
            settings,
        };
        front.check_table()?;
        Ok(Self {
            listener: Listener::bind(front.settings.listen, "the page")?,
            front: Arc::new(front),
        })
    }

    /// Runs on a thread of its own and at a lower priority, which its workers inherit, so that no
    /// number of visitors can delay mail.
    pub async fn run_beside_mail(self, stop: CancellationToken) {
        let (running, ended) = tokio::sync::oneshot::channel::<()>();
        let thread = std::thread::Builder::new().name("web".into()).spawn(move || {
            let _running = running;
            // Only on Linux does it apply to the one thread.
            if cfg!(target_os = "linux") {
                let _ = rustix::process::nice(NICENESS_BESIDE_MAIL);
            }
            match tokio::runtime::Builder::new_current_thread().enable_all().build() {
                Ok(runtime) => runtime.block_on(self.run(stop)),
                Err(error) => tracing::error!(%error, "cannot start the page"),
            }
        });
        if let Err(error) = thread {
            tracing::error!(%error, "cannot start the page");
        }
        let _ = ended.await;
    }

    async fn run(self, stop: CancellationToken) {
        let Self { front, listener } = self;
        let patience = front.settings.request_seconds.seconds();
        let proxies = &front.settings.trusted_proxies;
        tokio::select! {
            () = listener.serve(routes::router(front.clone()), proxies, patience, stop) => {}
            () = front.clone().keep_house() => {}
        }
    }
}

impl Front {
    /// Cheap, unless the table has been replaced.
    fn check_table(&self) -> Result<(), TableError> {
        let checked = self.table.check(&self.data_dir);
        self.is_table_sound.store(checked.is_ok(), Ordering::Relaxed);
        checked?.index_words()
    }

    async fn keep_house(self: Arc<Self>) {
        loop {
            tokio::time::sleep(HOUSEKEEPING_EVERY).await;
            self.analysis_workers.retire_idle();
            self.analysis_workers.forget_absent_clients();
            self.lookup_workers.forget_absent_clients();
            self.shelf.clear_expired(Instant::now());
            let front = self.clone();
            if let Ok(outcome) = tokio::task::spawn_blocking(move || front.check_table()).await {
                self.status.report("page", &outcome);
            }
        }
    }
}

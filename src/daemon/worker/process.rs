//! The daemon's handle on one worker process.

use std::io;
use std::path::Path;
use std::process::Stdio;
use std::time::{Duration, Instant};

use serde::Serialize;
use serde::de::DeserializeOwned;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::process::{Child, ChildStdin, ChildStdout, Command};
use tokio::time::timeout;

use super::protocol::{self, Order, Prefix, Report};
use crate::daemon::allocator;

/// An unused worker exits after this long, and its memory goes with it. Starting one takes
/// milliseconds.
const IDLE_LIFE: Duration = Duration::from_secs(10);

/// A worker only reads its settings before it reports; this allows for a machine in distress.
const START_TIMEOUT: Duration = Duration::from_secs(60);

pub(in crate::daemon) enum Failure {
    /// No worker could be started, so the message is not to blame.
    CannotStart(io::Error),
    /// The worker died or stalled with the message in hand.
    Died(String),
}

/// A worker that is started when it is needed, and killed when this is dropped.
pub(in crate::daemon) struct Worker {
    briefing: Vec<u8>,
    /// Whether it yields the processor to the others.
    is_background: bool,
    /// Between tasks only, with the time of its last use.
    idle: Option<(Process, Instant)>,
}

struct Process {
    child: Child,
    input: ChildStdin,
    output: ChildStdout,
}

impl Worker {
    pub fn new(briefing: &[u8], is_background: bool) -> Self {
        Self { briefing: briefing.into(), is_background, idle: None }
    }

    /// `T` is the kind of outcome that the order has.
    pub async fn run<T: DeserializeOwned>(
        &mut self,
        order: &Order,
        raw: &[u8],
        patience: Duration,
    ) -> Result<(T, Vec<u8>), Failure> {
        let mut process = self.process().await.map_err(Failure::CannotStart)?;
        match order {
            Order::Mail { id, task } => {
                tracing::debug!(id, worker = process.child.id(), stage = ?task.stage, "working");
            }
            #[cfg(feature = "web")]
            Order::Page { lane, .. } => {
                tracing::trace!(worker = process.child.id(), ?lane, "making a page")
            }
        }
        let ending = match timeout(patience, process.exchange(order, raw)).await {
            Ok(Ok((Report { outcome, is_spent }, raw))) => {
                self.idle = (!is_spent).then(|| (process, Instant::now()));
                return Ok((outcome, raw));
            }
            Ok(Err(_)) => match timeout(Duration::from_secs(1), process.child.wait()).await {
                Ok(Ok(status)) => format!("the worker crashed ({status})"),
                _ => "the worker crashed".into(),
            },
            Err(_) => format!("the worker stalled for {} s", patience.as_secs()),
        };
        Err(Failure::Died(ending))
    }

    pub fn retire_if_idle(&mut self) {
        self.idle.take_if(|(_, used)| used.elapsed() >= IDLE_LIFE);
    }

    async fn process(&mut self) -> io::Result<Process> {
        // One that was killed between tasks must not be charged to the next message.
        if let Some((mut process, _)) = self.idle.take()
            && process.child.try_wait()?.is_none()
        {
            return Ok(process);
        }
        // On Linux this is the running executable even after an upgrade has replaced its file.
        let own = Path::new("/proc/self/exe");
        let program = if own.exists() { own.into() } else { std::env::current_exe()? };
        let mut child = Command::new(program)
            .arg0("seqmail")
            .arg("worker")
            .args(self.is_background.then_some("--background"))
            .env_remove(allocator::THRESHOLD_VARIABLE)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            // Out of reach of Ctrl-C, which is the daemon's to handle.
            .process_group(0)
            .kill_on_drop(true)
            .spawn()?;
        let (input, output) =
            child.stdin.take().zip(child.stdout.take()).ok_or(io::ErrorKind::BrokenPipe)?;
        let mut process = Process { child, input, output };
        timeout(START_TIMEOUT, process.exchange::<()>(&(), &self.briefing)).await??;
        Ok(process)
    }
}

impl Process {
    async fn exchange<T: DeserializeOwned>(
        &mut self,
        value: &(impl Serialize + Sync),
        raw: &[u8],
    ) -> io::Result<(Report<T>, Vec<u8>)> {
        self.input.write_all(&protocol::frame_head(value, raw)?).await?;
        self.input.write_all(raw).await?;
        let mut prefix = Prefix::default();
        self.output.read_exact(&mut prefix).await?;
        let (mut json, mut raw) = protocol::buffers(prefix)?;
        self.output.read_exact(&mut json).await?;
        self.output.read_exact(&mut raw).await?;
        Ok((serde_json::from_slice(&json)?, raw))
    }
}

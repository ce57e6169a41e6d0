//! Logs on standard error. Every line about a message carries its `id`.

use std::io;

use tracing::Level;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::layer::SubscriberExt;
use tracing_subscriber::{Layer, fmt};

use super::settings::{LogFormat, LogLevel, LogSettings};

pub fn start(settings: &LogSettings) {
    let level = match settings.level {
        LogLevel::Error => Level::ERROR,
        LogLevel::Warn => Level::WARN,
        LogLevel::Info => Level::INFO,
        LogLevel::Debug => Level::DEBUG,
        LogLevel::Trace => Level::TRACE,
    };
    // A log on a full disk must not stop the daemon, as reporting the failure would.
    let lines = fmt::layer()
        .with_writer(io::stderr)
        .with_ansi(false)
        .with_target(false)
        .log_internal_errors(false);
    let lines = match settings.format {
        LogFormat::Text => lines.boxed(),
        LogFormat::Json => lines.json().flatten_event(true).boxed(),
    };
    // Other crates are kept out, and the `log` crate is left unconnected, because the IMAP
    // client's trace prints passwords and whole messages.
    let ours = Targets::new().with_target(env!("CARGO_CRATE_NAME"), level);
    // This fails only where a program that embeds the library has set up its own logs.
    let _ = tracing::subscriber::set_global_default(
        tracing_subscriber::registry().with(lines).with(ours),
    );
}

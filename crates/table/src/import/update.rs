//! Downloads the dumps and imports them.
//!
//! The OEIS asks for at most one download a day. So each dump that arrives whole is kept, under a
//! line with its day and address, and whatever fails after that is tried again from the copy.

use std::io::{Read, Write};
use std::num::NonZeroU64;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use jiff::civil::Date;
use ureq::Agent;
use ureq::tls::{Certificate, RootCerts, TlsConfig};

use super::gather::{Gathered, explain};
use super::{Earlier, Imported, Metered, Progress, install, sound_volume};
use crate::TableError;
use crate::files::Claim;
use crate::record::Record;
use crate::volume::Volume;

const USER_AGENT: &str = concat!("seqmail/", env!("CARGO_PKG_VERSION"), " (daily table update)");
/// A server that is silent for this long is taken to be down, even with time left in all.
const SILENCE: Duration = Duration::from_secs(60);

/// Many times the larger dump. It stops a server that never ends from filling the memory.
const MOST_BYTES: u64 = 2 << 30;

/// The OEIS grows, and withdraws far less than this share of its entries in a year.
const MOST_LOST_PERCENT: usize = 2;
/// So few may go from a table of any size: a small mirror is edited by hand.
const FEW_LOST: usize = 10;

/// The `[table]` section of the configuration.
#[derive(Debug, Clone, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    /// The folder that holds `stripped.gz` and `names.gz`.
    pub url: String,
    /// How long each download may take.
    pub timeout_seconds: NonZeroU64,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            url: "https://oeis.org".to_owned(),
            // Enough for the larger dump at 50 kB a second.
            timeout_seconds: NonZeroU64::new(900).expect("not zero"),
        }
    }
}

/// Replaces the table with today's dumps. Returns `None` if it already has them, unless `force`.
pub fn update(
    data_dir: &Path,
    settings: &Settings,
    force: bool,
    today: Date,
    progress: &dyn Fn(Progress),
) -> Result<Option<Imported>, TableError> {
    let claim = Claim::imported(data_dir)?;
    let folder = settings.url.trim_end_matches('/');
    let (source, day) = (without_credentials(folder), today.to_string());
    let is_current = |table: Volume| {
        table.about.url.as_ref() == Some(&source) && table.about.downloaded.as_ref() == Some(&day)
    };
    if !force && sound_volume(&claim.path).ok().flatten().is_some_and(is_current) {
        return Ok(None);
    }
    let agent = agent(settings);
    let mut gathered = Gathered::default();
    for name in ["stripped", "names"] {
        let shown = format!("{source}/{name}.gz");
        let label = format!("{day} {}\n", shown.escape_debug());
        let copy = Claim::awaited(data_dir, &Path::new(name).with_extension("download"))?;
        let kept = std::fs::read(&copy.path).unwrap_or_default();
        if let Some(bytes) = kept.strip_prefix(label.as_bytes()).filter(|_| !force) {
            gathered.read(&copy.path.display().to_string(), bytes, None)?;
            continue;
        }
        let failed = |why| TableError::bad_source(&shown, format!("cannot download it: {why}"));
        let response = agent.get(format!("{folder}/{name}.gz")).call();
        let body = response.map_err(|error| failed(error.to_string()))?.into_body();
        let total = body.content_length();
        let stream = body.into_with_config().limit(MOST_BYTES).reader();
        let mut bytes = Vec::new();
        let read = Metered { stream, done: 0, total, progress }.read_to_end(&mut bytes);
        read.map_err(|error| failed(explain(&error)))?;
        gathered.read(&shown, &bytes[..], None)?;
        copy.replace(|file| {
            file.write_all(label.as_bytes()).and_then(|()| file.write_all(&bytes))
        })?;
    }
    progress(Progress::Indexing);
    install(&claim, gathered, Earlier::Keep, Some(&source), today).map(Some)
}

/// A dump may be well formed and still be a fragment, and nobody watches a daily update.
/// `records` are in the order of their numbers.
pub fn refuse_shrinkage(current: &Volume, records: &[Record], url: &str) -> Result<(), TableError> {
    let stays = |id| records.binary_search_by_key(&id, |record| record.id).is_ok();
    let (entries, lost) = (current.len(), current.rows().filter(|row| !stays(row.id())).count());
    if current.about.is_starter || lost <= FEW_LOST.max(entries * MOST_LOST_PERCENT / 100) {
        return Ok(());
    }
    let problem = format!(
        "the download lacks {lost} of the table's {entries} entries, so the table is kept; \
         if that is meant, give the files to `seqmail table import`"
    );
    Err(TableError::bad_source(url, problem))
}

/// An address that is fit to print: a mirror's may hold a password.
fn without_credentials(url: &str) -> String {
    let Some((scheme, rest)) = url.split_once("://") else {
        return url.to_owned();
    };
    let authority = rest.split('/').next().unwrap_or_default();
    let host = authority.rfind('@').map_or(0, |at| at + 1);
    format!("{scheme}://{}", &rest[host..])
}

fn agent(settings: &Settings) -> Agent {
    // The system's authorities come first, so that a mirror may have a private one.
    let system = rustls_native_certs::load_native_certs().certs;
    let system: Vec<_> = system.iter().map(|der| Certificate::from_der(der).to_owned()).collect();
    let roots =
        if system.is_empty() { RootCerts::WebPki } else { RootCerts::new_with_certs(&system) };
    #[allow(deprecated, reason = "ring lacks only post-quantum key exchange")]
    let provider = rustls::crypto::ring::default_provider();
    let tls = TlsConfig::builder()
        .root_certs(roots)
        .unversioned_rustls_crypto_provider(Arc::new(provider));
    // Capped where adding it to the clock could not overflow.
    let timeout = Duration::from_secs(settings.timeout_seconds.get().min(u32::MAX.into()));
    Agent::config_builder()
        .user_agent(USER_AGENT)
        .tls_config(tls.build())
        .timeout_global(Some(timeout))
        .timeout_connect(Some(SILENCE))
        .timeout_per_read(Some(SILENCE))
        .build()
        .new_agent()
}

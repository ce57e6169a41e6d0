//! Downloads the dumps and imports them as they arrive.
//!
//! The OEIS asks for at most one download a day. The table itself records the day and address of
//! its download, so one that is missing or damaged can always be fetched again.

use std::num::NonZeroU64;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use jiff::civil::Date;
use ureq::Agent;
use ureq::tls::{Certificate, RootCerts, TlsConfig};

use super::gather::Gathered;
use super::{Earlier, Imported, Metered, Progress, install, sound_volume};
use crate::TableError;
use crate::files::Claim;
use crate::format::About;
use crate::volume::Volume;

const USER_AGENT: &str = concat!("seqmail/", env!("CARGO_PKG_VERSION"), " (daily table update)");
/// A server that is silent for this long is taken to be down, even with time left in all.
const SILENCE: Duration = Duration::from_secs(60);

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
    let about = About {
        url: Some(without_credentials(folder)),
        downloaded: Some(today.to_string()),
        ..About::default()
    };
    let current = sound_volume(&claim.path).ok().flatten();
    if !force
        && let Some(current) = &current
        && (&current.about.url, &current.about.downloaded) == (&about.url, &about.downloaded)
    {
        return Ok(None);
    }
    let agent = agent(settings);
    let mut gathered = Gathered::default();
    for name in ["stripped.gz", "names.gz"] {
        let url = format!("{folder}/{name}");
        let shown = without_credentials(&url);
        let failed = |error| TableError::bad_source(&shown, format!("cannot download it: {error}"));
        let body = agent.get(&url).call().map_err(failed)?.into_body();
        let total = body.content_length();
        gathered
            .read(&shown, Metered { stream: body.into_reader(), done: &mut 0, total, progress })?;
    }
    if let Some(current) = current {
        refuse_shrinkage(&current, &gathered, &without_credentials(folder))?;
    }
    progress(Progress::Indexing);
    install(&claim, gathered, Earlier::Keep, about, today).map(Some)
}

/// A dump may be well formed and still be a fragment, and nobody watches a daily update.
fn refuse_shrinkage(current: &Volume, gathered: &Gathered, url: &str) -> Result<(), TableError> {
    let (mut entries, mut lost) = (0, 0);
    for row in current.rows() {
        let stays = gathered.digits.get(&row.id()).is_some_and(|terms| !terms.is_empty());
        entries += 1;
        lost += usize::from(!stays && !row.is_full());
    }
    if lost <= FEW_LOST.max(entries * MOST_LOST_PERCENT / 100) {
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

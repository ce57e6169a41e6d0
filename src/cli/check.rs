//! `seqmail check`: tries everything that the daemon needs, and says what to fix.

use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::ExitCode;

use anyhow::Context;
use seqmail_table::{Table, Upkeep};

use super::serve::setup;
use crate::config::{Config, SYSTEM_FILE};
use crate::daemon::dkim;
use crate::daemon::probe::{self, Finding, Grade};
use crate::daemon::settings::SecretSource;
use crate::mail::{Addresses, address};

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args, config: &Config) -> anyhow::Result<ExitCode> {
    let source = config.source.as_ref().with_context(|| {
        format!(
            "there is no configuration to check: name one with --config, or write {SYSTEM_FILE}"
        )
    })?;
    let mut is_sound = true;
    let mut report = |Finding { grade, subject, text }| {
        is_sound &= grade != Grade::Error;
        let grade = match grade {
            Grade::Ok => "ok",
            Grade::Warning => "warning",
            Grade::Error => "error",
        };
        // The exit code still tells the result to a reader who has left.
        let _ = writeln!(io::stdout(), "{grade:<8}{subject}: {text}");
    };
    report(Finding {
        grade: Grade::Ok,
        subject: "configuration".into(),
        text: source.path.display().to_string(),
    });
    warnings(config, &source.path).into_iter().for_each(&mut report);
    check_deliverability(config).into_iter().for_each(&mut report);
    report(check_table(&config.data_dir));
    probe::probe(setup(config)?, &mut report)?;
    Ok(if is_sound { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn warnings(config: &Config, config_file: &Path) -> Vec<Finding> {
    let mut warnings = Vec::new();
    if config.responder.mail.authentication_server.is_empty() {
        warnings.push(Finding::warning(
            "senders",
            "Authentication-Results is not trusted, so only the rate limits stand against forged senders; \
             set `authentication_server` in [senders]",
        ));
    }
    if let Some(metrics) =
        config.daemon.metrics.as_ref().filter(|metrics| !metrics.listen.ip().is_loopback())
    {
        warnings.push(Finding::warning(
            "metrics",
            format!("{} is not loopback, and asks for no login", metrics.listen),
        ));
    }
    if config.responder.analysis.message_seconds >= config.daemon.workers.analysis_timeout_seconds.0
    {
        let text = "a long batch would be taken for a stall; raise `analysis_timeout_seconds` above `message_seconds`";
        warnings.push(Finding::warning("workers", text));
    }
    for path in files_with_secrets(config, config_file) {
        if path.metadata().is_ok_and(|file| file.permissions().mode() & 0o004 != 0) {
            warnings.push(Finding::warning(
                "secrets",
                format!("every user can read {0}; run `chmod o-r {0}`", path.display()),
            ));
        }
    }
    warnings
}

fn files_with_secrets<'a>(
    config: &'a Config,
    config_file: &'a Path,
) -> std::collections::BTreeSet<&'a Path> {
    let endpoints = config.daemon.endpoints();
    let sources =
        endpoints.filter_map(|endpoint| endpoint.login).flat_map(|(_, login)| login.secrets());
    let file = |source| match source {
        SecretSource::Inline(_) => Some(config_file),
        SecretSource::File(path) => Some(path),
        SecretSource::Variable(_) => None,
    };
    let dkim = config.daemon.smtp.iter().filter_map(|smtp| smtp.dkim.as_ref());
    sources.filter_map(file).chain(dkim.map(|dkim| dkim.key_file.as_path())).collect()
}

/// What receivers will ask of the replies. The DNS is not consulted.
fn check_deliverability(config: &Config) -> Vec<Finding> {
    let Some(smtp) = &config.daemon.smtp else {
        return Vec::new();
    };
    let Some(key) = &smtp.dkim else {
        let unsigned = "Gmail and others refuse mail that passes neither SPF nor DKIM, and seqmail does not sign; \
            unless the relay does, add [smtp.dkim], and list the relay in your SPF record";
        let unheard = "with the null sender, SPF is checked against the relay's own name, and no bounce \
            will tell you of a refusal; ask from an outside mailbox to see that replies arrive";
        let unheard = smtp.envelope_sender.is_empty().then(|| Finding::warning("spf", unheard));
        return [Finding::warning("dkim", unsigned)].into_iter().chain(unheard).collect();
    };
    let published = dkim::dns_record(key).map(|record| {
        format!(
            "replies are signed; the DNS needs {}._domainkey.{} TXT \"{record}\"",
            key.selector, key.domain
        )
    });
    let Addresses { sequences, superseeker } = &config.responder.mail.addresses;
    let unaligned = [sequences, superseeker]
        .into_iter()
        .filter(|own| !address::is_within(address::domain(own), &key.domain))
        .map(|own| {
            Finding::warning(
                "dkim",
                format!(
                    "{own} is not within {}, so DMARC will not count the signature",
                    key.domain
                ),
            )
        });
    [Finding::of("dkim", published)].into_iter().chain(unaligned).collect()
}

fn check_table(data_dir: &Path) -> Finding {
    match Table::open(data_dir).and_then(|table| table.verify().map(|_| table.info())) {
        Ok(info) if info.is_starter => Finding::warning(
            "table",
            format!(
                "only the starter table of {} entries; run `seqmail table update`",
                info.entries
            ),
        ),
        outcome => Finding::of(
            "table",
            outcome
                .map(|info| format!("{} of {}, {} entries", info.title, info.date, info.entries)),
        ),
    }
}

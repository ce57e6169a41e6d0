//! Whether to answer a message, and whom (RFC 3834).
//!
//! There is one recipient: From where the site's own server vouches for it, otherwise Return-Path,
//! or From where there is no such header. Reply-To and Sender are never used.

use super::authentication::Results;
use super::fields::Field;
use super::{Headers, Settings, address};

/// Names, without tags, that no person reads the mail of.
const ROBOTS: &str = "mailer-daemon mailerdaemon mailer_daemon double-bounce bounce bounces bounce-* bounces-* listserv \
    majordomo owner-* *-request *-owner *-bounce *-bounces";
/// How the subjects of automatic replies begin, where no header marks them.
const AUTOMATIC_SUBJECTS: &str = "automatic reply|auto-reply|autoreply|auto reply|auto-response|autoresponse|\
    out of office|out of the office|automatische antwort|abwesenheitsnotiz|réponse automatique|respuesta automática|\
    risposta automatica|resposta automática|automatisch antwoord|undeliverable:|undelivered mail|\
    delivery status notification|mail delivery failed";
const SPAM_SUBJECTS: &str = "[spam]|***spam***|*** spam ***|*****spam*****|{spam?}";
/// From this spam confidence level up, Exchange files a message as junk.
const JUNK_LEVEL: i32 = 5;

/// Whether to answer, and whom.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Answer {
        /// A bare address, safe in a header and in an SMTP command.
        to: String,
        /// `None` where no authentication server is configured. With `Some(false)` the address
        /// may be forged, and the reply must be short.
        verified: Option<bool>,
    },
    Ignore {
        reason: Silence,
    },
}

/// Why a message gets no reply.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Silence {
    #[error("it has no sender")]
    NoSender,
    #[error("it has a null Return-Path, as bounces do")]
    NullReturnPath,
    #[error("it is marked as automatic by its {0}")]
    Automatic(&'static str),
    #[error("it is a delivery report or a receipt")]
    Report,
    #[error("it came through a mailing list")]
    List,
    #[error("it is flagged as spam")]
    Spam,
    #[error("its sender is a program, not a person")]
    Robot,
    #[error("it came from one of the service's own addresses")]
    OwnAddress,
    #[error("it failed DMARC")]
    DmarcFailure,
    #[error("its sender's address is not safe to reply to")]
    UnsafeAddress,
    #[error("its sender is on the deny list")]
    Denied,
    #[error("its sender is not on the allow list")]
    NotAllowed,
}

/// Decides whether to answer, and whom.
pub fn screen(headers: &Headers, settings: &Settings) -> Verdict {
    match recipient(headers, settings) {
        Ok((to, verified)) => Verdict::Answer { to: to.to_owned(), verified },
        Err(reason) => Verdict::Ignore { reason },
    }
}

fn recipient<'a>(
    headers: &'a Headers,
    settings: &Settings,
) -> Result<(&'a str, Option<bool>), Silence> {
    let return_path = headers.return_path.as_deref();
    let refuse_if = |holds: bool, reason| if holds { Err(reason) } else { Ok(()) };
    refuse_if(return_path == Some(""), Silence::NullReturnPath)?;
    headers.automatic.clone().map_or(Ok(()), Err)?;

    let senders = || headers.from.iter().map(String::as_str).chain(return_path);
    let own = || {
        [&settings.addresses.sequences, &settings.addresses.superseeker]
            .into_iter()
            .chain(&settings.own_addresses)
    };
    let is_listed = |sender: &str, list: &[String]| {
        list.iter().any(|pattern| address::matches(sender, pattern))
    };
    refuse_if(
        senders().any(|sender| own().any(|own| address::is_same(sender, own))),
        Silence::OwnAddress,
    )?;
    refuse_if(senders().any(is_robot), Silence::Robot)?;
    refuse_if(senders().any(|sender| is_listed(sender, &settings.deny)), Silence::Denied)?;

    let header = headers.authentication.as_deref().unwrap_or_default();
    let results =
        settings.authentication_server.as_deref().map(|server| Results::read(header, server));
    refuse_if(results.as_ref().is_some_and(Results::dmarc_failed), Silence::DmarcFailure)?;
    let (to, verified) = match (&headers.from[..], &results) {
        ([author], Some(results)) if results.vouches_for_author(author) => {
            (author.as_str(), Some(true))
        }
        (authors, _) => {
            let to =
                return_path.or(authors.first().map(String::as_str)).ok_or(Silence::NoSender)?;
            (to, results.map(|results| results.vouches_for_envelope(to)))
        }
    };
    refuse_if(!address::is_safe(to), Silence::UnsafeAddress)?;
    refuse_if(!settings.allow.is_empty() && !is_listed(to, &settings.allow), Silence::NotAllowed)?;
    Ok((to, verified))
}

fn is_robot(sender: &str) -> bool {
    let user = address::user(sender);
    // The words are kept whole, so that "bruno.reply" is a person.
    let words = format!("-{}-", user.replace(['_', '.'], "-"));
    ROBOTS.split(' ').any(|pattern| address::glob(&user, pattern))
        || ["noreply", "donotreply", "-no-reply", "-do-not-reply", "-dont-reply"]
            .iter()
            .any(|mark| words.contains(mark))
}

/// What one header field shows against answering. Every occurrence of a field counts.
pub(super) fn mark(field: &Field) -> Option<Silence> {
    let name = field.name();
    let first_word =
        || field.keywords().split([';', ',', ' ', '\t']).next().unwrap_or_default().to_owned();
    let starts_with = |words: &str| words.split(' ').any(|word| word == first_word());
    Some(match name.as_str() {
        "auto-submitted" if first_word() != "no" => Silence::Automatic("Auto-Submitted header"),
        "precedence" | "x-precedence" if starts_with("bulk list junk auto_reply") => {
            Silence::Automatic("Precedence header")
        }
        "x-autoreply" | "x-autorespond" | "x-autoresponder" | "x-autogenerated"
            if !starts_with("no false") =>
        {
            Silence::Automatic("auto-reply header")
        }
        "x-auto-response-suppress"
            if field
                .keywords()
                .split(',')
                .any(|kind| matches!(kind.trim(), "all" | "autoreply")) =>
        {
            Silence::Automatic("X-Auto-Response-Suppress header")
        }
        "content-type"
            if starts_with(
                "multipart/report message/delivery-status message/disposition-notification",
            ) =>
        {
            Silence::Report
        }
        "x-failed-recipients" => Silence::Report,
        _ if name.starts_with("list-") || name == "mailing-list" || name == "x-mailing-list" => {
            Silence::List
        }
        "x-spam-flag" | "x-spam-status" | "x-spam" | "x-bogosity" | "x-spam-verdict"
            if starts_with("yes true spam") =>
        {
            Silence::Spam
        }
        "x-rspamd-action" if starts_with("reject add rewrite") => Silence::Spam,
        "x-ms-exchange-organization-scl"
            if first_word().parse().is_ok_and(|level: i32| level >= JUNK_LEVEL) =>
        {
            Silence::Spam
        }
        "x-forefront-antispam-report" if field.keywords().contains("sfv:spm") => Silence::Spam,
        _ => return None,
    })
}

/// What a subject shows against answering.
pub(super) fn subject_mark(subject: &str) -> Option<Silence> {
    let subject = subject.to_lowercase();
    let starts_with =
        |openings: &str| openings.split('|').any(|opening| subject.starts_with(opening));
    match () {
        () if starts_with(AUTOMATIC_SUBJECTS) => Some(Silence::Automatic("subject")),
        () if starts_with(SPAM_SUBJECTS) => Some(Silence::Spam),
        () => None,
    }
}

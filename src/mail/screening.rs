//! Whether to answer a message, and whom (RFC 3834).
//!
//! There is one recipient: From where the site's own server vouches for it, otherwise Return-Path,
//! or From where there is none or a forwarder has replaced it. Reply-To and Sender are never used.

use super::authentication::Results;
use super::automatic::is_robot;
use super::{Headers, Settings, address};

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

    let servers = &settings.authentication_server;
    let results = (!servers.is_empty()).then(|| headers.authentication.results(servers));
    let proven_author = match (&headers.from[..], &results) {
        ([author], Some(results)) if results.vouches_for_author(author) => Some(author.as_str()),
        _ => None,
    };
    let own = || {
        [&settings.addresses.sequences, &settings.addresses.superseeker]
            .into_iter()
            .chain(&settings.own_addresses)
    };
    let is_own = |sender: &str| own().any(|own| address::is_same(sender, own));
    let is_listed = |sender: &str, list: &[String]| {
        list.iter().any(|pattern| address::matches(sender, pattern))
    };
    // Other sites' servers bounce under this name. The site's own postmaster tries the service out.
    let is_foreign_postmaster = |sender: &str| {
        address::user(sender) == "postmaster"
            && !own().any(|own| address::is_within(address::domain(own), address::domain(sender)))
    };
    let is_forwarder =
        |path: &str| address::is_rewritten(path) || (proven_author.is_some() && is_own(path));
    let envelope = return_path.filter(|path| !is_forwarder(path));

    let authors = || headers.from.iter().map(String::as_str);
    let senders = || authors().chain(envelope);
    refuse_if(senders().any(is_own), Silence::OwnAddress)?;
    refuse_if(senders().any(|name| is_robot(name) || is_foreign_postmaster(name)), Silence::Robot)?;
    let is_denied = |sender| is_listed(sender, &settings.deny);
    refuse_if(authors().chain(return_path).any(is_denied), Silence::Denied)?;
    refuse_if(results.as_ref().is_some_and(Results::is_disowned), Silence::DmarcFailure)?;

    let to = proven_author.or(envelope).or(authors().next()).ok_or(Silence::NoSender)?;
    refuse_if(!address::is_safe(to), Silence::UnsafeAddress)?;
    refuse_if(!settings.allow.is_empty() && !is_listed(to, &settings.allow), Silence::NotAllowed)?;
    let verified = results.map(|results| {
        proven_author.is_some()
            || results.vouches_for_envelope(to)
            || (is_listed(to, &settings.trusted) && !results.casts_doubt_on(to))
    });
    Ok((to, verified))
}

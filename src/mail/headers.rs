//! What the header block of a message says. It costs little, and needs no body.

use super::authentication::Stamps;
use super::fields::{Field, Fields};
use super::recipients::Recipients;
use super::{Addresses, Silence, automatic};
use crate::request::{Mode, Thread};

/// Real mail has a few hundred fields at most. The rest of a longer block is not read.
const MAX_FIELDS: usize = 2_000;
/// Leaves room for the name of a field on a line of 998 bytes.
const LONGEST_ID: usize = 900;
/// Enough to keep a thread together: its first message and the latest ones.
const MAX_REFERENCES: usize = 20;

/// What the header block says. Every public string is one line with no control characters.
#[derive(Clone, Debug, Default)]
pub struct Headers {
    /// Decoded; empty where there is none.
    pub subject: String,
    /// Without angle brackets, and safe to write in a header.
    pub message_id: Option<String>,
    /// The thread so far, oldest first, without `message_id`; each as safe as that.
    pub references: Vec<String>,
    /// The sender's Date, in Unix seconds.
    pub date: Option<i64>,
    /// When the site's own server took the message (the first Received), in Unix seconds.
    pub received: Option<i64>,
    /// Whether this answers an earlier message. With no request in it, it is then ignored.
    pub is_reply: bool,
    /// The Authentication-Results that may be the site's own.
    pub authentication: Stamps,
    /// The first Return-Path, which is empty where that is null.
    pub(super) return_path: Option<String>,
    pub(super) from: Vec<String>,
    /// The first sign that no person sent the message.
    pub(super) automatic: Option<Silence>,
    recipients: Recipients,
}

impl Headers {
    /// Reads a whole message or its header block alone.
    pub fn read(raw: &[u8]) -> Self {
        let fields: Vec<Field> = Fields::new(raw).take(MAX_FIELDS).collect();
        let all = |name: &'static str| fields.iter().filter(move |field| field.is(name));
        let first = |name| all(name).next();
        let ids = |name| first(name).map(message_ids).unwrap_or_default();

        let subject = first("subject").map(Field::text).unwrap_or_default();
        let mut references = ids("references");
        if references.is_empty() {
            references = ids("in-reply-to");
        }
        if references.len() > MAX_REFERENCES {
            references.drain(1..=references.len() - MAX_REFERENCES);
        }
        let is_reply = match Thread::of(automatic::untagged(&subject)) {
            Thread::Reply => true,
            Thread::Forward => false,
            Thread::New => {
                !references.is_empty()
                    || first("in-reply-to").is_some_and(|field| !field.raw_text().is_empty())
            }
        };
        Self {
            message_id: ids("message-id").into_iter().next(),
            references,
            date: first("date").and_then(Field::date),
            received: first("received").and_then(Field::date),
            is_reply,
            return_path: first("return-path").map(return_path),
            // A second From shows up as a second author.
            from: all("from").take(2).flat_map(Field::addresses).collect(),
            authentication: Stamps::read(&fields),
            automatic: fields
                .iter()
                .find_map(automatic::mark)
                .or_else(|| automatic::subject_mark(&subject)),
            recipients: Recipients::read(&fields),
            subject,
        }
    }

    /// The first address in From.
    pub fn author(&self) -> Option<&str> {
        self.from.first().map(String::as_str)
    }

    /// The service that the message was written to, where its headers tell.
    pub fn service(&self, addresses: &Addresses) -> Option<Mode> {
        self.recipients.service(addresses)
    }
}

/// The address of a Return-Path, without any source route.
fn return_path(field: &Field) -> String {
    let text = field.raw_text();
    let path = match text.split_once('<').and_then(|split| split.1.split_once('>')) {
        Some((path, _)) => path.trim(),
        None => text.split('(').next().unwrap_or_default().trim(),
    };
    path.strip_prefix('@')
        .and_then(|routed| routed.split_once(':'))
        .map_or(path, |split| split.1)
        .to_owned()
}

/// The identifiers in a field that are safe to repeat.
fn message_ids(field: &Field) -> Vec<String> {
    let text = field.raw_text();
    let is_safe = |id: &&str| {
        (1..=LONGEST_ID).contains(&id.len())
            && id.bytes().all(|byte| byte.is_ascii_graphic() && !b"<>\\\"".contains(&byte))
            && !id.contains("=?")
    };
    let ids: Vec<&str> = match text.contains('<') {
        true => text.split('<').skip(1).filter_map(|rest| Some(rest.split_once('>')?.0)).collect(),
        false => text.split_whitespace().filter(|word| word.contains('@')).collect(),
    };
    ids.into_iter().filter(is_safe).map(str::to_owned).collect()
}

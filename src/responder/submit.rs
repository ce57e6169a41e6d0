//! Takes proposed entries in: validates them, keeps them, and words the receipt.
//!
//! A receipt says that someone else has sent the same terms, but never who, nor what they wrote.

use num_rational::BigRational;
use regex::RegexBuilder;
use seqmail_table::{Entry, Fields, InternalFormat};

use super::{Engine, SubmissionSettings};
use crate::report::{self, Findings, Receipt, Status, clip};
use crate::request::{Draft, Mode, Term};
use crate::store::submissions::{Proposal, Twin, UNNUMBERED};
use crate::store::{Store, StoreError};

/// The OEIS asks for as many, and fewer identify nothing.
const FEWEST_TERMS: usize = 4;
/// A name is a definition; anything longer belongs in a comment.
const NAME_CHARS: usize = 500;
/// About the size of the OEIS's longest entries.
const ENTRY_BYTES: usize = 200_000;
/// These are an editor's judgement, and `core` would lift the entry in every search.
const EDITORS_KEYWORDS: [&str; 4] = ["core", "nice", "dead", "dumb"];
/// Enough of a list of numbers or keywords to act on.
const LIST_CHARS: usize = 80;

/// Validates and analyses a draft. The entry comes back only if it is fit to keep.
pub fn check(
    draft: Draft,
    sender: &str,
    engine: &Engine<'_>,
    settings: &SubmissionSettings,
) -> (Receipt, Option<Entry>) {
    let numbers = draft.terms.iter().cloned().map(BigRational::from_integer);
    let terms = numbers.map(Term::Number).collect();
    let (mut entry, findings) =
        (entry_of(&draft), Findings::new(Mode::Analyse, terms, draft.offset));
    if let Some(reason) = objection(&entry, settings) {
        let status = Status::Refused(reason);
        return (Receipt { name: entry.name, status, remarks: Vec::new(), findings }, None);
    }
    let findings = engine.examine(findings);
    let mut remarks = Vec::new();
    remarks.extend(findings.best_match().filter(|_| findings.is_in_table()).map(|found| {
        format!("The table already has these terms, in {}. If that is the same sequence, a new entry is not needed.", found.id)
    }));
    remarks.extend(settle_keywords(&mut entry));
    remarks.extend(hide_address(&mut entry, sender));
    let receipt = Receipt { name: entry.name.clone(), status: Status::Checked, remarks, findings };
    (receipt, Some(entry))
}

fn entry_of(draft: &Draft) -> Entry {
    let draft = draft.clone();
    let mut entry = Entry::new(UNNUMBERED, draft.name.trim(), draft.terms);
    entry.offset = draft.offset;
    entry.keywords = draft.keywords;
    entry.formulas = draft.formulas;
    entry.comments = draft.comments;
    entry.references = draft.references;
    entry.links = draft.links;
    entry.examples = draft.examples;
    entry.programs = draft.programs;
    entry.cross_references = draft.cross_references;
    entry.author = draft.author;
    entry
}

fn objection(entry: &Entry, settings: &SubmissionSettings) -> Option<String> {
    if !settings.enabled {
        return Some("this site does not take submissions".into());
    }
    if !entry.name.contains(char::is_alphabetic) {
        return Some("an entry needs a name that says what the sequence is".into());
    }
    if entry.name.chars().count() > NAME_CHARS {
        return Some(format!(
            "the name is over the limit of {NAME_CHARS} characters; put the details in a comment"
        ));
    }
    if entry.terms.len() < FEWEST_TERMS {
        return Some(format!("an entry needs at least {FEWEST_TERMS} terms"));
    }
    let text = entry.to_internal();
    if text.len() > ENTRY_BYTES {
        return Some(format!(
            "the entry is over the limit of {} kB; send fewer terms or less text",
            ENTRY_BYTES / 1000
        ));
    }
    // What is stored must read back, or it would later stop the operator's list.
    Entry::parse_internal(&text).err().map(|error| format!("the entry cannot be kept: {error}"))
}

/// Keeps the keywords that a sender may set, and lets the terms decide between `nonn` and `sign`.
fn settle_keywords(entry: &mut Entry) -> Option<String> {
    let signed = entry.terms.iter().any(num_traits::Signed::is_negative);
    let (right, wrong) = if signed { ("sign", "nonn") } else { ("nonn", "sign") };
    let mut kept = vec![right.to_owned()];
    let mut dropped = Vec::new();
    for keyword in std::mem::take(&mut entry.keywords) {
        let known = report::keyword_meaning(&keyword).is_some();
        if !known || keyword == wrong || EDITORS_KEYWORDS.contains(&keyword.as_str()) {
            dropped.push(keyword);
        } else if !kept.contains(&keyword) {
            kept.push(keyword);
        }
    }
    entry.keywords = kept;
    let list = clip(&dropped.join(", "), LIST_CHARS);
    (!dropped.is_empty()).then(|| {
        format!(
            "Keywords left out: {list}. They are unknown, do not fit the terms, or are for an editor to give."
        )
    })
}

/// An accepted entry is shown to anyone, so it must not carry its sender's address.
fn hide_address(entry: &mut Entry, sender: &str) -> Option<String> {
    let address = RegexBuilder::new(&regex::escape(sender)).case_insensitive(true).build().ok()?;
    let lists = [
        &mut entry.formulas,
        &mut entry.comments,
        &mut entry.references,
        &mut entry.links,
        &mut entry.examples,
        &mut entry.programs,
        &mut entry.cross_references,
    ];
    let texts = lists.into_iter().flatten().chain(&mut entry.author).chain([&mut entry.name]);
    let mut hidden = false;
    for text in texts.filter(|text| address.is_match(text)) {
        *text = address.replace_all(text, "address withheld").into();
        hidden = true;
    }
    hidden.then(|| "Your address was taken out of the entry, which anyone may come to read.".into())
}

/// Stores a checked entry, unless it is there already or too many await review.
pub fn keep(
    proposal: &Proposal<'_>,
    receipt: &mut Receipt,
    store: &Store,
    settings: &SubmissionSettings,
) -> Result<(), StoreError> {
    receipt.status = store.atomically(|| {
        Ok::<_, StoreError>(if let Some(number) = store.submitted_before(proposal)? {
            Status::Pending(number)
        } else if let Some(number) = store.identical_submission(proposal)? {
            Status::Repeated(number)
        } else if store.pending_submissions(Some(proposal.sender))? >= settings.pending_per_sender {
            let limit = settings.pending_per_sender;
            Status::Refused(format!("you are at the limit of {limit} awaiting review; send it again once they are decided"))
        } else if store.pending_submissions(None)? >= settings.pending {
            Status::Refused("too many submissions await review; send it again later".into())
        } else {
            Status::Pending(store.add_submission(proposal)?)
        })
    })?;
    if let Some(number) = receipt.status.number() {
        receipt
            .remarks
            .extend(twin_remarks(&store.twins(proposal.entry, number)?, proposal.sender));
    }
    Ok(())
}

fn twin_remarks(twins: &[Twin], sender: &str) -> impl Iterator<Item = String> {
    let numbers = |own: bool| {
        let twins = twins.iter().filter(|twin| twin.sender.eq_ignore_ascii_case(sender) == own);
        let numbers: Vec<_> = twins.map(|twin| twin.number.to_string()).collect();
        (!numbers.is_empty()).then(|| clip(&numbers.join(", "), LIST_CHARS))
    };
    let own = numbers(true).map(|list| {
        format!("You have also sent these terms in submission {list}, which awaits review.")
    });
    let others = numbers(false).map(|list| {
        format!("Someone else has sent the same terms, in submission {list}, which awaits review. The operator sees both, and can put you in touch.")
    });
    own.into_iter().chain(others)
}

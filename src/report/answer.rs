//! What was found for one request, before it is put into words.

use seqmail_holonomic::Proof;
use seqmail_table::{Entry, Id, WordQuery, WordsFound};

use super::{Constant, Findings, Outcome, Parametric, Proofs};
use crate::request::{Mode, Topic};

/// The outcome of one request.
#[derive(Clone, Debug)]
pub enum Answer {
    Sequence(Box<Findings>),
    /// An entry asked for by number; `None` where the table lacks it.
    Entry {
        id: Id,
        entry: Option<Box<Entry>>,
    },
    Constant(Constant),
    Parametric(Box<Parametric>),
    Proofs(Proofs),
    Words(WordSearch),
    Submission(Box<Receipt>),
    Help,
    /// The request could not be read with certainty.
    Invalid {
        mode: Mode,
        excerpt: String,
        error: String,
        topic: Topic,
    },
}

/// What the table has for some words.
#[derive(Clone, Debug)]
pub struct WordSearch {
    pub query: WordQuery,
    pub found: WordsFound,
    /// Why the table could not be searched.
    pub error: Option<String>,
}

/// What a sender is told about a proposed entry. It holds nothing of any other sender's.
#[derive(Clone, Debug)]
pub struct Receipt {
    pub name: String,
    pub status: Status,
    /// Changes made to the entry, and other pending submissions with the same terms.
    pub remarks: Vec<String>,
    pub findings: Findings,
}

/// What became of a proposed entry.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Status {
    /// Kept under this number until the operator decides.
    Pending(i64),
    /// The sender had already sent the very same entry, which has this number.
    Repeated(i64),
    /// Checked in a dry run, and not kept.
    Checked,
    Refused(String),
}

impl Status {
    pub fn number(&self) -> Option<i64> {
        match self {
            Self::Pending(number) | Self::Repeated(number) => Some(*number),
            Self::Checked | Self::Refused(_) => None,
        }
    }

    pub fn as_str(&self) -> &'static str {
        match self {
            Self::Pending(_) => "pending",
            Self::Repeated(_) => "repeated",
            Self::Checked => "checked",
            Self::Refused(_) => "refused",
        }
    }
}

impl Answer {
    /// `lookup`, `analyse`, `prove`, `search`, `submit` or `help`.
    pub fn mode(&self) -> &'static str {
        match self {
            Self::Sequence(findings) => findings.mode.as_str(),
            Self::Proofs(_) | Self::Invalid { topic: Topic::Claim, .. } => "prove",
            Self::Constant(_) | Self::Parametric(_) => "analyse",
            Self::Invalid { mode, .. } => mode.as_str(),
            Self::Entry { .. } => "lookup",
            Self::Words(_) => "search",
            Self::Submission(_) => "submit",
            Self::Help => "help",
        }
    }

    pub fn outcome(&self) -> Outcome {
        match self {
            Self::Sequence(findings) => findings.verdict.outcome,
            Self::Constant(constant) => constant.outcome(),
            Self::Parametric(family) => family.outcome(),
            Self::Proofs(proofs) => proofs.outcome(),
            Self::Entry { entry: Some(_), .. } => Outcome::Found,
            Self::Entry { entry: None, .. } => Outcome::NotFound,
            Self::Words(WordSearch { error: Some(_), .. }) => Outcome::NotSearched,
            Self::Words(search) if search.found.total == 0 => Outcome::NotFound,
            Self::Words(search) if search.query.page > 1 => Outcome::Page,
            Self::Words(_) => Outcome::Found,
            Self::Submission(receipt) => match receipt.status {
                Status::Pending(_) | Status::Repeated(_) => Outcome::Received,
                Status::Checked => Outcome::Checked,
                Status::Refused(_) => Outcome::NotTaken,
            },
            Self::Help => Outcome::Help,
            Self::Invalid { topic: Topic::Time, .. } => Outcome::NotFinished,
            Self::Invalid { .. } => Outcome::NotUnderstood,
        }
    }

    /// The sender's name for the request.
    pub fn label(&self) -> Option<&str> {
        self.findings()?.details.label.as_deref()
    }

    /// The request in a few characters.
    pub fn title(&self, chars: usize) -> String {
        super::wording::title(self, chars)
    }

    pub fn findings(&self) -> Option<&Findings> {
        match self {
            Self::Sequence(findings) => Some(findings),
            Self::Submission(receipt) => Some(&receipt.findings),
            _ => None,
        }
    }

    /// Those of its claims, or of a simpler form of its formula.
    pub fn proofs(&self) -> Vec<&Proof> {
        let simpler = match self {
            Self::Proofs(proofs) => return proofs.attempts.iter().map(|one| &one.proof).collect(),
            Self::Parametric(family) => family.closed.as_ref(),
            _ => self.findings().and_then(|findings| findings.derived.simpler.as_ref()),
        };
        simpler.map(|(_, proof)| proof).into_iter().collect()
    }

    /// Why the request was not understood, or its entry not taken.
    pub fn error(&self) -> Option<&str> {
        match self {
            Self::Invalid { error, .. } => Some(error),
            Self::Words(search) => search.error.as_deref(),
            Self::Submission(receipt) => match &receipt.status {
                Status::Refused(reason) => Some(reason),
                _ => None,
            },
            _ => None,
        }
    }
}

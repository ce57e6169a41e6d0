//! What a reader of text produces: requests and their parts.

use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;
use seqmail_table::{Id, WordQuery};
use serde::{Deserialize, Serialize};

use super::ReadError;
use super::characters::shorten;
use super::setting::Wanted;
use super::tokens::Span;

/// Enough of a request to recognise it, within one line of a reply.
const EXCERPT_CHARS: usize = 60;
/// A deep analysis takes about as long as this many ordinary ones.
pub const DEEP_ANALYSIS: usize = 10;

/// One of the two services.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Mode {
    /// Search the table.
    Lookup,
    /// Try to explain the sequence.
    Analyse,
}

impl Mode {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Lookup => "lookup",
            Self::Analyse => "analyse",
        }
    }
}

/// One place in a sequence as it was asked for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Term {
    /// An integer or a fraction, in lowest terms.
    Number(BigRational),
    /// One unknown term: `_` or `?`.
    Any,
    /// Any number of unknown terms: `__`.
    Gap,
}

impl Term {
    pub fn number(&self) -> Option<&BigRational> {
        match self {
            Self::Number(number) => Some(number),
            Self::Any | Self::Gap => None,
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(formatter),
            Self::Any => formatter.write_str("_"),
            Self::Gap => formatter.write_str("__"),
        }
    }
}

/// What else the sender said or showed about some terms.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Details {
    /// The terms are residues, already reduced.
    pub modulus: Option<u64>,
    /// The length of each row; empty for a plain list.
    pub rows: Vec<usize>,
    /// The letter of the series or the polynomials that the terms are the coefficients of.
    pub variable: Option<char>,
    /// The length of the b-file that is asked for.
    pub wanted_terms: Option<usize>,
    /// Single terms that are asked for.
    pub wanted: Vec<Wanted>,
    /// Whether the sender speaks of "the nth term", and so counts from 1 unless they say otherwise.
    pub counts_from_one: bool,
    /// Whether the sender asks to try harder.
    pub is_deep: bool,
    /// Which page of the matches to show, from 1.
    pub page: Option<usize>,
    /// The sender's name for the terms: one short line.
    pub label: Option<String>,
    /// A formula that the sender thinks gives them.
    pub conjecture: Option<String>,
}

impl Details {
    /// Whether they ask something that only a formula answers.
    pub fn need_formula(&self) -> bool {
        self.wanted_terms.is_some()
            || self.counts_from_one
            || !self.wanted.is_empty()
            || self.conjecture.is_some()
    }
}

/// One thing that the sender asked for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Request {
    /// Terms to look up or analyse. At least one of them is a number.
    Sequence {
        /// `Some(Analyse)` forces an analysis; `None` follows the service.
        mode: Option<Mode>,
        terms: Vec<Term>,
        /// The index of the first term, where the sender gave it.
        offset: Option<i64>,
        details: Details,
    },
    /// A formula whose terms are to be computed, then looked up and analysed.
    Formula { mode: Option<Mode>, text: String, offset: Option<i64>, details: Details },
    /// A decimal such as `-0.36787944`.
    Constant(String),
    /// A statement to prove.
    Claim(String),
    /// An entry whose conjectured formulas are to be proved.
    Conjectures(Id),
    /// An entry asked for by number.
    Entry(Id),
    /// Words to search the names and formulas for.
    Words(WordQuery),
    /// A proposed entry.
    Submit(Box<Draft>),
    /// The help text.
    Help,
    /// Something that could not be read with certainty.
    Invalid {
        mode: Option<Mode>,
        /// The start of what was sent: one short line with no control characters.
        excerpt: String,
        error: ReadError,
    },
}

/// A request, and the stretches of the sender's text that it accounts for.
#[derive(Clone, Debug)]
pub(super) struct Item {
    pub request: Request,
    /// The first is that of its terms or its formula; labels and settings follow.
    pub spans: Vec<Span>,
}

impl Item {
    pub fn new(request: Request, span: Span) -> Self {
        Self { request, spans: vec![span] }
    }

    pub fn covers(&self, span: &Span) -> bool {
        self.spans.iter().any(|own| own.start <= span.start && span.end <= own.end)
    }
}

impl Request {
    pub(super) fn invalid(mode: Option<Mode>, source: &str, error: ReadError) -> Self {
        Self::Invalid { mode, excerpt: excerpt(source), error }
    }

    /// Gives `fallback` to a request that has no mode of its own.
    pub(super) fn or_mode(mut self, fallback: Option<Mode>) -> Self {
        if let Self::Sequence { mode, .. }
        | Self::Formula { mode, .. }
        | Self::Invalid { mode, .. } = &mut self
        {
            *mode = mode.or(fallback);
        }
        self
    }

    /// As how many analyses it counts when it is sent to `service`. Any formula may take as long.
    pub fn analyses(&self, service: Mode) -> usize {
        match self {
            Self::Sequence { details, .. } | Self::Formula { details, .. } if details.is_deep => {
                DEEP_ANALYSIS
            }
            Self::Sequence { mode, details, .. } => {
                usize::from(mode.unwrap_or(service) == Mode::Analyse || details.need_formula())
            }
            Self::Formula { .. } | Self::Claim(_) | Self::Conjectures(_) | Self::Constant(_) => 1,
            _ => 0,
        }
    }

    /// Whether a follow-up can change it. A submission is never made twice.
    pub fn can_be_continued(&self) -> bool {
        matches!(self, Self::Sequence { .. } | Self::Formula { .. } | Self::Words(_))
    }

    pub(super) fn terms(&self) -> Option<&[Term]> {
        if let Self::Sequence { terms, .. } = self { Some(terms) } else { None }
    }

    /// Enough of its terms or its formula for an excerpt.
    pub(super) fn text(&self) -> String {
        match self {
            Self::Formula { text, .. } | Self::Claim(text) | Self::Constant(text) => text.clone(),
            Self::Invalid { excerpt, .. } => excerpt.clone(),
            _ => {
                let terms = self.terms().unwrap_or_default().iter().take(EXCERPT_CHARS);
                terms.map(Term::to_string).collect::<Vec<_>>().join(", ")
            }
        }
    }

    /// Whether it is a command that no terms followed.
    pub(super) fn lacks_terms(&self) -> bool {
        matches!(self, Self::Invalid { error: ReadError::NoTerms, .. })
    }
}

/// The start of what was sent, as one short line.
pub fn excerpt(source: &str) -> String {
    shorten(source, EXCERPT_CHARS)
}

/// A proposed entry. It has a name and terms; no field holds a control character.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Draft {
    pub name: String,
    pub terms: Vec<BigInt>,
    pub offset: Option<i64>,
    /// In lower case.
    pub keywords: Vec<String>,
    pub formulas: Vec<String>,
    pub comments: Vec<String>,
    pub references: Vec<String>,
    pub links: Vec<String>,
    pub examples: Vec<String>,
    /// One line of a program each.
    pub programs: Vec<String>,
    pub cross_references: Vec<String>,
    /// How the sender wishes to be credited.
    pub author: Option<String>,
}

/// A file that came with a message, with its transfer encoding undone.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Attachment {
    /// The sender's name for it, which may be empty.
    pub name: String,
    /// In lower case, such as `text/csv`.
    pub media_type: String,
    pub charset: Option<String>,
    pub bytes: Vec<u8>,
}

//! Why a request was not understood. Each message names the spot and the cause, on one line.

use std::fmt;

use seqmail_analyse::MOST_PLACES;

use super::characters::shorten;

/// Enough of a bad term to recognise it.
const SPOT_CHARS: usize = 30;

/// Why one request was not understood.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ReadError {
    #[error("no terms were given")]
    NoTerms,
    #[error("every term is a wildcard; give at least one number")]
    OnlyWildcards,
    #[error("\"{spot}\" ({place}) {fault}")]
    At { spot: String, place: Place, fault: Fault },
    #[error("a term is missing ({0}); write _ for an unknown term")]
    EmptyPlace(Place),
    #[error("the sequence has more than the limit of {limit} terms")]
    TooManyTerms { limit: usize },
    #[error("the offset must be a whole number of at most nine digits, as in \"offset 1\"")]
    Offset,
    #[error("the modulus must be one whole number from 2 to 2^63 - 1, as in \"mod 1000000007\"")]
    Modulus,
    #[error("residues must be whole numbers, not fractions")]
    NotResidues,
    #[error("a b-file may have from 1 to {limit} terms")]
    WantedTerms { limit: usize },
    #[error("{0}")]
    Formula(String),
    #[error("{0}")]
    Claim(String),
    #[error("it continues a request that is neither quoted nor kept here; send the terms whole")]
    NoEarlierRequest,
    #[error(
        "terms alone prove nothing, so send their definition too, as in \
         \"prove a(n) = 2^n - 1, given a(n) = 2*a(n-1) + 1, a(0) = 0\""
    )]
    TermsProveNothing,
    #[error("it is not clear which {0} is meant; send the corrected terms whole")]
    UnclearChange(&'static str),
    #[error("the workbook's formulas were never computed; open it in a spreadsheet and save it")]
    Uncomputed,
    #[error("the index goes from {from} to {to} on line {line}; it must rise by one")]
    IndexJump { from: i64, to: i64, line: usize },
    #[error("line {line} has more than an index and one value")]
    Overfull { line: usize },
    #[error("several entries were named; ask for one at a time")]
    SeveralEntries,
    #[error("no words were given to search for")]
    NoWords,
    #[error("the search has more than the limit of {limit} words")]
    TooManyWords { limit: usize },
    #[error("the search has a word of more than {limit} characters")]
    LongWord { limit: usize },
    #[error("the page must be a whole number from 1, as in \"page:2\"")]
    Page,
    #[error("submissions are taken by mail only")]
    SubmitByMail,
    #[error("the submission has no {0}; add a line that begins \"{0}:\"")]
    MissingField(&'static str),
    #[error("\"{0}\" is not a field of a submission")]
    UnknownField(String),
    #[error("the submission's {field} is longer than the limit of {limit} characters")]
    FieldTooLong { field: &'static str, limit: usize },
    #[error("a submission's terms must all be integers, with no fractions or wildcards")]
    NotIntegers,
    #[error("the sequences could be the rows or the columns; add a header row, or names")]
    RowsOrColumns,
    #[error("it is too large to read; send fewer or shorter sequences")]
    TooLarge,
    #[error("it holds no sequence that could be found")]
    NoSequence,
    #[error("it is {0}, which cannot be read; send the numbers as CSV or plain text")]
    Unreadable(&'static str),
    #[error("in {name}: {error}")]
    InFile { name: String, error: Box<ReadError> },
}

/// What an error is about, which decides the advice that goes with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Terms,
    Formula,
    Claim,
    /// The request was understood, but its time ran out.
    Time,
    /// The error says all that there is to say.
    Other,
}

impl ReadError {
    pub fn topic(&self) -> Topic {
        match self {
            Self::NoTerms
            | Self::OnlyWildcards
            | Self::At { .. }
            | Self::EmptyPlace(_)
            | Self::NoSequence => Topic::Terms,
            Self::Formula(_) => Topic::Formula,
            Self::Claim(_) => Topic::Claim,
            Self::InFile { error, .. } => error.topic(),
            _ => Topic::Other,
        }
    }

    pub(super) fn at(spot: &str, place: Place, fault: Fault) -> Self {
        Self::At { spot: shorten(spot, SPOT_CHARS), place, fault }
    }
}

/// Where a fault lies. Everything counts from one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Term(usize),
    LineEnd,
    Cell { line: usize, column: usize },
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Term(number) => write!(formatter, "term {number}"),
            Self::LineEnd => formatter.write_str("at the end of a line"),
            Self::Cell { line, column } => write!(formatter, "line {line}, column {column}"),
        }
    }
}

/// What is wrong with something that stands where a term should.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    #[error("is not an integer or a fraction")]
    NotANumber,
    #[error("has a decimal point; write a fraction such as 3/2, or an integer with no separators")]
    Decimal,
    #[error("may have a decimal comma; write fractions such as 3/2, or separate all terms alike")]
    DecimalComma,
    #[error("is in exponent notation, which loses digits; write the integer in full")]
    Exponent,
    #[error("is a power; write the integer in full")]
    Power,
    #[error("is not written with the digits 0 to 9")]
    OtherDigits,
    #[error("looks like a date or a time, not an integer")]
    DateOrTime,
    #[error("stands for a value that is missing; write _ for an unknown term")]
    Missing,
    #[error("is not an index")]
    NotAnIndex,
    #[error("divides by zero")]
    ZeroDenominator,
    #[error("has more than the limit of {0} digits")]
    TooManyDigits(u32),
    #[error("could be one number or several; write numbers without thousands separators")]
    Thousands,
    #[error("seems to have been rounded to 15 digits, as spreadsheets do; send the terms as text")]
    Rounded,
    #[error("is bracketed alone, so it may be negative or a note; drop the brackets")]
    Bracketed,
    #[error("leaves terms out in the middle; write __ for any number of unknown terms")]
    Ellipsis,
    #[error("may be one number that was broken across lines; put spaces after the commas")]
    Broken,
    #[error("opens a bracket that is never closed")]
    Unclosed,
    #[error("has bytes that are not text in the declared charset; send it as UTF-8")]
    Undecodable,
    #[error(
        "is so far from the rest that the indices span more than the limit of {MOST_PLACES} \
         places; send the values alone, in order"
    )]
    FarApart,
    #[error("lies past the limit on the length of a text")]
    TooLong,
}

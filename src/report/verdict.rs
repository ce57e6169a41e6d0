//! What an answer comes to. The responder decides it once, and every medium shows that decision.

use seqmail_math::Q;

use super::document::Tone;

/// The word that an answer opens with. In JSON and CSV it is written as `simplest-fit`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Outcome {
    Found,
    /// So many entries have the terms that the first may well not be the one.
    BestOf,
    /// A later page of the matches.
    Page,
    /// The table has the numerators or the denominators, but not both.
    PartlyFound,
    NearMatch,
    Overlap,
    Explained,
    Corrected,
    /// A formula gives the first terms, and the last ones part from it.
    PartlyExplained,
    Plausible,
    SimplestFit,
    /// A simpler form of the sender's formula gives all the terms that were computed.
    SeemsEqual,
    /// The sender's formula is as simple as any, and no entry has its terms.
    Computed,
    Proved,
    NotProved,
    Fits,
    False,
    #[default]
    NotFound,
    /// Time ran out with nothing found, so there may well be something to find.
    NotFinished,
    NotUnderstood,
    NotSearched,
    Received,
    Checked,
    NotTaken,
    Help,
}

impl Outcome {
    /// Its label, how good the news is, and how a batch's tally counts it.
    pub(super) fn words(self) -> (&'static str, Tone, &'static str) {
        match self {
            Self::Found => ("Found", Tone::Good, "found"),
            Self::BestOf => ("Best of", Tone::Unsure, "found"),
            Self::Page => ("More matches", Tone::Neutral, "found"),
            Self::PartlyFound => ("Partly found", Tone::Unsure, "nearly matched"),
            Self::NearMatch => ("Near match", Tone::Unsure, "nearly matched"),
            Self::Overlap => ("Overlap", Tone::Unsure, "nearly matched"),
            Self::Explained => ("Explained", Tone::Good, "explained"),
            Self::Corrected => ("Corrected", Tone::Good, "corrected"),
            Self::PartlyExplained => ("Partly explained", Tone::Unsure, "partly explained"),
            Self::Plausible => ("Plausible", Tone::Unsure, "with a plausible formula"),
            Self::SimplestFit => ("Simplest fit", Tone::Neutral, "with only a weak fit"),
            Self::SeemsEqual => ("Seems equal", Tone::Good, "simplified"),
            Self::Computed => ("Computed", Tone::Neutral, "computed"),
            Self::Proved => ("Proved", Tone::Good, "proved"),
            Self::NotProved => ("Not proved", Tone::Unsure, "not proved"),
            Self::Fits => ("Fits", Tone::Good, "with a formula that fits"),
            Self::False => ("False", Tone::Bad, "false"),
            Self::NotFound => ("Not found", Tone::Neutral, "not found"),
            Self::NotFinished => ("Not finished", Tone::Unsure, "not finished"),
            Self::NotUnderstood => ("Not understood", Tone::Bad, "not understood"),
            Self::NotSearched => ("Not searched", Tone::Bad, "not searched"),
            Self::Received => ("Received", Tone::Good, "submitted"),
            Self::Checked => ("Checked", Tone::Neutral, "checked"),
            Self::NotTaken => ("Not taken", Tone::Bad, "not taken"),
            Self::Help => ("How to ask", Tone::Neutral, "for instructions"),
        }
    }
}

/// What the findings on some terms come to.
#[derive(Clone, Debug, Default)]
pub struct Verdict {
    pub outcome: Outcome,
    pub lead: Lead,
    /// The terms after the sender's, as the lead has them.
    pub next: Vec<Q>,
    /// Where an entry leads, its terms in the places of the sender's `_`.
    pub filled: Vec<Q>,
    /// Where an entry leads, the index that it gives the sender's first term.
    pub origin: Option<i64>,
    /// The first match that goes on as the best formula does.
    pub agreeing: Option<usize>,
    /// Set where the best entry and the best formula go on differently, and either may be right.
    pub fork: Option<Fork>,
}

/// What an answer rests on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Lead {
    /// The best match of each search.
    Table,
    /// The best explanation.
    Formula,
    /// The rule that the terms follow until they part from it.
    Parting,
    /// A simpler form that is proved equal to the sender's formula.
    Proof,
    /// The sender's own formula or conjecture.
    Sender,
    #[default]
    Nothing,
}

/// The first term on which an entry and a formula differ.
#[derive(Clone, Debug)]
pub struct Fork {
    /// How many terms come between the sender's last and this one.
    pub distance: usize,
    pub by_entry: Q,
    pub by_formula: Q,
}

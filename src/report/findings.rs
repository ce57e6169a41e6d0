//! What the table and the analyser say of some terms.

use std::ops::Range;
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use seqmail_analyse::{Analysis, Details as _, Explanation, Parting};
use seqmail_formula::{Definition, Layout, Rule};
use seqmail_holonomic::Proof;
use seqmail_table::{Found, Match};

use super::{Lead, Verdict};
use crate::request::{Details, Mode, Term};

#[derive(Clone, Debug)]
pub struct Findings {
    pub mode: Mode,
    /// As understood, row after row.
    pub terms: Vec<Term>,
    pub offset: Option<i64>,
    pub details: Details,
    /// The sender's formula, where the terms were computed from one.
    pub formula: Option<Definition>,
    /// One for integers; for fractions, the numerators and then the denominators.
    pub searches: Vec<Search>,
    /// `None` where no analysis ran.
    pub analysis: Option<Analysis>,
    /// Whether the analysis took evenly spaced values for a sequence of their own.
    pub is_closed_up: bool,
    /// The terms for a b-file, where one was asked for and a formula gives it.
    pub continuation: Option<Continuation>,
    /// How the sender's conjecture fared.
    pub trial: Option<Trial>,
    /// Why it could not be tried.
    pub trial_error: Option<String>,
    /// The single terms that were asked for.
    pub values: Vec<Value>,
    pub derived: Derived,
    /// Set on each list of a message whose labels count up, where one formula gives them all.
    pub family: Option<Arc<seqmail_analyse::Family>>,
    pub verdict: Verdict,
}

/// What is proved of the sender's own formula.
#[derive(Clone, Debug, Default)]
pub struct Derived {
    /// A simpler form, and the proof that it is equal.
    pub simpler: Option<(Definition, Proof)>,
    /// For a sum or a series that has no simpler form.
    pub recurrence: Option<Definition>,
    /// For each explanation in turn, whether its statement is proved equal.
    pub is_proved: Vec<bool>,
}

/// A conjectured formula beside the sender's terms.
#[derive(Clone, Debug)]
pub struct Trial {
    pub formula: Definition,
    /// The index of the sender's first term.
    pub origin: i64,
    /// How many terms it gives, before any that it does not.
    pub fitting: usize,
    pub miss: Option<Miss>,
    pub next: Vec<BigRational>,
}

#[derive(Clone, Debug)]
pub struct Miss {
    pub index: i64,
    pub given: BigRational,
    pub computed: BigRational,
}

/// A term that was asked for.
#[derive(Clone, Debug)]
pub struct Value {
    pub index: i64,
    pub found: Option<(BigRational, Source)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Source {
    /// The sender's own terms or definition.
    Sender,
    Entry,
    /// A guess, so the term is conjectured.
    Formula,
}

/// Many terms of one formula.
#[derive(Clone, Debug)]
pub struct Continuation {
    pub formula: Definition,
    pub terms: Vec<BigRational>,
}

/// One search of the table by terms.
#[derive(Clone, Debug)]
pub struct Search {
    /// Set where it was not for the terms just as they stand.
    pub part: Option<Part>,
    pub found: Found,
}

/// What a search took: one half of each fraction, or a table by antidiagonals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Part {
    Numerators,
    Denominators,
    Upwards,
    Downwards,
}

impl Findings {
    /// Before anything has been searched for.
    pub fn new(mode: Mode, terms: Vec<Term>, offset: Option<i64>) -> Findings {
        Findings {
            mode,
            terms,
            offset,
            details: Details::default(),
            formula: None,
            searches: Vec::new(),
            analysis: None,
            is_closed_up: false,
            continuation: None,
            trial: None,
            trial_error: None,
            values: Vec::new(),
            derived: Derived::default(),
            family: None,
            verdict: Verdict::default(),
        }
    }

    /// How many entries hold the terms, signs aside.
    pub fn total(&self) -> usize {
        self.searches.iter().map(|search| search.found.total).sum()
    }

    /// Whether the table holds the terms; for fractions, both halves of them.
    pub fn is_in_table(&self) -> bool {
        !self.searches.is_empty() && self.searches.iter().all(|search| search.found.total > 0)
    }

    pub fn best_match(&self) -> Option<&Match> {
        let leaders = self.searches.iter().filter_map(|search| search.found.matches.first());
        leaders.min_by_key(|found| found.kind)
    }

    pub fn explanations(&self) -> &[Explanation] {
        self.analysis.as_ref().map_or(&[], |analysis| &analysis.explanations)
    }

    pub fn parting(&self) -> Option<&Parting> {
        seqmail_analyse::parting(self.analysis.as_ref()?)
    }

    /// The terms, if all are known and they make a plain list.
    pub fn plain_terms(&self) -> Option<Vec<BigRational>> {
        let is_plain = !self.has_rows() && self.modulus().is_none();
        self.terms.iter().map(|term| term.number().filter(|_| is_plain).cloned()).collect()
    }

    /// The best explanation, if the verdict rests on it or on an entry that goes on as it does.
    pub fn trusted(&self) -> Option<&Explanation> {
        let is_trusted = match self.verdict.lead {
            Lead::Formula => true,
            Lead::Table => self.verdict.agreeing == Some(0),
            Lead::Proof => self.derived.is_proved.first() == Some(&true),
            Lead::Parting | Lead::Sender | Lead::Nothing => false,
        };
        self.explanations().first().filter(|_| is_trusted)
    }

    /// The definitions from which further terms may be computed.
    pub fn trusted_forms(&self) -> &[Definition] {
        let conjecture = self.fitting_trial().map(|trial| &trial.formula);
        match (self.formula.as_ref().or(conjecture), self.trusted()) {
            (Some(own), _) => std::slice::from_ref(own),
            (None, Some(best)) if !best.next.is_empty() => best.forms(),
            _ => &[],
        }
    }

    /// How many terms of those definitions come before the sender's first.
    pub fn places_before(&self) -> usize {
        let ahead = self.fitting_trial().map(|trial| trial.origin - trial.formula.origin);
        ahead.and_then(|ahead| ahead.try_into().ok()).unwrap_or(0)
    }

    fn fitting_trial(&self) -> Option<&Trial> {
        self.trial
            .as_ref()
            .filter(|trial| trial.miss.is_none() && trial.origin >= trial.formula.origin)
    }

    /// The index of the first term: as the sender has it, or else as the verdict does.
    pub fn origin(&self) -> i64 {
        let of_trial = self.fitting_trial().map(|trial| trial.origin);
        let of_formula = self.trusted().map(|best| best.origin);
        self.offset.or(of_trial).or(self.verdict.origin).or(of_formula).unwrap_or(1)
    }

    /// How many matches come before the page that is asked for.
    pub fn skipped_matches(&self) -> usize {
        (self.details.page.unwrap_or(1) - 1).saturating_mul(seqmail_table::PAGE_LENGTH)
    }

    /// The one that was stated or detected.
    pub fn modulus(&self) -> Option<u64> {
        self.details.modulus.or(self.analysis.as_ref()?.modulus)
    }

    /// An entry's term, as a residue where the sender's are.
    pub fn reduced(&self, term: &BigInt) -> BigRational {
        self.details.modulus.map_or(term.clone(), |modulus| term.mod_floor(&modulus.into())).into()
    }

    pub fn has_rows(&self) -> bool {
        !self.details.rows.is_empty()
    }

    /// The places that an analysis uses: those of the first number, and around it up to any `__`.
    pub fn run(&self) -> Range<usize> {
        let first = self.terms.iter().position(|term| term.number().is_some()).unwrap_or(0);
        let is_gap = |term: &Term| *term == Term::Gap;
        let start = self.terms[..first].iter().rposition(is_gap).map_or(0, |gap| gap + 1);
        start
            ..self.terms[first..]
                .iter()
                .position(is_gap)
                .map_or(self.terms.len(), |gap| first + gap)
    }

    /// The analysed terms up to the last known one, as an explanation has them: filled in and
    /// corrected. With none, those up to the first gap.
    pub fn completed(&self, explanation: Option<&Explanation>) -> Vec<BigRational> {
        let run = self.run();
        let mut terms: Vec<_> =
            self.terms[run.clone()].iter().map(|term| term.number().cloned()).collect();
        terms.truncate(terms.iter().rposition(Option::is_some).map_or(0, |last| last + 1));
        if let Some(explanation) = explanation {
            for one in &explanation.corrections {
                terms[one.index - run.start] = Some(one.expected.clone());
            }
            let gaps = terms.iter_mut().filter(|term| term.is_none());
            gaps.zip(explanation.filled()).for_each(|(gap, value)| gap.clone_from(value));
        }
        if self.is_closed_up {
            terms.retain(Option::is_some);
        }
        terms.into_iter().skip_while(Option::is_none).map_while(|term| term).collect()
    }

    /// The index that an explanation gives to the first place of the run, even if that is a gap.
    pub fn first_index(&self, explanation: &Explanation) -> i64 {
        // Gaps before the start of the formula have no value, and it counts from the first that has.
        let unreached = explanation.filled().iter().take_while(|value| value.is_none()).count();
        let leading = self.terms[self.run()].iter().take_while(|term| **term == Term::Any).count();
        explanation.origin - unreached.min(leading) as i64
    }

    /// The index and the value of each gap that an explanation fills in.
    pub fn filled<'a>(
        &'a self,
        explanation: &'a Explanation,
    ) -> impl Iterator<Item = (i64, &'a BigRational)> {
        let places = self.terms[self.run()].iter().zip(self.first_index(explanation)..);
        let gaps = places.filter(|(term, _)| **term == Term::Any).zip(explanation.filled());
        gaps.filter_map(|((_, index), value)| Some((index, value.as_ref()?)))
    }

    /// Where the terms were not used just as they were given, sentences that say how they were.
    pub fn notes(&self) -> Vec<String> {
        let (run, is_analysed) = (self.run(), self.analysis.is_some());
        let is_explained = !self.explanations().is_empty();
        let has_wildcard = self.terms.iter().any(|term| term.number().is_none());
        let mut forms = self.explanations().iter().flat_map(Explanation::forms);
        let has_cells = forms.any(|form| matches!(form.rule, Rule::Triangle(_)));
        let notes = [
            (self.searches.len() > 1 && self.verdict.lead == Lead::Table).then(|| {
                "The table holds integers, so the numerators and the denominators, in lowest \
                 terms, were looked up apart."
                    .into()
            }),
            (is_analysed
                && self.terms[run.end..].iter().any(|term| term.number().is_some())
                && !self.has_rows())
            .then(|| {
                format!(
                    "An analysis needs to know the place of each term, so it used only places {} \
                     to {}, which have no __ among them. Its predictions follow on from there.",
                    run.start + 1,
                    run.end
                )
            }),
            self.is_closed_up.then(|| {
                "No rule was found for the indices in between, so your values were analysed as a \
                 sequence of their own: the formula counts them one by one."
                    .into()
            }),
            (is_analysed
                && self.details.modulus.is_some()
                && (self.has_rows() || has_wildcard)
                && !is_explained)
                .then(|| "Residues are analysed only as one list, with no gaps.".into()),
            (is_analysed && self.has_rows() && has_wildcard)
                .then(|| "Rows are analysed only when all their terms are known.".into()),
            (is_analysed
                && self.has_rows()
                && !is_explained
                && Layout::of(&self.details.rows).is_none()
                && self.details.variable.is_none())
            .then(|| {
                "The lengths of the rows follow no steady pattern, so no T(n,k) was sought.".into()
            }),
            self.details
                .variable
                .filter(|_| self.has_rows() && has_cells)
                .map(|letter| format!("T(n,k) is the coefficient of {letter}^k in polynomial n.")),
            (self.details.modulus.is_none().then(|| self.modulus()).flatten()).map(|modulus| {
                format!("The terms look like residues modulo {modulus}, and were taken so.")
            }),
            self.trial_error
                .as_ref()
                .map(|error| format!("Your formula could not be tried: {error}.")),
            self.details.wanted_terms.and_then(|wanted| match &self.continuation {
                None => Some("No formula was found that goes on, so there is no b-file.".into()),
                Some(more) if more.terms.len() < wanted => Some(format!(
                    "The b-file stops after {} of the {wanted} terms: later ones are unknown, too \
                     long or too slow to compute.",
                    more.terms.len()
                )),
                Some(_) => None,
            }),
        ];
        notes.into_iter().flatten().collect()
    }
}

//! Turns a request into an answer. Mail and the command line share it, so they agree.

use std::time::{Duration, Instant};

use num_rational::BigRational;
use seqmail_analyse::{Analysis, Confidence, Effort, Options, Question};
use seqmail_table::{Table, WordSearch as _};

use super::{conjecture, constant, continuation, family, lookup, proofs, typed, verdict};
use crate::report::{Answer, Findings, WordSearch};
use crate::request::{Details, Mode, Request, Term, Topic, excerpt};

/// Fewer terms than this are explained by anything, so a miss on them is not analysed.
const TERMS_WORTH_A_QUICK_ANALYSIS: usize = 4;
/// About 600 digits. Arithmetic on longer fractions runs far past the quick analysis's deadline,
/// and other lookups would wait behind it.
const QUICK_DENOMINATOR_BITS: u64 = 2000;

/// A table, and how hard to work on requests.
#[derive(Clone, Copy)]
pub struct Engine<'a> {
    pub table: &'a Table,
    /// What a request means where it does not say.
    pub service: Mode,
    pub effort: Effort,
    /// The backstop of one analysis.
    pub deadline: Duration,
    /// The backstop of the quick analysis that follows a miss; `None` to run none.
    pub miss_deadline: Option<Duration>,
}

impl Engine<'_> {
    pub fn answer(&self, request: Request) -> Answer {
        match request {
            Request::Sequence { mode, terms, offset, details } => {
                let offset = offset.or(details.counts_from_one.then_some(1));
                let given = Findings::new(mode.unwrap_or(self.service), terms, offset);
                Answer::Sequence(Box::new(self.examine(Findings { details, ..given })))
            }
            Request::Formula { mode, text, offset, details } => {
                let mode = mode.unwrap_or(self.service);
                self.compute(mode, &text, offset, details).unwrap_or_else(|error| Answer::Invalid {
                    mode,
                    excerpt: excerpt(&text),
                    error,
                    topic: Topic::Formula,
                })
            }
            Request::Constant(decimal) => Answer::Constant(constant::examine(decimal, self.table)),
            Request::Claim(text) => match proofs::of_claim(&text, self.table) {
                Ok(proofs) => Answer::Proofs(proofs),
                Err(error) => {
                    let (mode, excerpt) = (self.service, excerpt(&text));
                    Answer::Invalid { mode, excerpt, error, topic: Topic::Claim }
                }
            },
            Request::Conjectures(id) => match self.table.entry(id) {
                Some(entry) => Answer::Proofs(proofs::of_entry(&entry, self.table)),
                None => Answer::Entry { id, entry: None },
            },
            Request::Entry(id) => Answer::Entry { id, entry: self.table.entry(id).map(Box::new) },
            Request::Words(query) => {
                let found = self.table.search_words(&query);
                let error = found.as_ref().err().map(|error| {
                    tracing::error!(%error, "a search by words failed");
                    "the table's index of words cannot be read; please try again later".into()
                });
                Answer::Words(WordSearch { query, found: found.unwrap_or_default(), error })
            }
            Request::Help => Answer::Help,
            Request::Invalid { mode, excerpt, error } => Answer::Invalid {
                mode: mode.unwrap_or(self.service),
                excerpt,
                topic: error.topic(),
                error: error.to_string(),
            },
            Request::Submit(draft) => Answer::Invalid {
                mode: self.service,
                excerpt: draft.name,
                topic: Topic::Other,
                error: "an entry can be proposed only in a message".into(),
            },
        }
    }

    fn compute(
        &self,
        mode: Mode,
        text: &str,
        offset: Option<i64>,
        details: Details,
    ) -> Result<Answer, String> {
        let typed = typed::read(text, offset, self.table)?;
        if !typed.parameters().is_empty() {
            return Ok(Answer::Parametric(Box::new(family::of_typed(&typed, self.table))));
        }
        let typed::Computed { formula, terms, rows } = typed::compute(&typed)?;
        let terms = terms.into_iter().map(Term::Number).collect();
        let given = Findings::new(mode, terms, Some(formula.origin));
        let findings =
            Findings { details: Details { rows, ..details }, formula: Some(formula), ..given };
        Ok(Answer::Sequence(Box::new(self.examine(findings))))
    }

    /// Searches the table, analyses if that leaves the question open, and gives the verdict.
    pub(super) fn examine(&self, mut findings: Findings) -> Findings {
        findings.searches = lookup::searches(self.table, &findings);
        if let Some(text) = &findings.details.conjecture {
            match conjecture::trial(text, &findings, self.table) {
                Ok(trial) => findings.trial = Some(trial),
                Err(error) => findings.trial_error = Some(error),
            }
        }
        if let Some((effort, deadline)) = self.effort_for(&findings) {
            self.analyse(&mut findings, effort, deadline);
        }
        if let (Some(own), Some(analysis)) = (&findings.formula, &mut findings.analysis) {
            analysis.explanations.retain(|found| typed::is_worth_offering(found, own));
            findings.derived = proofs::derive(own, &mut analysis.explanations);
        }
        findings.verdict = verdict::of(&findings, self.table);
        findings.continuation = continuation::b_file(&findings);
        findings.values = continuation::values(&findings, self.table);
        findings
    }

    /// How hard to analyse, and for how long, if at all.
    fn effort_for(&self, findings: &Findings) -> Option<(Effort, Duration)> {
        match &findings.details {
            Details { page: Some(2..), .. } if findings.is_in_table() => None,
            Details { is_deep: true, .. } => Some((Effort::Deep, self.deadline)),
            details if findings.mode == Mode::Analyse || details.need_formula() => {
                Some((self.effort, self.deadline))
            }
            _ => {
                let deadline = self.miss_deadline?;
                let is_open = findings.formula.is_some()
                    || !verdict::is_settled_by_table(findings, self.table);
                let is_wanted = is_open && suits_quick_analysis(&findings.terms[findings.run()]);
                is_wanted.then_some((Effort::Quick, deadline))
            }
        }
    }

    fn analyse(&self, findings: &mut Findings, effort: Effort, deadline: Duration) {
        let (run, details, started) = (findings.run(), &findings.details, Instant::now());
        if findings.has_rows() && findings.terms.iter().any(|term| term.number().is_none()) {
            findings.analysis = Some(Analysis::default());
            return;
        }
        let mut question = Question {
            terms: findings.terms[run.clone()].iter().map(|term| term.number().cloned()).collect(),
            modulus: details.modulus,
            rows: details.rows.clone(),
            variable: details.variable,
            formula: findings.formula.clone(),
        };
        // After a `__` the index is unknown.
        let offset = findings.offset.filter(|_| run.start == 0);
        let mut options = Options::default();
        options.effort = effort;
        options.offset = offset;
        options.deadline = Some(deadline);
        let mut analysis = seqmail_analyse::examine(self.table, &question, &options);
        let mut places: Vec<usize> = run.collect();
        if !is_convincing(&analysis) && is_spread_evenly(&question.terms) {
            question.terms.retain(Option::is_some);
            options.offset = None;
            options.deadline = Some(deadline.saturating_sub(started.elapsed()));
            let closed_up = seqmail_analyse::examine(self.table, &question, &options);
            if is_convincing(&closed_up) {
                places.retain(|&place| findings.terms[place].number().is_some());
                (analysis, findings.is_closed_up) = (closed_up, true);
            }
        }
        for correction in analysis.explanations.iter_mut().flat_map(|one| &mut one.corrections) {
            correction.index = places[correction.index];
        }
        findings.analysis = Some(analysis);
    }
}

fn is_convincing(analysis: &Analysis) -> bool {
    analysis.explanations.first().is_some_and(|best| best.confidence > Confidence::Weak)
}

/// Whether the same number of terms is missing between each two that are known.
fn is_spread_evenly(terms: &[Option<BigRational>]) -> bool {
    let places: Vec<usize> = (0..terms.len()).filter(|&place| terms[place].is_some()).collect();
    let mut steps = places.windows(2).map(|pair| pair[1] - pair[0]);
    steps.next().is_some_and(|first| first > 1 && steps.all(|step| step == first))
}

fn suits_quick_analysis(run: &[Term]) -> bool {
    let is_short = |number: &BigRational| number.denom().bits() <= QUICK_DENOMINATOR_BITS;
    let numbers = || run.iter().filter_map(Term::number);
    numbers().count() >= TERMS_WORTH_A_QUICK_ANALYSIS && numbers().all(is_short)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::request::{Limits, parse_query};

    #[test]
    fn a_miss_on_very_long_fractions_is_not_analysed() {
        let engine = Engine {
            table: &Table::starter(),
            service: Mode::Lookup,
            effort: Effort::Quick,
            deadline: Duration::ZERO,
            miss_deadline: Some(Duration::ZERO),
        };
        let is_analysed = |digits| {
            let query = format!("17 4 93 1/{}", "7".repeat(digits));
            match engine.answer(parse_query(&query, &Limits::default())) {
                Answer::Sequence(findings) => findings.analysis.is_some(),
                _ => panic!("the terms were not read"),
            }
        };
        assert!(is_analysed(20));
        assert!(!is_analysed(1000));
    }
}

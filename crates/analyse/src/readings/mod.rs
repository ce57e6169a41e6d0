//! Requests that are not a clean list of terms, and lists that are not as clean as they look.
//!
//! Each is brought back to the ordinary search. A **model** is a whole list that agrees with most of
//! what was sent; the search explains it, and is charged for each place where it does not.

pub mod family;
mod fractions;
mod mending;
mod models;
mod modular_recurrence;
mod parting;
mod residues;
mod rows;
mod slips;
#[cfg(test)]
mod tests;

use crate::attempt::source::LARGEST_OFFSET;
use std::time::Instant;

use mending::Mending;
use parting::Departure;
use seqmail_formula::{Definition, Layout};
use seqmail_holonomic::{Growth, estimated_growth};
use seqmail_math::Q;
use seqmail_table::Table;

use super::attempt::given::{Doubts, Rows};
use super::judge::calibration::Calibration;
use super::judge::confirm::{Confirmed, PREDICTED};
use super::judge::present::deciding_term;
use super::judge::writer::{Taste, extended};
use super::search::ablation::Ablation;
use super::search::{Search, Setting};
use crate::outcome::{Analysis, Confidence, Correction, Effort, Options};

/// Two terms fit anything.
const FEWEST_TERMS: usize = 3;
/// With fewer, one wrong term leaves nothing to confirm a rule.
const FEWEST_TO_CORRECT: usize = 7;
/// Gaps are filled among this many places at most, since every one of them is computed.
pub const MOST_PLACES: usize = 2000;
/// A rule that states this many terms outright may be hiding a wrong one among them.
const SUSPECT_HEAD: usize = 2;
/// A rule that costs this much may be a simpler one with a patch.
const SUSPECT_BITS: f64 = 30.0;
/// A correction must shorten the explanation by this much; a sender is more often right than not.
const CORRECTION_MARGIN: f64 = 2.0;
/// The widest searches have a thousand cheap ways to say "but for one term", such as an entry that is
/// nearly constant. What they find pays this much more when a correction is its rival.
const ABSORBING_BITS: f64 = 15.0;
/// With less of a lead than this, the terms may well be right as they stand.
const CLEAR_MARGIN: f64 = 10.0;

/// Terms, and what the sender said about them.
#[derive(Clone, Debug, Default)]
pub struct Question {
    /// `None` for one that is unknown.
    pub terms: Vec<Option<Q>>,
    pub modulus: Option<u64>,
    /// The length of each row, if they came in rows.
    pub rows: Vec<usize>,
    /// Set where they are the coefficients of a series, or the rows those of polynomials.
    pub variable: Option<char>,
    /// The sender's own formula, which gave them.
    pub formula: Option<Definition>,
}

pub fn analysis(
    table: &Table,
    question: &Question,
    options: &Options,
    ablation: &Ablation,
) -> Analysis {
    let known = question.terms.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
    let (terms, unknown_tail) = question.terms.split_at(known);
    let rows = (!question.rows.is_empty()).then(|| Rows {
        lengths: question.rows.clone(),
        layout: Layout::of(&question.rows),
        letter: question.variable,
    });
    let taste = Taste {
        own: question.formula.as_ref(),
        wants_series: question.variable.is_some() && rows.is_none(),
    };
    let offset = options.offset.map(|offset| offset.clamp(-LARGEST_OFFSET, LARGEST_OFFSET));
    let setting = Setting {
        table,
        options: Options { offset, ..options.clone() },
        taste,
        rows,
        started: Instant::now(),
        ablation,
    };
    let whole: Option<Vec<Q>> = terms.iter().cloned().collect();
    let mut analysis = match (whole.clone(), question.modulus) {
        _ if terms.iter().flatten().count() < FEWEST_TERMS => Analysis::default(),
        (_, Some(_)) if setting.rows.is_some() => Analysis::default(),
        (Some(terms), _) if setting.rows.is_some() => rows::analysis(&setting, &terms),
        (Some(terms), Some(modulus)) => residues::analysis(&setting, &terms, modulus),
        (Some(terms), None) if question.formula.is_some() => of_formula(&setting, &terms),
        (Some(terms), None) => of_list(&setting, &terms),
        (None, None) if setting.rows.is_none() => with_gaps(&setting, terms),
        (None, _) => Analysis::default(),
    };
    // A law takes several times as long to find as all the rest of a quick analysis.
    let has_time = options.effort != Effort::Quick || question.formula.is_some();
    if has_time && setting.rows.is_none() && analysis.modulus.or(question.modulus).is_none() {
        ablation.run("growth", || analysis.law = growth(&setting, &analysis, whole.as_deref()));
        analysis.growth = analysis.law.as_ref().map(|law| law.sentence.clone());
    }
    for explanation in &mut analysis.explanations {
        let predicted = (0..unknown_tail.len()).map(|at| explanation.next.get(at).cloned());
        explanation.filled.extend(predicted.collect::<Vec<_>>());
    }
    analysis
}

/// The terms as they stand, as residues, or with a few of them wrong: whichever is simplest.
fn of_list(setting: &Setting, terms: &[Q]) -> Analysis {
    let mut search = Search::new(setting, terms, &Doubts::default());
    let moduli = residues::offer_usual(&mut search, setting, terms);
    search.run_stages();
    if search.has_searched_widely() && !search.is_settled() && !search.is_evident() {
        search.try_also(fractions::KIND, fractions::guess);
    }
    let as_sent = |search: Search| residues::marked(search.finish(), &moduli);
    if !is_suspect(setting, &search) || terms.len() < FEWEST_TO_CORRECT {
        return as_sent(search);
    }
    let known: Vec<Option<Q>> = terms.iter().cloned().map(Some).collect();
    let drafts = models::all(setting, &known, true);
    let absorbing = if search.has_searched_widely() { ABSORBING_BITS } else { 0.0 };
    let mended = Mending::best(setting, &known, &drafts, true)
        .map(|(mending, bits)| (mending, search.shortest_bits() + absorbing - bits))
        .filter(|(_, margin)| *margin >= CORRECTION_MARGIN)
        .map(|(mending, margin)| (mending.analysis(setting), margin))
        .filter(|(mended, _)| mended.confidence() > Some(Confidence::Weak));
    if let Some((mended, margin)) = mended {
        return match search.best().filter(|best| is_exact_rival(best, &mended)) {
            Some(_) => beside(as_sent(search), mended, terms.len()),
            None if margin < CLEAR_MARGIN => beside(mended, as_sent(search), terms.len()),
            None => mended,
        };
    }
    let departure = Departure::best(setting, terms, &drafts).filter(|one| !one.is_beaten(&search));
    if let Some(departure) = &departure {
        departure.discredit_patches(&mut search);
    }
    Analysis { parting: departure.and_then(|one| one.parting(setting, terms)), ..as_sent(search) }
}

/// Whether the search has left room for the terms to be other than a rule gives them.
fn is_suspect(setting: &Setting, search: &Search) -> bool {
    let has_room = |best: &Confirmed| {
        best.guess.definition.first.len() >= SUSPECT_HEAD || best.bits >= SUSPECT_BITS
    };
    setting.options.effort != Effort::Quick
        && !setting.is_late()
        && !search.is_evident()
        && (search.has_searched_widely()
            || !search.is_settled()
            || search.best().is_some_and(has_room))
}

/// Whether it is an entry that holds the terms as sent, or a formula for them that stands on its
/// own. One that goes on as the correction does is the same rule with the slip built in.
fn is_exact_rival(best: &Confirmed, mended: &Analysis) -> bool {
    let mended = &mended.explanations[0];
    let states_the_slip = |one: &Correction| one.index < best.guess.definition.first.len();
    let is_formula = !best.cites_entries()
        && best.evidence >= Calibration::in_use().plausible
        && !best.next.is_empty()
        && best.next.first() != mended.next.first()
        && !mended.corrections.iter().any(states_the_slip);
    !best.runs_out_early && (best.is_entry() || is_formula)
}

/// Puts the best explanation of a rival reading under the leading one's, if it predicts otherwise.
fn beside(mut leading: Analysis, other: Analysis, count: usize) -> Analysis {
    let Some((mut rival, best)) =
        other.explanations.into_iter().next().zip(leading.explanations.first())
    else {
        return leading;
    };
    if rival.next.iter().zip(&best.next).any(|(theirs, ours)| theirs != ours) {
        rival.group = 1;
        leading.explanations.retain(|one| one.group == 0);
        leading.explanations.push(rival);
        for one in &mut leading.explanations {
            one.confidence = one.confidence.min(Confidence::Plausible);
        }
        leading.disagreement = deciding_term(&leading.explanations, count);
    }
    leading
}

/// What else gives the terms of the sender's formula. Its next terms are known, and rule out much.
fn of_formula(setting: &Setting, terms: &[Q]) -> Analysis {
    let further =
        setting.taste.own.map(|own| own.terms(terms.len() + PREDICTED)).unwrap_or_default();
    let truth = further.get(terms.len()..).unwrap_or_default();
    let mut search = Search::new(setting, terms, &Doubts::default());
    search.require(|next| next.iter().zip(truth).all(|(ours, theirs)| ours == theirs));
    search.run_stages();
    search.finish()
}

/// By the sender's formula, or else by a guess that is not weak, or else by the terms alone.
fn growth(setting: &Setting, analysis: &Analysis, terms: Option<&[Q]>) -> Option<Growth> {
    let guess = analysis.explanations.first().filter(|best| best.confidence > Confidence::Weak);
    // The first terms may hide the part that wins in the end, so no guess overrules the formula.
    match setting.taste.own.or(guess.and_then(|best| best.forms.first())) {
        Some(rule) => seqmail_holonomic::growth(rule, &extended(rule, setting.options.effort)),
        None => estimated_growth(terms?, setting.options.offset.unwrap_or(1)),
    }
}

/// The simplest way to fill the gaps. Leading ones may lie before the sequence starts.
fn with_gaps(setting: &Setting, known: &[Option<Q>]) -> Analysis {
    let leading = known.iter().take_while(|term| term.is_none()).count();
    let best = |may_correct| {
        Mending::best(setting, known, &models::all(setting, known, may_correct), may_correct)
    };
    let filling = (known.len() <= MOST_PLACES).then(|| best(false).or_else(|| best(true)));
    let mut analysis =
        filling.flatten().map(|(best, _)| best.analysis(setting)).unwrap_or_default();
    if analysis.explanations.is_empty() && leading > 0 {
        let mut later = setting.clone();
        later.options.offset = setting.options.offset.map(|offset| offset + leading as i64);
        let whole: Option<Vec<Q>> = known[leading..].iter().cloned().collect();
        analysis = whole
            .map_or_else(|| with_gaps(&later, &known[leading..]), |terms| of_list(&later, &terms));
        for explanation in &mut analysis.explanations {
            explanation.filled.splice(..0, vec![None; leading]);
            explanation.corrections.iter_mut().for_each(|one| one.index += leading);
        }
    }
    if analysis.tried.is_empty() {
        analysis.tried = models::TRIED.map(String::from).into();
    }
    analysis
}

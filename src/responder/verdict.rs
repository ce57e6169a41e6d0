//! Weighs entries against formulas, on one scale of evidence.
//!
//! An entry is the explanation "this entry, from this place". Its evidence is the information in the
//! terms less the bits that it takes to say so, just as a formula's is. Explanations that go on
//! alike add their chances.

use seqmail_analyse::{Confidence, Details as _, Explanation};
use seqmail_math::{Q, log2_size};
use seqmail_table::{Edit, Kind, Match, RANK_CUSHION, Rows, Table};

use crate::report::{Findings, Fork, Lead, Outcome, Part, Verdict};
use crate::request::{Mode, NEXT_TERMS, Term};

/// With more matches than this, only good evidence sets the first apart.
const TOO_MANY_MATCHES: usize = 20;
/// Saying that the answer is an entry at all, and not one of the many kinds of formula.
const ENTRY_BITS: f64 = 5.0;

/// Saying that the signs are not the entry's.
const SIGNS_BITS: f64 = 4.0;
/// Saying what kind of slip was made, beside its place and its value.
const SLIP_BITS: f64 = 2.0;
/// With less evidence, a match may well be chance.
const GOOD_ENTRY_BITS: f64 = 8.0;
/// Hardly any formula is simpler than an entry that costs this little.
const FAMOUS_ENTRY_BITS: f64 = 11.0;
/// What the choice of service says: a lookup expects an entry, and an analysis a formula.
const HEAD_START_BITS: f64 = 3.0;
/// A formula this far behind an entry that contradicts it is not worth the reader's time.
const OUTCLASSED_BITS: f64 = 6.0;

/// A match as an explanation of the terms.
struct Entry {
    cost: f64,
    evidence: f64,
    next: Vec<Q>,
}

impl Entry {
    /// `None` where the table has changed under the search.
    fn new(found: &Match, findings: &Findings, table: &Table) -> Option<Self> {
        let row = table.row_of(found.id)?;
        let length = if found.kind == Kind::Overlap { found.length } else { findings.terms.len() };
        let covered = findings.terms.iter().skip(found.lead).take(length);
        let numbers: Vec<Q> = covered.filter_map(Term::number).cloned().collect();
        let slip = |edit: &Edit| {
            let value = match edit {
                Edit::Changed { given, .. } | Edit::Added { given: Some(given), .. } => {
                    log2_size(given).max(0.0)
                }
                Edit::Dropped { .. } | Edit::Added { .. } => 0.0,
            };
            SLIP_BITS + (numbers.len() as f64).log2() + value
        };
        let choices = (row.rank() as f64 + RANK_CUSHION as f64) * (found.position + 1) as f64;
        let signs = if found.kind == Kind::Unsigned { SIGNS_BITS } else { 0.0 };
        let cost = ENTRY_BITS + choices.log2() + signs + found.edits.iter().map(slip).sum::<f64>();
        let next = is_as_given(found, findings).then(|| next_terms(found, &row.terms(), findings));
        let evidence = seqmail_analyse::information(&numbers) - cost;
        Some(Self { cost, evidence, next: next.unwrap_or_default() })
    }

    fn is_good(&self) -> bool {
        self.evidence >= GOOD_ENTRY_BITS
    }
}

pub fn of(findings: &Findings, table: &Table) -> Verdict {
    if findings.details.page > Some(1) && findings.is_in_table() {
        return Verdict { outcome: Outcome::Page, lead: Lead::Table, ..Verdict::default() };
    }
    let verdict = match &findings.formula {
        Some(_) => of_typed(findings, table),
        None => of_terms(findings, table),
    };
    match &findings.trial {
        Some(trial) if trial.miss.is_none() => {
            let next = trial.next.clone();
            Verdict { outcome: Outcome::Fits, lead: Lead::Sender, next, ..Verdict::default() }
        }
        // What does fit is still the best news.
        Some(_) => Verdict { outcome: Outcome::False, ..verdict },
        None => verdict,
    }
}

/// Whether the table has the terms so surely that no formula need be sought.
pub fn is_settled_by_table(findings: &Findings, table: &Table) -> bool {
    entries(findings, table)
        .next()
        .is_some_and(|best| best.cost <= FAMOUS_ENTRY_BITS || best.is_good())
}

fn of_terms(findings: &Findings, table: &Table) -> Verdict {
    let is_convinced =
        findings.explanations().first().is_some_and(|best| best.confidence > Confidence::Weak);
    if findings.parting().is_some() && !findings.is_in_table() && !is_convinced {
        return Verdict {
            outcome: Outcome::PartlyExplained,
            lead: Lead::Parting,
            ..Verdict::default()
        };
    }
    // A weak formula through an entry that predicts nothing only restates the terms.
    let has_content = |best: &&Explanation| {
        best.confidence > Confidence::Weak || !best.next.is_empty() || best.uses.is_empty()
    };
    let Some(formula) = findings.explanations().first().filter(has_content) else {
        return from_table(findings, table);
    };
    let entries: Vec<Entry> = entries(findings, table).collect();
    if !entries.is_empty() {
        return weigh(findings, table, formula, &entries);
    }
    // One half of each fraction says less than any rule for the whole.
    let is_partial = |found: &&Match| found.kind > Kind::Unsigned && findings.searches.len() == 1;
    let partial = findings.best_match().filter(is_partial);
    let partial = partial.and_then(|found| Entry::new(found, findings, table));
    let is_sought = findings.mode == Mode::Analyse
        || findings.details.need_formula()
        || findings.searches.len() > 1
        || formula.evidence > 0.0;
    let formula_leads = match formula.confidence {
        Confidence::Strong => true,
        _ if partial.is_some_and(|entry| entry.evidence > formula.evidence.max(0.0)) => false,
        Confidence::Plausible => true,
        Confidence::Weak => is_sought,
    };
    if formula_leads { from_formula(formula) } else { from_table(findings, table) }
}

fn weigh(findings: &Findings, table: &Table, formula: &Explanation, entries: &[Entry]) -> Verdict {
    let best = &entries[0];
    let agreeing = entries.iter().position(|entry| go_on_alike(&entry.next, &formula.next));
    let fork = first_difference(&best.next, &formula.next).map(|distance| Fork {
        distance,
        by_entry: best.next[distance].clone(),
        by_formula: formula.next[distance].clone(),
    });
    let rivals = findings.explanations().chunk_by(|one, other| one.group == other.group);
    let rivals = rivals.map(|group| (group[0].evidence, &group[0].next));
    let all =
        Vec::from_iter(entries.iter().map(|entry| (entry.evidence, &entry.next)).chain(rivals));
    let together = |next: &[Q]| {
        let alike =
            Vec::from_iter(all.iter().filter(|one| go_on_alike(one.1, next)).map(|one| one.0));
        let most = alike.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        most + alike.iter().map(|evidence| (evidence - most).exp2()).sum::<f64>().log2()
    };
    let expects_entry = findings.mode == Mode::Lookup && !findings.details.need_formula();
    let entry_ahead = if expects_entry { HEAD_START_BITS } else { -HEAD_START_BITS }
        + match fork {
            Some(_) => together(&best.next) - together(&formula.next),
            None => best.evidence - formula.evidence,
        };
    // A formula that only names an entry, or that calls a term wrong, adds nothing to a match.
    let is_idle = !formula.corrections.is_empty()
        || formula.next.is_empty()
        || formula.forms().first().is_some_and(|form| form.copied_entry().is_some());
    let table_leads = match fork {
        _ if is_idle => true,
        // The entry's own formula may count from another index.
        None if findings.details.counts_from_one => false,
        None => entry_ahead > 0.0 || best.is_good(),
        Some(_) => entry_ahead > 0.0,
    };
    let is_rival = formula.confidence > Confidence::Weak || entry_ahead < OUTCLASSED_BITS;
    let verdict = if table_leads { from_table(findings, table) } else { from_formula(formula) };
    match is_idle {
        true => verdict,
        false => Verdict { agreeing, fork: fork.filter(|_| is_rival), ..verdict },
    }
}

/// Whoever has a formula wants a simpler one first, and the entry after it.
fn of_typed(findings: &Findings, table: &Table) -> Verdict {
    let (own, found) = (findings.formula.as_ref(), findings.explanations().first());
    let is_better = |found: &&Explanation| {
        own.is_some_and(|own| {
            found.forms().iter().take(1).any(|form| super::typed::is_simpler(form, own))
        })
    };
    let (outcome, lead) = match found.filter(is_better) {
        _ if findings.derived.simpler.is_some() => (Outcome::Proved, Lead::Proof),
        Some(_) => (Outcome::SeemsEqual, Lead::Formula),
        None if findings.is_in_table() && findings.searches.len() == 1 => {
            (from_table(findings, table).outcome, Lead::Table)
        }
        None => (Outcome::Computed, Lead::Sender),
    };
    Verdict { outcome, lead, ..Verdict::default() }
}

fn from_formula(formula: &Explanation) -> Verdict {
    let outcome = match formula.confidence {
        Confidence::Strong if formula.corrections.is_empty() => Outcome::Explained,
        Confidence::Strong => Outcome::Corrected,
        Confidence::Plausible => Outcome::Plausible,
        Confidence::Weak => Outcome::SimplestFit,
    };
    Verdict { outcome, lead: Lead::Formula, next: formula.next.clone(), ..Verdict::default() }
}

fn from_table(findings: &Findings, table: &Table) -> Verdict {
    let entry = |found: &Match| Entry::new(found, findings, table);
    // Any few small terms are one slip away from some entry.
    let is_telling = |found: &&Match| {
        found.kind <= Kind::Unsigned
            || findings.searches.len() > 1
            || entry(found).is_some_and(|entry| entry.evidence > 0.0)
    };
    let is_one_of_many = |found| {
        findings.searches.len() == 1
            && findings.total() > TOO_MANY_MATCHES
            && entry(found).is_none_or(|entry| !entry.is_good())
    };
    let Some(best) = findings.best_match().filter(is_telling) else {
        let is_cut_short = findings.analysis.as_ref().is_some_and(|analysis| analysis.cut_short);
        let is_unfinished = is_cut_short && findings.mode == Mode::Analyse;
        let outcome = if is_unfinished { Outcome::NotFinished } else { Outcome::NotFound };
        return Verdict { outcome, ..Verdict::default() };
    };
    let outcome = match best.kind {
        Kind::Near => Outcome::NearMatch,
        Kind::Overlap => Outcome::Overlap,
        _ if !findings.is_in_table() => Outcome::PartlyFound,
        _ if is_one_of_many(best) => Outcome::BestOf,
        _ => Outcome::Found,
    };
    let verdict = Verdict { outcome, lead: Lead::Table, ..Verdict::default() };
    let Some(row) = table.row_of(best.id).filter(|_| is_as_given(best, findings)) else {
        return verdict;
    };
    let terms = row.terms();
    let has_places = !findings.terms.contains(&Term::Gap);
    let places = findings.terms.iter().zip(terms.iter().skip(best.position));
    let filled = places.filter(|(given, _)| has_places && **given == Term::Any);
    Verdict {
        next: next_terms(best, &terms, findings),
        filled: filled.map(|(_, term)| findings.reduced(term)).collect(),
        origin: row.offset().and_then(|offset| offset.checked_add(best.position as i64)),
        ..verdict
    }
}

/// Whether the entry has the terms just as they were given, and in their order.
fn is_as_given(found: &Match, findings: &Findings) -> bool {
    found.kind == Kind::Exact && findings.searches.iter().all(|search| search.part.is_none())
}

fn next_terms(found: &Match, terms: &[num_bigint::BigInt], findings: &Findings) -> Vec<Q> {
    // A formula's predictions follow the last term that is known.
    let unknown = findings.terms.iter().rev().take_while(|term| **term == Term::Any).count();
    let end = found.position + found.length.saturating_sub(unknown);
    let later = terms.get(end..).unwrap_or_default();
    let next = match findings.details.rows[..] {
        [.., before, last] => later.get(..(2 * last).saturating_sub(before)).unwrap_or_default(),
        _ => &later[..later.len().min(NEXT_TERMS)],
    };
    next.iter().map(|term| findings.reduced(term)).collect()
}

/// The matches that have all the terms, best first.
fn entries<'a>(findings: &'a Findings, table: &'a Table) -> impl Iterator<Item = Entry> + 'a {
    let is_whole = |part| !matches!(part, Some(Part::Numerators | Part::Denominators));
    let searches = findings.searches.iter().filter(move |search| is_whole(search.part));
    let matches = searches.flat_map(|search| search.found.matches.iter().take(search.found.total));
    matches.filter_map(|found| Entry::new(found, findings, table))
}

fn first_difference(one: &[Q], other: &[Q]) -> Option<usize> {
    one.iter().zip(other).position(|(one, other)| one != other)
}

fn go_on_alike(one: &[Q], other: &[Q]) -> bool {
    !one.is_empty() && !other.is_empty() && first_difference(one, other).is_none()
}

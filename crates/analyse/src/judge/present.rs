//! Chooses which confirmed guesses to show, and puts them into words.

use std::collections::BTreeSet;

use seqmail_formula::{Definition, Rule, print};
use seqmail_math::Q;

use super::confirm::{Confirmed, PREDICTED};
use super::form::{Form, Kind, cited};
use super::verdict::{self, Group, OUTCLASSED_BITS};
use super::writer::{self, Writer};
use crate::outcome::{Comparison, Confidence, Effort, Explanation, Grounds};
use crate::transform;

const MOST_GROUPS: usize = 3;
const MOST_OTHER_FORMS: usize = 3;
/// A relation to the table is shown beside a formula if it costs at most this much more.
const RELATION_ALLOWANCE: f64 = 36.0;
/// Unless it has a name, a relation larger than this is more likely an accident than an insight.
const LONGEST_RELATION: usize = 12;
/// A form that parts from the best-grounded rule after the predicted terms leads only if it is this
/// much shorter than those that do not.
const LATE_DISAGREEMENT: f64 = 10.0;
/// Checking is slow, so only this many forms of each kind get the chance.
const TRIED_OF_A_KIND: usize = 6;
const COMPARED_TERMS: usize = 10;

#[derive(Default)]
pub struct Presentation {
    pub explanations: Vec<Explanation>,
    /// Whether the best explanation is so short that no further search would better it.
    pub is_short: bool,
    /// Whether it is so plain that no further search would find a rival to it either.
    pub is_evident: bool,
}

pub fn present(groups: &[Group], terms: &[Q], writer: &Writer) -> Presentation {
    let best = groups.first().map_or(0.0, |group| group.merit);
    let contenders =
        groups.iter().take(MOST_GROUPS).filter(|group| group.merit > best - OUTCLASSED_BITS);
    let mut all = contenders.enumerate().map(|(number, group)| {
        let mut members = group.members.clone();
        members.sort_by_key(|one| {
            std::cmp::Reverse((verdict::confidence(one, groups), one.checked + one.next.len()))
        });
        Card { members, groups, number, terms, writer }.present()
    });
    let mut presentation = all.next().unwrap_or_default();
    presentation.explanations.extend(all.flat_map(|rival| rival.explanations));
    presentation
}

/// One group, whose first member is the best grounded.
struct Card<'a> {
    members: Vec<&'a Confirmed>,
    groups: &'a [Group<'a>],
    number: usize,
    terms: &'a [Q],
    writer: &'a Writer<'a>,
}

impl<'a> Card<'a> {
    /// The best form with its alternatives, then a relation to the table, then whatever predicts further.
    fn present(&self) -> Presentation {
        let best = self.members[0];
        let extend = |rule| writer::extended(rule, self.writer.effort);
        let extended = if best.next.is_empty() { Vec::new() } else { extend(&best.definition) };
        // At quick effort, a rival is only tidied.
        let is_solved = self.number == 0 || self.writer.effort != Effort::Quick;
        let forms = self.writer.forms(&self.members, if is_solved { &extended } else { &[] });
        let lead = self.lead(&forms, &extended).unwrap_or_else(|| self.as_confirmed(best));
        if self.writer.taste.is_no_news(&lead) {
            return Presentation::default();
        }
        let extended = match best.next.is_empty() {
            true => extended,
            false => extend(&lead.definition),
        };
        let others = self.alternatives(&lead, &forms, &extended);
        let mut explanations = vec![self.explanation(&lead, &others, best)];
        // Polynomials have the programs of their triangle.
        if matches!(lead.definition.rule, Rule::Polynomials { .. })
            && explanations[0].gp.is_none()
            && let Some(triangle) = forms
                .iter()
                .find(|form| form.definition.is_self_contained() && self.is_true(form, best))
        {
            explanations[0].gp = print::gp(&triangle.definition);
            explanations[0].python = print::python(&triangle.definition);
        }

        // An entry such as the powers of 3 is better written out than cited.
        let is_written_out = |cited: &Form| {
            forms.iter().any(|form| {
                form.kind != Kind::Citation
                    && std::ptr::eq(form.source, cited.source)
                    && form.cost < cited.cost
            })
        };
        let is_plain_relation = |form: &&Form| {
            form.kind == Kind::Citation
                && !form.is_mere_copy()
                && form.cost <= lead.cost + RELATION_ALLOWANCE
                && form.definition.parts().iter().all(|part| part.citation().is_some())
                && (title(form).is_some()
                    || form.definition.size() <= LONGEST_RELATION && !is_written_out(form))
        };
        let mut relations = forms.iter().filter(is_plain_relation).take(TRIED_OF_A_KIND);
        let is_wanted = lead.kind != Kind::Citation && !lead.is_short();
        let relation = relations.find(|form| is_wanted && self.is_true(form, form.source));
        explanations.extend(relation.map(|form| self.explanation(form, &[], form.source)));

        if let Some(further) = self.members.iter().find(|one| one.next.len() > best.next.len()) {
            let form = forms.iter().find(|form| self.is_true(form, further)).cloned();
            let form = form.unwrap_or_else(|| self.as_confirmed(further));
            let explanation = self.explanation(&form, &[], further);
            explanations.retain(|shown| shown.statement != explanation.statement);
            explanations.push(explanation);
        }
        Presentation { explanations, is_short: lead.is_short(), is_evident: lead.is_evident() }
    }

    fn as_confirmed(&self, one: &'a Confirmed) -> Form<'a> {
        let origin = self.writer.offset.unwrap_or(one.definition.origin);
        Form::new(one.definition.counted_from(origin), one, cited(&one.definition))
    }

    /// Whether the form gives all that this guess was confirmed on and predicts.
    fn is_true(&self, form: &Form, grounds: &Confirmed) -> bool {
        // A chain that loses terms cannot be run backwards; the guess at its end was checked instead.
        if !grounds.view.can_predict() {
            return std::ptr::eq(form.source, grounds);
        }
        form.gives(&[&self.terms[..grounds.checked], &grounds.next].concat())
    }

    fn lead(&self, forms: &[Form<'a>], extended: &[Q]) -> Option<Form<'a>> {
        let is_true = |form: &&Form| self.is_true(form, self.members[0]);
        let shortest = forms.iter().position(|form| is_true(&form))?;
        let mut rivals = forms[shortest..]
            .iter()
            .take_while(|form| form.cost < forms[shortest].cost + LATE_DISAGREEMENT);
        Some(
            rivals
                .find(|form| form.agrees_with(extended) && is_true(form))
                .unwrap_or(&forms[shortest])
                .clone(),
        )
    }

    /// The best of each other kind, from the same origin.
    fn alternatives(&self, lead: &Form<'a>, forms: &[Form<'a>], extended: &[Q]) -> Vec<Form<'a>> {
        // Countless rules happen to give a period, and none of them explains it.
        let is_periodic = forms.iter().any(|form| form.definition.is_periodic());
        let is_accident = |form: &Form| is_periodic && form.is_intricate();
        let worthy =
            || forms.iter().filter(|form| form.is_worth_showing_under(lead) && !is_accident(form));
        let kinds: BTreeSet<Kind> = worthy().map(|form| form.kind).collect();
        let best_of = |kind: Kind| {
            let of_kind = worthy().filter(|form| form.kind == kind).take(TRIED_OF_A_KIND);
            let mut moved: Vec<Form> =
                of_kind.filter_map(|form| form.moved_to(lead.definition.origin)).collect();
            moved.sort_by(|x, y| x.cost.total_cmp(&y.cost));
            moved.into_iter().find(|form| {
                form.kind == kind
                    && form.agrees_with(extended)
                    && self.is_true(form, self.members[0])
            })
        };
        let mut others: Vec<Form> = kinds.into_iter().filter_map(best_of).collect();
        others.sort_by(|x, y| x.cost.total_cmp(&y.cost));
        // Of the forms that are not recurrences, the dearest give way first.
        while others.len() > MOST_OTHER_FORMS {
            others
                .remove(others.iter().rposition(|form| form.kind != Kind::Recurrence).unwrap_or(0));
        }
        others
    }

    /// `grounds` is the guess whose evidence and predictions the form shares.
    fn explanation(&self, form: &Form, others: &[Form], grounds: &Confirmed) -> Explanation {
        let (source, count) = (form.source, self.terms.len());
        let confidence = verdict::confidence(grounds, self.groups);
        let is_cited = form.kind == Kind::Citation;
        let extent =
            (grounds.checked < count).then(|| format!(", for the first {} terms", grounds.checked));
        let is_transform = source.guess.method == "table" && !source.view.is_plain();
        let runnable = [form].into_iter().chain(others).find(|form| is_runnable(&form.definition));
        let program = runnable.filter(|_| !grounds.next.is_empty()).map(|form| &form.definition);
        Explanation {
            method: if is_transform { "transform" } else { source.guess.method }.to_owned(),
            heading: match &form.definition.rule {
                Rule::Triangle(triangle) if triangle.layout.is_table() => Some("Table"),
                _ => form.kind.heading(),
            },
            statement: title(form).map(|title| title + ": ").unwrap_or_default()
                + &print::statement(&form.definition)
                + &extent.unwrap_or_default(),
            other_forms: others.iter().map(|other| print::statement(&other.definition)).collect(),
            latex: print::latex(&form.definition),
            confidence,
            why: why(grounds, source, confidence, count),
            evidence: grounds.evidence,
            grounds: Grounds {
                method: grounds.guess.method,
                sole_kind: Some(grounds.guess.kind).filter(|kind| {
                    self.members
                        .iter()
                        .all(|one| one.guess.kind == *kind || one.next.len() < PREDICTED / 2)
                }),
                stands_clear: verdict::stands_clear(grounds, self.groups),
            },
            origin: form.definition.origin,
            uses: form.uses.clone(),
            next: grounds.next.clone(),
            gp: program.and_then(print::gp),
            python: program.and_then(print::python),
            comparison: comparison(source).filter(|_| is_cited),
            group: self.number,
            corrections: Vec::new(),
            filled: Vec::new(),
            is_by_rows: false,
            forms: [form].into_iter().chain(others).map(|form| form.definition.clone()).collect(),
        }
    }
}

fn is_runnable(definition: &Definition) -> bool {
    let is_slow =
        |one: &Definition| matches!(&one.rule, Rule::Model(model) if model.has_slow_programs());
    definition.is_self_contained()
        && !is_slow(definition)
        && !definition.parts().iter().any(|part| is_slow(part))
}

/// Such as `Binomial transform of A000041`, for a form that names the entry.
fn title(form: &Form) -> Option<String> {
    let Confirmed { guess, view, .. } = form.source;
    let title = guess.title.clone().or_else(|| transform::title(&view.steps, &guess.definition));
    title.filter(|_| form.kind == Kind::Citation)
}

/// `source` is the guess that the statement came from.
fn why(one: &Confirmed, source: &Confirmed, confidence: Confidence, count: usize) -> String {
    let (fitted, bits) = (one.fitted(), one.evidence.max(0.0));
    let mut why = match one.sound() - fitted {
        0 => "It fits, but takes about as much to state as the terms themselves.".to_owned(),
        more => format!(
            "It takes as much to state as {fitted} of the terms, and is confirmed by {more} more: {bits:.0} bits of evidence."
        ),
    };
    if let Some(caveat) = one.guess.caveat.as_ref().or(source.guess.caveat.as_ref()) {
        why += &format!(" {}", caveat.sentence);
    }
    if one.checked < count {
        why += &format!(" Only the first {} of the {count} terms could be checked.", one.checked);
    } else if !one.view.can_predict() {
        why += " The transform loses information, so nothing is predicted.";
    } else if verdict::has_strong_evidence(one)
        && confidence < Confidence::Strong
        && !one.next.is_empty()
        && one.guess.caveat.is_none()
    {
        why += " More terms would settle it.";
    }
    why
}

fn comparison(one: &Confirmed) -> Option<Comparison> {
    let source = one.guess.beside.as_ref()?;
    let start = usize::try_from(-source.shift).unwrap_or(0);
    let pairs = one.view.exact()?.iter().skip(start).cloned().zip(source.from(start));
    let (transformed, entry_terms) = pairs.take(COMPARED_TERMS).unzip();
    Some(Comparison {
        transform: transform::chain_name(&one.view.steps),
        transformed,
        entry: source.id,
        entry_terms,
    })
}

/// Names the first term on which the best explanation differs from a rival shown beside it.
pub fn deciding_term(explanations: &[Explanation], count: usize) -> Option<String> {
    let best = explanations.first()?;
    let differences = explanations.iter().filter_map(|rival| {
        Some((best.next.iter().zip(&rival.next).position(|(x, y)| x != y)?, rival))
    });
    let (at, rival) = differences.into_iter().next()?;
    let (index, ours, theirs) =
        (best.origin + (count + at) as i64, &best.next[at], &rival.next[at]);
    Some(format!(
        "Term {}, a({index}), would decide: the first explanation gives {ours}, its rival {theirs}.",
        count + at + 1
    ))
}

//! Finds the many ways to write what a group of guesses agree on: as guessed, with the formulas of
//! entries put in, and solved.

use rayon::prelude::*;
use seqmail_formula::simplify::{by_cases, tidy, tidy_in_place};
use seqmail_formula::{Definition, Rule};
use seqmail_holonomic::solve::TERMS_WANTED;
use seqmail_math::Q;

use super::confirm::Confirmed;
use super::form::{Form, Kind, cited, cost};
use crate::entries::formulas::Formulas;
use crate::outcome::Effort;
use crate::solve;

/// Simplifying takes time, so only this many members are rewritten, beside the direct formulas.
const MEMBERS_REWRITTEN: usize = 4;
/// How many forms go on through each transform of a chain.
const CARRIED: usize = 4;
/// Up to this offset, formulas are solved for from it; beyond, from 0 and then moved.
const SOLVED_OFFSETS: i64 = 20;
/// Enough terms to solve the short recurrences that quick effort finds.
const QUICK_TERMS: usize = 32;
/// While terms have fewer bits than this, so many times more of them are taken.
const SMALL_BITS: u64 = 32;
const SMALL_TERMS_FACTOR: usize = 4;

/// A form is simpler than the sender's only if it costs at most this share of theirs.
const SIMPLER_SHARE: f64 = 0.8;
/// What any other form costs someone who wants a generating function.
const NOT_THE_SERIES: f64 = 12.0;

pub struct Writer<'a> {
    pub formulas: &'a Formulas<'a>,
    pub effort: Effort,
    /// The index of the first term, if the sender gave it.
    pub offset: Option<i64>,
    /// Whether the terms came in rows, so that the offset counts rows.
    pub has_rows: bool,
    pub taste: Taste<'a>,
}

/// What the request itself says about the forms that are wanted.
#[derive(Clone, Copy, Default)]
pub struct Taste<'a> {
    /// The sender's own formula, which is no finding.
    pub own: Option<&'a Definition>,
    /// Whether the terms came as a series, whose sender wants its function.
    pub wants_series: bool,
}

impl Taste<'_> {
    /// Whether a form is of the kind that the sender has, and hardly shorter.
    pub fn is_no_news(&self, form: &Form) -> bool {
        self.own
            .is_some_and(|own| Kind::of(own) == form.kind && form.cost > SIMPLER_SHARE * cost(own))
    }
}

/// Many terms of a rule, to solve it and to tell its forms from lookalikes. Small terms can follow
/// a false pattern for long, so more of them are taken.
pub fn extended(rule: &Definition, effort: Effort) -> Vec<Q> {
    let count = if effort == Effort::Quick { QUICK_TERMS } else { TERMS_WANTED };
    let terms = rule.terms(count);
    let is_small =
        terms.len() == count && terms.iter().all(|term| term.numer().bits() < SMALL_BITS);
    let longer = is_small.then(|| rule.run(SMALL_TERMS_FACTOR * count, 0).0);
    longer.filter(|longer| longer.len() > count).unwrap_or(terms)
}

impl Writer<'_> {
    /// Every form found for these members, cheapest first and not yet checked. `extended` are many
    /// terms of the first member.
    pub fn forms<'c>(&self, members: &[&'c Confirmed], extended: &[Q]) -> Vec<Form<'c>> {
        let is_quick = self.effort == Effort::Quick;
        let solved = self.solved(members[0], extended);
        // No entry's formula and no other guess writes the terms more simply than school arithmetic does.
        let is_final = |form: &Form| {
            form.is_evident() && !self.taste.is_no_news(form) && !self.taste.wants_series
        };
        let is_thorough = !is_quick && !solved.iter().any(is_final);
        let is_direct = |one: &Confirmed| one.view.is_plain() && one.guess.beside.is_none();
        let is_chosen = |place: usize, one: &Confirmed| {
            place == 0 || is_thorough && (place < MEMBERS_REWRITTEN || is_direct(one))
        };
        let chosen = members.par_iter().enumerate().filter(|(place, one)| is_chosen(*place, one));
        let mut forms: Vec<Form> =
            chosen.flat_map_iter(|(_, one)| self.rewritten(one, is_thorough)).collect();
        // An equation only hides a generating function that is rational.
        if solved.iter().any(Form::is_rational_series) {
            forms.retain(|form| form.kind != Kind::Equation);
        }
        forms.splice(..0, solved);
        let closed = forms.iter().filter(|form| !is_quick && form.kind == Kind::ClosedForm);
        let split = closed.filter_map(|form| {
            Some(Form::new(by_cases(&form.definition)?, form.source, form.uses.clone()))
        });
        forms.extend(split.collect::<Vec<_>>());
        forms.retain(|form| !self.taste.is_no_news(form));
        let is_unwanted =
            |form: &&mut Form| self.taste.wants_series && !matches!(form.kind, Kind::Series(_));
        forms.iter_mut().filter(is_unwanted).for_each(|form| form.cost += NOT_THE_SERIES);
        forms.sort_by(|x, y| x.cost.total_cmp(&y.cost));
        forms
    }

    /// The forms that the solver finds for many terms of this guess.
    fn solved<'c>(&self, one: &'c Confirmed, extended: &[Q]) -> Vec<Form<'c>> {
        let is_quick = self.effort == Effort::Quick;
        let origins = match self.offset {
            _ if self.has_rows => return Vec::new(),
            Some(offset @ 0..=SOLVED_OFFSETS) => vec![offset],
            _ if is_quick => vec![0],
            _ => vec![0, 1, 2],
        };
        let placed = |form: Definition| {
            self.placed(if is_quick && Kind::of(&form) == Kind::ClosedForm {
                tidy(&form)
            } else {
                form
            })
        };
        solve::forms(extended, &origins)
            .into_iter()
            .map(|form| Form::new(placed(form), one, Vec::new()))
            .collect()
    }

    fn placed(&self, definition: Definition) -> Definition {
        if let Rule::Triangle(triangle) = &definition.rule
            && let Some(offset) = self.offset.filter(|_| self.has_rows)
        {
            let left = if triangle.layout.is_table() { offset } else { triangle.corner.1 };
            let rule = Rule::Triangle(triangle.renumbered((offset, left)).into());
            return tidy_in_place(&Definition { rule, origin: offset, ..definition });
        }
        match self.offset.filter(|&offset| offset != definition.origin) {
            Some(offset) => {
                let moved = definition.counted_from(offset);
                Some(tidy_in_place(&moved))
                    .filter(|tidied| tidied.origin == offset)
                    .unwrap_or(moved)
            }
            None => definition,
        }
    }

    /// The guess as it is, with its entries' formulas, and solved; each carried back through its chain.
    fn rewritten<'c>(&self, one: &'c Confirmed, is_thorough: bool) -> Vec<Form<'c>> {
        let (guess, uses) = (&one.guess.definition, cited(&one.guess.definition));
        let is_thorough = is_thorough && one.view.can_predict();
        let mut others = if is_thorough { self.formulas.substituted(guess) } else { Vec::new() };
        if is_thorough && !one.view.is_plain() && uses.is_empty() {
            others.extend(solve::forms(&extended(guess, self.effort), &[0, 1]));
        }
        let carried = |forms: Vec<Definition>| {
            let cheapest = |forms: Vec<Definition>| {
                let mut priced: Vec<(f64, Definition)> =
                    forms.iter().map(tidy).map(|form| (cost(&form), form)).collect();
                priced.sort_by(|x, y| x.0.total_cmp(&y.0));
                priced.dedup();
                priced.into_iter().take(CARRIED).map(|(_, form)| form).collect::<Vec<_>>()
            };
            let stages = one.view.steps.iter().zip(one.view.stages()).rev();
            stages.fold(cheapest(forms), |forms, (step, given)| {
                cheapest(forms.iter().flat_map(|form| step.family.inverses(form, given)).collect())
            })
        };
        let all = carried(vec![guess.clone()]).into_iter().chain(carried(others));
        all.map(|form| Form::new(self.placed(form), one, uses.clone())).collect()
    }
}

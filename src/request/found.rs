//! Gathers the requests in some text as they are met, and keeps those of the highest standing.

use super::prose::MAX_SHORT_RUNS;
use super::standing::{self, Bare, Standing};
use super::{Item, Mode, Request};

pub struct Found {
    pub item: Item,
    pub standing: Standing,
}

/// A command with no terms of its own.
pub struct Heading {
    pub mode: Option<Mode>,
    /// Where its complaint stands among the requests, until a list arrives.
    pub complaint: Option<usize>,
}

#[derive(Default)]
pub struct Findings {
    pub found: Vec<Found>,
    /// How many of `found` a command asked for.
    pub commanded: usize,
    /// How many would be requests if there were no command.
    bare: usize,
    pub heading: Option<Heading>,
    pub mode: Option<Mode>,
    /// Whether a command with terms has made talk of the bare lists.
    pub has_command: bool,
    /// Set while the last list found may be the indices of the next: whether it is named so.
    last_is_index: Option<bool>,
}

impl Findings {
    /// Adds what a command asked for.
    pub fn push(&mut self, item: Item) {
        self.push_list(item, Standing::Commanded);
    }

    pub fn push_list(&mut self, mut item: Item, mut standing: Standing) {
        if let Some(heading) = &mut self.heading
            && standing.is_bare()
        {
            (item.request, standing) = (item.request.or_mode(heading.mode), Standing::Commanded);
            if let Some(complaint) = heading.complaint.take() {
                self.remove(complaint);
            }
        }
        self.commanded += usize::from(standing == Standing::Commanded);
        self.bare += usize::from(standing.is_bare());
        self.found.push(Found { item, standing });
        self.last_is_index = None;
    }

    /// Adds a list from running text. Indices next to it, one for each term, are its own.
    pub fn push_bare(&mut self, mut item: Item, bare: &Bare, mut standing: Standing) {
        let length = |request: &Request| request.terms().map(<[_]>::len);
        let is_as_long = self
            .found
            .last()
            .is_some_and(|last| length(&last.item.request) == length(bare.request));
        if is_as_long && self.last_is_index.is_none() && bare.may_be_index() {
            standing = standing.min(Standing::Aside);
        }
        if let Some(is_named) = self.last_is_index.filter(|_| is_as_long) {
            let indices = self.remove(self.found.len() - 1).item;
            match (&mut item.request, indices.request.terms()) {
                (Request::Sequence { offset: offset @ None, .. }, Some([first, ..]))
                    if is_named && standing::step(&indices.request) == Some(1) =>
                {
                    *offset = standing::small_integer(first);
                    item.spans.extend(indices.spans);
                }
                _ => self.push_list(indices, Standing::Aside),
            }
        }
        let is_named = bare.is_index();
        let is_short = length(bare.request) < Some(super::prose::MIN_TERMS);
        if self.heading.is_some()
            && standing == Standing::Weak
            && is_short
            && !bare.may_be_index()
            && !is_named
        {
            standing = Standing::Alone;
        }
        self.push_list(item, standing);
        self.last_is_index = (is_named || bare.may_be_index()).then_some(is_named);
    }

    /// Whether further lists with no command are of no use, since there are more than `limit`.
    pub fn is_full(&self, limit: usize) -> bool {
        self.bare > limit
            || self.found.len() - self.commanded > limit.saturating_add(MAX_SHORT_RUNS)
    }

    fn remove(&mut self, index: usize) -> Found {
        let found = self.found.remove(index);
        self.commanded -= usize::from(found.standing == Standing::Commanded);
        self.bare -= usize::from(found.standing.is_bare());
        found
    }

    /// Those that are answered, and those that gave way to them or count only if nothing else does.
    pub fn finish(self) -> (Vec<Found>, Vec<Found>) {
        let least = if self.has_command { Standing::Commanded } else { Standing::InSentence };
        let with_mode = |Found { mut item, standing }| {
            item.request =
                item.request.or_mode(self.mode.filter(|_| standing != Standing::Commanded));
            Found { item, standing }
        };
        let (mut taken, mut spare): (Vec<_>, Vec<_>) =
            self.found.into_iter().map(with_mode).partition(|found| found.standing >= least);
        if taken.iter().any(|found| found.standing != Standing::Commanded) {
            // A closing "analyse this" speaks of the lists above it.
            taken.retain(|found| !found.item.request.lacks_terms());
        }
        // The numbers in a label are part of it.
        spare.retain(|list| !taken.iter().any(|found| found.item.covers(&list.item.spans[0])));
        (taken, spare)
    }
}

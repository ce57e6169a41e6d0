//! Goes through the lines of a message or a text file, and finds where each request lies.
//!
//! Commands win: where there is one with terms, lists that stand elsewhere are taken for talk. A
//! command with no terms is a heading over the lists that follow it.

use std::collections::HashSet;

use super::blocks::{self, Block};
use super::command::{self, Command};
use super::error::{Fault, ReadError};
use super::found::{Findings, Heading};
use super::joining::{self, Joined};
use super::label::{self, without_label};
use super::line::{Line, Passage, Survey, is_full};
use super::standing::{self, Bare, Standing};
use super::tokens::{Kind, Span, Token, Verb, span_of, within, written};
use super::trend::Trend;
use super::{Item, Limits, Mode, OverLimit, Request, claim, formula, prose, submit, terms, words};

/// Enough of the tokens beside a list to tell a label from a sentence.
const CONTEXT: usize = 60;

pub struct Scan<'p, 'a> {
    passage: &'p Passage<'a>,
    lines: &'p [Line<'a>],
    limits: &'p Limits,
    pub findings: Findings,
    /// The lines at or under a name, which may be a signature.
    pub signed: HashSet<usize>,
    is_signed: bool,
    /// No table starts before this line.
    plain_until: usize,
}

impl<'p, 'a> Scan<'p, 'a> {
    pub fn of(passage: &'p Passage<'a>, limits: &'p Limits) -> Result<Self, OverLimit> {
        let (lines, findings, signed) = (&passage.lines[..], Findings::default(), HashSet::new());
        let mut scan =
            Self { passage, lines, limits, findings, signed, is_signed: false, plain_until: 0 };
        let mut at = 0;
        while at < lines.len() {
            at = scan.command(at).unwrap_or_else(|| scan.bare(at));
            limits.check_requests(scan.findings.commanded)?;
        }
        Ok(scan)
    }

    /// Reads the command on line `at`, if there is one, and returns the next line to read.
    fn command(&mut self, at: usize) -> Option<usize> {
        let (lines, line) = (self.lines, &self.lines[at]);
        let command = Command::of(line)?;
        let whole_line = |request| Item::new(request, line.span.clone());
        match command.verb {
            Verb::Help if command.is_help() => {
                if !self.findings.found.iter().any(|found| found.item.request == Request::Help) {
                    self.findings.push(whole_line(Request::Help));
                }
                return Some(at + 1);
            }
            Verb::Help => return None,
            Verb::Prove => return self.prove(at, &command),
            Verb::Submit => {
                let (requests, used) = submit::read(&lines[at..], self.limits)?;
                let span = line.span.start..lines[at + used - 1].span.end;
                let items = requests.into_iter().map(|request| Item::new(request, span.clone()));
                items.for_each(|item| self.findings.push(item));
                (self.findings.has_command, self.findings.heading) = (true, None);
                return Some(at + used);
            }
            Verb::Search
                if self.continues_sentence(at) && Command::of(&lines[at - 1]).is_none() =>
            {
                return None;
            }
            // It leaves the bare lists in the message standing, since it does not speak of them.
            Verb::Search => {
                self.findings.push(whole_line(words::request(command.text, line.raw, self.limits)));
                return Some(at + 1);
            }
            Verb::Lookup | Verb::Analyse => {}
        }
        let mode = command.verb.mode();
        if let Some(item) = self.formula(at, command.start, mode) {
            (self.findings.has_command, self.findings.heading) = (true, None);
            return Some(self.push_formula(item, Standing::Commanded));
        }
        let is_empty = command.is_empty();
        if is_empty || command.is_remark() {
            self.findings.mode = self.findings.mode.or(mode);
            self.findings.heading = Some(Heading { mode, complaint: None });
            return is_empty.then(|| self.empty_command(at, &command));
        }
        let entries = command::entries(command.tokens, self.limits.requests);
        let is_sentence = line.survey.words + usize::from(command.is_polite) > 2
            && !line.text.contains([':', '='])
            && entries.is_empty();
        if is_sentence && self.continues_sentence(at) {
            return None;
        }
        self.findings.has_command |= !command.is_polite;
        self.findings.heading = None;
        if entries.is_empty() {
            return Some(self.sequence(at, command.tokens, mode));
        }
        let item = |id| Item::new(Request::Entry(id), line.tokens[0].span.clone());
        entries.into_iter().for_each(|id| self.findings.push(item(id)));
        Some(at + 1)
    }

    /// With neither a claim nor an entry on its line, "prove" is only a word of a sentence.
    fn prove(&mut self, at: usize, command: &Command) -> Option<usize> {
        let entries = command::entries(command.tokens, self.limits.requests);
        (claim::has_relation(command.text) || !entries.is_empty()).then_some(())?;
        (self.findings.has_command, self.findings.heading) = (true, None);
        if entries.is_empty() {
            let item = claim::commanded(self.passage, at, command.start);
            return Some(self.push_formula(item, Standing::Commanded));
        }
        let item = |id| Item::new(Request::Conjectures(id), self.lines[at].span.clone());
        entries.into_iter().map(item).for_each(|item| self.findings.push(item));
        Some(at + 1)
    }

    /// The formula that begins at byte `start` of line `at`, unless that is better read as terms.
    fn formula(&self, at: usize, start: usize, mode: Option<Mode>) -> Option<Item> {
        let tokens = within(self.lines[at].tokens, &(start..self.lines[at].span.end));
        let list = || command::sequence(tokens, mode, "", self.limits).request;
        formula::on_line(self.passage, at, start, mode, list)
    }

    /// Adds a formula, reads the rest of its last line, and returns the next line to read.
    fn push_formula(&mut self, item: Item, standing: Standing) -> usize {
        let (end, last) = (item.spans[0].end, self.passage.last_line(&item.spans[0]));
        self.findings.push_list(item, standing);
        self.running_text(last, end..self.lines[last].span.end);
        last + 1
    }

    /// Whether a sentence that was wrapped may have brought a verb to the start of line `at`.
    fn continues_sentence(&self, at: usize) -> bool {
        self.lines[..at].last().is_some_and(|above| {
            above.text.ends_with(char::is_alphabetic) && is_full(above.raw, self.lines[at].raw)
        })
    }

    /// Reads what stands under a command that has no terms on its own line.
    fn empty_command(&mut self, at: usize, command: &Command) -> usize {
        let (lines, mode) = (self.lines, command.verb.mode());
        let is_filled = |&next: &usize| !lines[next].is_blank() && !lines[next].is_markup();
        let first = (at + 1..lines.len()).find(is_filled);
        if let Some(first) = first.filter(|&first| Command::of(&lines[first]).is_none()) {
            let line = &lines[first];
            let whole = (self.formula(first, line.span.start, mode))
                .or_else(|| blocks::matrix(&lines[first..], command, self.limits));
            if let Some(item) = whole {
                self.findings.has_command |= !command.is_polite;
                return self.push_formula(item, Standing::Commanded);
            }
            if let Some(end) = self.table(first, true) {
                return end;
            }
            let survey = Survey::of(without_label(line.tokens));
            let second = (first + 1..lines.len()).find(is_filled).map(|second| &lines[second]);
            if !line.is_item()
                && !self.begins_several(command, line, second)
                && (survey.leading > 1 || (survey.words == 0 && survey.leading > 0))
            {
                self.findings.has_command |= !command.is_polite;
                return self.sequence(first, line.tokens, mode);
            }
        }
        if !command.is_polite {
            self.findings.heading =
                Some(Heading { mode, complaint: Some(self.findings.found.len()) });
            let complaint = Request::invalid(mode, lines[at].raw, ReadError::NoTerms);
            self.findings.push(Item::new(complaint, 0..0));
        }
        at + 1
    }

    /// Whether `line`, under `command`, begins several lists, or a row of indices over a row of
    /// values. They are then read as if they were bare.
    fn begins_several(&self, command: &Command, line: &Line<'a>, next: Option<&Line>) -> bool {
        let (before, tokens) = label::split(line.tokens);
        let survey = Survey::of(tokens);
        let is_one_list = next.is_none_or(|next| Trend::between(line, next) == Trend::Continues);
        let request = &terms::item(terms::read(tokens, self.limits), None, "", 0..0).request;
        let text = &self.passage.text[span_of(tokens)];
        let bare = Bare { request, text, tokens, before, after: &[], later: &[] };
        let runs = || prose::lists(tokens, self.limits, 2).len();
        let is_bracketed_rows = line.is_notation() && line.tokens[0].kind == Kind::Open;
        ((survey.words > 0 || is_bracketed_rows) && runs() > 1)
            || (survey.terms > 2 && command.is_plural(is_one_list))
            || (!is_one_list && (bare.is_index() || bare.may_be_index()))
    }

    /// Reads a command's terms: `first`, from line `at`, and those on the lines that continue it.
    fn sequence(&mut self, mut at: usize, mut first: &'a [Token<'a>], mode: Option<Mode>) -> usize {
        loop {
            let joined = joining::command(&self.lines[at..], first, self.limits);
            let (source, has_another) = (self.lines[at].raw, joined.has_another);
            at += joined.lines;
            self.push_joined(joined, source, mode);
            match self.lines.get(at) {
                Some(next) if has_another && self.findings.commanded <= self.limits.requests => {
                    first = next.tokens;
                }
                _ => return at,
            }
        }
    }

    fn push_joined(&mut self, joined: Joined, source: &str, mode: Option<Mode>) {
        let tokens = joined.tokens();
        let item = match joined.broken {
            Some(error) => Item::new(Request::invalid(mode, source, error), span_of(&tokens)),
            None => command::sequence(&tokens, mode, source, self.limits),
        };
        let several = match item.request {
            Request::Invalid { error: ReadError::At { fault: Fault::NotANumber, .. }, .. } => {
                command::conjoined(&tokens, mode, self.limits)
            }
            _ => Vec::new(),
        };
        let items = if several.is_empty() { vec![item] } else { several };
        items.into_iter().for_each(|item| self.findings.push(item));
    }

    /// Reads the table that starts on line `at`, if one does, and returns the next line to read.
    fn table(&mut self, at: usize, is_under_command: bool) -> Option<usize> {
        if at < self.plain_until {
            return None;
        }
        let Block { lines, items, standing } =
            blocks::find(&self.lines[at..], is_under_command, self.limits);
        if items.is_empty() {
            self.plain_until = at + lines;
            return None;
        }
        items.into_iter().for_each(|item| self.findings.push_list(item, standing));
        Some(at + lines)
    }

    /// Reads any lists that start on line `at`, and returns the next line to read.
    fn bare(&mut self, at: usize) -> usize {
        let line = &self.lines[at];
        let is_full =
            self.findings.heading.is_none() && self.findings.is_full(self.limits.requests);
        if line.tokens.is_empty() || is_full {
            return at + 1;
        }
        self.is_signed = !line.text.ends_with([':', '?'])
            && (self.is_signed || standing::is_name(line.text, self.above(at)));
        self.signed.extend(self.is_signed.then_some(at));
        if let Some(end) = self.table(at, false) {
            return end;
        }
        // Beside a list, a formula is the sender's own guess.
        if formula::is_opening(line.text)
            && let Some(item) = self.formula(at, line.span.start, None)
        {
            return self.push_formula(item, Standing::Weak);
        }
        if self.findings.heading.is_some() && line.survey.values() == 0 {
            for id in command::entries(line.tokens, self.limits.requests) {
                let item = Item::new(Request::Entry(id), line.span.clone());
                self.findings.push_list(item, Standing::Alone);
            }
        }
        let has_value = line.tokens.iter().any(|token| token.kind.is_value());
        if !has_value && !line.text.ends_with(['[', '{']) {
            return at + 1;
        }
        let Joined { lines, broken, .. } = joining::bare(&self.lines[at..]);
        let span = line.span.start..self.lines[at + lines - 1].span.end;
        match broken {
            Some(error) => {
                let item = Item::new(Request::invalid(None, line.raw, error), span);
                self.findings.push_list(item, Standing::Alone);
            }
            None => self.running_text(at, span),
        }
        at + lines
    }

    /// Reads the lists within `span`, which starts on line `at`.
    fn running_text(&mut self, at: usize, span: Span) {
        let (all, above) = (self.passage.tokens, self.above(at));
        let (tokens, mut done) = (within(all, &span), 0);
        for run in prose::runs(tokens, 2, self.limits) {
            if self.findings.is_full(self.limits.requests)
                || self.findings.commanded > self.limits.requests
            {
                break;
            }
            let (start, end) = (run.places.start, run.places.end);
            let before = &tokens[start.saturating_sub(CONTEXT)..start];
            let own = span_of(&tokens[start..end]);
            let mut item = run.item(tokens, None);
            let request = item.request.clone();
            let bare = Bare {
                request: &request,
                text: &self.passage.text[own.clone()],
                tokens: &tokens[start..end],
                before,
                after: &tokens[end..tokens.len().min(end + CONTEXT)],
                later: within(all, &(own.end..usize::MAX)),
            };
            // A signature may have its name and its telephone number on one line.
            let name = before
                .iter()
                .skip(1)
                .position(|token| token.before.commas > 0 || token.before.edge);
            let is_named = |length: usize| standing::is_name(&written(&before[..=length]), above);
            let Some(standing) = bare.standing(self.is_signed || name.is_some_and(is_named)) else {
                continue;
            };
            let opened = tokens[done..start].iter().rposition(|token| token.kind != Kind::Open);
            let label = &tokens[done..done + opened.map_or(0, |last| last + 1)];
            if without_label(label).is_empty() || label.last().is_some_and(|last| last.text == ":")
            {
                label::attach(&mut item, label);
            }
            if standing >= Standing::InSentence {
                done = end;
            }
            self.findings.push_bare(item, &bare, standing);
        }
    }

    /// The last line before `at` that is not blank.
    fn above(&self, at: usize) -> Option<&'p Line<'a>> {
        self.lines[..at].iter().rfind(|line| !line.is_blank())
    }
}

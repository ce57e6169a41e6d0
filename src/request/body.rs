//! All that one text comes to: its requests, and a name for everything else that has a number.

use super::characters::lines as split_lines;
use super::follow_up::FollowUp;
use super::found::Found;
use super::line::Passage;
use super::scan::Scan;
use super::setting::{self, Setting};
use super::standing::Standing;
use super::tokens::{Kind, MOST_TOKENS, Token, has_word, span_of};
use super::unread::{self, MOST_NAMED, Unread, Weight};
use super::{Limits, Mode, OverLimit, Request, claim, constant, formula};

/// Lines allowed for each term of the longest sequence. It bounds memory, and leaves room for
/// many columns of that length.
const LINES_PER_TERM: usize = 25;
/// Keeps that bound sensible where the limit on terms is set low.
const MIN_LINE_LIMIT: usize = 100_000;
/// Each try at a formula in a sentence runs the parser many times.
const FORMULAS_IN_SENTENCES: usize = 40;
/// A sentence is taken to reach this many tokens either way.
const SENTENCE_REACH: usize = 40;
/// A sentence with one of these offers its formula as a guess.
const GUESSING: &str = "guess guessed conjecture think believe suspect fit fits formula";

#[derive(Default)]
pub struct Body {
    pub requests: Vec<Request>,
    /// The highest standing among them.
    pub standing: Option<Standing>,
    /// The lists that gave way to those, or that count only if nothing else is asked.
    pub spare: Vec<Spare>,
    /// Settings that stand in no list's sentence.
    pub settings: Vec<(Setting, Unread)>,
    /// Every other number and formula.
    pub unread: Vec<Unread>,
    /// What a command with no terms asked for, which then applies to attachments.
    pub mode: Option<Mode>,
    /// What the text says, if it is taken to continue an earlier request.
    pub follow_up: FollowUp,
}

pub struct Spare {
    pub request: Request,
    pub standing: Standing,
    /// How it is named if it is not answered.
    pub unread: Unread,
}

/// The lines of `text`, unless there are too many.
pub fn bounded_lines<'a>(text: &'a str, limits: &Limits) -> Result<Vec<&'a str>, OverLimit> {
    let limit = limits.terms.saturating_mul(LINES_PER_TERM).max(MIN_LINE_LIMIT);
    let lines: Vec<&str> = split_lines(text).take(limit.saturating_add(1)).collect();
    if lines.len() > limit { Err(OverLimit::Lines { limit }) } else { Ok(lines) }
}

pub fn read(lines: &[&str], limits: &Limits) -> Result<Body, OverLimit> {
    Passage::with(lines, |passage| {
        if passage.tokens.len() > MOST_TOKENS {
            return Err(OverLimit::Tokens { limit: MOST_TOKENS });
        }
        let Scan { mut findings, signed, .. } = Scan::of(passage, limits)?;
        find_formulas(passage, &mut findings.found);
        let loose = setting::bind(passage.tokens, &mut findings.found);
        let mode = findings.mode;
        let (mut taken, mut spare) = findings.finish();
        limits.check_requests(taken.len())?;
        let follow_up = FollowUp::read(passage, &taken, &spare, limits);
        adopt_conjecture(passage, &mut taken, &mut spare);

        let requests: Vec<&Request> = taken.iter().map(|found| &found.item.request).collect();
        let items = taken.iter().chain(&spare).map(|found| &found.item);
        let name = |places: std::ops::Range<usize>| {
            let line = passage.last_line(&passage.tokens[places.start].span);
            unread::name(passage, places, signed.contains(&line), &requests)
        };
        let stretches = unread::stretches(passage.tokens, items);
        let unread = stretches.into_iter().filter_map(name).take(MOST_NAMED).collect();
        let named = |span| Unread::at(passage, span, Weight::Meant);
        let stated = loose.iter().filter_map(|token| Some((token.setting()?, named(&token.span))));
        let spare = spare.iter().map(|Found { item, standing }| {
            let spans = item.spans.iter();
            let start = spans.clone().map(|span| span.start).min().unwrap_or_default();
            let end = spans.map(|span| span.end).max().unwrap_or_default();
            let unread = Unread::at(passage, &(start..end), Weight::Meant);
            Spare { request: item.request.clone(), standing: *standing, unread }
        });
        Ok(Body {
            standing: taken.iter().map(|found| found.standing).max(),
            spare: spare.collect(),
            settings: stated.collect(),
            requests: taken.into_iter().map(|found| found.item.request).collect(),
            unread,
            mode,
            follow_up,
        })
    })
}

/// Adds the formulas, claims and constants that stand in sentences, between the lists.
fn find_formulas(passage: &Passage, found: &mut Vec<Found>) {
    let lists = found.iter().filter(|one| one.standing > Standing::Aside).map(|one| &one.item);
    let is_symbolic = |places: &std::ops::Range<usize>| {
        places.len() > 1 || !passage.tokens[places.start].text.chars().all(char::is_alphanumeric)
    };
    let mut done = 0;
    let stretches = unread::stretches(passage.tokens, lists).into_iter().filter(is_symbolic);
    for places in stretches.take(FORMULAS_IN_SENTENCES) {
        let stretch = span_of(&passage.tokens[places.clone()]);
        let sentence = sentence(passage, stretch.start);
        let claim = || {
            let (item, is_asked) = claim::in_sentence(passage, &stretch, sentence)?;
            Some(Found {
                item,
                standing: if is_asked { Standing::InSentence } else { Standing::Weak },
            })
        };
        let formula = || {
            let line = passage.lines[passage.last_line(&stretch)].tokens;
            let item = formula::in_sentence(passage, &stretch, sentence).or_else(|| {
                constant::in_sentence(&passage.tokens[places.clone()], line, sentence)
            })?;
            Some(Found { item, standing: Standing::Weak })
        };
        if let Some(one) = (stretch.start >= done).then(|| claim().or_else(formula)).flatten() {
            done = one.item.spans[0].end;
            // Numbers within it, such as its first terms, are no list of their own.
            found.retain(|list| !one.item.spans[0].contains(&list.item.spans[0].start));
            found.push(one);
        }
    }
}

/// A formula beside the one list of a message is the sender's conjecture about that list.
fn adopt_conjecture(passage: &Passage, taken: &mut [Found], spare: &mut Vec<Found>) {
    let is_formula = |found: &&Found| matches!(found.item.request, Request::Formula { .. });
    let ([list], [guess]) = (taken, &Vec::from_iter(spare.iter().filter(is_formula))[..]) else {
        return;
    };
    if let Request::Sequence { offset, details, .. } = &mut list.item.request
        && let Request::Formula { text, offset: start, details: asked, .. } = &guess.item.request
        && (formula::is_opening(text) || is_guess(passage, guess))
    {
        // What is asked of the formula is asked of the terms.
        details.conjecture = Some(text.clone());
        details.wanted.extend(&asked.wanted);
        details.wanted_terms = details.wanted_terms.or(asked.wanted_terms);
        *offset = offset.or(*start);
        list.item.spans.push(guess.item.spans[0].clone());
        spare.retain(|found| !is_formula(&found));
    }
}

pub fn is_guess(passage: &Passage, formula: &Found) -> bool {
    has_word(sentence(passage, formula.item.spans[0].start), GUESSING)
}

/// The tokens of the sentence around byte `at`.
fn sentence<'a>(passage: &Passage<'a>, at: usize) -> &'a [Token<'a>] {
    let tokens = passage.tokens;
    let place = tokens.partition_point(|token| token.span.start < at);
    let is_inside = |token: &&Token| token.kind != Kind::Stop;
    let before = tokens[..place].iter().rev().take(SENTENCE_REACH).take_while(is_inside).count();
    let after = tokens[place..].iter().take(SENTENCE_REACH).take_while(is_inside).count();
    &tokens[place - before..place + after]
}

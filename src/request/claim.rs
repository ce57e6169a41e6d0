//! A statement to prove. Like a formula, it is only recognised here, and ends where the parser says.

use seqmail_formula::Claim;

use super::characters::{after, is_one_of};
use super::formula::{self, any_entry};
use super::line::Passage;
use super::tokens::{Span, Token, has_word};
use super::{Item, ReadError, Request};

/// What may stand between `prove` and its claim.
const LEAD_INS: [&str; 7] = ["that", "the", "this", "following", "identity", "inequality", "claim"];
/// A sentence with one of these asks whether the statement in it holds.
const ASKING: &str = "prove proof true show hold holds identity verify correct equal";
/// These narrow a claim, so it cannot end before one: that would be another claim.
const QUALIFIERS: &str = "for when whenever if where and but or unless provided given mod modulo in \
    odd even prime";
const QUALIFIER_REACH: usize = 3;
const RELATIONS: [char; 7] = ['=', '<', '>', '≡', '≤', '≥', '≠'];

/// What follows `prove` from byte `start` of line `at`: a claim, or why it is none.
pub fn commanded(passage: &Passage, at: usize, start: usize) -> Item {
    let line = &passage.lines[at];
    let mut text = passage.text[start..line.span.end].trim_start();
    while let Some(rest) = LEAD_INS.iter().find_map(|word| after(text, word)) {
        text = rest.trim_start_matches([':', ' ']);
    }
    let start = line.span.end - text.len();
    longest(passage, start).map(|(item, _)| item).unwrap_or_else(|| {
        let text = formula::unwrapped(text);
        let error = match Claim::parse(&text, &any_entry) {
            Err(error) => formula::explained(&error, &text[Claim::position(&text, &error)..]),
            Ok(_) => "the words after the claim could not be read as a condition on n".into(),
        };
        Item::new(Request::invalid(None, line.raw, ReadError::Claim(error)), start..line.span.end)
    })
}

/// The claim that starts at byte `start` with no `prove` before it, unless it defines a sequence.
pub fn stated(passage: &Passage, start: usize) -> Option<Item> {
    let (item, claim) = longest(passage, start)?;
    let text = item.request.text();
    let is_definition = claim.needs_definition()
        || (formula::is_opening(&text) && !text.contains("given"))
        // `k = 2` and `y = 2*x + 1` give a letter its value.
        || claim.left.nodes().len() == 1;
    (!is_definition && claim.expressions().any(|side| side.mentions('n'))).then_some(item)
}

/// The same in the middle of `sentence`, with whether the sentence asks about it.
pub fn in_sentence(passage: &Passage, stretch: &Span, sentence: &[Token]) -> Option<(Item, bool)> {
    let is_asked = has_word(sentence, ASKING);
    let is_meant = is_asked || formula::opens_line(passage, stretch);
    let item = (is_meant && has_relation(&passage.text[stretch.clone()]))
        .then(|| stated(passage, stretch.start))??;
    (item.spans[0].end >= stretch.end).then_some((item, is_asked))
}

pub fn has_relation(text: &str) -> bool {
    text.contains(RELATIONS)
        || text.contains("\\le")
        || text.contains("\\ge")
        || text.contains("\\equiv")
}

fn longest(passage: &Passage, start: usize) -> Option<(Item, Claim)> {
    (start < passage.text.len()).then_some(())?;
    let is_whole = |end: &usize| {
        let (text, rest) = passage.text.split_at(*end);
        let sentence = rest.split(['.', '?']).next().and_then(|rest| rest.split("\n\n").next());
        let mut words = sentence.unwrap_or_default().split_whitespace().take(QUALIFIER_REACH);
        text.trim_end().ends_with(['.', '?']) || !words.any(|word| is_one_of(word, QUALIFIERS))
    };
    formula::ends(passage, start).into_iter().rev().filter(is_whole).find_map(|end| {
        let text = formula::unwrapped(&passage.text[start..end]);
        let claim = has_relation(&text).then(|| Claim::parse(&text, &any_entry))?.ok()?;
        Some((Item::new(Request::Claim(text), start..end), claim))
    })
}

//! The numbers and formulas that belong to no request, so that the reply can name them.

use std::ops::Range;

use super::characters::shorten;
use super::formula;
use super::line::Passage;
use super::tokens::{Kind, QUANTITIES, Span, Token, span_of};
use super::{Item, Request};

/// Far more than anyone writes in passing. It bounds memory.
pub const MOST_NAMED: usize = 1_000;
const MOST_CHARS: usize = 2_000;
/// A list that repeats part of another starts within this many terms of it.
const REPEAT_REACH: usize = 20;

/// Something that was passed over.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unread {
    /// As the sender wrote it, on one line with no control characters.
    pub text: String,
    pub weight: Weight,
    pub(super) span: Span,
}

/// How much it is likely to matter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weight {
    /// A list, a formula or a setting in the sender's own text.
    Meant,
    /// A list in a quote, a forward or a signature.
    Quoted,
    /// A number in passing, such as a date.
    Passing,
    /// A number under the sender's name, such as a telephone number.
    Signed,
}

impl Unread {
    pub(super) fn new(text: &str, weight: Weight, span: Span) -> Self {
        Self { text: shorten(text.trim_end_matches('.'), MOST_CHARS), weight, span }
    }

    pub(super) fn at(passage: &Passage, span: &Span, weight: Weight) -> Self {
        Self::new(&passage.text[span.clone()], weight, span.clone())
    }
}

/// The stretches of numbers and symbols that none of `items` covers, as places among the tokens.
pub fn stretches<'a>(tokens: &[Token], items: impl Iterator<Item = &'a Item>) -> Vec<Range<usize>> {
    let mut covered: Vec<&Span> = items.flat_map(|item| &item.spans).collect();
    covered.sort_by_key(|span| span.start);
    let (mut covered, mut covered_to) = (covered.into_iter().peekable(), 0);
    let mut stretches: Vec<Range<usize>> = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        while let Some(span) = covered.next_if(|span| span.start <= token.span.start) {
            covered_to = covered_to.max(span.end);
        }
        if token.span.start < covered_to || is_prose(token, tokens.get(at + 1)) {
            continue;
        }
        let has_room = stretches.len() < 10 * MOST_NAMED;
        match stretches.last_mut() {
            Some(last) if last.end == at && token.before.newlines == 0 => last.end += 1,
            // A stretch does not open with punctuation.
            _ if matches!(token.kind, Kind::Mark | Kind::Close | Kind::Dots) => {}
            _ if has_room => stretches.push(at..at + 1),
            _ => break,
        }
    }
    stretches
}

/// Whether a token is a word or a stop of the sentence, and no part of a number or a formula.
fn is_prose(token: &Token, next: Option<&Token>) -> bool {
    let leads_on = |kind| next.is_some_and(|next| next.is_attached() && next.kind == kind);
    match token.kind {
        Kind::Stop => token.text != "!" && !leads_on(Kind::Mark),
        Kind::Word if token.is_word("a I") => next
            .is_some_and(|next| next.before.space && next.text.starts_with(char::is_alphanumeric)),
        Kind::Word => {
            let is_letters = token.text.chars().all(|c| c.is_alphabetic() || "-_".contains(c));
            let is_word =
                is_letters && token.text.chars().take(3).filter(|c| c.is_alphabetic()).count() > 1;
            is_word && !leads_on(Kind::Open) && !token.text.contains('_')
        }
        _ => false,
    }
}

/// Names a stretch, if it holds a number or a formula. A lone number comes with the word beside it.
pub fn name(
    passage: &Passage,
    places: Range<usize>,
    is_signed: bool,
    taken: &[&Request],
) -> Option<Unread> {
    let (tokens, next) = (&passage.tokens[places.clone()], passage.tokens.get(places.end));
    let (span, text) = (span_of(tokens), &passage.text[span_of(tokens)]);
    let is_number = |token: &&Token| match token.kind {
        Kind::Number | Kind::Bad(_) => true,
        // A slip such as `l32`, but not an entry's number.
        Kind::Word => {
            let others = token.text.chars().filter(|c| !c.is_ascii_digit()).count();
            others == 1 && token.text.len() > 2 && !token.text.starts_with(['A', 'L'])
        }
        _ => false,
    };
    let numbers = tokens.iter().filter(is_number).count();
    let is_formula = formula::is_opening(text) || formula::is_arithmetic(text);
    // "My 12 terms" says no more than the list does.
    let counts_terms = next.is_some_and(|next| next.is_word(QUANTITIES))
        && taken.iter().any(|list| {
            list.terms()
                .is_some_and(|terms| text.trim_start_matches('(').parse() == Ok(terms.len()))
        });
    if (numbers == 0 && !is_formula) || counts_terms {
        return None;
    }
    let is_beside_command = passage.lines[passage.last_line(&span)].opening.verb.is_some();
    let weight = match () {
        () if formula::is_opening(text) || (is_beside_command && numbers > 1) => Weight::Meant,
        () if is_signed => Weight::Signed,
        () => Weight::Passing,
    };
    let is_beside = |next: &&Token| {
        is_prose(next, None) && next.kind == Kind::Word && next.before.newlines == 0
    };
    let word =
        next.filter(|_| matches!(tokens, [only] if only.kind == Kind::Number)).filter(is_beside);
    let shown = span.start..word.map_or(span.end, |word| word.span.end);
    Some(Unread::new(&passage.text[shown], weight, span))
}

/// Whether the terms of `list` begin those of `whole`, or come a few terms later.
pub fn is_part(list: &Request, whole: &Request) -> bool {
    let (Some(part), Some(whole)) = (list.terms(), whole.terms()) else {
        return false;
    };
    whole.windows(part.len()).take(REPEAT_REACH).any(|run| run == part)
}

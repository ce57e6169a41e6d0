//! A formula in place of terms. Here it is only recognised: it may name entries, and
//! computing it takes time, so both are left to whoever answers it.
//!
//! A formula ends where the parser says so: of the places where it might, the last is taken up to
//! which the sender's own characters parse.

use std::sync::Arc;

use seqmail_formula::parse::{self, ParseError};
use seqmail_formula::{Definition, Rule, Typed};
use seqmail_table::Id;

use super::characters::{after, shorten};
use super::command::Command;
use super::line::{Line, Passage};
use super::pattern::Pattern;
use super::setting::Setting;
use super::tokens::{Kind, Span, Token, has_run, has_word, within};
use super::{Details, Item, Mode, ReadError, Request, claim};

/// The longest formula that may be read fits on so many wrapped lines.
const MOST_LINES: usize = 30;
/// No more places are tried for the end of one.
const MOST_ENDS: usize = 60;
/// Enough of a formula to find the place of an error in it.
const SPOT_CHARS: usize = 20;
/// So many terms make a list, whatever else is on their line.
const FEWEST_IN_A_LIST: usize = 3;
/// After a formula, these go on with the sentence. Others, such as "squared", would change it.
const FOLLOWERS: &str = "what which is does can could please thanks and but so holds fits works \
    gives seems always here in to or as that right";
/// A sentence with one of these is about the expression in it.
const ABOUT: &str = "closed simplify formula form sum generating terms sequence guess conjecture";

/// How a definition opens: `a(n) =`, `u_{n+1} =`, `T(n,k) =`, `G.f.`.
static OPENING: Pattern = Pattern::new(
    r"(?x) ^[\s$`]* (?: (?i-u: [eo]?\.?g\.f\.? | (?:exponential\ )?generating\ function | expansion\ of )
    | [A-Za-z][A-Za-z0-9]{0,7} (?: \s*[(\[] [-a-z0-9+,_.\ ]{1,12} [)\]] | _\{[-a-z0-9+]{1,5}\} | _[a-z0-9]{1,5} ) \s* :?= )",
);
/// The letter `n` or `x` in arithmetic, or as an argument.
static ARITHMETIC: Pattern = Pattern::new(
    r"[-+*/^(\[{0-9]\s*[nx](?-u:\b)\s*(?:[-+*/^!)\]},]|$)|(?-u:\b)[nx]\s*[-+*/^!]|(?:[Ss]um|[Pp]rod(?:uct)?)[_(\[]|[²³ⁿ]",
);
/// How a table's heading opens: a lone letter, then another cell, as in `n  a(n)` or `n, 2^n`.
static HEADING: Pattern = Pattern::new(r"^[\s|]*[a-z](?: *[\t,;|]|\s+[A-Za-z]\w*[(\[][a-z][)\]])");
/// What ends a series that is cut short, and so lists its coefficients.
static REMAINDER: Pattern = Pattern::new(r"\+\s*O\s*[(\[]");

/// The formula that takes up line `at` from byte `start`. `None` where the line is better read as
/// `list`, which is what it comes to as terms.
pub fn on_line(
    passage: &Passage,
    at: usize,
    start: usize,
    mode: Option<Mode>,
    list: impl FnOnce() -> Request,
) -> Option<Item> {
    let line = &passage.lines[at];
    let first = passage.text[start..line.span.end].trim();
    let first = after(first, "the formula").unwrap_or(first).trim_start_matches([':', ' ']);
    let start = start + passage.text[start..line.span.end].trim_end().len() - first.len();
    let (is_opened, is_arithmetic) = (is_opening(first), is_arithmetic(first));
    let is_row = |line: &Line| !line.is_blank() && !line.raw.contains(char::is_alphabetic);
    let heads_table =
        || HEADING.get().is_match(first) && passage.lines.get(at + 1).is_some_and(is_row);
    let is_series = || line.is_notation() || REMAINDER.get().is_match(first);
    if !is_opened && (!is_arithmetic || heads_table() || is_series()) {
        return None;
    }
    if let Some(claim) = claim::has_relation(first).then(|| claim::stated(passage, start)).flatten()
    {
        return Some(claim);
    }
    let is_list = || list().terms().is_some_and(|terms| terms.len() >= FEWEST_IN_A_LIST);
    let Some((item, typed)) = longest(passage, start, mode) else {
        let error = checked(first).err()?;
        let is_meant = is_opened && is_arithmetic && error != ParseError::NoStatement
            || first.starts_with(['G', 'E', 'g', 'e']) && is_opened
            || error != ParseError::NoStatement
                && is_arithmetic
                && !has_run(
                    within(line.tokens, &(start..line.span.end)).get(..2).unwrap_or_default(),
                )
                && !first.contains(", ");
        let why = explained(&error, &first[parse::position(first, &error)..]);
        let request = Request::invalid(mode, line.raw, ReadError::Formula(why));
        return (is_meant && !is_list()).then(|| Item::new(request, start..line.span.end));
    };
    // A long polynomial is a list of coefficients, `3x` a slip, and `a(n) = 7` one of a single term.
    let is_plain = match &typed.rule {
        Rule::Series(_, series) => {
            !is_opened && !item.request.text().contains(['/', '(', '{'])
                || !series.has_fold() && is_list()
        }
        Rule::Term(term) => term.as_number().is_some() && !is_arithmetic,
        _ => false,
    };
    (!is_plain).then_some(item)
}

/// The formula that starts with `stretch`, in the middle of `sentence`, if the sentence is about it.
pub fn in_sentence(passage: &Passage, stretch: &Span, sentence: &[Token]) -> Option<Item> {
    let text = &passage.text[stretch.clone()];
    let is_alone =
        || passage.lines[passage.last_line(stretch)].text.trim_end_matches(['.', '?']) == text;
    let is_meant =
        is_opening(text) || (is_arithmetic(text) && (has_word(sentence, ABOUT) || is_alone()));
    let (item, typed) = is_meant.then(|| longest(passage, stretch.start, None))??;
    let is_constant = matches!(&typed.rule, Rule::Term(term) if term.as_number().is_some());
    (item.spans[0].end >= stretch.end && !is_constant).then_some(item)
}

/// Whether no words come before `stretch` on its line.
pub fn opens_line(passage: &Passage, stretch: &Span) -> bool {
    let line = &passage.lines[passage.last_line(stretch)];
    line.tokens.first().is_some_and(|first| first.span.start == stretch.start)
}

/// An error, with the sender's own characters from the place where it lies.
pub fn explained(error: &ParseError, from_there: &str) -> String {
    match error {
        ParseError::Unexpected(_) | ParseError::Unclosed(_) if !from_there.is_empty() => {
            format!("{error}, at \"{}\"", shorten(from_there, SPOT_CHARS))
        }
        _ => super::one_line(&error.to_string()),
    }
}

/// Whether some text begins a definition.
pub fn is_opening(text: &str) -> bool {
    text.contains(['=', ':']) && OPENING.get().is_match(text)
}

pub fn is_arithmetic(text: &str) -> bool {
    text.contains(['n', 'x', 'ⁿ']) && ARITHMETIC.get().is_match(text)
}

fn longest(passage: &Passage, start: usize, mode: Option<Mode>) -> Option<(Item, Typed)> {
    let read = |&end: &usize| Some((end, checked(&unwrapped(&passage.text[start..end])).ok()?));
    let ends = ends(passage, start);
    let (last, typed) = ends.iter().rev().find_map(read)?;
    // The parser passes over sentences that follow, but they may hold a list or a question.
    let starts_sentence = |end: &&usize| {
        let rest = passage.text[**end..last.max(**end)].strip_prefix(['.', '\n']);
        rest.is_some_and(|rest| rest.trim_start().starts_with(char::is_alphabetic))
    };
    let shortest = ends.iter().filter(starts_sentence).filter_map(read).find(|one| one.1 == typed);
    let end = shortest.map_or(last, |(end, _)| end);
    let text = unwrapped(&passage.text[start..end]);
    let request = Request::Formula { mode, text, offset: None, details: Details::default() };
    Some((Item::new(request, start..end), typed))
}

/// Where a formula that begins at `start` may end, in order.
pub fn ends(passage: &Passage, start: usize) -> Vec<usize> {
    let lines = &passage.lines[passage.last_line(&(start..start + 1))..];
    let goes_on = |line: &&Line| !line.is_blank() && Command::of(line).is_none();
    let lines = &lines[..=lines[1..].iter().take(MOST_LINES).take_while(goes_on).count()];
    let mut ends: Vec<usize> = lines.iter().map(|line| line.span.end).collect();
    for pair in within(passage.tokens, &(start..ends[ends.len() - 1])).windows(2) {
        let (last, token) = (&pair[0], &pair[1]);
        match token.kind {
            // A question about the formula is never part of it.
            Kind::Setting(
                Setting::Wanted(_)
                | Setting::Terms(_)
                | Setting::First(_)
                | Setting::Deep
                | Setting::Proof,
            ) => {
                ends.retain(|&end| end < token.span.start);
                ends.push(token.span.start);
                break;
            }
            Kind::Setting(_) if token.span != last.span => ends.push(token.span.start),
            Kind::Stop | Kind::Any if token.text.starts_with('?') => ends.push(token.span.start),
            Kind::Word if last.text == "." && !token.is_attached() => ends.push(last.span.start),
            Kind::Word if token.is_word(FOLLOWERS) => ends.push(token.span.start),
            _ => {}
        }
    }
    ends.sort_unstable();
    ends.truncate(MOST_ENDS);
    ends
}

/// Some lines as one. A line that opens a definition of its own is another clause.
pub fn unwrapped(text: &str) -> String {
    let mut whole = String::new();
    for line in text.lines().map(str::trim) {
        let is_clause =
            is_opening(line) && !whole.ends_with(['+', '-', '*', '/', '=', '(', ',', '}']);
        whole.extend([
            if whole.is_empty() {
                ""
            } else if is_clause {
                "; "
            } else {
                " "
            },
            line,
        ]);
    }
    whole.trim_end_matches([' ', ',', ';', '$', '`', '?']).trim_start_matches(['$', '`']).into()
}

/// Stands in for any entry that a formula names.
pub fn any_entry(name: &str) -> Option<Arc<Definition>> {
    name.parse::<Id>().ok().map(|_| Arc::new(Rule::Listed(None).from(0)))
}

fn checked(text: &str) -> Result<Typed, ParseError> {
    parse::typed(text, &any_entry)
}

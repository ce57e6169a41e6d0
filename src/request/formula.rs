//! A formula in place of terms. Here it is only recognised: it may name entries, and computing it
//! takes time, so both are left to whoever answers it.

use std::sync::Arc;

use seqmail_formula::parse::{self, ParseError};
use seqmail_formula::{Rule, Typed};
use seqmail_table::Id;

use super::characters::{after, normalise};
use super::command::Command;
use super::dialects::Pattern;
use super::line::Line;
use super::setting::wanted_terms;
use super::{Mode, Request, standing};

/// The longest formula that may be read fits on so many wrapped lines.
const MOST_LINES: usize = 30;
/// So many terms make a list, whatever else is on their line.
const FEWEST_IN_A_LIST: usize = 3;

/// How a definition opens: `a(n) =`, `u_{n+1} =`, `T(n,k) =`, `G.f.`.
static OPENING: Pattern = Pattern::new(
    r"(?x) ^[\s$`]* (?: (?i-u: [eo]?\.?g\.f\.? | (?:exponential\ )?generating\ function | expansion\ of )
    | [A-Za-z]{1,4} (?: \s*[(\[] [-a-z0-9+,_.\ ]{1,12} [)\]] | _\{?[-a-z0-9+]{1,5}\}? ) \s* :?= )",
);
/// The letter `n` or `x` in arithmetic, or as an argument.
static ARITHMETIC: Pattern = Pattern::new(
    r"[-+*/^(\[{0-9]\s*[nx](?-u:\b)\s*(?:[-+*/^!)\]},]|$)|(?-u:\b)[nx]\s*[-+*/^!]|[Ss]um[_(\[]|[²³ⁿ]",
);
/// How a table's heading opens: a lone letter, then another cell, as in `n  a(n)` or `n, 2^n`.
static HEADING: Pattern = Pattern::new(r"^[\s|]*[a-z](?: *[\t,;|]|\s+[A-Za-z]\w*[(\[][a-z][)\]])");
/// What ends a series that is cut short, and so lists its coefficients.
static REMAINDER: Pattern = Pattern::new(r"\+\s*O\s*[(\[]");
static WANTED: Pattern = Pattern::new(r"[\s,;]+(?i-u:terms)\s+([0-9]+)[\s.]*$");

/// The request for the formula on the first of `lines`, and how many lines it takes. `None` where the
/// line is better read as `list`, which is what it comes to as terms.
pub fn read(
    lines: &[Line],
    mode: Option<Mode>,
    list: impl FnOnce() -> Request,
) -> Option<(Request, usize)> {
    let first = normalise(lines[0].raw);
    let first = without_verb(&first);
    let (is_opened, is_arithmetic) = (
        OPENING.get().is_match(first),
        first.contains(['n', 'x', 'ⁿ']) && ARITHMETIC.get().is_match(first),
    );
    let is_row = |line: &Line| !line.is_blank() && !line.raw.contains(char::is_alphabetic);
    let heads_table = || HEADING.get().is_match(first) && lines.get(1).is_some_and(is_row);
    if !is_opened && (!is_arithmetic || heads_table() || REMAINDER.get().is_match(first)) {
        return None;
    }
    let more = lines[1..]
        .iter()
        .take(MOST_LINES)
        .take_while(|line| !line.is_blank() && Command::of(line.text()).is_none());
    let mut texts = vec![first.to_owned()];
    for line in more {
        let (so_far, line) = (&texts[texts.len() - 1], normalise(line.raw));
        let is_clause = OPENING.get().is_match(&line)
            && !so_far.trim_end().ends_with(['+', '-', '*', '/', '=', '(']);
        texts.push(format!("{so_far}{} {line}", if is_clause { ";" } else { "" }));
    }
    let longest = texts
        .iter()
        .enumerate()
        .rev()
        .find_map(|(at, text)| Some((at + 1, text, checked(text).ok()?)));
    let is_list = || standing::terms(&list()).is_some_and(|terms| terms.len() >= FEWEST_IN_A_LIST);
    let Some((count, text, typed)) = longest else {
        let error = checked(&texts[0]).err()?;
        let is_meant = is_opened && is_arithmetic && error != ParseError::NoStatement
            || first.starts_with(['G', 'E', 'g', 'e']) && is_opened
            || error != ParseError::NoStatement && is_arithmetic && !first.contains(", ");
        return (is_meant && !is_list())
            .then(|| (Request::invalid(mode, lines[0].raw, error.into()), 1));
    };
    // A long polynomial is a list of coefficients, `3x` a slip, and `a(n) = 7` one of a single term.
    let is_plain = match &typed.rule {
        Rule::Series(_, series) => {
            !is_opened && !text.contains(['/', '(', '{']) || !series.has_fold() && is_list()
        }
        Rule::Term(term) => term.as_number().is_some() && !is_arithmetic,
        _ => false,
    };
    let (text, wanted) = split_wanted(text);
    let request = match wanted.map(wanted_terms).transpose() {
        Ok(wanted_terms) => {
            Request::Formula { mode, text: text.into(), offset: None, wanted_terms }
        }
        Err(error) => Request::invalid(mode, lines[0].raw, error),
    };
    (!is_plain).then_some((request, count))
}

/// Whether a line that no command speaks of begins a definition.
pub fn is_opening(line: &Line) -> bool {
    line.raw.contains(['=', ':']) && OPENING.get().is_match(line.raw)
}

fn split_wanted(text: &str) -> (&str, Option<&str>) {
    match WANTED.get().captures(text).and_then(|found| Some((found.get(0)?, found.get(1)?))) {
        Some((whole, count)) => (&text[..whole.start()], Some(count.as_str())),
        None => (text, None),
    }
}

fn checked(text: &str) -> Result<Typed, ParseError> {
    let any_entry =
        |name: &str| name.parse::<Id>().ok().map(|_| Arc::new(Rule::Listed(None).from(0)));
    parse::typed(split_wanted(text).0, &any_entry)
}

/// What follows the verb in a line as it was sent, since cleaning a line rewrites its formulas.
fn without_verb(raw: &str) -> &str {
    let verb = raw.char_indices().take_while(|(_, c)| *c != '=').find_map(|(at, _)| {
        let command =
            Command::of(&raw[at..]).filter(|_| !raw[..at].contains(char::is_alphabetic))?;
        Some(command.rest)
    });
    let rest = verb.unwrap_or(raw).trim();
    after(rest, "the formula").unwrap_or(rest).trim_start_matches([':', ' '])
}

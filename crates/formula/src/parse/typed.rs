//! Reads a whole definition as someone types or pastes it: one rule, with its first terms, its range
//! and its abbreviations in any order, under any name.

use std::sync::LazyLock;

use regex::Regex;
use seqmail_math::Q;

use super::clauses::{self, Condition, Head};
use super::expression::Local;
use super::locals::{Stated, coupled, first_terms, locals};
use super::statement::{label, rule_with};
use super::{Entries, LONGEST_TEXT, ParseError, dialects, expression, line, names, pattern};
use crate::{Definition, Expr, N, Rule, Typed, call};

/// A first term is a number, or a short expression for one.
const FIRST_TERM_STEPS: u64 = 20_000;
/// The most first terms that a formula with a bounded range may stand for.
const MOST_STATED: i64 = 100;

/// The note that closes a statement in a reply, so that one can be pasted back.
static NOTE: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"\s\((?:(offset -?[0-9]+)[^()]*|[A-Za-z]+ = [a-z][^()]*)\)[\s.]*$"));
/// `F(n) is the n-th Fibonacci number`: words about a name, which the parser knows or else reports.
static GLOSS: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r"^[A-Za-z][A-Za-z0-9_]*(?:\([a-z, ]+\))? (?:is|are|denotes) [A-Za-z][^=]*$")
});

/// The clauses of a definition, by what they say.
#[derive(Default)]
struct Sorted<'a> {
    rules: Vec<(&'a str, Condition)>,
    locals: Vec<&'a str>,
    stated: Stated,
    /// A range that stands before any rule.
    range: Condition,
}

pub fn typed(text: &str, entries: Entries) -> Result<Typed, ParseError> {
    let mut all = read(text, entries)?;
    all.swap_remove(all.iter().position(Result::is_ok).unwrap_or(0))
}

/// Every definition that a line states: `a(n) = u = v` states two.
pub fn readings(text: &str, entries: Entries) -> Vec<Typed> {
    read(text, entries).into_iter().flatten().flatten().collect()
}

/// One outcome or more.
fn read(text: &str, entries: Entries) -> Result<Vec<Result<Typed, ParseError>>, ParseError> {
    if text.len() > LONGEST_TEXT {
        return Err(ParseError::TooLong);
    }
    let text = NOTE.replace(text, "; $1");
    let line = line(&text);
    let text = names::usual(&dialects::plain(line.formula)).0;
    let Sorted { mut rules, locals: defining, mut stated, range } =
        sorted(&text, line.author.is_some(), entries)?;
    let (locals, linked) = locals(defining, &stated, entries)?;
    // A rule with a last index stands for first terms.
    for (text, condition) in rules.extract_if(.., |rule| rule.1.last.is_some()).collect::<Vec<_>>()
    {
        let (from, last) = (condition.from.unwrap_or(0), condition.last.unwrap_or(0));
        let count = Some(last - from + 1)
            .filter(|count| (1..=MOST_STATED).contains(count))
            .ok_or(ParseError::Partial)?;
        let terms =
            rule_with(text, entries, &locals)?.from(from).run(count as usize, FIRST_TERM_STEPS).0;
        (!rules.is_empty() && terms.len() == count as usize)
            .then_some(())
            .ok_or(ParseError::Partial)?;
        stated.entry("a".into()).or_default().extend((from..).zip(terms));
    }
    let (start, first) = first_terms(&stated, "a")?;
    let origin = start.or(rules.iter().find_map(|rule| rule.1.from)).or(range.from);
    let complete = |rule: Rule| Typed { rule: with_constants(rule), origin, first: first.clone() };
    let is_defined = |name: &String| name == "a" || locals.iter().any(|local| local.name == *name);
    match rules[..] {
        [] => Err(ParseError::NoStatement),
        [(main, _)] if !linked.is_empty() => {
            Ok(vec![coupled(&[&[main], &linked[..]].concat(), &stated, entries, locals)])
        }
        _ if !stated.keys().all(is_defined) => Err(ParseError::FirstTerms),
        [(main, Condition { parity: None, .. })] => Ok(statements(main)
            .iter()
            .map(|one| rule_with(one, entries, &locals).map(complete))
            .collect()),
        [_] => Err(ParseError::Partial),
        [(one, Condition { parity: Some(parity), .. }), (other, second)]
            if second.parity != Some(parity) =>
        {
            let texts = if parity == 0 { [one, other] } else { [other, one] };
            Ok(vec![by_parity(texts, entries, &locals).map(complete)])
        }
        _ => Err(ParseError::SeveralRules),
    }
}

fn sorted<'a>(text: &'a str, is_signed: bool, entries: Entries) -> Result<Sorted<'a>, ParseError> {
    let (mut sorted, mut last_stated) = (Sorted::default(), None::<(&str, i64)>);
    for clause in clauses::split(text) {
        if let Some(condition) = Condition::of(clause.text) {
            let latest = sorted.rules.last_mut().map_or(&mut sorted.range, |rule| &mut rule.1);
            *latest = latest.and(condition);
            continue;
        }
        let (mut places, mut rest) = (Vec::new(), clause.text);
        while let Some((index, head)) = Head::of(rest).and_then(|head| Some((head.index()?, head)))
        {
            places.push((if head.arguments.len() == 2 { "a" } else { head.name }, index));
            rest = head.rest;
        }
        // As in `a(0..2) = 1, 1, 2`.
        let follows = last_stated.filter(|_| places.is_empty() && rest.parse::<Q>().is_ok());
        places.extend(follows.map(|(name, last)| (name, last + 1)));
        last_stated = places.last().copied();
        let name = Head::of(rest).map(|head| head.name);
        let is_own = matches!(name, Some("a" | "A" | "T")) || label(rest).is_some();
        match () {
            () if !places.is_empty() => state(&mut sorted.stated, &places, rest, entries)?,
            () if sorted.rules.is_empty() => sorted.rules.push((rest, Condition::default())),
            // A line of the OEIS may go on with other formulas for the same sequence.
            () if clause.opens_sentence && (is_own || is_signed) => break,
            () if GLOSS.is_match(rest) => {}
            () if !is_own
                && name.is_some_and(|name| {
                    name != "n" && names::has_name(&text.replacen(rest, "", 1), name)
                }) =>
            {
                sorted.locals.push(rest);
            }
            () => sorted.rules.push((rest, Condition::default())),
        }
    }
    Ok(sorted)
}

fn state(
    stated: &mut Stated,
    places: &[(&str, i64)],
    text: &str,
    entries: Entries,
) -> Result<(), ParseError> {
    let formula = expression(text, entries)?;
    let is_fixed = !formula.mentions('n');
    let value = Definition::term(0, formula).run(1, FIRST_TERM_STEPS).0.pop();
    let value = value.filter(|_| is_fixed).ok_or(ParseError::FirstTerms)?;
    for &(name, index) in places {
        if stated
            .entry(name.into())
            .or_default()
            .insert(index, value.clone())
            .is_some_and(|other| other != value)
        {
            return Err(ParseError::FirstTerms);
        }
    }
    Ok(())
}

/// The statements in a chain of equalities.
fn statements(clause: &str) -> Vec<String> {
    let opening = label(clause).map_or("", |(_, rest)| &clause[..clause.len() - rest.len()]);
    let sides = clauses::sides(&clause[opening.len()..]);
    let has_unknown = |side: &&str| names::has_name(side, "A");
    match &sides[..] {
        [_, _, ..] if !opening.is_empty() && !sides.iter().any(has_unknown) => {
            sides.iter().map(|side| format!("{opening} {side}")).collect()
        }
        [left, others @ ..] if others.len() > 1 => {
            others.iter().map(|side| format!("{opening}{left} = {side}")).collect()
        }
        _ => vec![clause.into()],
    }
}

/// The rules for even and for odd indices, as one.
fn by_parity(texts: [&str; 2], entries: Entries, locals: &[Local]) -> Result<Rule, ParseError> {
    let cases = texts.iter().zip(0..).map(|(text, parity): (_, i64)| {
        let formula = Head::of(text).map_or(*text, |head| head.rest);
        match rule_with(&format!("a(n) = {formula}"), entries, locals)? {
            Rule::Term(formula) => Ok(formula.substitute('n', &(N * 2 + parity))),
            _ => Err(ParseError::SeveralRules),
        }
    });
    cases.collect::<Result<_, _>>().map(Rule::Cases)
}

/// A lone `e` is Euler's number, except as an index.
pub fn with_euler(expr: &Expr) -> Expr {
    expr.substitute('e', &call("exp", [1.into()]))
}

fn with_constants(rule: Rule) -> Rule {
    rule.from(0).map_expressions(with_euler).rule
}

/// A polynomial in one letter, as an expression in `x`, and that letter.
pub fn in_one_letter(text: &str) -> Result<(Expr, Option<char>), ParseError> {
    let text = dialects::plain(text);
    let mut letters =
        ('a'..='z').chain('A'..='Z').filter(|letter| names::has_name(&text, &letter.to_string()));
    let (letter, other) = (letters.next(), letters.next());
    if let Some(other) = other {
        return Err(ParseError::Unexpected(other.into()));
    }
    let text =
        letter.map_or(text.clone(), |letter| names::renamed(&text, &letter.to_string(), "x"));
    Ok((expression(&text, &|_| None)?, letter))
}

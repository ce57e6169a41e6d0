//! The ways that people state a setting: `offset 1`, "starting from n = 1", "what is a(100)?".

use super::Kind;
use super::spellings::{Found, Meaning, Spelling, spelling};
use crate::request::characters::is_one_of;
use crate::request::pattern::Pattern;
use crate::request::setting::{Setting, Wanted};

/// A sentence with one of these asks for something, even without a question mark.
const ASKING: &str = "what whats which tell give find need want compute calculate predict send show list like \
    please analyse analyze lookup";
/// No sentence that asks for a term reaches further than this many bytes on either side of it.
const REACH: usize = 200;
const ORDINALS: &str = "first second third fourth fifth sixth seventh eighth ninth tenth eleventh \
    twelfth thirteenth fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth";
const COUNTS: &str = "one two three four five six seven eight nine ten eleven twelve thirteen \
    fourteen fifteen sixteen seventeen eighteen nineteen twenty";

/// The first that matches is taken.
#[rustfmt::skip]
pub static PHRASES: [Spelling; 17] = [
    // The OEIS writes an offset as `0,3`.
    spelling("offset", r"^(?i-u)offset[\s:=]*(?:is\s+|of\s+)?(?<first>-?[0-9]+)(?:,[0-9]+(?<ahead> *(?:$|(?u:[^-0-9, ]))))?", offset),
    spelling("start begin count index number from", r"^(?ix-u) (?: (?:start|begin|count|index|number)[a-z]* \s+ (?:at|from|with) \s+ (?:[nki]\s*=\s*|index\s+) | from \s+ [nki]\s*=\s* | (?:index|number|count)(?:ed|ing) \s+ from \s+ )
        (?<first>-?[0-9]+) (?: \s*(?:to|through|\.\.+)\s* (?:n\s*=\s*)? (?<last>[0-9]+) | ,?\s+ not \s+ (?:at\s+|from\s+)? (?:n\s*=\s*)? [0-9]+ )?", indices),
    spelling("n", r"^(?x-u) n\s*=\s* (?<first>-?[0-9]+) (?<later>(?:\s*,\s*[0-9]+)*)
        (?: (?:\s*,\s*|\s*) (?:\.\.+|\\[lc]?dots) (?:\s*,?\s*(?<last>[0-9]+)(?<ahead>\s*(?:$|(?u:[^-0-9,\s]))|,\s*[a-zA-Z]))? | \s+(?:to|through)\s+ (?<until>[0-9]+) )", indices),
    spelling("first", r"^(?ix-u) first \s+ (?:one|term|value|number|entry|count) \s+ (?:is|was|corresponds|belongs) \s+ (?:(?:for|at|to)\s+)? (?: n\s*=\s*(?<first>-?[0-9]+) | [a-z]\((?<index>-?[0-9]+)\) )", offset),
    spelling("0-b 0-i 1-b 1-i", r"^(?<first>[01])-(?:based|indexed)", offset),
    spelling("for", r"^for\s+(?:all\s+)?n\s*(?:>=|≥)\s*(?<first>-?[0-9]+)", |found| set(Setting::Since(integer(found, "first")?))),
    spelling(r"mod \mod \pmod \bmod", r"^(?x) (?:\\[bp]?)?(?i-u:mod(?:ulo|ulus)?) [\s=:$]* (?:is\s+)? (?<open>[({])? \s*
        (?: (?<base>[0-9]{1,2}) \s* (?:\^|\*\*) \s* (?:\{(?<braced>[0-9]{1,2})\}|(?<power>[0-9]{1,2})) | 1[eE](?<zeros>[0-9]{1,2}) | (?<billion>10⁹)
          | (?<plain>[0-9]{1,3}(?:[,_'][0-9]{3}){2,}|[0-9]+) )
        (?: (?<added>\ *[-+]\ +[0-9]{1,9}|[-+][0-9]{1,9}) )? (?:\ *[)}])?", modulus),
    spelling("terms", r"^(?i-u)terms\s+(?<count>[0-9]+)(?<ahead>\s*(?:$|[)\]!?]|\.(?:$|\s)|offset|mod|please)| *\n\s*[a-z])", b_file),
    spelling("first next", r"^(?i-u)(?<which>first|next)\s+(?<count>[0-9][0-9,]*|[a-z]+)\s+(?:terms|values|numbers)", many_terms),
    spelling("a( b( c( f( g( p( s( t( u( x( a[ f[ a_ f_ u_ x_ dp ans", r"^(?:[a-zA-Z]|dp|ans)(?:(?:[(\[]|_\{)(?<index>[0-9]{1,18})[)\]}]|_(?<bare>[0-9]{1,18}))(?: *= *\?)?", |found| {
        wanted(found, Wanted::Index(integer(found, "index").or(integer(found, "bare"))?))
    }),
    spelling("# term", r"^(?i-u)(?:(?<place>[0-9]{1,18})-?(?:st|nd|rd|th)\s+(?:term|number|value|one)|term\s+(?:number\s+|#)?(?<number>[0-9]{1,18}))", |found| {
        wanted(found, Wanted::Place(integer(found, "place").or(integer(found, "number")).filter(|&place| place > 0)?))
    }),
    spelling("coefficient", r"^(?i-u)coefficient\s+(?:of|at)\s+\$?[a-z]\^\{?(?<index>[0-9]{1,18})\}?", |found| wanted(found, Wanted::Index(integer(found, "index")?))),
    spelling("nth n-th n'th", r"^(?i-u)n[-']?th\s+(?:term|number)", |found| set(Setting::General).filter(|_| is_asked(found))),
    spelling("try look search dig think work", r"^(?i-u)[a-z]+\s+(?:it\s+|a\s+(?:bit|little)\s+|again,?\s+|even\s+)*(?:harder|deeper)(?-u:\b)", harder),
    spelling("can could is", r"^(?i-u)(?:(?:can|could)\s+you\s+prove\s+(?:it|this|that)|is\s+there\s+a\s+proof)(?<ahead>\s*\?)", |_| set(Setting::Proof)),
    spelling("more next other further", r"^(?i-u)(?:(?:more|other|further|next)\s+(?:matches|results|entries)|next\s+page)(?-u:\b)", |_| set(Setting::NextPage)),
    spelling("page:", r"^(?i-u)page:(?<page>[0-9]{1,9})", |found| set(Setting::Page(integer(found, "page").filter(|&page| page > 0)?))),
];

/// Which place a word such as "third" or "12th" names, from 1.
pub fn ordinal(word: &str) -> Option<usize> {
    let digits = word.trim_end_matches(char::is_alphabetic);
    let is_ordinal = is_one_of(&word[digits.len()..], "st nd rd th");
    digits
        .parse()
        .ok()
        .filter(|&place| is_ordinal && place > 0)
        .or_else(|| place_in(ORDINALS, word))
}

fn place_in(words: &str, word: &str) -> Option<usize> {
    Some(1 + words.split_whitespace().position(|known| known.eq_ignore_ascii_case(word))?)
}

fn set(setting: Setting) -> Option<Meaning> {
    Some(Meaning::Token(Kind::Setting(setting)))
}

/// A number in the match, unless the last of them is only the start of something longer.
fn integer<T: std::str::FromStr>(found: &Found, name: &str) -> Option<T> {
    let is_cut = match found.after.as_bytes() {
        [b'.', next, ..] => next.is_ascii_digit(),
        [next, ..] => next.is_ascii_alphanumeric() || b"^/".contains(next),
        [] => false,
    };
    found.part(name).filter(|_| !is_cut)?.replace([' ', ',', '_', '\''], "").parse().ok()
}

fn offset(found: &Found) -> Option<Meaning> {
    set(Setting::Offset(integer(found, "first").or(integer(found, "index"))?))
}

/// Indices that count up by one.
fn indices(found: &Found) -> Option<Meaning> {
    let first: i32 = integer(found, "first")?;
    let later = found.part("later").unwrap_or_default().split(',').skip(1);
    later
        .zip(1..)
        .all(|(index, step)| index.trim().parse() == Ok(i64::from(first) + step))
        .then_some(())?;
    set(match integer(found, "last").or(integer(found, "until")) {
        Some(last) => Setting::Indices { first, last },
        None => Setting::Offset(first.into()),
    })
}

fn modulus(found: &Found) -> Option<Meaning> {
    let number = |name| integer::<i128>(found, name);
    let power = ["power", "braced", "zeros"].into_iter().find_map(|name| integer(found, name));
    let power = power.or(found.part("billion").map(|_| 9));
    let main = number("plain").or_else(|| number("base").unwrap_or(10).checked_pow(power?))?;
    let modulus = i64::try_from(main.checked_add(number("added").unwrap_or(0))?).ok()?;
    set(Setting::Modulus(u64::try_from(modulus).ok().filter(|&modulus| modulus >= 2)?))
}

/// Before a list, or after "more", the word only announces terms.
fn b_file(found: &Found) -> Option<Meaning> {
    let last_word = found.before.split_whitespace().next_back().unwrap_or_default();
    (!is_one_of(last_word, "more next")).then_some(())?;
    set(Setting::Terms(integer(found, "count")?))
}

/// "I will try harder" is a promise.
fn harder(found: &Found) -> Option<Meaning> {
    let mut subject = found.before.split_whitespace().rev().take(2);
    set(Setting::Deep).filter(|_| !subject.any(|word| is_one_of(word, "I I'll we we'll")))
}

fn many_terms(found: &Found) -> Option<Meaning> {
    let count = integer(found, "count").or_else(|| place_in(COUNTS, found.part("count")?))?;
    static GIVEN: Pattern = Pattern::new(r"^\s*(?::|(?-u:are|were)(?-u:\b))");
    (is_asked(found) && !GIVEN.get().is_match(found.after)).then_some(())?;
    let is_next = found.part("which")?.eq_ignore_ascii_case("next");
    set(if is_next { Setting::Next(count) } else { Setting::First(count) })
}

/// A term is wanted where its sentence asks for it, and does not give its value.
fn wanted(found: &Found, term: Wanted) -> Option<Meaning> {
    static GIVEN: Pattern = Pattern::new(
        r"^(?-u)\s*(?:(?:should|must|ought)\b|(?:[=:]|->|is|was|gives)[a-z\s$]{0,14}[-0-9\\(\[{]|[-+*/^])",
    );
    let is_operand = found.before.trim_end().ends_with(['+', '-', '*', '/', '=', '^', '(']);
    (is_asked(found) && !is_operand && !GIVEN.get().is_match(found.after)).then_some(())?;
    set(Setting::Wanted(term))
}

fn is_asked(Found { before, after, groups }: &Found) -> bool {
    let before = &before[before.floor_char_boundary(before.len().saturating_sub(REACH))..];
    let after = &after[..after.floor_char_boundary(REACH)];
    let ends = [". ", ".\n", "?", "!", "\n\n"];
    let start = ends.iter().filter_map(|end| before.rfind(end)).max().unwrap_or(0);
    let end = ends.iter().filter_map(|end| after.find(end)).min().unwrap_or(after.len());
    let mut words = [&before[start..], &after[..end]]
        .into_iter()
        .flat_map(|text| text.split(|c: char| !c.is_alphabetic()));
    groups[0].ends_with('?')
        || after[end..].starts_with('?')
        || words.any(|word| !word.is_empty() && is_one_of(word, ASKING))
}

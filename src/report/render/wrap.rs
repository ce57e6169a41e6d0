//! Breaking prose, formulas and programs into lines.

use textwrap::core::Word;
use textwrap::{Options, WordSeparator, WordSplitter, WrapAlgorithm};

use crate::report::plain::one_line;
use crate::request::begins_with_command;

/// The width that survives being quoted twice by a client that wraps at 76.
pub const WIDTH: usize = 72;

/// A longer word is a formula typed without spaces, and may break after an operator.
const LONG_WORD: usize = 48;
/// A word with no operator in it breaks here, to fit under the deepest indentation.
const LONGEST_WORD: usize = 60;

/// Wraps running text. Addresses of web pages are never broken.
pub fn prose(text: &str, first_indent: &str, indent: &str) -> Vec<String> {
    let options = Options::new(WIDTH)
        .initial_indent(first_indent)
        .subsequent_indent(indent)
        .break_words(false)
        .word_separator(WordSeparator::Custom(words))
        .word_splitter(WordSplitter::NoHyphenation)
        .wrap_algorithm(WrapAlgorithm::FirstFit);
    textwrap::wrap(&one_line(text), options).into_iter().map(Into::into).collect()
}

/// Splits at the places where a line may end.
fn words(text: &str) -> Box<dyn Iterator<Item = Word<'_>> + '_> {
    let mut ends = Vec::new();
    let mut start = 0;
    for word in text.split_inclusive(' ') {
        let end = start + word.len();
        if word.len() > LONG_WORD && !word.contains("://") {
            ends.extend(inner_breaks(word.trim_end()).map(|at| start + at));
        }
        // A command word stays with the word before it, so that it never opens a line.
        let following: String = text[end..].chars().take(LONG_WORD).collect();
        if end == text.len() || !(following.starts_with(' ') || begins_with_command(&following)) {
            ends.push(end);
        }
        start = end;
    }
    let mut start = 0;
    Box::new(
        ends.into_iter().map(move |end| Word::from(&text[std::mem::replace(&mut start, end)..end])),
    )
}

fn inner_breaks(word: &str) -> impl Iterator<Item = usize> {
    let (mut width, mut previous) = (0, ' ');
    word.char_indices().filter_map(move |(at, c)| {
        let after_operator = matches!(previous, '+' | ',' | '=') || (previous, c) == ('*', '(');
        let breaks = after_operator || width >= LONGEST_WORD;
        width = if breaks { 0 } else { width } + if c.is_ascii() { 1 } else { 2 };
        previous = c;
        breaks.then_some(at)
    })
}

/// Wraps a line of a program, or one huge number, so that it can still be pasted: a backslash
/// continues a line in PARI/GP, Python, Maple and Mathematica alike.
pub fn code(line: &str, indent: &str) -> Vec<String> {
    let line = one_line(line);
    let room = WIDTH - indent.len();
    if line.chars().count() <= room {
        return vec![format!("{indent}{line}")];
    }
    // A backslash does not continue a comment, so each line of one gets its own marker.
    for marker in ["\\\\ ", "# "] {
        let Some((before, comment)) = line.split_once(marker) else {
            continue;
        };
        if before.is_empty() || before.ends_with(' ') {
            let margin = format!("{indent}{marker}");
            let mut lines = code(before.trim_end(), indent);
            lines.retain(|line| !line.trim().is_empty());
            lines.extend(prose(comment, &margin, &margin));
            return lines;
        }
    }
    let mut lines = Vec::new();
    let mut rest = line.as_str();
    while rest.chars().nth(room).is_some() {
        let full = rest.char_indices().nth(room - 1).map_or(rest.len(), |(at, _)| at);
        let last = |ends: &[char]| rest[..full].rfind(ends).filter(|at| *at > full / 2);
        let cut =
            last(&[';']).or(last(&[' ', ','])).or(last(&['+', '*'])).map_or(full, |at| at + 1);
        let cut = cut + usize::from(cut < full && rest[cut..].starts_with(' '));
        lines.push(format!("{indent}{}\\", &rest[..cut]));
        rest = &rest[cut..];
    }
    lines.push(format!("{indent}{rest}"));
    lines
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn a_command_word_never_opens_a_wrapped_line() {
        for padding in 55..72 {
            let text = format!("{} to lookup 1 2 3 4", "x ".repeat(padding / 2));
            assert!(prose(&text, "", "").iter().all(|line| !line.starts_with("lookup")), "{text}");
        }
    }

    #[test]
    fn a_web_address_stays_whole() {
        let url = format!("https://oeis.org/search?q={}", "12345,".repeat(20));
        assert_eq!(prose(&format!("See {url}"), "", ""), ["See", &url]);
    }

    #[test]
    fn a_long_trailing_comment_moves_to_its_own_line() {
        let program = format!("a(n) = {}1", "n+".repeat(25));
        let lines = code(&format!("{program} \\\\ a comment that would not fit"), "");
        assert_eq!(lines, [&program, "\\\\ a comment that would not fit"]);
    }

    proptest! {
        #[test]
        fn prose_fits_and_loses_nothing(text in "[a-c0-9+*(,é ]{0,400}") {
            let lines = prose(&text, "- ", "  ");
            prop_assert!(lines.iter().all(|line| line.chars().count() <= WIDTH));
            let kept = lines.concat().replace([' ', '-'], "");
            prop_assert_eq!(kept, text.replace(' ', ""));
        }

        #[test]
        fn code_fits_and_joins_up_again(text in "[a-c0-9+*;,é ]{0,400}") {
            let lines = code(&text, "");
            prop_assert!(lines.iter().all(|line| line.chars().count() <= WIDTH));
            prop_assert_eq!(lines.join("\n").replace("\\\n", ""), text);
        }
    }
}

//! Knows the line that a mail client writes above a quote: "On (date), (name) wrote:".
//!
//! The sender's own sentences may have a date and such a verb too. A client's line has the author
//! next to the verb and little else, and the author is never "I".

use super::characters::{is_one_of, normalise};
use super::command::begins_with_command;
use super::pattern::Pattern;

/// Longer lines are never an attribution or a header.
pub const LONGEST_HEADING: usize = 400;
/// Gmail wraps a long attribution over up to this many lines.
const ATTRIBUTION_LINES: usize = 3;
/// What clients draw rules with.
pub const RULES: [char; 7] = ['-', '_', '=', '—', '‐', '─', '*'];

const WROTE: &str = "wrote|writes|quoting|schrieb|zitat|écrit|escribió|citando|scritto|escreveu|schreef|skrev|\
    kirjoitti|napisał|pisze|napsal|írta|yazdı|έγραψε|написал|пишет|писал|写道|寫道|書きました|のメール|작성|כתב|كتب";
const OPENERS: &str = "on am le el il em op den w dne";
const FIRST_PERSON: &str = "I we ich wir j'ai nous ik jeg jag ho eu yo я";

pub struct Attribution {
    pub lines: usize,
    pub has_address: bool,
}

/// The attribution that the last of `lines` ends. Without a date, a time or an address it is the
/// sender's own sentence: "My teacher wrote:".
pub fn ending(lines: &[&str]) -> Option<Attribution> {
    static DATED: Pattern = Pattern::new(r"[0-9]:[0-9]{2}|[0-9][-./][0-9]{1,2}[-./][0-9]");
    static DAY: Pattern =
        Pattern::new(r"(?-u:\b)(?:20[0-9]{2}|(?:mon|tues|wednes|thurs|fri|satur|sun)day,)");
    let last = lines.last()?.trim();
    let is_framed = last.starts_with("--") && last.ends_with("--");
    let is_closed = is_framed || last.ends_with([':', '：']);
    if !is_closed && !last.contains('@') {
        return None;
    }
    let (mut text, mut undated) = (String::new(), None);
    for (index, line) in lines.iter().rev().take(ATTRIBUTION_LINES).enumerate() {
        let line = line.trim().trim_matches(RULES).trim();
        let ends_sentence = index > 0 && line.ends_with(['.', '?', '!']);
        if line.is_empty()
            || line.len() > LONGEST_HEADING
            || ends_sentence
            || begins_with_command(line)
        {
            break;
        }
        text = format!("{} {text}", normalise(line).replace(char::is_whitespace, " "));
        let words: Vec<&str> = text.trim_end_matches([' ', ':']).split_whitespace().collect();
        let is_verb = |word: &&str| {
            let word = word.to_lowercase();
            WROTE.split('|').any(|verb| word.contains(verb))
        };
        let verb = words.iter().rposition(is_verb);
        let beside_verb = |at: usize| words.iter().take(at + 2).skip(at.saturating_sub(1));
        if verb.is_some_and(|at| beside_verb(at).any(|word| is_one_of(word, FIRST_PERSON))) {
            return None;
        }
        let has_address = text.contains('@');
        let ends_in_address = words.last().is_some_and(|word| word.contains(['@', '>']));
        // Some languages put the author after the verb.
        let ends_in_author = verb.is_some_and(|at| {
            let author = &words[at + 1..];
            let is_name = !author.iter().any(|word| word.starts_with(char::is_lowercase));
            ends_in_address
                || is_name
                || (author.len() == 1 && !words[at].contains("writ") && words[at] != "wrote")
        });
        let has_opener = words.first().is_some_and(|word| is_one_of(word, OPENERS));
        let is_dated =
            DATED.get().is_match(&text) || (has_opener && DAY.get().is_match(&text.to_lowercase()));
        let names_mailbox = has_address && (ends_in_address || text.contains('>'));
        let found = Some(Attribution { lines: index + 1, has_address });
        if is_dated && if is_closed { ends_in_author || names_mailbox } else { ends_in_author } {
            return found;
        }
        if ((is_closed && has_address) || is_framed) && ends_in_author && index == 0 {
            undated = found;
        }
    }
    undated
}

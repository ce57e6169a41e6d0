//! The word that stands for the last comma of a list: "1, 2, 5 and 14".

use super::{Kind, Spacing, Token};

const AND: &str = "and then as followed und sowie et puis y e ed en og och i oraz a ja és și şi ve ir un dan và и і й та και \
    و ו 和 与 及 と そして 와 과 그리고 और";
const THEN: &str = "then well as by finally lastly dann zuletzt schließlich enfin puis luego finalmente poi infine";
/// After a number, these show that it counts terms and is not one.
pub const QUANTITIES: &str = "more other others further of terms values numbers weitere andere mehr davon autres más altri mais";

/// Turns each such word into a comma.
pub fn join_last_terms(mut tokens: Vec<Token>) -> Vec<Token> {
    let mut is_dropped = vec![false; tokens.len()];
    for at in 1..tokens.len() {
        if tokens[at - 1].kind == Kind::Number
            && let Some(words) = words_before_last_term(&tokens[at..])
        {
            is_dropped[at..at + words].fill(true);
            tokens[at + words].before = Spacing::LISTED;
        }
    }
    let mut is_dropped = is_dropped.into_iter();
    tokens.retain(|_| is_dropped.next() == Some(false));
    tokens
}

/// How many words stand for a comma. They do in "1, 2, 5 and 14", but not in "1, 2 and 3, 4" or
/// "1, 2, 5 and 14 more".
fn words_before_last_term(tokens: &[Token]) -> Option<usize> {
    let and = tokens.first().filter(|and| and.is_word(AND))?;
    let words = 1 + tokens[1..].iter().take(2).take_while(|word| word.is_word(THEN)).count();
    let last = tokens.get(words)?;
    let goes_on = tokens.get(words + 1).is_some_and(|next| {
        let is_near = next.before.newlines == 0 || next.before.commas > 0;
        is_near && (next.kind.is_value() || next.is_word(QUANTITIES))
    });
    // In other languages these mean "in".
    let is_year = and.is_word("en i a")
        && last.text.parse().is_ok_and(|year: u16| (1900..2100).contains(&year));
    let is_one_paragraph = tokens[..=words].iter().all(|token| token.before.newlines <= 1);
    let is_last = last.kind.is_value() && !last.before.is_punctuated() && !goes_on;
    (is_last && is_one_paragraph && !is_year).then_some(words)
}

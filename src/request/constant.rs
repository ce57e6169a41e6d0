//! One decimal number, whose digits are to be looked up and given a closed form.

use super::characters::{is_digits, unsigned};
use super::tokens::{Token, has_word, span_of};
use super::{Item, Request};

/// With fewer digits, a decimal is a slip in a list or a measurement, and fits many closed forms.
const FEWEST_DIGITS: usize = 6;
/// No entry or closed form is checked further.
const MOST_DIGITS: usize = 1000;
/// A sentence with one of these asks about the decimal in it.
const ASKING: &str = "what constant closed exact identify recognise recognize limit converges";

/// The request, if `tokens` have one such decimal and no other number.
pub fn among(tokens: &[Token]) -> Option<Item> {
    let mut values = tokens.iter().filter(|token| token.kind.is_value() && token.text != "?");
    let only = values.next().filter(|_| values.next().is_none())?;
    let (whole, places) = unsigned(&only.text).split_once('.')?;
    let digits = format!("{whole}{places}");
    let significant = digits.trim_start_matches('0').len();
    let is_constant =
        is_digits(&digits) && significant >= FEWEST_DIGITS && digits.len() <= MOST_DIGITS;
    let sign = if only.text.starts_with('-') { "-" } else { "" };
    let request = Request::Constant(format!("{sign}{whole:0>1}.{places}"));
    is_constant.then(|| Item::new(request, span_of(std::slice::from_ref(only))))
}

/// The same where it has no command, but stands alone on `line` or is asked about in `sentence`.
pub fn in_sentence(stretch: &[Token], line: &[Token], sentence: &[Token]) -> Option<Item> {
    among(stretch).filter(|_| {
        span_of(line).start == span_of(stretch).start && line.len() <= stretch.len() + 1
            || has_word(sentence, ASKING)
    })
}

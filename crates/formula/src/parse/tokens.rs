//! Splits a formula into numbers, names and signs.

use super::{LONGEST_TEXT, ParseError};

/// Longer signs come before those that they start with.
const SIGNS: [&str; 26] = [
    "**", "..", "<=", ">=", "!=", "==", "!!", "+", "-", "*", "/", "^", "!", "(", ")", "[", "]",
    "{", "}", ",", "=", "<", ">", "|", "'", ";",
];

pub fn split(text: &str) -> Result<Vec<&str>, ParseError> {
    if text.len() > LONGEST_TEXT {
        return Err(ParseError::TooLong);
    }
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let run =
            |text: &str, test: fn(char) -> bool| text.find(|c| !test(c)).unwrap_or(text.len());
        let length = if first.is_ascii_digit() {
            let whole = run(rest, |c| c.is_ascii_digit());
            let decimals =
                rest[whole..].strip_prefix('.').map(|after| run(after, |c| c.is_ascii_digit()));
            whole + decimals.filter(|&count| count > 0).map_or(0, |count| count + 1)
        } else if first.is_ascii_alphabetic() {
            let word = run(rest, |c| c.is_ascii_alphanumeric() || c == '_');
            // A variable may touch the letter that it multiplies, as in `nF(n)` and `kx`.
            let is_product =
                word == 2 && "nkx".contains(first) && rest[1..].starts_with(char::is_alphabetic);
            if is_product { 1 } else { word }
        } else if let Some(sign) = SIGNS.iter().find(|sign| rest.starts_with(**sign)) {
            sign.len()
        } else if first == '%' {
            1
        } else {
            return Err(ParseError::Unexpected(first.into()));
        };
        tokens.push(match &rest[..length] {
            "**" => "^",
            "==" => "=",
            "%" => "mod",
            token => token,
        });
        rest = rest[length..].trim_start();
    }
    Ok(tokens)
}

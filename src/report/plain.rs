//! Small operations on text that may come from anyone.

/// `text` as one line that can neither drive a terminal, start a header nor reorder what is
/// around it. Its spacing is kept, which programs need.
pub fn one_line(text: &str) -> String {
    let reorders = |c| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let breaks = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
    text.chars().filter(|c| !reorders(*c)).map(|c| if breaks(c) { ' ' } else { c }).collect()
}

/// At most `chars` characters of `text`. A cut shows as `...`, and falls between words where it
/// can; it never falls within a number, which would then read as a smaller one.
pub fn clip(text: &str, chars: usize) -> String {
    if text.chars().nth(chars).is_none() {
        return text.into();
    }
    let end = text.char_indices().nth(chars.saturating_sub(4)).map_or(0, |(at, _)| at);
    let (mut kept, rest) = text.split_at(end);
    if !rest.starts_with(' ') {
        kept = match kept.rfind(' ') {
            Some(space) if space >= end / 2 => &kept[..space],
            _ => kept.trim_end_matches(|c: char| c.is_ascii_digit()),
        };
    }
    format!("{} ...", kept.trim_end()).trim_start().into()
}

/// `1,234`.
pub fn thousands(number: usize) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", thousands(number / 1000), number % 1000),
    }
}

/// `1 entry`, `2 entries`.
pub fn count(number: usize, one: &str, many: &str) -> String {
    format!("{} {}", thousands(number), if number == 1 { one } else { many })
}

/// `1st` for index 0, `2nd` for index 1.
pub fn ordinal(index: usize) -> String {
    let place = index + 1;
    let suffix = match (place % 100, place % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    };
    format!("{place}{suffix}")
}

/// A phrase as a sentence: with a capital and a full stop.
pub fn sentence(phrase: &str) -> String {
    let stop = if phrase.ends_with(['.', '?', '!']) { "" } else { "." };
    capitalised(phrase) + stop
}

pub fn capitalised(phrase: &str) -> String {
    let mut chars = phrase.chars();
    chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cut_never_shortens_a_number() {
        assert_eq!(clip("1, 22, 333333333, 4", 14), "1, 22, ...");
        assert_eq!(clip("a(n)=2*n+123456789012", 16), "a(n)=2*n+ ...");
        assert_eq!(clip("ééééééééé", 8), "éééé ...");
        assert_eq!(clip("just fits", 9), "just fits");
        assert_eq!(clip("anything", 0), "...");
    }

    #[test]
    fn control_characters_become_spaces() {
        assert_eq!(one_line("a\r\nb\x1b[2J\u{9b}c\u{202e}d"), "a  b [2J cd");
    }

    #[test]
    fn numbers_read_as_english() {
        let places = [0, 1, 2, 3, 10, 11, 20, 111].map(ordinal);
        assert_eq!(places, ["1st", "2nd", "3rd", "4th", "11th", "12th", "21st", "112th"]);
        assert_eq!(count(1_002_003, "entry", "entries"), "1,002,003 entries");
    }
}

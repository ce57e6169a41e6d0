//! Breaks code into lines that survive an email.

/// A text reply has 72 columns, and indents a program by four.
pub const WIDTH: usize = 68;
/// A line is not broken before this many columns past its indent, unless it must be.
const SHORTEST_PIECE: usize = 12;

/// Where a line may break, best first: the text there, and how much of it stays behind.
#[rustfmt::skip]
const BREAKS: [(&str, usize); 14] = [
    (" for ", 0), (" | ", 0), (" else ", 0), (" or ", 0), (" || ", 0), (", ", 1), (" and ", 0), (" && ", 0),
    (": ", 1), (" + ", 0), (" - ", 0), (" % ", 0), ("/", 0), ("*", 0),
];

/// A line in pieces, and whether every break is inside brackets.
pub fn broken(line: &str, hanging: usize) -> (Vec<String>, bool) {
    let indent = line.len() - line.trim_start().len();
    let (mut pieces, mut is_bracketed) = (Vec::new(), true);
    let (mut from, mut margin) = (indent, indent);
    let places = break_places(line);
    while margin + line.len() - from > WIDTH {
        let ahead = || places.iter().filter(|place| place.at >= from + SHORTEST_PIECE);
        let fitting = ahead().filter(|place| margin + place.at - from <= WIDTH);
        let best =
            fitting.min_by_key(|place| (place.depth, place.rank, std::cmp::Reverse(place.at)));
        let Some(place) = best.or(ahead().next()) else { break };
        pieces.push(" ".repeat(margin) + line[from..place.at].trim());
        is_bracketed &= place.depth > 0;
        from = line.len() - line[place.at..].trim_start().len();
        margin = indent + hanging;
    }
    pieces.push(" ".repeat(margin) + &line[from..]);
    (pieces, is_bracketed)
}

struct Place {
    at: usize,
    depth: i32,
    rank: usize,
}

fn break_places(line: &str) -> Vec<Place> {
    let (mut places, mut depth, mut is_quoted) = (Vec::new(), 0, false);
    for (at, letter) in line.char_indices() {
        depth += i32::from("([{".contains(letter)) - i32::from(")]}".contains(letter));
        is_quoted ^= letter == '"';
        let is_in_sign = line[at..].starts_with("**") || line[..at].ends_with(['*', '/', '(']);
        let found = BREAKS.iter().position(|(text, _)| line[at..].starts_with(text));
        if let Some(row) = found.filter(|_| !is_quoted && !is_in_sign) {
            // A plus is as good a place as a minus.
            let rank = row - usize::from(BREAKS[row].0 == " - ");
            places.push(Place { at: at + BREAKS[row].1, depth, rank });
        }
    }
    places
}

pub fn indented(text: &str, by: usize) -> String {
    textwrap::indent(text, &" ".repeat(by))
}

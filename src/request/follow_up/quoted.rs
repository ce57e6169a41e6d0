//! Reads the earlier requests back from a quoted answer, which repeats each as it was understood.

use crate::request::setting::Setting;
use crate::request::{Limits, Mode, REPLY_END, REPLY_MARK, Request, parse_query, parse_search};

/// How an answer opens its echo of each kind of request.
pub const YOUR_TERMS: &str = "Your terms";
pub const YOUR_FORMULA: &str = "Your formula";
pub const YOUR_WORDS: &str = "Your words";
/// The heading that shows that the terms were analysed, and not only looked up.
pub const ANALYSIS: &str = "Analysis";

/// The requests of the latest answer among some quoted lines. None unless all of them are whole.
pub fn requests(lines: &[&str], limits: &Limits) -> Vec<Request> {
    let lines: Vec<&str> = lines
        .iter()
        .map(|line| line.trim_start_matches(['>', '＞', ' ', '\u{A0}']).trim_end())
        .collect();
    let start = lines.iter().position(|line| line.starts_with(REPLY_MARK)).map_or(0, |at| at + 1);
    let is_own = |line: &&&str| !line.starts_with(REPLY_MARK) && !line.ends_with(REPLY_END);
    let lines = &lines[start..start + lines[start..].iter().take_while(is_own).count()];
    let mode =
        lines.iter().any(|line| line.trim_end_matches(':') == ANALYSIS).then_some(Mode::Analyse);
    let echoes = (0..lines.len()).filter_map(|at| {
        let (label, first) = lines[at].split_once(':')?;
        let text = |goes_on: fn(&str, &str) -> bool| unwrapped(first, &lines[at + 1..], goes_on);
        Some(match label {
            YOUR_TERMS => parse_query(&text(list_goes_on), limits),
            YOUR_FORMULA => formula(&text(|_, next| !next.starts_with("Its ")), limits),
            YOUR_WORDS => parse_search(first.trim(), limits),
            _ => return None,
        })
    });
    let requests: Vec<Request> =
        echoes.take(limits.requests).map(|request| request.or_mode(mode)).collect();
    let is_whole = !requests.iter().any(|request| matches!(request, Request::Invalid { .. }));
    if is_whole { requests } else { Vec::new() }
}

/// The offset that follows a formula is taken as a setting, so that a follow-up can change it.
fn formula(text: &str, limits: &Limits) -> Request {
    let stated = text.split_once(" (offset ");
    let stated =
        stated.and_then(|(formula, rest)| Some((formula, rest.strip_suffix(')')?.parse().ok()?)));
    let mut request = parse_query(stated.map_or(text, |stated| stated.0), limits);
    if let Some((_, offset)) = stated {
        Setting::Offset(offset).apply(&mut request);
    }
    request
}

/// In HTML no blank line ends the echo, so the list itself must show that it goes on.
fn list_goes_on(so_far: &str, next: &str) -> bool {
    so_far.ends_with(',')
        || next.starts_with('(')
        || so_far.matches('(').count() > so_far.matches(')').count()
}

fn unwrapped(first: &str, later: &[&str], goes_on: fn(&str, &str) -> bool) -> String {
    /// An echo is a few lines long.
    const MOST_LINES: usize = 40;
    let mut text = first.trim().to_owned();
    for line in later.iter().take(MOST_LINES) {
        // Outlook leaves a blank line after every line that it quotes.
        if line.is_empty() && text.ends_with(',') {
            continue;
        }
        if line.is_empty() || !(text.is_empty() || goes_on(&text, line)) {
            break;
        }
        text.extend([" ", line]);
    }
    text
}

//! The addresses of answers.

use url::form_urlencoded::byte_serialize;

use super::Question;
use crate::request::{Details, Mode, Request};

/// Browsers, proxies and mail clients all keep an address of this length whole.
const LONGEST_URL: usize = 4000;
/// Room in it for the route, an offset and `fmt`.
const URL_OVERHEAD: usize = 60;

/// A link to an answer.
pub struct Share {
    pub url: String,
    pub label: String,
}

pub fn route(service: Mode) -> &'static str {
    match service {
        Mode::Lookup => "search",
        Mode::Analyse => "analyse",
    }
}

/// Where `text` is answered, unless it is too long for an address.
pub fn of(service: Mode, text: &str) -> Option<String> {
    let text = text.trim();
    let query = (text.len() <= LONGEST_URL).then(|| byte_serialize(text.as_bytes()))?;
    let url = format!("{}?q={}", route(service), query.collect::<String>());
    (url.len() <= LONGEST_URL).then_some(url)
}

/// A link to the same answer or, where a file or a long list was sent, to that for its first terms.
pub fn share(question: &Question, requests: &[Request]) -> Option<Share> {
    let whole = |url| Share { url, label: "Link to this answer".into() };
    if let Some(url) = of(question.service, &question.text).filter(|_| question.file.is_none()) {
        return Some(whole(url));
    }
    let (text, shortened) = retyped(requests)?;
    let url = of(question.service, &text)?;
    Some(match shortened {
        Some(kept) => {
            Share { url, label: format!("Link to the answer for the first {kept} terms") }
        }
        None => whole(url),
    })
}

/// Lists of terms as they could be typed, each cut to its share of an address; and, if any was cut,
/// the fewest terms that one kept.
pub fn retyped(requests: &[Request]) -> Option<(String, Option<usize>)> {
    let room = (LONGEST_URL / requests.len().max(1)).saturating_sub(URL_OVERHEAD);
    let (mut lines, mut shortened) = (Vec::new(), None::<usize>);
    for request in requests {
        let Request::Sequence { mode, terms, offset, details } = request else {
            return None;
        };
        // Terms alone would say less than was sent.
        (*details == Details { label: details.label.clone(), ..Details::default() })
            .then_some(())?;
        let mut spent = 0;
        let kept = terms.iter().map(ToString::to_string).take_while(|term| {
            spent += byte_serialize(term.as_bytes()).map(str::len).sum::<usize>() + "+".len();
            spent <= room
        });
        let kept: Vec<String> = Some(kept.collect()).filter(|kept: &Vec<_>| !kept.is_empty())?;
        if kept.len() < terms.len() {
            shortened = Some(shortened.map_or(kept.len(), |fewest| fewest.min(kept.len())));
        }
        let verb = match mode {
            Some(Mode::Analyse) => "analyse ",
            _ if requests.len() > 1 => "lookup ",
            _ => "",
        };
        let offset = offset.map(|offset| format!(" offset {offset}")).unwrap_or_default();
        lines.push(format!("{verb}{}{offset}", kept.join(" ")));
    }
    (!lines.is_empty()).then(|| (lines.join("\n"), shortened))
}

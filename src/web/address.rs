//! The addresses of answers.

use url::form_urlencoded::byte_serialize;

use super::Question;
use crate::request::{Details, Mode, Request};

/// Browsers, proxies and mail clients all keep an address of this length whole.
const LONGEST_URL: usize = 4000;
/// Longer text is not sent back in the box, where it would hold up the answer.
pub const LONGEST_ECHO: usize = 100_000;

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

/// Where `service` answers the same text and file.
pub fn again(question: &Question, service: Mode) -> Option<String> {
    match &question.kept {
        Some(kept) => Some(format!("{}?upload={}", route(service), kept.key)),
        None => of(service, &question.text).filter(|_| question.file.is_none()),
    }
}

/// An address that holds the whole question, and so needs nothing to be kept.
pub fn lasting(question: &Question, retyped: Option<&str>) -> Option<String> {
    of(question.service, if question.file.is_some() { retyped? } else { &question.text })
}

/// The rest of an answer's address.
pub fn options(question: &Question) -> String {
    let start = (question.start > 0).then(|| format!("&start={}", question.start));
    start.unwrap_or_default() + if question.is_deep { "&effort=deep" } else { "" }
}

/// Lists of terms as they could be typed, if that says all of them and fits in the box.
pub fn retyped(requests: &[Request]) -> Option<String> {
    let mut text = String::new();
    for request in requests {
        let Request::Sequence { mode, terms, offset, details } = request else {
            return None;
        };
        let said = Details { page: None, is_deep: false, ..details.clone() };
        (said == Details::default()).then_some(())?;
        text += match mode {
            Some(Mode::Analyse) => "analyse ",
            _ if requests.len() > 1 => "lookup ",
            _ => "",
        };
        for term in terms {
            text += &format!("{term} ");
            (text.len() <= LONGEST_ECHO).then_some(())?;
        }
        text.pop();
        text += &offset.map(|offset| format!(" offset {offset}")).unwrap_or_default();
        text.push('\n');
    }
    text.pop().map(|_| text)
}

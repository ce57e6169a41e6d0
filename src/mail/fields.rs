//! Walks a header block as raw fields, in order, and decodes their values.
//!
//! mail-parser's own view gives the last occurrence of a field, which the sender controls, and
//! holds every field in memory. Here it parses only the values that are asked for.

use std::sync::LazyLock;

use mail_parser::parsers::MessageStream;
use mail_parser::{ContentType, HeaderValue};
use regex::Regex;

use super::transfer;
use crate::request::{decode_text, one_line};

/// No real field is longer. One that is counts as present but empty, since a cut could fall
/// inside a number or an address.
pub const LONGEST_VALUE: usize = 64 << 10;
/// Room for any file name. mail-parser takes time quadratic in the number of parameters.
const LONGEST_CONTENT_TYPE: usize = 2 << 10;

/// One header field as it was sent.
#[derive(Clone, Copy, Debug)]
pub struct Field<'a> {
    name: &'a [u8],
    /// Still folded, with its line end.
    value: &'a [u8],
    pub is_too_long: bool,
}

/// The fields of a header block, first to last.
#[derive(Clone)]
pub struct Fields<'a> {
    rest: &'a [u8],
}

impl<'a> Fields<'a> {
    pub fn new(raw: &'a [u8]) -> Self {
        Self { rest: raw.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(raw) }
    }

    /// What follows the header block.
    pub fn body(mut self) -> &'a [u8] {
        self.by_ref().for_each(drop);
        &self.rest[line_length(self.rest)..]
    }
}

fn line_length(bytes: &[u8]) -> usize {
    memchr::memchr(b'\n', bytes).map_or(bytes.len(), |at| at + 1)
}

impl<'a> Iterator for Fields<'a> {
    type Item = Field<'a>;

    fn next(&mut self) -> Option<Field<'a>> {
        loop {
            if matches!(self.rest, [] | [b'\n', ..] | [b'\r', b'\n', ..]) {
                return None;
            }
            let first_line = line_length(self.rest);
            let mut end = first_line;
            while matches!(self.rest.get(end), Some(b' ' | b'\t')) {
                end += line_length(&self.rest[end..]);
            }
            let field;
            (field, self.rest) = self.rest.split_at(end);
            // Anything else, such as the "From " line of a mailbox, is passed over.
            let Some(colon) = memchr::memchr(b':', &field[..first_line]) else {
                continue;
            };
            let (name, value) = (field[..colon].trim_ascii_end(), &field[colon + 1..]);
            if name.iter().all(u8::is_ascii_graphic) {
                let is_too_long = value.len() > LONGEST_VALUE;
                let value = if is_too_long { b"" } else { value };
                return Some(Field { name, value, is_too_long });
            }
        }
    }
}

impl Field<'_> {
    pub fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name.as_bytes())
    }

    pub fn name(&self) -> String {
        String::from_utf8_lossy(self.name).to_ascii_lowercase()
    }

    /// Unfolded, with encoded words left as they are.
    pub fn raw_text(&self) -> String {
        decode_text(self.value, None).replace(['\r', '\n'], "").trim().to_owned()
    }

    /// Decoded, on one line.
    pub fn text(&self) -> String {
        one_line(&decode_words(&self.raw_text()))
    }

    /// In lower case, without comments or the contents of quoted strings.
    pub fn keywords(&self) -> String {
        let (mut text, mut depth, mut is_quoted) = (String::new(), 0_usize, false);
        let raw = self.raw_text();
        let mut characters = raw.chars();
        while let Some(character) = characters.next() {
            match character {
                '\\' if is_quoted || depth > 0 => drop(characters.next()),
                '"' if depth == 0 => is_quoted = !is_quoted,
                _ if is_quoted => {}
                '(' => depth += 1,
                ')' if depth > 0 => {
                    depth -= 1;
                    text.push(' ');
                }
                _ if depth == 0 => text.push(character.to_ascii_lowercase()),
                _ => {}
            }
        }
        text.trim().to_owned()
    }

    /// The addresses in it, as they were written.
    pub fn addresses(&self) -> Vec<String> {
        let value = self.terminated();
        let HeaderValue::Address(list) = MessageStream::new(&value).parse_address() else {
            return Vec::new();
        };
        list.iter().filter_map(|mailbox| mailbox.address()).map(str::to_owned).collect()
    }

    /// The date that ends it, in Unix seconds.
    pub fn date(&self) -> Option<i64> {
        let value = self.terminated();
        let date = MessageStream::new(value.rsplit(|&byte| byte == b';').next()?).parse_date();
        date.as_datetime().filter(|date| date.is_valid()).map(|date| date.to_timestamp())
    }

    /// A Content-Type or Content-Disposition.
    pub fn content_type(&self) -> Option<ContentType<'static>> {
        let value =
            Self { value: &self.value[..self.value.len().min(LONGEST_CONTENT_TYPE)], ..*self }
                .terminated();
        MessageStream::new(&value).parse_content_type().into_owned().into_content_type()
    }

    /// mail-parser takes a value only once its line has ended.
    fn terminated(&self) -> Vec<u8> {
        [self.value.trim_ascii_end(), b"\n"].concat()
    }
}

/// Decodes RFC 2047 words. Neighbours are joined as bytes, since a character may be split between
/// them, and unpadded base64 keeps its tail.
fn decode_words(text: &str) -> String {
    static WORD: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"=\?([^?* ]+)(?:\*[^? ]*)?\?([bBqQ])\?([^?]*)\?=").expect("a valid pattern")
    });
    if !text.contains("=?") {
        return text.to_owned();
    }
    let (mut decoded, mut end) = (String::new(), 0);
    let (mut bytes, mut charset) = (Vec::new(), "");
    for word in WORD.captures_iter(text) {
        let (whole, [label, encoding, payload]) = word.extract();
        let start = word.get_match().start();
        let is_neighbour = end > 0 && text[end..start].trim().is_empty();
        if !is_neighbour || !label.eq_ignore_ascii_case(charset) {
            decoded.push_str(&decode_text(&std::mem::take(&mut bytes), Some(charset)));
        }
        if !is_neighbour {
            decoded.push_str(&text[end..start]);
        }
        bytes.extend(match encoding {
            "b" | "B" => transfer::base64(payload.as_bytes()),
            _ => transfer::quoted_printable(payload.replace('_', "=20").as_bytes()),
        });
        (charset, end) = (label, start + whole.len());
    }
    decoded + &decode_text(&bytes, Some(charset)) + &text[end..]
}

//! Bytes to text, whatever they are labelled.
//!
//! A byte-order mark outranks the label. No byte is dropped: one that cannot be decoded becomes a
//! character that spoils the term it touches.

use std::borrow::Cow;

use encoding_rs::{Encoding, GBK, ISO_2022_JP, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use mail_parser::decoders::charsets::map::charset_decoder;

/// Enough of a file to tell how it is encoded.
const SAMPLE_BYTES: usize = 4096;

/// Decodes text whose declared charset, if it has one, is `label`.
pub fn decode_text<'a>(bytes: &'a [u8], label: Option<&str>) -> Cow<'a, str> {
    if let Some((encoding, mark)) = Encoding::for_bom(bytes) {
        return match encoding {
            _ if encoding == UTF_8 => guess(&bytes[mark..]),
            _ => encoding.decode_without_bom_handling(&bytes[mark..]).0,
        };
    }
    if let Some(encoding) = unmarked_utf16(bytes) {
        return encoding.decode_without_bom_handling(bytes).0;
    }
    let label = label.unwrap_or_default().trim().as_bytes();
    match Encoding::for_label_no_replacement(label) {
        Some(encoding) if encoding == UTF_8 => guess(bytes),
        // Text in a one-byte charset is hardly ever valid UTF-8 by chance.
        Some(encoding) if encoding.is_single_byte() => match str::from_utf8(bytes) {
            Ok(text) => text.into(),
            Err(_) => encoding.decode_without_bom_handling(bytes).0,
        },
        Some(encoding) => encoding.decode_without_bom_handling(bytes).0,
        None => match charset_decoder(label) {
            Some(decode) => decode(bytes).into(),
            None => guess(bytes),
        },
    }
}

/// Whether text that begins with these bytes is UTF-16.
pub(super) fn is_utf16(bytes: &[u8]) -> bool {
    matches!(bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) || unmarked_utf16(bytes).is_some()
}

/// UTF-16 that is mostly ASCII has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (units, _) = bytes[..bytes.len().min(SAMPLE_BYTES)].as_chunks::<2>();
    let mostly_zero = |side: usize| {
        let is_ascii = |unit: &&[u8; 2]| unit[side] == 0 && unit[1 - side] != 0;
        units.len() > 1 && units.iter().filter(is_ascii).count() * 2 > units.len()
    };
    match () {
        () if mostly_zero(1) => Some(UTF_16LE),
        () if mostly_zero(0) => Some(UTF_16BE),
        () => None,
    }
}

/// UTF-8 where it is valid; else an East Asian charset that yields full-width digits; else
/// Windows-1252 for the bytes that are not UTF-8.
fn guess(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(text) if text.contains("\x1b$B") => return ISO_2022_JP.decode(bytes).0,
        Ok(text) => return text.into(),
        Err(_) => {}
    }
    for encoding in [SHIFT_JIS, GBK] {
        let decoded = encoding.decode_without_bom_handling_and_without_replacement(bytes);
        if let Some(text) =
            decoded.filter(|text| text.contains(|c| matches!(c, '０'..='９' | '，')))
        {
            return text;
        }
    }
    let mut text = String::with_capacity(bytes.len());
    let upper_half: Vec<u8> = (0x80..=0xFF).collect();
    let upper_half: Vec<char> = WINDOWS_1252.decode(&upper_half).0.chars().collect();
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|byte| upper_half[usize::from(byte & 0x7F)]));
    }
    text.into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mark_outranks_the_label() {
        assert_eq!(decode_text(b"\xFF\xFE1\0 \0\x12\x222\0", Some("us-ascii")), "1 −2");
        assert_eq!(decode_text(b"\xFE\xFF\x001", None), "1");
        assert_eq!(decode_text(b"\xEF\xBB\xBF1", Some("shift_jis")), "1");
    }

    #[test]
    fn wrong_and_missing_labels_are_survived() {
        assert_eq!(decode_text(b"\x9624", Some("iso-8859-1")), "–24");
        assert_eq!(decode_text(b"\x9624", Some("utf-8")), "–24");
        assert_eq!(decode_text(b"\x9624", Some("unknown-8bit")), "–24");
        assert_eq!(decode_text("−24".as_bytes(), Some("us-ascii")), "−24");
        assert_eq!(decode_text(b"\xE2\x88\x921 \x962", None), "−1 –2");
        assert_eq!(decode_text(b"1\0,\x002\0", None), "1,2");
        assert_eq!(decode_text(b"\x82\x50\x81\x43\x82\x51", None), "１，２");
    }

    #[test]
    fn utf7_is_decoded() {
        assert_eq!(decode_text(b"1 +IhI-24", Some("utf-7")), "1 −24");
    }
}

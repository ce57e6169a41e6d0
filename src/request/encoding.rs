//! Bytes to text.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::Encoding;

/// Decodes by the byte-order mark, else by the declared charset, else by the library's guess. A
/// byte that does not fit becomes U+FFFD, which spoils the term that it touches.
pub fn decode_text<'a>(bytes: &'a [u8], label: Option<&str>) -> Cow<'a, str> {
    let declared = label.and_then(|label| Encoding::for_label_no_replacement(label.as_bytes()));
    let guess = || {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Allow);
        detector.feed(bytes, true);
        detector.guess(None, Utf8Detection::Allow)
    };
    declared.unwrap_or_else(guess).decode(bytes).0
}

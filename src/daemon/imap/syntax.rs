//! How IMAP writes sets, dates and mailbox names.

use base64::prelude::{BASE64_STANDARD_NO_PAD, Engine};

use crate::daemon::time;

/// UIDs in one command. Even with no runs, its line stays well under the usual 8 kB limit.
pub const BATCH: usize = 200;

/// `1:3,7`, from UIDs in order.
pub(super) fn uid_set(uids: &[u32]) -> String {
    let runs = uids.chunk_by(|a, b| a.checked_add(1) == Some(*b)).map(|run| match run {
        [first, .., last] => format!("{first}:{last}"),
        _ => run[0].to_string(),
    });
    runs.collect::<Vec<_>>().join(",")
}

/// A day as SEARCH takes it.
pub(super) fn day(seconds: i64) -> String {
    time::format(seconds.max(0), "%d-%b-%Y")
}

/// An INTERNALDATE, in Unix seconds.
pub(super) fn read_date(text: &str) -> Option<i64> {
    let parsed = jiff::fmt::strtime::parse("%d-%b-%Y %H:%M:%S %z", text.trim()).ok()?;
    Some(parsed.to_timestamp().ok()?.as_second())
}

/// A mailbox name, quoted, in the modified UTF-7 of RFC 3501.
pub(super) fn mailbox(name: &str) -> String {
    let is_plain = |unit: &u16| (0x20..0x7f).contains(unit);
    let units: Vec<u16> = name.encode_utf16().collect();
    let runs = units.chunk_by(|a, b| is_plain(a) == is_plain(b)).map(|run| {
        if is_plain(&run[0]) {
            String::from_utf16_lossy(run)
                .replace('&', "&-")
                .replace('\\', r"\\")
                .replace('"', "\\\"")
        } else {
            let bytes: Vec<u8> = run.iter().flat_map(|unit| unit.to_be_bytes()).collect();
            format!("&{}-", BASE64_STANDARD_NO_PAD.encode(bytes).replace('/', ","))
        }
    });
    format!("\"{}\"", runs.collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn runs_of_uids_become_ranges() {
        assert_eq!(uid_set(&[1, 2, 3, 7, 9, 10, u32::MAX]), "1:3,7,9:10,4294967295");
    }

    #[test]
    fn dates_are_read_with_their_zone_and_either_padding() {
        assert_eq!(read_date("02-Jan-1970 01:00:00 +0100"), Some(86_400));
        assert_eq!(read_date(" 2-Jan-1970 00:00:00 -0030"), Some(88_200));
        assert_eq!(read_date("yesterday"), None);
        assert_eq!(day(86_400), "02-Jan-1970");
    }

    #[test]
    fn a_mailbox_name_stays_one_quoted_string() {
        assert_eq!(mailbox("~peter/mail/台北/日本語"), "\"~peter/mail/&U,BTFw-/&ZeVnLIqe-\"");
        assert_eq!(mailbox("Q&A \"x\"\r\n"), r#""Q&-A \"x\"&AA0ACg-""#);
    }
}

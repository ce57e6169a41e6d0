//! Reads a list of terms, as the OEIS writes it or as an editor or spreadsheet saves it again.

use super::error::excerpt;

const SEPARATORS: [char; 3] = [',', ';', '\t'];

pub fn is_separator(character: char) -> bool {
    SEPARATORS.contains(&character)
}

/// Rewrites a list in plain decimal joined by commas. One separator may open it and any number
/// close it; any other empty place would shift the later terms, and is an error.
pub fn normalise(list: &str) -> Result<String, String> {
    let list = list.trim_end_matches(|c: char| is_separator(c) || c.is_whitespace());
    let list = list.trim_start_matches(' ');
    let list = list.strip_prefix(SEPARATORS).unwrap_or(list);
    if is_plain(list.as_bytes()) {
        return Ok(list.to_owned());
    }
    let fields: Vec<&str> = if list.contains(SEPARATORS) {
        list.split(SEPARATORS).collect()
    } else {
        list.split_whitespace().collect()
    };
    let mut digits = String::with_capacity(list.len());
    for (number, field) in (1..).zip(fields) {
        // Half a pair of quotes stays, so that "5,040" is refused and not read as two terms.
        let field = unquoted(field.trim()).unwrap_or(field.trim());
        let negative = field.strip_prefix(['-', '\u{2212}']);
        let size = negative.or(field.strip_prefix('+')).unwrap_or(field);
        if field.is_empty() {
            return Err(format!("term {number} is missing"));
        }
        if size.is_empty() || !size.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(format!("term {number} is not an integer: {}", excerpt(field)));
        }
        if number > 1 {
            digits.push(',');
        }
        match size.trim_start_matches('0') {
            "" => digits.push('0'),
            size => digits.extend([negative.map_or("", |_| "-"), size]),
        }
    }
    Ok(digits)
}

/// What stands between a pair of double quotes.
pub fn unquoted(cell: &str) -> Option<&str> {
    cell.strip_prefix('"')?.strip_suffix('"')
}

/// Whether a list is already as `normalise` would leave it, as the OEIS's own are.
fn is_plain(list: &[u8]) -> bool {
    list.split(|&byte| byte == b',').all(|term| match term {
        [b'0'] => true,
        [b'-', b'1'..=b'9', rest @ ..] | [b'1'..=b'9', rest @ ..] => {
            rest.iter().all(u8::is_ascii_digit)
        }
        _ => false,
    })
}

#[cfg(test)]
mod tests {
    use super::normalise;

    #[test]
    fn ordinary_spellings_come_to_one() {
        for list in [
            ",0,-1,20,",
            "0, -1, 20",
            "0;−1;+20;;",
            "\t0\t-1\t20",
            "-0 -01 020",
            r#""0","-1","20""#,
        ] {
            assert_eq!(normalise(list).as_deref(), Ok("0,-1,20"), "{list}");
        }
        assert_eq!(normalise(",,").as_deref(), Ok(""));
    }

    #[test]
    fn doubtful_terms_are_named() {
        assert_eq!(normalise("1,,3").unwrap_err(), "term 2 is missing");
        assert_eq!(normalise(" ,,2,3").unwrap_err(), "term 1 is missing");
        assert!(normalise(r#"720,"5,040""#).is_err());
        for term in ["2.5", "2E+18", "1 000", "-", "--2", "x", "1_0"] {
            let expected = format!("term 2 is not an integer: {term:?}");
            assert_eq!(normalise(&format!("1,{term},3")), Err(expected));
        }
    }
}

//! What the site's own server found out about the sender (RFC 8601).
//!
//! Only the first Authentication-Results is believed, and only if it bears the configured name:
//! the server adds its own above any that the sender wrote.

use super::address;

/// The configured name for a server that gives none.
const UNNAMED: &str = "unnamed";

/// The results in one trusted header.
#[derive(Default)]
pub struct Results<'a> {
    /// Each like `dmarc=pass header.from=example.net`.
    clauses: Vec<&'a str>,
}

impl<'a> Results<'a> {
    /// `header` is in lower case, without comments. There are no results unless `server` wrote it.
    pub fn read(header: &'a str, server: &str) -> Self {
        let mut clauses: Vec<&str> = header.split(';').map(str::trim).collect();
        let name = clauses[0].split_whitespace().next().unwrap_or_default();
        let is_trusted = match name.contains('=') {
            true => server.eq_ignore_ascii_case(UNNAMED),
            false => server.eq_ignore_ascii_case(name) && !name.is_empty() && name != UNNAMED,
        };
        if !is_trusted {
            clauses.clear();
        }
        Self { clauses }
    }

    pub fn dmarc_failed(&self) -> bool {
        self.with("dmarc=fail").next().is_some()
    }

    /// Whether the domain of the From address is known to have sent the message.
    pub fn vouches_for_author(&self, from: &str) -> bool {
        let domain = address::domain(from);
        let is_about_author = |clause| {
            property(clause, "header.from").is_none_or(|named| named.eq_ignore_ascii_case(domain))
        };
        let is_aligned = |clause| {
            let signer = property(clause, "header.d").or_else(|| property(clause, "header.i"));
            signer.is_some_and(|signer| signer.contains('.') && address::is_within(domain, signer))
        };
        self.with("dmarc=pass").chain(self.with("dmarc=bestguesspass")).any(is_about_author)
            || self.with("dkim=pass").any(is_aligned)
            || self.vouches_for_envelope(from)
    }

    /// Whether SPF passed for the domain of `address`.
    pub fn vouches_for_envelope(&self, address: &str) -> bool {
        let is_about = |clause| {
            property(clause, "smtp.mailfrom")
                .is_some_and(|named| named.eq_ignore_ascii_case(address::domain(address)))
        };
        self.with("spf=pass").any(is_about)
    }

    fn with(&self, result: &'static str) -> impl Iterator<Item = &'a str> {
        self.clauses
            .iter()
            .copied()
            .filter(move |clause| clause.split_whitespace().next() == Some(result))
    }
}

/// The domain that a clause gives for a property.
fn property<'a>(clause: &'a str, name: &str) -> Option<&'a str> {
    let value =
        clause.split_whitespace().find_map(|word| word.strip_prefix(name)?.strip_prefix('='))?;
    value.rsplit('@').next()
}

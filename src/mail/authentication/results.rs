//! What the findings of the site's own server say of a sender.

use super::grammar::Finding;
use crate::mail::address;

/// The properties that name whom a finding is about.
const IDENTITIES: [&str; 4] = ["header.from", "header.d", "header.i", "smtp.mailfrom"];
/// Where servers give a domain's DMARC policy: Gmail and OpenDMARC, Rspamd, RFC 7489, Fastmail,
/// and Microsoft 365.
const POLICY: [&str; 5] =
    ["p", "policy", "policy.dmarc", "policy.published-domain-policy", "action"];
/// Where they say what it asks for this message, which may come from a subdomain with its own.
const DISPOSITION: [&str; 2] = ["dis", "policy.evaluated-disposition"];

pub struct Results<'a> {
    findings: Vec<&'a Finding>,
    /// The sender may have written some of the findings, so they count only against the message.
    is_ambiguous: bool,
}

impl<'a> Results<'a> {
    pub(super) fn new(findings: Vec<&'a Finding>, is_ambiguous: bool) -> Self {
        let results = Self { findings, is_ambiguous };
        Self { is_ambiguous: is_ambiguous || results.repeat_themselves(), ..results }
    }

    /// A message has one author and one envelope sender, so a second finding on either is forged.
    fn repeat_themselves(&self) -> bool {
        let names_two =
            |finding: &&Finding| IDENTITIES.iter().any(|name| finding.values(name).count() > 1);
        self.of("dmarc").count() > 1
            || self.of("spf").filter(|spf| spf.domain("smtp.mailfrom").is_some()).count() > 1
            || self.findings.iter().any(names_two)
    }

    /// Whether the message failed DMARC, and its domain asks that such mail be refused or held.
    pub fn is_disowned(&self) -> bool {
        let only_monitors = |dmarc: &Finding| {
            let policy = POLICY.iter().find_map(|name| dmarc.remark(name));
            let mut asked = DISPOSITION.iter().filter_map(|name| dmarc.remark(name));
            policy == Some("none") && asked.all(|disposition| disposition == "none")
        };
        self.of("dmarc").any(|dmarc| dmarc.result == "fail" && !only_monitors(dmarc))
    }

    /// Whether the domain of the From address is known to have sent the message.
    pub fn vouches_for_author(&self, from: &str) -> bool {
        let domain = address::domain(from);
        let is_about_author = |dmarc: &Finding| {
            dmarc.domain("header.from").is_none_or(|named| named.eq_ignore_ascii_case(domain))
        };
        let is_aligned = |dkim: &Finding| {
            let signer = dkim.domain("header.d").or_else(|| dkim.domain("header.i"));
            signer.is_some_and(|signer| signer.contains('.') && address::is_within(domain, signer))
        };
        self.passed("dmarc").any(is_about_author)
            || self.passed("dkim").any(is_aligned)
            || self.vouches_for_envelope(from)
    }

    /// Whether SPF passed for the domain of `address`.
    pub fn vouches_for_envelope(&self, address: &str) -> bool {
        let mut senders = self.passed("spf").filter_map(|spf| spf.domain("smtp.mailfrom"));
        senders.any(|domain| domain.eq_ignore_ascii_case(address::domain(address)))
    }

    /// Whether anything shows that a message in the name of one of the site's own users came from
    /// elsewhere: SPF did not accept the host, or was asked about another domain.
    pub fn casts_doubt_on(&self, address: &str) -> bool {
        let is_foreign = |spf: &Finding| {
            let domain = spf.domain("smtp.mailfrom").filter(|domain| !domain.is_empty());
            !matches!(spf.result.as_str(), "none" | "pass")
                || domain.is_some_and(|named| !address::is_within(named, address::domain(address)))
        };
        self.is_ambiguous || self.of("spf").any(is_foreign)
    }

    fn of(&self, method: &'static str) -> impl Iterator<Item = &'a Finding> {
        self.findings.iter().copied().filter(move |finding| finding.method == method)
    }

    /// Microsoft 365 says `bestguesspass` of an aligned message whose domain has no DMARC record.
    fn passed(&self, method: &'static str) -> impl Iterator<Item = &'a Finding> {
        self.of(method).filter(|finding| {
            !self.is_ambiguous && matches!(finding.result.as_str(), "pass" | "bestguesspass")
        })
    }
}

//! What the site's own server found out about the sender (RFC 8601).
//!
//! The server adds its Authentication-Results above any that the sender wrote, so the first is
//! believed if it bears a configured name. Some servers spread their results over several headers.
//! Those are believed only while they follow the first without a break, and never about a method
//! that an earlier one has reported.

mod grammar;
mod results;

use std::net::IpAddr;

use self::grammar::{Finding, Header};
pub use self::results::Results;
use super::address;
use super::fields::Field;

/// The configured name for a server that gives none.
const UNNAMED: &str = "unnamed";
/// Microsoft 365 gives this name in some mail and none in other mail, so each stands for both.
const MICROSOFT: [&str; 2] = [UNNAMED, "mx.microsoft.com"];
/// The fields that filters write between their results.
const FILTER_FIELDS: [&str; 5] =
    ["authentication-results", "received-spf", "*-filter", "arc-*", "x-*"];
/// Twice as many headers as any known server writes.
const MOST_HEADERS: usize = 8;
/// The signs that give the header its structure.
const SYNTAX: [char; 6] = ['"', '\\', '(', ')', ';', ' '];

/// The first unbroken run of Authentication-Results, whoever wrote it.
#[derive(Clone, Debug, Default)]
pub struct Stamps {
    headers: Vec<Header>,
    /// Whether the envelope sender, which filters copy into their headers, has signs that could end
    /// a comment or a value there.
    is_envelope_unsafe: bool,
    /// Whether the run lies below the Received of mail from outside. Nothing then parts it from
    /// the sender's own fields.
    borders_on_sender: bool,
}

impl Stamps {
    pub fn read(fields: &[Field<'_>]) -> Self {
        let is_result = |field: &Field<'_>| field.is("authentication-results");
        let Some(first) = fields.iter().position(is_result) else {
            return Self::default();
        };
        let (above, rest) = fields.split_at(first);
        let run = rest.iter().take_while(|field| {
            let name = field.name();
            FILTER_FIELDS.iter().any(|pattern| address::glob(&name, pattern))
        });
        let results = run.filter(|field| is_result(field)).take(MOST_HEADERS);
        let last_hop = above.iter().rfind(|field| field.is("received"));
        let envelope = fields.iter().find(|field| field.is("return-path")).map(Field::raw_text);
        let is_unsafe = |path: String| {
            let (_, path) = path.split_once('<').unwrap_or_default();
            path.rsplit_once('>').is_some_and(|(path, _)| path.contains(SYNTAX))
        };
        Self {
            headers: results.map(|field| Header::parse(&field.raw_text())).collect(),
            is_envelope_unsafe: envelope.is_some_and(is_unsafe),
            borders_on_sender: last_hop.is_some_and(|hop| names_public_address(&hop.raw_text())),
        }
    }

    /// The name in the first header, as the configuration would give it.
    pub fn server(&self) -> Option<&str> {
        self.headers.first().map(server)
    }

    /// Whether the first header is from one of `servers`, which may be patterns with `*`.
    pub fn is_from(&self, servers: &[String]) -> bool {
        let fits = |name: &str, server: &String| {
            let server = server.to_ascii_lowercase();
            address::glob(name, &server)
                || (MICROSOFT.contains(&name) && MICROSOFT.contains(&server.as_str()))
        };
        self.server().is_some_and(|name| servers.iter().any(|server| fits(name, server)))
    }

    /// The results that one of `servers` wrote.
    pub fn results(&self, servers: &[String]) -> Results<'_> {
        let (mut findings, mut is_ambiguous) = (Vec::<&Finding>::new(), self.is_envelope_unsafe);
        for (place, header) in self.headers.iter().enumerate() {
            // A server deletes forgeries of its own name, but not of all that a pattern fits.
            let id = header.authserv_id.as_deref();
            let is_same_site = id == self.headers[0].authserv_id.as_deref()
                || servers.iter().any(|own| own.eq_ignore_ascii_case(id.unwrap_or(UNNAMED)));
            if !self.is_from(servers) || !is_same_site {
                break;
            }
            let methods = || header.findings.iter().map(|finding| finding.method.as_str());
            let reports = |wanted| methods().any(|method| method == wanted);
            let is_last = reports("none") || (reports("spf") && reports("dkim"));
            // OpenDMARC's header, with DMARC alone, is known to have others of the site's below it.
            let may_go_on =
                place > 0 || !self.borders_on_sender || methods().all(|method| method == "dmarc");
            let is_new = |new: &&Finding| findings.iter().all(|old| old.method != new.method);
            let new: Vec<&Finding> = header.findings.iter().filter(is_new).collect();
            findings.extend(new);
            is_ambiguous |= header.is_ambiguous;
            if is_last || !may_go_on {
                break;
            }
        }
        Results::new(findings, is_ambiguous)
    }
}

/// The name of a header's server, without the queue ID that OpenDKIM and OpenDMARC can add to it.
fn server(header: &Header) -> &str {
    match header.authserv_id.as_deref().and_then(|id| id.split('/').next()) {
        None => UNNAMED,
        Some(UNNAMED) => "",
        Some(name) => name,
    }
}

fn names_public_address(received: &str) -> bool {
    let is_public = |address| match address {
        IpAddr::V4(address) => !address.is_loopback() && !address.is_private(),
        IpAddr::V6(address) => !address.is_loopback() && !address.is_unique_local(),
    };
    let words = received.split([' ', '\t', '[', ']', '(', ')']);
    words.filter_map(|word| word.trim_start_matches("IPv6:").parse().ok()).any(is_public)
}

//! What the operator says about the service's addresses, its senders and the size of mail.

use serde::{Deserialize, Deserializer};

/// The two addresses that the service answers at.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Addresses {
    pub sequences: String,
    pub superseeker: String,
}

impl Default for Addresses {
    fn default() -> Self {
        Self {
            sequences: "sequences@example.org".into(),
            superseeker: "superseeker@example.org".into(),
        }
    }
}

/// Whom to answer.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Settings {
    /// Filled in from the configuration's `[addresses]`.
    #[serde(skip)]
    pub addresses: Addresses,
    /// Further addresses of the service, such as its envelope sender. They are never answered.
    pub own_addresses: Vec<String>,
    /// The names that the site's own servers put first in Authentication-Results: each a name, a
    /// pattern with `*`, or `"unnamed"`. With none, the header is not trusted.
    #[serde(deserialize_with = "one_or_more")]
    pub authentication_server: Vec<String>,
    /// Where not empty, only these are answered: `name@example.net`, `example.net` (with its
    /// subdomains), or a pattern with `*`.
    pub allow: Vec<String>,
    /// Never answered, even where `allow` lists them. The same forms.
    pub deny: Vec<String>,
    /// Answered in full though nothing vouches for them, as the site's own users, whose mail
    /// passes no check on its way in; but not where SPF speaks against them. The same forms.
    pub trusted: Vec<String>,
}

fn one_or_more<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<String>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "expected a name in quotes, or a list of names")]
    enum Names {
        One(String),
        More(Vec<String>),
    }
    Ok(match Names::deserialize(deserializer)? {
        Names::One(name) => vec![name],
        Names::More(names) => names,
    })
}

/// Limits on the shape of a message. Past one, the message is refused.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Limits {
    /// The size of a message as it arrived.
    pub message_bytes: usize,
    /// MIME parts within parts.
    pub mime_depth: usize,
    /// HTML elements within elements.
    pub html_depth: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { message_bytes: 25_000_000, mime_depth: 20, html_depth: 200 }
    }
}

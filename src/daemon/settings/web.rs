//! `[web]`. Without the section, `serve` has no page, and `web` takes these defaults.

use std::net::{Ipv4Addr, SocketAddr};

use ipnetwork::IpNetwork;
use serde::Deserialize;

use super::Positive;

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct WebSettings {
    pub listen: SocketAddr,
    /// The proxies whose `X-Forwarded-For` is believed.
    pub trusted_proxies: Vec<IpNetwork>,
    pub lookup_workers: Positive,
    pub analysis_workers: Positive,
    /// How many analyses may wait for a worker.
    pub queue: u32,
    /// How many one client may have running or waiting.
    pub analyses_per_client: Positive,
    pub analyses_per_client_per_minute: Positive,
    /// The size of a POST.
    pub request_bytes: Positive,
    /// How long a client may take over its headers, and again over its body.
    pub request_seconds: Positive,
    /// The memory for uploads and long inputs, which are kept so that their answers have addresses.
    pub kept_bytes: u32,
    pub kept_minutes: Positive,
}

impl Default for WebSettings {
    fn default() -> Self {
        Self {
            listen: (Ipv4Addr::LOCALHOST, 8080).into(),
            trusted_proxies: Vec::new(),
            // A second, so that one long batch holds up nobody.
            lookup_workers: Positive(2),
            // One analysis already uses every core.
            analysis_workers: Positive(1),
            // At a few seconds each, about as long as anyone waits for a page.
            queue: 8,
            // A second tab, but never much of the queue.
            analyses_per_client: Positive(2),
            // Faster than a person can read the answers.
            analyses_per_client_per_minute: Positive(30),
            // A b-file of 10,000 terms of 500 digits.
            request_bytes: Positive(5_000_000),
            // Time for that at 2 Mbit/s.
            request_seconds: Positive(20),
            // Twenty of the largest, or thousands of ordinary ones.
            kept_bytes: 100_000_000,
            // A morning's work.
            kept_minutes: Positive(240),
        }
    }
}

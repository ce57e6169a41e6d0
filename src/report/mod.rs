//! Answers to text, HTML, JSON and plots.

mod answer;
mod json;

pub use answer::{Answer, Findings, Part, Receipt, Search, Status};

/// How replies look.
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Settings {}

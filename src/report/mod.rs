//! Answers to text, HTML, JSON and plots.

/// How replies look.
#[derive(Clone, Debug, Default, serde::Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Settings {}

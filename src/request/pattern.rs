//! Regular expressions that cost nothing until they are used.

use std::sync::OnceLock;

use regex::Regex;

/// Compiling one takes longer than a lookup, so each waits for its first use.
pub struct Pattern {
    source: &'static str,
    compiled: OnceLock<Regex>,
}

impl Pattern {
    pub const fn new(source: &'static str) -> Self {
        Self { source, compiled: OnceLock::new() }
    }

    pub fn get(&self) -> &Regex {
        self.compiled.get_or_init(|| Regex::new(self.source).expect("a valid pattern"))
    }
}

//! An explanation as JSON, for the library and for answers alike. Field names are kept for ever;
//! `docs/json.md` lists them.

use std::fmt::Display;

use seqmail_table::Id;
use serde::{Serialize, Serializer};

use crate::outcome::{Comparison, Confidence, Correction, Explanation};

/// Numbers as strings, because JSON readers round large ones.
pub struct Strings<'a, T>(pub &'a [T]);

impl<T: Display> Serialize for Strings<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.iter().map(T::to_string))
    }
}

/// As `seqmail analyse --json` writes it, with terms as strings.
impl Serialize for Explanation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        ExplanationJson::new(self).serialize(serializer)
    }
}

#[derive(Serialize)]
struct ExplanationJson<'a> {
    method: &'a str,
    statement: String,
    confidence: Confidence,
    uses: &'a [Id],
    next: Strings<'a, num_rational::BigRational>,
    #[serde(flatten)]
    programs: Programs<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    corrected: Option<Programs<'a>>,
    latex: &'a str,
    why: &'a str,
    other_forms: Vec<String>,
    origin: i64,
    evidence: f64,
    group: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    comparison: Option<ComparisonJson<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    corrections: Vec<CorrectionJson>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    filled: Vec<Option<String>>,
}

#[derive(Clone, Copy, Default, Serialize)]
struct Programs<'a> {
    gp: Option<&'a str>,
    python: Option<&'a str>,
}

#[derive(Serialize)]
struct CorrectionJson {
    index: usize,
    given: String,
    expected: String,
}

impl CorrectionJson {
    fn new(Correction { index, given, expected }: &Correction) -> Self {
        Self { index: *index, given: given.to_string(), expected: expected.to_string() }
    }
}

impl<'a> ExplanationJson<'a> {
    /// A reader that knows nothing of `corrections` takes formulas and programs to give the terms as
    /// sent, so those that do not are marked or moved.
    fn new(explanation: &'a Explanation) -> Self {
        let programs =
            Programs { gp: explanation.gp.as_deref(), python: explanation.python.as_deref() };
        let (programs, corrected, proviso) = match explanation.corrections.len() {
            0 => (programs, None, String::new()),
            1 => (Programs::default(), Some(programs), ", if 1 term is corrected".into()),
            many => {
                (Programs::default(), Some(programs), format!(", if {many} terms are corrected"))
            }
        };
        let marked = |formula: &String| format!("{formula}{proviso}");
        Self {
            method: &explanation.method,
            statement: marked(&explanation.statement),
            confidence: explanation.confidence,
            uses: &explanation.uses,
            next: Strings(&explanation.next),
            programs,
            corrected,
            latex: &explanation.latex,
            why: &explanation.why,
            other_forms: explanation.other_forms.iter().map(marked).collect(),
            origin: explanation.origin,
            evidence: (explanation.evidence * 10.0).round() / 10.0,
            group: explanation.group,
            comparison: explanation.comparison.as_ref().map(ComparisonJson::new),
            corrections: explanation.corrections.iter().map(CorrectionJson::new).collect(),
            filled: explanation
                .filled
                .iter()
                .map(|value| value.as_ref().map(ToString::to_string))
                .collect(),
        }
    }
}

#[derive(Serialize)]
struct ComparisonJson<'a> {
    transform: &'a str,
    transformed: Strings<'a, num_rational::BigRational>,
    entry: Id,
    entry_terms: Strings<'a, num_rational::BigRational>,
}

impl<'a> ComparisonJson<'a> {
    fn new(comparison: &'a Comparison) -> Self {
        Self {
            transform: &comparison.transform,
            transformed: Strings(&comparison.transformed),
            entry: comparison.entry,
            entry_terms: Strings(&comparison.entry_terms),
        }
    }
}

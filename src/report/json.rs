//! Answers as JSON. Field names are kept for ever; `docs/json.md` lists them.
//!
//! Batch lookups pass through here, so everything is borrowed and no entry is read.

use seqmail_analyse::json::Strings;
use seqmail_analyse::{Analysis, Confidence, Explanation};
use seqmail_formula::print;
use seqmail_holonomic::Proof;
use seqmail_table::{Edit, Entry, Id, Kind, Match};
use serde::{Serialize, Serializer};

use super::{
    Answer, Constant, Findings, Outcome, Part, Receipt, Source, Trial, Value, WordSearch, b_file,
};

/// The most matches that an answer lists. Numerators and denominators share them.
const MATCHES: usize = 50;

#[derive(Serialize)]
struct AnswerJson<'a> {
    mode: &'static str,
    terms: Vec<String>,
    id: Option<Id>,
    error: Option<&'a str>,
    total: usize,
    matches: Vec<MatchJson<'a>>,
    explanations: Vec<ExplanationJson<'a>>,
    verdict: Outcome,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<&'a str>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    next: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    values: Vec<ValueJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    conjecture: Option<TrialJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    proof: Option<&'a Proof>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    claims: Vec<ClaimJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    constant: Option<ConstantJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    family: Option<FamilyJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    simpler: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    recurrence: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    members: Vec<MemberJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    offset: Option<i64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    words: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    modulus: Option<String>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    rows: &'a [usize],
    #[serde(skip_serializing_if = "Option::is_none")]
    variable: Option<char>,
    #[serde(skip_serializing_if = "Option::is_none")]
    formula: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    b_file: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    notes: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    analysis: Option<AnalysisJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    entry: Option<EntryJson<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    submission: Option<SubmissionJson<'a>>,
}

impl Serialize for Answer {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let findings = self.findings();
        let mut json = AnswerJson {
            mode: self.mode(),
            terms: (findings.iter().flat_map(|findings| &findings.terms))
                .map(ToString::to_string)
                .collect(),
            id: None,
            error: self.error(),
            total: findings.map_or(0, Findings::total),
            matches: findings.map(matches).unwrap_or_default(),
            explanations: findings.map(explanations).unwrap_or_default(),
            proof: findings
                .and_then(|findings| findings.derived.simpler.as_ref())
                .map(|form| &form.1),
            simpler: findings
                .and_then(|findings| findings.derived.simpler.as_ref())
                .map(|form| print::statement(&form.0)),
            recurrence: findings
                .and_then(|findings| findings.derived.recurrence.as_ref())
                .map(print::statement),
            family: findings.and_then(|findings| findings.family.as_deref()).map(FamilyJson::new),
            claims: Vec::new(),
            constant: None,
            members: Vec::new(),
            verdict: self.outcome(),
            label: self.label(),
            next: (findings.iter().flat_map(|findings| &findings.verdict.next))
                .map(ToString::to_string)
                .collect(),
            values: findings.iter().flat_map(|found| &found.values).map(ValueJson::new).collect(),
            conjecture: findings.and_then(|findings| findings.trial.as_ref()).map(TrialJson::new),
            offset: findings.and_then(|findings| findings.offset),
            notes: findings.map(Findings::notes).unwrap_or_default(),
            analysis: findings.and_then(|found| found.analysis.as_ref().map(AnalysisJson::new)),
            modulus: findings.and_then(Findings::modulus).map(|modulus| modulus.to_string()),
            rows: findings.map_or(&[], |findings| &findings.details.rows),
            variable: findings.and_then(|findings| findings.details.variable),
            formula: findings.and_then(|findings| findings.formula.as_ref()).map(print::statement),
            b_file: findings
                .and_then(b_file::asked_for)
                .and_then(|file| String::from_utf8(file.bytes).ok()),
            words: None,
            entry: None,
            submission: None,
        };
        match self {
            Self::Entry { id, entry } => {
                json.id = Some(*id);
                json.matches.extend(entry.as_deref().map(MatchJson::whole));
                json.total = json.matches.len();
                json.entry = entry.as_deref().map(EntryJson::new);
            }
            Self::Words(WordSearch { query, found, .. }) => {
                json.terms = query.terms.iter().map(ToString::to_string).collect();
                json.words = Some(query.to_string());
                json.total = found.total;
                json.matches.extend(found.matches.iter().map(|found| MatchJson::new(found, None)));
            }
            Self::Constant(Constant { decimal, named, matches }) => {
                json.total = matches.len();
                json.matches.extend(matches.iter().map(|found| MatchJson::new(found, None)));
                json.constant = Some(ConstantJson {
                    decimal,
                    formula: named.as_ref().map(|named| named.formula.to_string()),
                    digits: named.as_ref().map(|named| named.digits.as_str()),
                    confidence: named.as_ref().map(|named| named.confidence),
                });
            }
            Self::Parametric(family) => {
                json.formula = Some(print::statement(&family.formula));
                (json.simpler, json.proof) = family
                    .closed
                    .as_ref()
                    .map(|(form, proof)| (print::statement(form), proof))
                    .unzip();
                json.members.extend(family.members.iter().map(|member| MemberJson {
                    label: &member.label,
                    terms: Strings(&member.terms),
                    id: member.entry.as_ref().map(|found| found.id),
                }));
            }
            Self::Proofs(proofs) => {
                json.id = proofs.entry;
                json.proof = proofs.weakest().map(|attempt| &attempt.proof);
                json.claims.extend(proofs.attempts.iter().map(|attempt| ClaimJson {
                    claim: attempt.claim.to_string(),
                    line: attempt.line.as_deref(),
                    proof: proofs.entry.map(|_| &attempt.proof),
                }));
            }
            Self::Submission(receipt) => json.submission = Some(SubmissionJson::new(receipt)),
            Self::Sequence(_) | Self::Help | Self::Invalid { .. } => {}
        }
        json.serialize(serializer)
    }
}

#[derive(Serialize)]
struct ExplanationJson<'a> {
    #[serde(flatten)]
    explanation: &'a Explanation,
    #[serde(skip_serializing_if = "Option::is_none")]
    proved: Option<bool>,
}

fn explanations(findings: &Findings) -> Vec<ExplanationJson<'_>> {
    let proved = |rank| findings.derived.is_proved.get(rank).copied();
    let all = findings.explanations().iter().enumerate();
    all.map(|(rank, explanation)| ExplanationJson { explanation, proved: proved(rank) }).collect()
}

#[derive(Serialize)]
struct ClaimJson<'a> {
    claim: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    proof: Option<&'a Proof>,
}

#[derive(Serialize)]
struct ConstantJson<'a> {
    decimal: &'a str,
    formula: Option<String>,
    digits: Option<&'a str>,
    confidence: Option<Confidence>,
}

#[derive(Serialize)]
struct FamilyJson<'a> {
    letter: char,
    statement: &'a str,
    confidence: Confidence,
    next_parameter: i64,
    next: Strings<'a, seqmail_math::Q>,
}

impl<'a> FamilyJson<'a> {
    fn new(family: &'a seqmail_analyse::Family) -> Self {
        let letter = &family.letter;
        Self {
            letter: *letter,
            statement: &family.statement,
            confidence: family.confidence,
            next_parameter: family.next_parameter,
            next: Strings(&family.next_row),
        }
    }
}

#[derive(Serialize)]
struct PartingJson<'a> {
    index: usize,
    statement: &'a str,
    differences: Strings<'a, seqmail_math::Q>,
}

#[derive(Serialize)]
struct MemberJson<'a> {
    label: &'a str,
    terms: Strings<'a, seqmail_math::Q>,
    id: Option<Id>,
}

fn matches(findings: &Findings) -> Vec<MatchJson<'_>> {
    let share = MATCHES / findings.searches.len().max(1);
    let searches = findings.searches.iter();
    searches
        .flat_map(|search| {
            let best = search.found.matches.iter().take(share);
            best.map(|found| MatchJson::new(found, search.part))
        })
        .collect()
}

#[derive(Serialize)]
struct MatchJson<'a> {
    id: Id,
    name: &'a str,
    kind: Kind,
    position: usize,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    edits: Vec<EditJson>,
    #[serde(skip_serializing_if = "Option::is_none")]
    part: Option<Part>,
}

impl<'a> MatchJson<'a> {
    fn new(found: &'a Match, part: Option<Part>) -> Self {
        Self {
            id: found.id,
            name: &found.name,
            kind: found.kind,
            position: found.position,
            edits: found.edits.iter().map(EditJson::new).collect(),
            part,
        }
    }

    fn whole(entry: &'a Entry) -> Self {
        Self {
            id: entry.id,
            name: &entry.name,
            kind: Kind::Exact,
            position: 0,
            edits: Vec::new(),
            part: None,
        }
    }
}

#[derive(Serialize)]
struct EditJson {
    kind: &'static str,
    index: usize,
    given: Option<String>,
    expected: Option<String>,
}

impl EditJson {
    fn new(edit: &Edit) -> Self {
        let (kind, index, given, expected) = match edit {
            Edit::Changed { query_index, given, expected, .. } => {
                ("changed", query_index, Some(given), Some(expected))
            }
            Edit::Dropped { query_index, expected, .. } => {
                ("dropped", query_index, None, Some(expected))
            }
            Edit::Added { query_index, given } => ("added", query_index, given.as_ref(), None),
        };
        Self {
            kind,
            index: *index,
            given: given.map(ToString::to_string),
            expected: expected.map(ToString::to_string),
        }
    }
}

#[derive(Serialize)]
struct ValueJson {
    index: i64,
    value: Option<String>,
    source: Option<Source>,
}

impl ValueJson {
    fn new(Value { index, found }: &Value) -> Self {
        let (value, source) = found.as_ref().map(|found| (found.0.to_string(), found.1)).unzip();
        Self { index: *index, value, source }
    }
}

#[derive(Serialize)]
struct TrialJson {
    formula: String,
    from: i64,
    fitting: usize,
    counterexample: Option<MissJson>,
}

#[derive(Serialize)]
struct MissJson {
    n: i64,
    given: String,
    computed: String,
}

impl TrialJson {
    fn new(trial: &Trial) -> Self {
        let counterexample = trial.miss.as_ref().map(|miss| MissJson {
            n: miss.index,
            given: miss.given.to_string(),
            computed: miss.computed.to_string(),
        });
        let formula = print::statement(&trial.formula);
        Self { formula, from: trial.origin, fitting: trial.fitting, counterexample }
    }
}

#[derive(Serialize)]
struct AnalysisJson<'a> {
    disagreement: Option<&'a str>,
    growth: Option<&'a str>,
    tried: &'a [String],
    cut_short: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    parting: Option<PartingJson<'a>>,
}

impl<'a> AnalysisJson<'a> {
    fn new(analysis: &'a Analysis) -> Self {
        Self {
            disagreement: analysis.disagreement.as_deref(),
            growth: analysis.growth.as_deref(),
            tried: &analysis.tried,
            cut_short: analysis.cut_short,
            parting: seqmail_analyse::parting(analysis).map(|parting| PartingJson {
                index: parting.index,
                statement: &parting.rule.statement,
                differences: Strings(&parting.differences),
            }),
        }
    }
}

#[derive(Serialize)]
struct EntryJson<'a> {
    name: &'a str,
    terms: Strings<'a, num_bigint::BigInt>,
    offset: Option<i64>,
    keywords: &'a [String],
    formulas: &'a [String],
    comments: &'a [String],
    references: &'a [String],
    links: &'a [String],
    examples: &'a [String],
    maple: &'a [String],
    mathematica: &'a [String],
    programs: &'a [String],
    cross_references: &'a [String],
    author: Option<&'a str>,
}

impl<'a> EntryJson<'a> {
    fn new(entry: &'a Entry) -> Self {
        Self {
            name: &entry.name,
            terms: Strings(&entry.terms),
            offset: entry.offset,
            keywords: &entry.keywords,
            formulas: &entry.formulas,
            comments: &entry.comments,
            references: &entry.references,
            links: &entry.links,
            examples: &entry.examples,
            maple: &entry.maple,
            mathematica: &entry.mathematica,
            programs: &entry.programs,
            cross_references: &entry.cross_references,
            author: entry.author.as_deref(),
        }
    }
}

#[derive(Serialize)]
struct SubmissionJson<'a> {
    number: Option<i64>,
    status: &'static str,
    name: &'a str,
    remarks: &'a [String],
}

impl<'a> SubmissionJson<'a> {
    fn new(receipt: &'a Receipt) -> Self {
        Self {
            number: receipt.status.number(),
            status: receipt.status.as_str(),
            name: &receipt.name,
            remarks: &receipt.remarks,
        }
    }
}

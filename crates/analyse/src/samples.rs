//! Made-up findings, for the tests of whatever words them.

use num_rational::BigRational;
use seqmail_table::oeis_id;

use crate::outcome::{Analysis, Comparison, Confidence, Explanation};

fn numbers(terms: &str) -> Vec<BigRational> {
    terms.split(' ').map(|term| term.parse().unwrap()).collect()
}

/// A strong explanation of 4, 14, 44, 134, 404, 1214, 3644, 10934.
pub fn explanation() -> Explanation {
    Explanation {
        method: "linear-recurrence".into(),
        heading: Some("Formula"),
        statement: "a(n) = 5*3^n - 1 (offset 0)".into(),
        other_forms: vec!["a(n) = 3*a(n-1) + 2, with a(0) = 4".into()],
        latex: r"a(n) = 5 \cdot 3^n - 1".into(),
        confidence: Confidence::Strong,
        why: "Fitted to 3 terms, confirmed by 5.".into(),
        evidence: 41.26,
        grounds: Default::default(),
        origin: 0,
        uses: Vec::new(),
        next: numbers("32804 98414 295244"),
        gp: Some("seq(N) = vector(N, n, 5*3^(n-1) - 1)".into()),
        python: Some("def seq(N):\n    return [5*3**n - 1 for n in range(N)]".into()),
        comparison: None,
        group: 0,
        corrections: Vec::new(),
        filled: Vec::new(),
        is_by_rows: false,
        forms: Vec::new(),
    }
}

/// Two forms of [`explanation`], a rival through an entry, and a weak guess.
pub fn analysis() -> Analysis {
    let agreeing =
        Explanation { statement: "G.f.: (4 - 2*x)/((1 - x)*(1 - 3*x))".into(), ..explanation() };
    let rival = Explanation {
        method: "transform".into(),
        statement: "a(n) = Sum_{k=0..n} binomial(n,k)*A000108(k), n >= 0".into(),
        other_forms: Vec::new(),
        confidence: Confidence::Plausible,
        uses: vec![oeis_id(108)],
        next: numbers("32805"),
        gp: None,
        python: None,
        heading: None,
        comparison: Some(Comparison {
            transform: "inverse binomial transform (T101)".into(),
            transformed: numbers("1 1 2 5 14"),
            entry: oeis_id(108),
            entry_terms: numbers("1 1 2 5 14"),
        }),
        group: 1,
        ..explanation()
    };
    let noise = Explanation { confidence: Confidence::Weak, group: 2, ..explanation() };
    Analysis {
        explanations: vec![explanation(), agreeing, rival, noise],
        disagreement: Some("The two differ at a(8).".into()),
        growth: Some("An estimate: the terms grow like 3^n.".into()),
        ..Analysis::default()
    }
}

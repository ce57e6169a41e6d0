//! A program that uses each public item of the library as it was first released. It must compile
//! and pass unchanged, so add to it and never edit it.

use std::collections::HashSet;
use std::error::Error;
use std::time::Duration;

use seqmail::{
    Analysis, BigInt, BigRational, Comparison, Confidence, Correction, Effort, Entry, Explanation,
    Formula, FormulaError, Id, Options, ParseIdError, Table, TableError, analyse,
};

fn rationals(terms: &[i64]) -> Vec<BigRational> {
    terms.iter().map(|&term| BigRational::from_integer(term.into())).collect()
}

fn is_shareable<T: Clone + std::fmt::Debug + Send + Sync + 'static>() {}

fn is_error<T: Error + Send + Sync + 'static>() {}

#[test]
fn entries_are_looked_up_and_left_out() {
    is_shareable::<(Table, Entry, Id, Options, Analysis, Formula)>();
    is_error::<TableError>();
    is_error::<ParseIdError>();
    is_error::<FormulaError>();

    let (table, terms) = (Table::starter(), [1, -24, 252, -1472].map(BigInt::from));
    let id: Id = "A594".parse().unwrap();
    assert_eq!(HashSet::from_iter(table.lookup(&terms)), HashSet::from([id]));
    assert_eq!((id.to_string(), id.number(), id.is_local()), ("A000594".into(), 594, false));
    assert_eq!(serde_json::to_value(id).unwrap(), "A000594");
    assert!(table.without(&[id]).lookup(&terms).is_empty());

    let entry = table.entry(id).unwrap();
    let Entry { name, offset, author, keywords, formulas, comments, references, .. } = &entry;
    let Entry { links, examples, maple, mathematica, programs, .. } = &entry;
    let _: (&String, &Option<i64>, &Option<String>) = (name, offset, author);
    let _: [&Vec<String>; 5] = [keywords, formulas, comments, references, &entry.extensions];
    let _: [&Vec<String>; 5] = [links, examples, maple, mathematica, programs];
    let _: &Vec<String> = &entry.cross_references;
    assert!(entry.id == id && entry.terms.starts_with(&terms));
}

#[test]
fn terms_are_explained_and_a_slip_is_corrected() {
    let mut options = Options::default();
    (options.effort, options.offset) = (Effort::Normal, Some(0));
    options.deadline = Some(Duration::from_secs(600));
    assert!(Effort::Quick < Effort::Normal && Effort::Normal < Effort::Deep);

    let mut terms = Vec::from_iter((0..16).map(|n| 5 * 3i64.pow(n) - 1));
    terms[7] += 600;
    let Analysis { explanations, disagreement, growth, tried, cut_short, modulus, .. } =
        analyse(&Table::starter(), &rationals(&terms), &options);
    let _: [Option<String>; 2] = [disagreement, growth];
    assert!(!tried.is_empty() && !cut_short && modulus.is_none());

    let best: &Explanation = &explanations[0];
    let _: [&String; 4] = [&best.method, &best.statement, &best.latex, &best.why];
    let _: (&Vec<String>, &Vec<Id>, f64) = (&best.other_forms, &best.uses, best.evidence);
    let _: [&Option<String>; 2] = [&best.gp, &best.python];
    let _ = |Comparison { transform, transformed, entry, entry_terms, .. }| {
        let _: (String, Id, [Vec<BigRational>; 2]) = (transform, entry, [transformed, entry_terms]);
    };
    let _: &Option<Comparison> = &best.comparison;
    assert_eq!((best.origin, best.group), (0, 0));
    assert_eq!(best.next[..1], rationals(&[5 * 3i64.pow(16) - 1]));
    match best.confidence {
        Confidence::Strong | Confidence::Plausible => {}
        Confidence::Weak => panic!("{best:?}"),
    }
    let Correction { index, given, expected, .. } = best.corrections[0].clone();
    assert_eq!((index, vec![given, expected]), (7, rationals(&[11534, 10934])));
    assert_eq!(serde_json::to_value(best).unwrap()["corrections"][0]["index"], 7);
}

#[test]
fn a_formula_is_read_computed_and_printed() {
    let formula: Formula = "a(n) = 2*a(n-1) + 1".parse().unwrap();
    let formula = formula.starting(1, &rationals(&[1]));
    assert_eq!(formula.terms(4), Ok(rationals(&[1, 3, 7, 15])));
    assert!(formula.to_string().contains("2*a(n-1) + 1") && formula.latex().contains("a(n"));
    assert!("a(n) = (".parse::<Formula>().is_err());
}

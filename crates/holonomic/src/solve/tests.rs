//! Planted formulas: each is turned into terms, and must come back as it was written.

use seqmail_formula::{parse, print};

use super::*;

fn rule(statement: &str, origin: i64) -> Definition {
    parse::rule(statement, &|_| None).unwrap().from(origin)
}

fn planted(statement: &str, origin: i64) -> Vec<Q> {
    rule(statement, origin).terms(TERMS_WANTED)
}

#[test]
fn each_kind_of_formula_is_recovered_from_its_terms() {
    let mut missed = Vec::new();
    for statement in [
        "a(n) = 5^n + 3^n",
        "a(n) = (3^n - 1)/2",
        "a(n) = n*2^(n-1) + 7",
        "a(n) = binomial(n+5,5)",
        "a(n) = Fibonacci(2*n+3) - 1",
        "a(n) = (2 + sqrt(3))^n + (2 - sqrt(3))^n",
        "a(n) = floor(n^2/7)",
        "a(n) = 7*n! + 5*n",
        "a(n) = binomial(3*n,n)/(2*n+1)",
        "a(n) = (2*n+1)!!",
        "a(n) = Product_{k=1..n} (3*k+1)",
        "a(n) = n!*Sum_{k=0..n} 1/k!",
        "a(n) = (5*H(n) - H(2*n))*binomial(2*n,n)",
        "G.f.: 1/((1 - x)*(1 - x^2)*(1 - x^5))",
        "G.f.: (1 + x)/((1 - x - x^2)*(1 - 5*x + x^3))",
        "G.f.: 1/sqrt(1 - 8*x + 4*x^2)",
        "G.f.: 2/(1 + sqrt(1 - 4*x))",
        "E.g.f.: exp(3*x + 2*x^2)/(1 - 2*x)",
        "E.g.f.: exp(x/(1 - x))",
    ] {
        let terms = planted(statement, 0);
        let found = forms(&terms, &[0]);
        assert!(
            found.iter().all(|form| form.terms(terms.len()) == terms),
            "{statement}: {found:?}"
        );
        let texts: Vec<String> = found.iter().map(print::statement).collect();
        let note = if statement.contains("H(") { "; H = the harmonic numbers" } else { "" };
        if !texts.contains(&format!("{statement} (offset 0{note})")) {
            missed.push(format!("{statement}: {texts:#?}"));
        }
    }
    assert!(missed.is_empty(), "{}", missed.join("\n"));
}

#[test]
fn whole_residue_classes_are_named() {
    for (formula, named) in [
        ("floor(8*n/3) + (n mod 3) - 1", "Numbers k >= 1 such that k == 2, 6 or 7 (mod 8)"),
        ("floor(5*n/2) + 10", "Numbers k >= 12 such that k == 0 or 2 (mod 5)"),
    ] {
        let terms = planted(&format!("a(n) = {formula}"), 1);
        let classes = classes::rule(&terms).unwrap().from(1);
        assert_eq!(print::statement(&classes), format!("{named} (offset 1)"));
        assert_eq!(classes.terms(terms.len()), terms);
    }
    assert_eq!(classes::rule(&planted("a(n) = 3*n + 1", 0)), None);
}

#[test]
fn a_pattern_that_breaks_late_is_not_solved_as_if_it_held() {
    let terms = rule("a(n) = n + floor(n/100)", 0).terms(4 * TERMS_WANTED);
    let found = forms(&terms, &[0]);
    assert!(found.iter().all(|form| form.terms(terms.len()) == terms), "{found:?}");
}

#[test]
fn growth_falls_back_on_a_guessed_recurrence_and_says_so() {
    let statement = "a(n) = Sum_{j=0..n} Sum_{k=0..n} binomial(j+k,k)";
    let law = crate::growth(&rule(statement, 0), &planted(statement, 0)).unwrap();
    assert!(
        law.sentence.starts_with("Estimated growth: a(n) ~ ")
            && law.sentence.contains("sqrt(Pi*n)"),
        "{law:?}"
    );
}

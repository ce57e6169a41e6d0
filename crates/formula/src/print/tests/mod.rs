//! The printers against the evaluator, the parser, PARI/GP and Python.

mod examples;
mod functions;
mod random;
mod sets;
mod tex;

use examples::read;
use random::Random;
use seqmail_math::{Q, rationals};

use super::program::layout::WIDTH;
use super::{gp, latex, python, statement};
use crate::testing::{assert_programs_give, gp_results, python_results};
use crate::{Citation, Definition, Expr, N, Rule, Triangle, parse};

/// Each definition with all of its first `count` terms.
fn with_terms(
    all: impl IntoIterator<Item = Definition>,
    count: usize,
) -> Vec<(Definition, Vec<Q>)> {
    let each = all.into_iter().map(|definition| {
        let (terms, stop) = definition.run(count, crate::evaluate::STEPS);
        assert_eq!(stop, None, "{}", statement(&definition));
        (definition, terms)
    });
    each.collect()
}

/// `SEQMAIL_SEED` chooses other random formulas.
fn random() -> Random {
    Random::new(std::env::var("SEQMAIL_SEED").map_or(1, |seed| seed.parse().unwrap()))
}

#[test]
fn a_random_formula_reads_back_as_the_same_tree() {
    let mut random = random();
    // Every way to divide by a plain 0 is printed alike.
    let divides_by_zero = |node: &Expr| node.base().is_zero() && node.exponent().has_minus_sign();
    let formulas = (0..1500).flat_map(|_| random.definition(0).expressions());
    for formula in formulas.filter(|formula| !formula.contains(&divides_by_zero)) {
        let text = formula.to_string();
        assert_eq!(parse::expression(&text, &|_| None), Ok(formula), "{text}");
    }
}

#[test]
#[ignore = "needs PARI/GP and Python"]
fn a_random_definition_has_the_same_terms_in_each_language() {
    const TRIED: u32 = 300;
    let mut random = random();
    let each = (0..TRIED).map(|place| random.definition([0, 0, 1, 2][place as usize % 4]));
    let cases: Vec<(Definition, Vec<Q>)> = each
        .map(|definition| (definition.terms(10), definition))
        .filter_map(|(terms, definition)| (terms.len() == 10).then_some((definition, terms)))
        .collect();
    assert!(cases.len() > TRIED as usize / 2, "only {} are defined", cases.len());
    assert_programs_give(&cases);
}

#[test]
#[ignore = "needs PARI/GP and Python"]
fn every_kind_of_rule_has_programs_for_any_number_of_terms() {
    let cases = [0, 1, 2, 25].map(|count| with_terms(examples::all(), count));
    assert_programs_give(&cases.concat());
}

#[test]
#[ignore = "needs PARI/GP and Python"]
fn every_model_has_programs_alone_and_as_a_part() {
    let alone = [0, 1, 16].map(|count| with_terms(examples::models(), count));
    let leaning =
        examples::models().into_iter().map(|model| examples::leaning_on(&model)[0].clone());
    assert_programs_give(&[alone.concat(), with_terms(leaning, 8)].concat());
}

#[test]
#[ignore = "needs PARI/GP and Python"]
fn every_kind_of_rule_can_be_a_part() {
    assert_programs_give(&with_terms(examples::all().iter().flat_map(examples::leaning_on), 10));
}

#[test]
#[ignore = "needs PARI/GP and Python"]
fn a_program_stops_where_its_rule_gives_no_term() {
    let only_at_two = vec![(crate::PrimeClass::Prime(2), 5.into())];
    let stopping = [
        read("a(n) = 1/(n-3)", 0, ""),
        read("a(n) = sqrt(n)", 0, ""),
        read("a(n) = (n/2)!", 0, ""),
        read("a(n) = a(n-3)", 0, "1 2"),
        read("a(n) = a(2*a(n-1))", 1, "1 2"),
        read("a(n) = floor(Pi*10^(100*n))", 0, ""),
        read("G.f. A(x) satisfies A(x)^2 = 4 + x", 0, "1"),
        Rule::Multiplicative { additive: false, cases: only_at_two }.from(1),
        Rule::ContinuedFraction(Expr::ratio(22, 7)).from(0),
        Rule::Complement(read("a(n) = 3 - n", 1, "").into()).from(1),
    ];
    let programs = |printer: fn(&Definition) -> Option<String>| {
        stopping.each_ref().map(|definition| (printer(definition).unwrap(), 8))
    };
    for results in [gp_results(&programs(gp)), python_results(&programs(python))] {
        assert_eq!(results.len(), stopping.len());
        assert!(results.iter().all(|result| result.starts_with("error:")), "{results:#?}");
    }
}

#[test]
fn there_is_no_program_where_a_term_comes_from_no_rule() {
    let cited = Rule::Listed(Some(Citation { name: "A000045".into(), has_offset: true }));
    let entry = cited.from(0).starting(&rationals([0, 1, 1, 2]));
    for definition in [
        Definition::term(0, entry.at(&N, 0) + 1),
        Rule::Triangle(Triangle { formula: None, ..Triangle::of(N) }.into()).from(0),
        Rule::Bisection { parity: 1, value: N }.from(0),
        Rule::Values(Definition::term(1, N).into()).from(0),
        Rule::Listed(None).from(0).starting(&rationals([4, 5])),
    ] {
        assert_eq!((gp(&definition), python(&definition)), (None, None));
        assert!(!latex(&definition).is_empty());
    }
}

#[test]
fn programs_fit_an_email_and_latex_is_balanced() {
    let mut random = random();
    let written = examples::all().into_iter().chain(examples::models());
    for definition in written.chain((0..100).map(|_| random.definition(1))) {
        for program in [gp(&definition).unwrap(), python(&definition).unwrap()] {
            assert!(program.lines().all(|line| line.len() <= WIDTH), "{program}");
        }
        let text = latex(&definition);
        for (open, close) in [("{", "}"), ("(", ")"), (r"\left", r"\right")] {
            assert_eq!(text.matches(open).count(), text.matches(close).count(), "{text}");
        }
        assert!(text.is_ascii() && !text.contains(['$', '*', '#']), "{text}");
    }
}

#[test]
fn a_deeply_nested_formula_is_printed() {
    for (opening, closing) in [("(n - 2)*(1 - ", ")"), ("round(Pi*", ")"), ("2^(n - ", ")")] {
        let formula = format!("a(n) = {}n{}", opening.repeat(18), closing.repeat(18));
        let definition = read(&formula, 0, "");
        for text in [latex(&definition), gp(&definition).unwrap(), python(&definition).unwrap()] {
            assert!(text.len() > formula.len() / 2, "{text}");
        }
    }
}

#[test]
fn the_usual_forms_read_well() {
    let squares = Definition::term(1, N.pow(2));
    let shown = [
        read("a(n) = 3^n + n*(n+1)/2", 0, ""),
        read("a(n) = (1/n)*Sum_{d|n} 2^d*phi(n/d)", 1, ""),
        read("a(n) = floor((1 + sqrt(5))*n/2)", 1, ""),
        read("(n+1)*a(n) = 2*(2*n-1)*a(n-1)", 0, "1"),
        read("G.f.: x/(1 - x - x^2)", 0, ""),
        read("E.g.f. A(x) satisfies A(x) = exp(x*A(x))", 0, "1"),
        read("T(n,k) = k*T(n-1,k) + T(n-1,k-1)", 0, "1"),
        Rule::Complement(squares.into()).from(1),
    ];
    let each = shown.map(|one| {
        [statement(&one), latex(&one), gp(&one).unwrap(), python(&one).unwrap()].join("\n\n")
    });
    insta::assert_snapshot!(each.join("\n\n--------\n\n"));
}

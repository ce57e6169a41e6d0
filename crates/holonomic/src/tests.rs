//! Claims that are proved, refuted and left open, and the traps that make a false proof.

use seqmail_formula::testing::run_gp;
use seqmail_formula::{Claim, Definition, parse, print};
use seqmail_math::rationals;

use crate::algebra::Fraction;
use crate::limits::Obstacle;
use crate::sequence::Known;
use crate::{
    Proof, Statements, Status, check, closed_form, conjectures, prove, recurrence, search,
};

/// Each reads `LEFT = RIGHT`, and may go on with a range and a definition.
const EQUATIONS: [&str; 22] = [
    "Sum_{k=0..n} binomial(n,k)^2*binomial(2*k,n) = Sum_{k=0..n} binomial(n,k)^3",
    "Sum_{k=0..2*n} (-1)^k*binomial(2*n,k)^3 = (-1)^n*(3*n)!/n!^3",
    "Sum_{k=0..n} binomial(n,k)*Fibonacci(k) = Fibonacci(2*n)",
    "Sum_{k=0..n} Catalan(k)*Catalan(n-k) = Catalan(n+1)",
    "Sum_{k=1..n} (-1)^(k-1)*binomial(n,k)/k = H(n)",
    "Sum_{k=1..n} H(k) = (n+1)*H(n) - n",
    "Sum_{k=1..n} H(k,2) = (n+1)*H(n,2) - H(n)",
    "Sum_{k=0..n} binomial(r,k)*binomial(s,n-k) = binomial(r+s,n)",
    "Sum_{k=0..n} binomial(n,k)*x^k*y^(n-k) = (x+y)^n",
    "Sum_{k>=0} binomial(n,3*k) = (2^n + 2*cos(n*Pi/3))/3",
    "Sum_{k=0..floor(n/2)} binomial(n-k,k) = Fibonacci(n+1)",
    "Sum_{i=1..n} Sum_{k=1..i} k*(n-i) = binomial(n+2,4)",
    "Sum_{n=0..n} n^3 = binomial(n+1,2)^2",
    "Sum_{k=0..n} binomial(n,k)*binomial(n+k,k)*Sum_{j=0..k} binomial(k,j)^3 = Sum_{k=0..n} binomial(n,k)^2*binomial(n+k,k)^2",
    "Fibonacci(n) = (phi^n - (1-phi)^n)/sqrt(5)",
    "Sum_{k=0..n} floor(k/2) = floor(n^2/4)",
    "a(n) = 2^n - 1, given a(n) = 2*a(n-1) + 1, a(0) = 0",
    "a(n) = Sum_{k=0..n} binomial(n,k)*binomial(n+k,k), given G.f.: 1/sqrt(1 - 6*x + x^2)",
    "a(n) = a(n-1) + (n-1)*a(n-2) for n >= 2, given E.g.f.: exp(x + x^2/2)",
    "a(n) = binomial(3*n,n)/(2*n+1), given A(x) = 1 + x*A(x)^3, a(0) = 1",
    "a(n) = n!*H(n), given E.g.f.: -log(1-x)/(1-x)",
    "a(n) = 2*a(n-1) + a(n-2) for n >= 2, given E.g.f.: exp(x)*sinh(sqrt(2)*x)/sqrt(2)",
];
const OTHER_TRUTHS: [&str; 4] = [
    "2^n > n^2 for n >= 5",
    "2^n <= n! for n >= 4",
    "n^5 == n (mod 30)",
    "Fibonacci(5*n) == 0 (mod 5)",
];

fn settle(text: &str) -> Proof {
    prove(&Claim::parse(text, &|_| None).unwrap_or_else(|error| panic!("{text}: {error}")))
}

fn definition(text: &str) -> Definition {
    parse::typed(text, &|_| None).unwrap().definition()
}

fn assert_fails_at(text: &str, n: i64) {
    let proof = settle(text);
    assert_eq!(proof.counterexample.as_ref().map(|found| found.n), Some(n), "{text}: {proof:?}");
}

fn assert_open(text: &str, cause: &str) {
    let proof = settle(text);
    assert!(
        proof.status == Status::Open && proof.obstacle.as_ref().unwrap().contains(cause),
        "{text}: {proof:?}"
    );
}

#[test]
fn true_claims_are_proved() {
    for text in EQUATIONS.iter().chain(&OTHER_TRUTHS) {
        let proof = settle(text);
        assert_eq!(proof.status, Status::Proved, "{text}: {proof:?}");
    }
}

#[test]
#[ignore = "needs PARI/GP"]
fn scripts_pass_and_fail_once_a_certificate_is_changed() {
    for text in EQUATIONS.iter().chain(&OTHER_TRUTHS) {
        let script = settle(text).gp.unwrap();
        assert_eq!(run_gp(&script).trim(), "1", "{script}");
        if script.contains("certificate = ") {
            assert_eq!(
                run_gp(&script.replacen("weights = [", "weights = [1 + ", 1)).trim(),
                "0",
                "{script}"
            );
        }
    }
}

#[test]
fn no_spoiled_claim_is_proved() {
    let mut random = fastrand::Rng::with_seed(20);
    for text in EQUATIONS {
        let (near, far) = (random.u32(17..24), random.u32(301..900));
        let spoilers = [
            format!("binomial(n,{near})"),
            format!("[n = {near}]"),
            format!("0^abs(n-{near})"),
            format!("Sum_{{k={near}..n}} 1/k!"),
            format!("binomial(n,{far})"),
            format!("floor(n/{far})"),
            format!("max(n-{far},0)"),
            "[n = 1000000]".into(),
        ];
        for spoiler in random.choose_multiple(spoilers, 3) {
            let spoiled = format!("{spoiler} + {text}");
            assert_ne!(settle(&spoiled).status, Status::Proved, "{spoiled}");
        }
    }
}

#[test]
fn a_root_of_the_leading_coefficient_needs_more_first_values() {
    assert_fails_at("binomial(n,700) = 0", 700);
    assert_fails_at("binomial(n,40)*2^n = 0", 40);
    assert_fails_at("Sum_{k=0..n} binomial(n,k)*binomial(k,30) = 0", 30);
    assert_fails_at("a(n) = 1, given G.f.: 1/(1-x) + x^50*exp(x)", 50);
    assert_open("binomial(n,1000000) = 0", "limit");
}

#[test]
fn a_boundary_that_does_not_vanish_is_kept() {
    // Over the whole row, the first sum would satisfy the recurrence of `4^n`.
    assert_fails_at("a(n) = 4*a(n-1) for n >= 20, given a(n) = Sum_{k=0..n} binomial(2*n,k)", 20);
    assert_eq!(
        settle("Sum_{k=0..n} binomial(2*n,k) = (4^n + binomial(2*n,n))/2").status,
        Status::Proved
    );
    assert_fails_at("Sum_{k=0..25} binomial(n,k) = 2^n", 26);
    assert_fails_at("Sum_{k=0..floor(n/2)+12} binomial(n,k) = 2^n", 25);
}

#[test]
fn a_pole_inside_the_range_is_no_value() {
    assert_open("Sum_{k=0..n} binomial(n,k)/(k-3) = Sum_{k=0..n} binomial(n,k)/(n-k-3)", "n = 3");
    assert_open(
        "Sum_{k=0..n} binomial(n,k)/(k-30) = Sum_{k=0..n} binomial(n,k)/(n-k-30)",
        "n = 30",
    );
    assert_open("(n^2 - 1600)/(n - 40) = n + 40", "n = 40");
}

#[test]
fn a_zero_does_not_cancel_a_pole() {
    let sum = "Sum_{k=0..10} binomial(10,k)*(n-k)!/n!";
    assert_open(
        &format!("{sum} = Sum_{{k=0..10}} binomial(10,k)*(n-10+k)!/n! for n >= 0"),
        "n = 0",
    );
    assert_eq!(settle(&format!("{sum} = Sum_{{k=0..10}} binomial(10,k)*(n-10+k)!/n!")).from, 10);
}

#[test]
fn binomials_with_a_negative_top_follow_the_evaluator() {
    assert_fails_at("binomial(30-n,2) = [n <= 30]*(30-n)*(29-n)/2", 31);
    assert_fails_at("binomial(-1,n-20)^2 = 0", 20);
    let proof = settle("binomial(-n,n) = (-1)^n*binomial(2*n-1,n)");
    assert!(
        proof.status == Status::Proved
            && proof.steps.last().unwrap().to_string().contains("even for m < 0")
    );
}

#[test]
fn the_first_terms_choose_the_branch() {
    let equation = "given A(x)^2 = 1 - 4*x";
    assert_eq!(
        settle(&format!("a(n) = -2*Catalan(n-1) for n >= 1, {equation}, a(0) = 1")).status,
        Status::Proved
    );
    assert_fails_at(&format!("a(n) = -2*Catalan(n-1) for n >= 1, {equation}, a(0) = -1"), 1);
    assert_ne!(
        settle("a(n) = 1, given (A(x) - 1/(1-x))*(A(x) - 1/(1-x) - x^40) = 0, a(0) = 1").status,
        Status::Proved
    );
}

#[test]
fn a_wrong_certificate_is_rejected() {
    let seqmail_formula::Expr::Fold(fold) =
        seqmail_formula::Expr::known("Sum_{k=0..n} binomial(n,k)^2")
    else {
        unreachable!()
    };
    let mut known = Known::default();
    let (sum, mut telescoper) =
        search::telescoper(&mut known, &fold, &[('n', 'n'.into())].into()).unwrap();
    assert!(check::telescoping(&mut known, &sum, &telescoper).is_ok());
    telescoper.coefficients[0] = &telescoper.coefficients[0] * &Fraction::from(2);
    assert_eq!(check::telescoping(&mut known, &sum, &telescoper).err(), Some(Obstacle::Rejected));
}

#[test]
fn a_refutation_gives_both_values_and_any_true_range() {
    let proof = settle("2^n > n^2");
    let found = proof.counterexample.unwrap();
    assert_eq!((found.n, &found.left[..], &found.right[..]), (2, "4", "4"));
    assert!(proof.steps[0].to_string().contains("n >= 5"));
    assert_fails_at("Sum_{k=0..n} binomial(s,k) = (s+1)^n", 2);
    assert_fails_at("Fibonacci(n) = phi^n/sqrt(5)", 0);
    assert_fails_at("n^2 == n (mod 4)", 2);
    assert_fails_at("n^3 < 500*n^2 + 1", 501);
}

#[test]
fn what_is_out_of_reach_says_why() {
    assert_open("sigma(n) >= n + 1 for n >= 2", "sigma(n)");
    assert_open("a(n) = 2*a(n-1)", "no definition");
    assert_open("a(n) = a(10^20), given G.f.: 1/(1-x)", "no value");
    assert_open("floor(n/700) + floor((n+350)/700) = floor(n/350)", "residue classes");
    assert_open("Sum_{k=0..n} binomial(n,k)^3000 = Sum_{k=0..n} binomial(n,n-k)^3000", "limit");
}

#[test]
fn sums_get_closed_forms_and_recurrences() {
    let closed =
        |text| closed_form(&definition(text)).map(|(form, _)| form.explicit().unwrap().to_string());
    assert_eq!(closed("Sum_{k=0..n} binomial(n,k)*(s+5)^k").unwrap(), "(s+6)^n");
    assert_eq!(closed("Sum_{k=0..n} binomial(k+r+4,k)").unwrap(), "binomial(n+r+5,n)");
    assert_eq!(closed("Sum_{k=0..n} binomial(n,k)^2").unwrap(), "binomial(2*n,n)");
    assert_eq!(closed("Sum_{k=0..n} binomial(n,k)^3"), None);
    let derived = recurrence(&definition("Sum_{k=0..n} binomial(n,k)^3")).unwrap();
    assert_eq!(
        print::statement(&derived),
        "n^2*a(n) = (7*n^2 - 7*n + 2)*a(n-1) + 8*(n-1)^2*a(n-2), with a(0) = 1, a(1) = 2"
    );
}

#[test]
fn an_entry_gives_its_conjectures_a_definition_and_a_range() {
    let lines = [
        "Paths of some kind.",
        "G.f.: 1/sqrt(1 - 4*x) + x.",
        "Conjecture: n*a(n) + 2*(1-2*n)*a(n-1) = 0. - _A Contributor_, Jan 01 2020",
    ];
    let terms = rationals([1, 3, 6, 20, 70, 252, 924, 3432, 12870, 48620]);
    let entry = Statements { lines: lines.map(String::from).into(), offset: 0, terms };
    let found = conjectures(&entry, &|_| None);
    assert_eq!((found.len(), found[0].line, found[0].claim.from), (1, 2, Some(3)));
    assert_eq!(prove(&found[0].claim).status, Status::Proved);
}

#[test]
fn a_proof_reads_well() {
    let steps =
        |text| settle(text).steps.iter().map(|step| format!("{step}\n")).collect::<String>();
    insta::assert_snapshot!(
        [EQUATIONS[1], EQUATIONS[5], EQUATIONS[17], OTHER_TRUTHS[0], OTHER_TRUTHS[3]]
            .map(|text| format!("{text}\n\n{}", steps(text)))
            .join("\n\n")
    );
}

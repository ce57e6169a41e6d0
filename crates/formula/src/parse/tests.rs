//! Definitions as people and programs write them.

use super::typed;
use crate::print::statement;

fn read(text: &str) -> String {
    let computed = typed(text, &|_| None)
        .map_err(|error| error.to_string())
        .and_then(|typed| typed.computed(12).map_err(|error| error.to_string()));
    computed.map_or_else(|error| error, |(definition, _)| statement(&definition))
}

#[test]
fn one_sum_in_every_dialect() {
    for text in [
        "a(n) = Sum_{k=0..n} k*binomial(n,k)",
        "sum(k=0,n,k*binomial(n,k))",
        "f(n) := sum(k*C(n,k), k=0..n)",
        "f[n_] := Sum[k Binomial[n, k], {k, 0, n}]",
        "Sum(k*binomial(n, k), (k, 0, n))",
        "sum(k*binomial(n,k), k, 0, n)",
        r"$s_n = \sum_{k=0}^{n} k \binom{n}{k}$",
        r"\sum\limits_{k=0}^n k \cdot {n \choose k}.",
        "a(m) = ∑_{k=0..m} k·C(m,k)",
    ] {
        assert_eq!(read(text), "a(n) = Sum_{k=0..n} k*binomial(n,k) (offset 0)", "{text}");
    }
}

#[test]
fn one_recurrence_with_its_first_terms_in_any_order() {
    for text in [
        "a(n) = a(n-1) + 2*a(n-2), a(1) = 1, a(2) = 1",
        "a(1) = a(2) = 1; a(n) = a(n-1) + 2a(n-2) for n > 2",
        "F(n) = F(n-1) + 2F(n-2) with F(2) = 1 and F(1) = 1",
        "u_{n+2} = u_{n+1} + 2u_n, u_1 = 1, u_2 = 1",
        "a[n] == a[n-1] + 2 a[n-2], a[1] == 1, a[2] == 1",
        "a(n) = a(n-1) + 2*a(n-2), with a(1..2) = 1, 1",
    ] {
        assert_eq!(read(text), "a(n) = a(n-1) + 2*a(n-2), with a(1) = 1, a(2) = 1", "{text}");
    }
}

#[test]
fn a_formula_starts_where_it_is_defined_or_says() {
    for (text, understood) in [
        ("sigma(n) - tau(n)", "a(n) = sigma(n) - tau(n) (offset 1)"),
        ("a(n) = n!/(n*(n-1))", "a(n) = n!/(n*(n-1)) (offset 2)"),
        ("n² + 1 for n >= 3", "a(n) = n^2 + 1 (offset 3)"),
        ("a(n) = 2^n (offset 4)", "a(n) = 2^n (offset 4)"),
        (r"F(t) = \frac{1}{\sqrt{1-4t}}", "G.f.: 1/sqrt(1 - 4*x) (offset 0)"),
        ("E.g.f.: exp(exp(z) - 1)", "E.g.f.: exp(exp(x) - 1) (offset 0)"),
        ("A(x) = 1 + x*A(x)^2", "G.f. A(x) satisfies A(x) = 1 + x*A(x)^2 (offset 0)"),
    ] {
        assert_eq!(read(text), understood);
    }
}

#[test]
fn what_cannot_be_computed_says_why() {
    for (text, cause) in [
        ("a(n) = 9^9^9^9", "limit of 12,000 digits"),
        ("a(n) = Sum_{k=0..10^12} n*k", "limit of 12 million steps"),
        ("a(n) = Sum_{i=0..10^5} Sum_{k=0..10^5} gcd(i,k+n)", "limit of 12 million steps"),
        ("a(n) = a(2*n) + 1, a(1) = 1", "a(2): it needs a term that is not known"),
        ("a(n) = a(n+1) + 1", "needs its first terms"),
        ("a(n) = n/0", "a(0): it divides by zero"),
        ("a(n) = 1/(n - 8)", "a(8): it divides by zero"),
        ("a(n) = (10^9 + n)!", "too large"),
        ("a(n) = n*y", "letter, y,"),
        ("a(n) = frob(n)", "“frob”"),
        ("a(n) = n; a(n) = 2*n", "several formulas"),
        ("a(n) = a(n-1), a(0) = 1, a(2) = 1", "none left out"),
        (&format!("a(n) = {}n{}", "(".repeat(400), ")".repeat(400)), "nested more than 40"),
        (&format!("a(n) = n{}", " + n".repeat(5000)), "longer than 2000"),
    ] {
        let error = read(text);
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn lines_of_the_oeis_and_other_definitions_give_their_terms() {
    for (text, terms) in [
        ("a(n) = 2^n - 1. - _A Contributor_, Jan 03 2020", "0 1 3 7 15"),
        ("Conjecture: a(n) = n^2 for n > 1. [From A. Contributor, Jan 03 2020]", "4 9 16 25 36"),
        ("a(n) = hypergeom([-n, -n], [1], 3)", "1 4 22 136 886"),
        ("a(n+1) = 3a(n) + b(n), b(n+1) = a(n) + 3b(n), a(0) = 4, b(0) = 1", "4 13 46 172 664"),
        ("T(n) = 3T(floor(n/2)) + 2n, T(1) = 1", "1 7 9 29 31"),
        ("a(n) = (2n)!/n!(n+1)!", "1 1 2 5 14"),
        ("Sum(binomial(n,4*k), (k,0,oo))", "1 1 1 1 2"),
        ("a(n) = Sum_{0<=k<n} kF(k)", "0 0 1 3 9"),
        ("G.f.: 1/G(0), where G(k) = 1 - x*(k+1)/G(k+1); (continued fraction).", "1 1 3 15 105"),
        ("E.g.f.: exp(x)*sinh(sqrt(2)*x)/sqrt(2)", "0 1 2 5 12"),
        ("E.g.f.: BesselI(0,2*x)", "1 0 2 0 6"),
        ("a(n) = f(n) + f(n+1), where f(m) = m^2", "1 5 13 25 41"),
        ("a(n) = n/2 if n is even, 3*n + 1 otherwise", "0 4 1 10 2"),
    ] {
        let typed = typed(text, &|_| None).unwrap_or_else(|error| panic!("{text}: {error}"));
        let computed: Vec<String> =
            typed.definition().terms(5).iter().map(ToString::to_string).collect();
        assert_eq!(computed.join(" "), terms, "{text}");
    }
}

#[test]
fn a_continued_fraction_that_does_not_settle_gives_no_terms() {
    assert!(read("G.f.: G(0), where G(k) = 1 + x + 1/G(k+1)").contains("not a power series"));
}

#[test]
fn a_block_shares_its_author_and_its_doubt() {
    let block = [
        "Conjectures from _A Contributor_, Jan 01 2020: (Start)",
        "a(n) = n for n > 2.",
        "(End)",
        "a(n) = n.",
    ];
    let read = super::lines(&block);
    assert_eq!(
        (read[1].author, read[1].from, read[1].is_conjectured),
        (Some("A Contributor"), Some(3), true)
    );
    assert_eq!(
        (read[3].formula, read[3].author, read[3].is_conjectured),
        ("a(n) = n", None, false)
    );
}

#[test]
fn claims_are_read_with_their_range_and_definition() {
    for (text, understood) in [
        ("n!=n*(n-1)! for n > 0", "n! = n*(n-1)! for n >= 1"),
        ("m^3 ≡ m mod 6", "n^3 == n (mod 6)"),
        ("f(n) <= 2^n, given f(n) = n + 1", "a(n) <= 2^n, given a(n) = n + 1 (offset 0)"),
    ] {
        assert_eq!(crate::Claim::parse(text, &|_| None).unwrap().to_string(), understood);
    }
    let text = "2^n = (n + ) for n >= 1";
    assert_eq!(
        crate::Claim::position(text, &crate::Claim::parse(text, &|_| None).unwrap_err()),
        11
    );
}

#[test]
fn a_real_is_rounded_rightly_or_not_at_all() {
    let terms = |text: &str, count| typed(text, &|_| None).unwrap().computed(count).unwrap().1;
    let digits = terms("a(n) = floor(log(10^(5*n)-1)/log(10)) for n >= 1", 400);
    assert!(
        digits.len() > 100
            && digits.iter().zip(1..).all(|(term, n)| *term == seqmail_math::whole(5 * n - 1))
    );
    let zeros = terms("a(n) = floor(tanh(10*n))", 400);
    assert!(zeros.len() > 50 && zeros.iter().all(|term| *term == seqmail_math::whole(0)));
    let rounded = terms("a(n) = floor((2+sqrt(3))^(3*n)) + 1 for n >= 1", 100);
    assert_eq!(rounded, terms("a(n) = 52*a(n-1) - a(n-2), a(1) = 52, a(2) = 2702", 100));
    assert!(
        read("a(n) = Sum_{k=1..10^6} floor((k+n)^(1/60))").contains("limit of 12 million steps")
    );
}

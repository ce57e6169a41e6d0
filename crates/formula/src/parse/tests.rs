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

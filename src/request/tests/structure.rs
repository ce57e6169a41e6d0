//! Moduli, rows, polynomials, scattered values and formulas.

use super::*;

/// Each must read the same after a command in a letter, and as a query.
#[track_caller]
fn check_commanded(cases: &[(&str, &str)]) {
    check(cases.iter().copied(), |text| {
        from_body(&format!("Hello,\n\nlookup {text}\n\nThanks,\nAnn\n"))
    });
    let one_line = cases.iter().copied().filter(|case| !case.0.contains('\n'));
    check(one_line, |text| vec![parse_query(text, &Limits::default())]);
}

#[test]
fn a_modulus_is_read_however_it_is_written() {
    let forms = [
        "1 2 5 14 mod 1000000007",
        "1, 2, 5, 14 (mod 10^9+7)",
        "1, 2, 5, 14, ... modulo 1e9 + 7",
        "mod 1,000,000,007: 1 2 5 14",
        r"$1, 2, 5, 14 \pmod{10^{9}+7}$",
        "[1, 2, 5, 14] mod (10**9 + 7)",
        "1 2 5 1000000021\nmod 1000000007",
    ];
    check_commanded(&Vec::from_iter(all(&forms, "1 2 5 14 mod 1000000007")));
    check_commanded(&[
        ("1 -1 2 3 mod 10 offset 1", "1 9 2 3 @1 mod 10"),
        ("1 2 5 14 mod 1", "!the modulus must be"),
        ("1 2 5 14 mod p", "!the modulus must be"),
        ("1 2 5 14 mod 2^64", "!the modulus must be"),
        ("1 1/2 5 14 mod 7", "!residues must be"),
    ]);
    check(
        [
            ("My answers are 1, 2, 5, 14, 42, all mod 11. What are they?", "1 2 5 3 9 mod 11"),
            ("I get 1, 2, 5, 14, 42. I have not yet had a look at them mod 2.", "1 2 5 14 42"),
        ],
        from_body,
    );
}

#[test]
fn rows_are_kept() {
    check_commanded(&[
        ("[[1,1,1],[1,2,3],[1,3,6]]", "1 1 1 1 2 3 1 3 6 rows [3, 3, 3]"),
        ("[1 1 1; 1 2 3; 1 3 6]", "1 1 1 1 2 3 1 3 6 rows [3, 3, 3]"),
        ("[[1 1 1]\n [1 2 3]\n [1 3 6]]", "1 1 1 1 2 3 1 3 6 rows [3, 3, 3]"),
        ("this matrix:\n1 1 1\n1 2 3\n1 3 6", "1 1 1 1 2 3 1 3 6 rows [3, 3, 3]"),
        ("{{1}, {2, 5}, {14, 42, 132}}", "1 2 5 14 42 132 rows [1, 2, 3]"),
        ("1; 1 1; 1 6 1", "1 1 1 1 6 1 rows [1, 2, 3]"),
        ("{{5, 1}, {2, 7}, {3, 4}, {4, 9}}", "5 1 2 7 3 4 4 9 rows [2, 2, 2, 2]"),
        ("[[1], [2], [5], [14]]", "1 2 5 14"),
        ("1; 2; 5; 14", "1 2 5 14"),
    ]);
}

#[test]
fn values_at_rising_indices_leave_gaps() {
    let forms = [
        "f(2) = 5, f(6) = 41, f(9) = 89",
        "{{2,5},{6,41},{9,89}}",
        "[(2,5),(6,41),(9,89)]",
        "{2: 5, 6: 41, 9: 89}",
    ];
    check_commanded(&Vec::from_iter(all(&forms, "5 _ _ _ 41 _ _ 89 @2")));
    check_commanded(&[(
        "f(10) = 4, f(100) = 25, f(100000) = 9592",
        "!span more than the limit of 2000",
    )]);
}

#[test]
fn polynomials_are_rows_of_coefficients() {
    let forms = [
        "1, 1 + 2*t, 1 + 4*t + 4*t^2",
        "{1, 2t + 1, (1 + 2t)^2}",
        "[1, 2*t + 1, 4*t**2 + 4*t + 1]",
        "1, 1+2t,\n1+4t+4t², ...",
    ];
    check_commanded(&Vec::from_iter(all(&forms, "1 1 2 1 4 4 rows [1, 2, 3] in t")));
    check_commanded(&[("1, x + y, x^2 + y^2", "!")]);
}

#[test]
fn series_may_have_factorials_and_fractions() {
    let forms = [
        r"1 + \frac{x}{2} + \frac{x^{2}}{6} + \frac{x^3}{4!} + O(x^{4})",
        "1 + x/2! + x^2/3! + x^3/4! + ...",
    ];
    check_commanded(&Vec::from_iter(all(&forms, "1 1/2 1/6 1/24 @0 in x")));
}

#[test]
fn a_b_file_is_asked_for_after_the_terms() {
    check_commanded(&[
        ("1 2 5 14 terms 1000", "analyse 1 2 5 14 terms 1000"),
        ("a(n) = n^2 terms 50", "formula a(n) = n^2 terms 50"),
        ("terms 1 2 5 14", "1 2 5 14"),
        ("1 2 5 14 terms 100000", "!from 1 to 10000 terms"),
    ]);
}

#[test]
fn a_formula_is_told_from_terms() {
    check_commanded(&[
        ("a(n) = Sum_{k=0..n} k*binomial(n,k)", "formula a(n) = Sum_{k=0..n} k*binomial(n,k)"),
        ("sigma(n) - tau(n) - phi(n)", "formula sigma(n) - tau(n) - phi(n)"),
        ("G.f.: 1/(1-x-x^2)", "formula G.f.: 1/(1-x-x^2)"),
        ("a(n) = A000045(n)^2", "formula a(n) = A000045(n)^2"),
        ("a(n) = a(n-1) +\nn\na(0) = 1", "formula a(n) = a(n-1) + n; a(0) = 1"),
        ("a(n) = 1, 2, 5, 14, ...", "1 2 5 14"),
        ("a(n) = frob(n) + 1, a(0) = 1", "!“frob”"),
        ("G.f.: 1/(1-x", "!never closed"),
        ("9^9^9^9", "!is a power"),
    ]);
    check(
        [
            ("a(n) = n^2 + 1", "formula a(n) = n^2 + 1"),
            ("I have 2, 5, 10, 17, and guess\na(n) = n^2 + 1", "2 5 10 17 guess a(n) = n^2 + 1"),
            ("analyse a(n) = n/\nlookup 1 2 5", "!ends too soon | 1 2 5"),
        ],
        from_body,
    );
}

//! Sets and constants, in words.

use super::statement;
use crate::{Expr, K, Rule};

#[test]
fn a_set_is_named_as_an_entry_would_be() {
    #[rustfmt::skip]
    let examples = [
        ("k mod 2 = 1 and tau(k) = 6 and tau(k+2) = 6", "Odd numbers k >= 1 such that k and k + 2 each have exactly 6 divisors"),
        ("issquare(k) and gpf(k) < 10", "Squares k >= 1 such that gpf(k) < 10"),
        ("ispalindrome(k,10) and isprime(k)", "Primes p such that p is a palindrome"),
        ("ispalindrome(k,3) and ispalindrome(k^2,3)", "Numbers k >= 1 such that k and k^2 are palindromes in base 3"),
        ("isprime(k) and among(k mod 8, 1, 3)", "Primes p such that p == 1 or 3 (mod 8)"),
        ("digitcount(k,5,3) = 1 and digitcount(k,5,4) = 0", "Numbers k >= 1 such that k has exactly 1 digit equal to 3 in base 5 and has no digit equal to 4 in base 5"),
        ("issquarefree(k) and bigomega(k) = 2 and k mod 7 != 0", "Squarefree semiprimes k >= 1 such that 7 does not divide k"),
        ("usesonly(k^3,10,7210)", "Numbers k >= 1 such that k^3 has only the digits 0, 1, 2 and 7"),
        ("isprime(k) and ((k+1) mod 2 = 0 and isprime((k+37)/2))", "Primes p such that (p+37)/2 is prime"),
        ("isprime(k) and represents(k,22)", "Primes of the form x^2 + 22*y^2"),
        ("isprime(k) and isplusform(k,3,-1,5)", "Primes of the form 3*x^2 - x*y + 5*y^2 with x, y >= 0"),
        ("(k-6) mod 2 = 0 and isprime(k/2 - 3) and ispower(k,4)", "Fourth powers k >= 1 such that k/2 - 3 is prime"),
        ("isprime(k) and nextprime(k+1) = k + 2 and k mod 5 = 1 and nextprime(k+3) = k + 6", "Primes p such that p, p + 2 and p + 6 are consecutive primes, and p == 1 (mod 5)"),
        ("among(k mod 7, 1, 2, 4, 5, 6)", "Numbers k >= 1 such that k is not congruent to 0 or 3 (mod 7)"),
        ("digitrises(k,8) = 0", "Numbers k >= 1 such that k has digits in nonincreasing order in base 8"),
        // At k = 1 the congruence holds, and the equation does not.
        ("2^(k-1) mod k = 1", "Numbers k >= 1 such that 2^(k-1) mod k = 1"),
    ];
    for (condition, words) in examples {
        let said = statement(&Rule::set(1, Expr::known(condition), K).from(1));
        assert_eq!(said.split(" (offset").next(), Some(words));
    }
}

#[test]
fn a_constant_shows_where_its_terms_stand() {
    for (value, point, words) in [
        ("Pi^3", 2, "Decimal digits of Pi^3 = 31.0062... (offset 1)"),
        ("1/839", -2, "Decimal digits of 1/839 = 0.00119189... (offset 1)"),
        ("1/839", 0, "Decimal digits of 1/839 = 0.00119189... (offset 1)"),
        ("Pi", 0, "Decimal digits of Pi: a(n) = floor(Pi*10^n) mod 10 (offset 1)"),
    ] {
        assert_eq!(
            statement(&Rule::Digits { base: 10, point, value: Expr::known(value) }.from(1)),
            words
        );
    }
}

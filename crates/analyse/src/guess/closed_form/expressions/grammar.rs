//! The expressions in `n` that closed forms are made of, weighted by how often people write them.
//! Sums, multiples and most products are not here: the searches solve for those.

use crate::library::enumerate::Kind::{self, Integers, Within};

static FROM_ONE: Kind = Integers(1..=12);
static FROM_TWO: Kind = Integers(2..=13);

static SHIFT: Kind = Within(8.0, &[(3, "u", &[&FROM_ONE]), (2, "-u", &[&FROM_ONE])]);
static BASE: Kind = Within(9.0, &[(92, "u", &[&FROM_TWO]), (8, "-u", &[&FROM_TWO])]);
static LINEAR: Kind = Within(14.0, &[
    (52, "n", &[]), (22, "n + u", &[&SHIFT]), (13, "u*n", &[&FROM_TWO]), (13, "u*n + v", &[&FROM_TWO, &SHIFT]),
]);
static POLYNOMIAL: Kind = Within(12.0, &[
    (50, "u", &[&LINEAR]), (28, "n^u", &[&FROM_TWO]), (5, "n^u + v", &[&FROM_TWO, &SHIFT]), (3, "u^v", &[&LINEAR, &FROM_TWO]),
    (4, "n*u", &[&LINEAR]), (2, "n*(n+1)/2", &[]), (2, "n*(n-1)/2", &[]), (1, "n*(n-1)*(n-2)", &[]),
    (1, "n*(n+1)*(n+2)", &[]), (1, "n*(n-1)*(n-2)*(n-3)", &[]), (1, "n^2 + n + 1", &[]), (1, "n^2 - n + 1", &[]),
    (1, "u*n^2", &[&FROM_TWO]),
]);
static STAIRS: Kind = Within(11.0, &[
    (40, "floor(n/u)", &[&FROM_TWO]), (14, "ceiling(n/u)", &[&FROM_TWO]), (16, "floor(u/v)", &[&POLYNOMIAL, &FROM_TWO]),
    (16, "n mod u", &[&FROM_TWO]), (4, "u mod v", &[&LINEAR, &FROM_TWO]), (2, "round(n/u)", &[&FROM_TWO]),
    (5, "floor(n^(1/u))", &[&FROM_TWO]), (2, "ceiling(sqrt(n))", &[]), (1, "round(sqrt(n))", &[]),
    (3, "floor(n*sqrt(u))", &[&FROM_TWO]), (1, "floor(n/sqrt(u))", &[&FROM_TWO]), (1, "floor(n^(3/2))", &[]),
]);
static EXPONENTIAL: Kind = Within(13.0, &[
    (66, "u^n", &[&BASE]), (14, "(-1)^n", &[]), (12, "u^v", &[&BASE, &POLYNOMIAL]), (8, "u^v", &[&BASE, &STAIRS]),
]);
static ARGUMENT: Kind = Within(14.5, &[
    (78, "u", &[&LINEAR]), (10, "u", &[&POLYNOMIAL]), (5, "u", &[&STAIRS]), (2, "u", &[&EXPONENTIAL]),
    (3, "u^n + v", &[&FROM_TWO, &SHIFT]), (1, "n!", &[]), (1, "n^n", &[]),
]);
static ARITHMETIC: Kind = Within(16.0, &[
    (36, "prime(u)", &[&ARGUMENT]), (20, "sigma(u)", &[&ARGUMENT]), (20, "phi(u)", &[&ARGUMENT]),
    (11, "tau(u)", &[&ARGUMENT]), (5, "primepi(u)", &[&ARGUMENT]), (3, "omega(u)", &[&ARGUMENT]),
    (2, "bigomega(u)", &[&ARGUMENT]), (3, "mu(u)", &[&ARGUMENT]),
]);
static COUNTING: Kind = Within(16.0, &[
    (26, "u!", &[&ARGUMENT]), (22, "Fibonacci(u)", &[&ARGUMENT]), (5, "Lucas(u)", &[&ARGUMENT]),
    (4, "Catalan(u)", &[&ARGUMENT]), (3, "Bell(u)", &[&ARGUMENT]), (3, "u!!", &[&LINEAR]), (5, "binomial(2*n,n)", &[]),
    (12, "binomial(u,v)", &[&ARGUMENT, &ARGUMENT]), (4, "binomial(u,v)", &[&LINEAR, &FROM_TWO]),
    (2, "binomial(n,floor(n/2))", &[]), (1, "binomial(n,floor((n+u)/2))", &[&SHIFT]),
    (1, "Stirling2(u,v)", &[&LINEAR, &FROM_TWO]), (1, "Stirling2(u,v)", &[&LINEAR, &LINEAR]),
    (1, "Stirling1(u,v)", &[&LINEAR, &LINEAR]), (1, "n!*H(u)", &[&LINEAR]),
]);
static SELF_POWER: Kind = Within(16.0, &[
    (70, "u^v", &[&LINEAR, &LINEAR]), (15, "u^n", &[&ARGUMENT]), (15, "u^v", &[&ARGUMENT, &ARGUMENT]),
]);
static TREE_EXPONENT: Kind = Within(7.0, &[
    (8, "n + u", &[&Integers(0..=4)]), (6, "n - u", &[&Integers(1..=4)]), (2, "2*n + u", &[&Integers(0..=4)]),
    (1, "2*n - u", &[&Integers(1..=2)]),
]);
/// As in counts of labelled trees.
static TREES: Kind = Within(16.0, &[(1, "(u*n + v)^w", &[&Integers(1..=6), &Integers(0..=9), &TREE_EXPONENT])]);
static ATOM: Kind = Within(19.0, &[
    (22, "u", &[&POLYNOMIAL]), (18, "u", &[&EXPONENTIAL]), (26, "u", &[&ARITHMETIC]), (19, "u", &[&COUNTING]),
    (8, "u", &[&SELF_POWER]), (7, "u", &[&STAIRS]),
]);
static OPERAND: Kind = Within(15.0, &[
    (72, "u", &[&ATOM]), (14, "u + v", &[&ATOM, &SHIFT]), (3, "u + n", &[&ATOM]), (2, "u - n", &[&ATOM]),
    (2, "u*n", &[&ATOM]), (2, "u^v", &[&ATOM, &FROM_TWO]), (2, "u*v", &[&ATOM, &FROM_TWO]), (2, "u^n", &[&ATOM]),
    (2, "u + v", &[&ATOM, &ATOM]), (1, "u*v", &[&ATOM, &ATOM]), (1, "u - v", &[&ATOM, &ATOM]), (1, "n - u", &[&ATOM]), (1, "prime(n) + prime(n+1)", &[]),
    (1, "prime(n+1) - prime(n)", &[]),
]);
static NESTED: Kind = Within(16.0, &[
    (26, "prime(u)", &[&OPERAND]), (20, "sigma(u)", &[&OPERAND]), (20, "phi(u)", &[&OPERAND]), (12, "tau(u)", &[&OPERAND]),
    (6, "primepi(u)", &[&OPERAND]), (4, "omega(u)", &[&OPERAND]), (3, "bigomega(u)", &[&OPERAND]), (2, "mu(u)", &[&OPERAND]),
    (4, "Fibonacci(u)", &[&OPERAND]), (3, "u!", &[&OPERAND]),
]);
static DEEPER: Kind = Within(14.0, &[
    (3, "prime(u)", &[&NESTED]), (3, "sigma(u)", &[&NESTED]), (3, "phi(u)", &[&NESTED]), (2, "tau(u)", &[&NESTED]),
    (1, "primepi(u)", &[&NESTED]), (1, "gcd(n,u)", &[&NESTED]), (1, "u mod n", &[&NESTED]),
]);
/// Expressions whose values are rational.
pub static TERM: Kind = Within(20.7, &[
    (400, "u", &[&ATOM]), (1, "1", &[]), (30, "u", &[&TREES]), (70, "u^v", &[&ATOM, &FROM_TWO]), (70, "u*v", &[&ATOM, &ATOM]), (20, "u/v", &[&ATOM, &ATOM]),
    (50, "u*v", &[&LINEAR, &ATOM]), (20, "u^v", &[&OPERAND, &FROM_TWO]), (20, "u^v", &[&OPERAND, &ATOM]),
    (15, "u^v", &[&BASE, &OPERAND]), (70, "u", &[&NESTED]), (15, "u", &[&DEEPER]), (25, "u mod n", &[&OPERAND]), (3, "u^v mod v", &[&FROM_TWO, &LINEAR]),
    (3, "(u^n - 1)/(u - 1) mod n", &[&FROM_TWO]),
    (50, "u mod v", &[&OPERAND, &OPERAND]), (40, "gcd(u,v)", &[&OPERAND, &OPERAND]), (10, "gcd(n,u)", &[&OPERAND]),
    (12, "lcm(u,v)", &[&OPERAND, &OPERAND]), (5, "gcd(u,v)", &[&ATOM, &Integers(2..=30)]), (3, "lcm(n,u)", &[&Integers(2..=30)]),
    (35, "floor(u/v)", &[&OPERAND, &OPERAND]), (8, "ceiling(u/v)", &[&ATOM, &ATOM]), (15, "binomial(u,v)", &[&ATOM, &ATOM]),
    (5, "binomial(u,v)", &[&ATOM, &FROM_TWO]), (8, "u/gcd(u,v)", &[&ATOM, &ATOM]), (8, "floor(u/v)", &[&ATOM, &FROM_TWO]),
    (5, "u mod v", &[&ATOM, &FROM_TWO]), (5, "floor(sqrt(u))", &[&OPERAND]), (2, "ceiling(sqrt(u))", &[&OPERAND]),
    (2, "max(u,v)", &[&ATOM, &ATOM]), (2, "min(u,v)", &[&ATOM, &ATOM]), (3, "abs(u - v)", &[&ATOM, &ATOM]),
    (4, "u*v", &[&STAIRS, &STAIRS]), (2, "floor(n/u)*(n mod u)", &[&FROM_TWO]), (2, "gcd(u,sigma(u))", &[&ARGUMENT]),
    (2, "gcd(u,phi(u))", &[&ARGUMENT]), (4, "prime(u) + prime(u+1)", &[&ARGUMENT]), (3, "prime(u+1) - prime(u)", &[&ARGUMENT]),
]);

static FRACTION: Kind = Within(15.0, &[(1, "u/v", &[&Integers(1..=24), &Integers(2..=25)])]);
static IRRATIONAL: Kind = Within(12.0, &[
    (40, "sqrt(u)", &[&FROM_TWO]), (14, "Pi", &[]), (14, "exp(1)", &[]), (10, "(1 + sqrt(5))/2", &[]),
    (10, "u + sqrt(v)", &[&FROM_ONE, &FROM_TWO]), (5, "log(u)", &[&FROM_TWO]), (3, "sqrt(u) + sqrt(v)", &[&FROM_TWO, &FROM_TWO]),
    (3, "u^(1/3)", &[&FROM_TWO]), (2, "(u + sqrt(v))/2", &[&FROM_ONE, &FROM_TWO]),
]);
/// Constants that a rounded expression may be multiplied by, beside the fractions.
pub static CONSTANT: Kind = Within(18.0, &[
    (40, "u", &[&IRRATIONAL]), (15, "1/u", &[&IRRATIONAL]), (15, "exp(u)", &[&FRACTION]), (10, "u*v", &[&IRRATIONAL, &FROM_TWO]),
    (10, "u/v", &[&IRRATIONAL, &FROM_TWO]), (5, "u^v", &[&IRRATIONAL, &FROM_TWO]), (5, "u + v", &[&IRRATIONAL, &SHIFT]),
    (4, "sqrt(u) - sqrt(v)", &[&FROM_TWO, &FROM_TWO]),
]);
static SMOOTH: Kind = Within(16.0, &[
    (16, "log(n)", &[]), (10, "log(u)", &[&ATOM]), (10, "sqrt(n)", &[]), (10, "sqrt(u)", &[&OPERAND]), (12, "n^u", &[&FRACTION]),
    (14, "u^n", &[&IRRATIONAL]), (14, "(u/v)^n", &[&Integers(3..=13), &FROM_TWO]), (2, "u^(n/v)", &[&IRRATIONAL, &FROM_TWO]), (4, "u^(n/v)", &[&FROM_TWO, &FROM_TWO]),
    (2, "u^v", &[&ATOM, &FRACTION]), (2, "u^(1/n)", &[&ATOM]), (2, "(u*n + 1/n)^n", &[&FROM_ONE]), (2, "H(n)", &[]), (3, "exp(n)", &[]),
    (1, "n^u", &[&IRRATIONAL]), (2, "log(n)^u", &[&FROM_TWO]), (1, "exp(sqrt(n))", &[]), (1, "(1 + 1/n)^n", &[]),
]);
/// Expressions that are rounded, once multiplied by a constant.
pub static ROUNDED: Kind = Within(19.0, &[
    (34, "u", &[&OPERAND]), (8, "1/u", &[&ATOM]), (10, "u/v", &[&ATOM, &ATOM]), (8, "u/v", &[&ATOM, &LINEAR]),
    (26, "u", &[&SMOOTH]),
    (11, "u*v", &[&ATOM, &SMOOTH]), (5, "u/v", &[&ATOM, &SMOOTH]), (2, "u/v", &[&SMOOTH, &ATOM]),
    (3, "u*v", &[&SMOOTH, &SMOOTH]), (2, "u + v", &[&SMOOTH, &SMOOTH]), (2, "u - v", &[&SMOOTH, &SMOOTH]), (2, "u + v", &[&ATOM, &SMOOTH]), (2, "u - v", &[&ATOM, &SMOOTH]),
]);

//! The factors that summands and the entries of triangles are made of, weighted by how often
//! people write them.

use crate::library::enumerate::Kind::{self, Integers, Within};

static FROM_ZERO: Kind = Integers(0..=6);
static FROM_ONE: Kind = Integers(1..=9);
static FROM_TWO: Kind = Integers(2..=10);

static SHIFT: Kind = Within(9.0, &[(55, "0", &[]), (31, "u", &[&FROM_ONE]), (14, "-u", &[&FROM_ONE])]);
static TIMES_N: Kind = Within(9.0, &[(48, "n", &[]), (16, "0", &[]), (36, "u*n", &[&FROM_TWO])]);
static TIMES_K: Kind = Within(9.0, &[
    (32, "0", &[]), (18, "k", &[]), (13, "-k", &[]), (22, "u*k", &[&FROM_TWO]), (15, "-u*k", &[&FROM_TWO]),
]);
static LINEAR: Kind = Within(16.0, &[(1, "u + v + w", &[&TIMES_N, &TIMES_K, &SHIFT])]);
/// What is left of `n` when `k` parts are taken.
static REST: Kind = Within(9.0, &[(65, "n - k", &[]), (35, "n - u*k", &[&FROM_TWO])]);
static INDEX: Kind = Within(11.0, &[
    (45, "k", &[]), (22, "u", &[&REST]), (10, "k + u", &[&FROM_ONE]), (3, "k - 1", &[]), (4, "2*k", &[]),
    (4, "2*k + 1", &[]), (3, "n + k", &[]), (3, "n - k + 1", &[]), (2, "u*k + v", &[&FROM_TWO, &SHIFT]),
    (4, "u", &[&LINEAR]),
]);
static BASE: Kind = Within(9.0, &[(78, "u", &[&FROM_TWO]), (22, "-u", &[&FROM_TWO])]);

static BOTTOM: Kind = Within(13.0, &[
    (36, "k", &[]), (36, "u", &[&REST]), (6, "u*k", &[&FROM_TWO]), (3, "k + u", &[&FROM_ONE]), (2, "k - 1", &[]),
    (2, "n", &[]), (4, "u*k + v", &[&FROM_TWO, &FROM_ONE]), (2, "n - k - 1", &[]),
    (2, "u", &[&LINEAR]), (1, "floor(k/2)", &[]), (1, "floor(u/2)", &[&INDEX]),
]);
static CURVED: Kind = Within(10.0, &[
    (4, "n^2", &[]), (4, "n*k", &[]), (2, "k^2", &[]), (3, "2^k", &[]), (2, "2^n", &[]), (1, "3^k", &[]),
    (2, "k*(n-k)", &[]), (3, "n^2 + u + v", &[&TIMES_K, &SHIFT]), (3, "n*k + u", &[&LINEAR]),
    (3, "floor(u/v)", &[&INDEX, &FROM_TWO]), (2, "floor(n/2)", &[]), (1, "floor((n+1)/2)", &[]), (1, "prime(n)", &[]),
]);
static IN_K: Kind = Within(9.0, &[(1, "u*k + v", &[&Integers(1..=4), &FROM_ZERO])]);
static SCALED_REST: Kind = Within(11.0, &[
    (5, "u*(n - v*k) + w", &[&Integers(2..=4), &Integers(1..=4), &Integers(0..=3)]),
    (1, "u*n - v*k", &[&Integers(2..=4), &Integers(3..=12)]),
]);
static PLAIN_BINOMIAL: Kind = Within(19.0, &[
    (18, "binomial(n,k)", &[]), (3, "binomial(2*k,k)", &[]), (3, "binomial(n+k,k)", &[]),
    (24, "binomial(u,v)", &[&LINEAR, &BOTTOM]), (2, "binomial(k,u)", &[&REST]), (2, "binomial(u,k)", &[&REST]),
]);
static STIRLING: Kind = Within(12.0, &[
    (38, "Stirling2(n,k)", &[]), (20, "Stirling1(n,k)", &[]), (12, "abs(Stirling1(n,k))", &[]),
    (4, "Stirling2(u,k)", &[&REST]), (3, "abs(Stirling1(u,k))", &[&REST]), (2, "Stirling1(u,k)", &[&REST]),
    (11, "Stirling2(u,v)", &[&LINEAR, &BOTTOM]), (5, "Stirling1(u,v)", &[&LINEAR, &BOTTOM]),
    (5, "abs(Stirling1(u,v))", &[&LINEAR, &BOTTOM]),
]);
/// Binomial coefficients and their kin.
pub static BINOMIAL: Kind = Within(18.5, &[
    (14, "binomial(n,k)", &[]), (3, "binomial(2*k,k)", &[]), (2, "binomial(n+k,k)", &[]),
    (52, "binomial(u,v)", &[&LINEAR, &BOTTOM]), (3, "binomial(u,v)", &[&CURVED, &BOTTOM]),
    (1, "binomial(u,v)", &[&CURVED, &CURVED]), (1, "binomial(n,u)", &[&CURVED]),
    (3, "binomial(u,v)", &[&IN_K, &SCALED_REST]), (2, "binomial(u*n+v,u*k+w)", &[&FROM_TWO, &FROM_ZERO, &FROM_ZERO]),
    (8, "u^2", &[&PLAIN_BINOMIAL]), (3, "u^v", &[&PLAIN_BINOMIAL, &Integers(3..=10)]),
    (1, "u^n", &[&PLAIN_BINOMIAL]), (1, "u^k", &[&PLAIN_BINOMIAL]), (5, "binomial(u,v)/u", &[&LINEAR, &BOTTOM]),
    (7, "u", &[&STIRLING]), (1, "u mod v", &[&PLAIN_BINOMIAL, &FROM_TWO]), (1, "1/u", &[&PLAIN_BINOMIAL]),
    (1, "(binomial(n,k) - binomial(n,k-1))^u", &[&FROM_ONE]),
    (1, "binomial(u*k,k)/((u-1)*k + 1)", &[&Integers(3..=8)]),
]);

static GEOMETRIC: Kind = Within(14.0, &[
    (28, "(-1)^k", &[]), (8, "(-1)^(n-k)", &[]), (28, "u^k", &[&BASE]), (22, "u^v", &[&BASE, &REST]),
    (10, "u^k*v^w", &[&BASE, &BASE, &REST]), (2, "(-1)^k*u^v", &[&FROM_TWO, &REST]), (3, "1/u^k", &[&BASE]),
    (1, "1/u^k", &[&Within(3.0, &[(2, "24", &[]), (1, "-24", &[]), (1, "12", &[])])]),
]);
static SMOOTH: Kind = Within(14.0, &[
    (16, "k", &[]), (16, "k + 1", &[]), (26, "u*k + v", &[&FROM_ONE, &FROM_ONE]), (8, "u", &[&LINEAR]),
    (12, "k^u", &[&FROM_TWO]), (3, "u^v", &[&INDEX, &FROM_TWO]), (9, "1/u", &[&INDEX]),
    (2, "1/k^u", &[&FROM_TWO]), (6, "binomial(k+u,u)", &[&FROM_TWO]), (2, "1/u^v", &[&INDEX, &FROM_TWO]),
    (7, "Catalan(u)", &[&INDEX]), (7, "Fibonacci(u)", &[&INDEX]), (1, "Lucas(u)", &[&INDEX]), (1, "Bell(u)", &[&INDEX]),
    (1, "H(u)", &[&INDEX]),
]);
/// What a summand is weighted with: powers of constants, small polynomials and classical sequences.
pub static WEIGHT: Kind = Within(18.0, &[
    (46, "1", &[]), (32, "u", &[&GEOMETRIC]), (14, "u", &[&SMOOTH]), (8, "u*v", &[&GEOMETRIC, &SMOOTH]),
]);

static MOVING_BASE: Kind = Within(11.0, &[
    (60, "u", &[&INDEX]), (20, "n", &[]), (3, "n + 1", &[]), (8, "u", &[&LINEAR]), (5, "u", &[&CURVED]),
    (2, "n*k + 1", &[]), (2, "n/u", &[&FROM_TWO]), (3, "u^k + v", &[&FROM_TWO, &SHIFT]),
]);
static EXPONENT: Kind = Within(11.0, &[
    (26, "k", &[]), (24, "n", &[]), (24, "u", &[&REST]), (8, "k - 1", &[]), (3, "n - 1", &[]), (3, "2*n", &[]),
    (3, "2*k", &[]), (1, "3*n", &[]), (8, "u", &[&LINEAR]), (3, "u", &[&CURVED]),
]);
static QUADRATIC: Kind = Within(4.0, &[
    (3, "k*(n-k)", &[]), (2, "k^2", &[]), (2, "n*k", &[]), (2, "binomial(k,2)", &[]), (1, "k*(k-1)", &[]),
    (1, "binomial(k+1,2)", &[]), (1, "(n-k)^2", &[]),
]);
/// Factorials, and powers that grow as fast.
pub static STEEP: Kind = Within(17.5, &[
    (38, "u^v", &[&MOVING_BASE, &EXPONENT]), (2, "(k+1)^(k-1)", &[]), (16, "u!", &[&INDEX]), (22, "1/u!", &[&INDEX]),
    (10, "1/(k!*u!)", &[&REST]), (3, "u!^v", &[&INDEX, &FROM_TWO]), (3, "1/u!^v", &[&INDEX, &FROM_TWO]),
    (3, "u^v", &[&BASE, &QUADRATIC]), (1, "u^k + v", &[&FROM_TWO, &SHIFT]), (1, "1/u^v", &[&MOVING_BASE, &EXPONENT]),
]);

/// How `k` goes into `n`.
static QUOTIENT: Kind = Within(11.0, &[
    (30, "k", &[]), (24, "floor(n/k)", &[]), (15, "gcd(n,k)", &[]), (7, "n/gcd(n,k)", &[]), (5, "k/gcd(n,k)", &[]),
    (5, "n - k", &[]), (3, "n", &[]), (2, "ceiling(n/k)", &[]), (2, "n mod k", &[]), (2, "lcm(n,k)", &[]),
    (2, "n*k", &[]), (2, "floor(n/(2*k-1))", &[]), (2, "floor(n/k^u)", &[&FROM_TWO]), (2, "u*k", &[&FROM_TWO]),
    (2, "floor(n/u^k)", &[&FROM_TWO]), (1, "floor(n^u/k)", &[&FROM_TWO]), (1, "floor((n/k)^u)", &[&FROM_TWO]),
    (2, "floor(k^(1/u))", &[&FROM_TWO]), (2, "floor(u/k)", &[&LINEAR]), (1, "floor(k/u)", &[&FROM_TWO]),
    (1, "gcd(n,k^u)", &[&FROM_TWO]), (1, "k - 1", &[]), (2, "gcd(n,u)", &[&INDEX]), (1, "n - k + 1", &[]), (1, "floor(n/prime(k))", &[]),
    (1, "k^u mod n", &[&FROM_TWO]), (1, "floor(u/k)", &[&PLAIN_BINOMIAL]), (1, "min(k,n-k)", &[]),
]);
static OF_QUOTIENT: Kind = Within(14.0, &[
    (50, "u", &[&QUOTIENT]), (8, "phi(u)", &[&QUOTIENT]), (8, "sigma(u)", &[&QUOTIENT]), (6, "mu(u)", &[&QUOTIENT]),
    (5, "tau(u)", &[&QUOTIENT]), (5, "prime(u)", &[&QUOTIENT]), (1, "primepi(u)", &[&QUOTIENT]), (1, "omega(u)", &[&QUOTIENT]),
    (1, "bigomega(u)", &[&QUOTIENT]), (4, "u - 1", &[&QUOTIENT]), (2, "u + 1", &[&QUOTIENT]), (1, "u mod 2", &[&QUOTIENT]),
    (1, "u!", &[&QUOTIENT]), (1, "Fibonacci(u)", &[&QUOTIENT]), (1, "tau(u^v)", &[&QUOTIENT, &FROM_TWO]),
    (1, "sigma(u^v)", &[&QUOTIENT, &FROM_TWO]), (1, "phi(u^v)", &[&QUOTIENT, &FROM_TWO]),
    (3, "binomial(u+v,v+1)", &[&QUOTIENT, &FROM_ONE]), (1, "binomial(u+v,v)", &[&QUOTIENT, &FROM_TWO]),
]);
/// Floors, greatest common divisors and arithmetic functions.
pub static ARITHMETIC: Kind = Within(18.0, &[
    (55, "u", &[&OF_QUOTIENT]), (14, "u^v", &[&OF_QUOTIENT, &FROM_TWO]), (6, "u^n", &[&OF_QUOTIENT]),
    (14, "u^v", &[&OF_QUOTIENT, &OF_QUOTIENT]), (7, "u^v", &[&BASE, &OF_QUOTIENT]), (2, "(-1)^u", &[&OF_QUOTIENT]),
    (1, "1/u", &[&OF_QUOTIENT]),
]);

static DIVISOR: Kind = Within(9.0, &[
    (50, "k", &[]), (30, "n/k", &[]), (6, "n", &[]), (3, "k - 1", &[]), (3, "k + 1", &[]), (2, "u*k", &[&FROM_TWO]),
    (2, "k^u", &[&FROM_TWO]), (2, "k + n/k", &[]), (1, "n - k", &[]), (1, "n/k + 1", &[]), (1, "gcd(k,n/k)", &[]),
    (1, "2*k - 1", &[]), (1, "2*k + 1", &[]), (1, "n + k", &[]), (1, "min(k,n/k)", &[]), (1, "max(k,n/k)", &[]),
]);
static OF_DIVISOR: Kind = Within(12.0, &[
    (44, "u", &[&DIVISOR]), (14, "phi(u)", &[&DIVISOR]), (12, "mu(u)", &[&DIVISOR]), (8, "sigma(u)", &[&DIVISOR]),
    (8, "tau(u)", &[&DIVISOR]), (5, "u!", &[&DIVISOR]), (2, "(k-1)!", &[]), (2, "omega(u)", &[&DIVISOR]), (1, "bigomega(u)", &[&DIVISOR]),
    (2, "prime(u)", &[&DIVISOR]), (2, "Fibonacci(u)", &[&DIVISOR]), (1, "Lucas(u)", &[&DIVISOR]),
    (1, "Catalan(u)", &[&DIVISOR]), (2, "u mod v", &[&DIVISOR, &FROM_TWO]),
]);
static DIVISOR_EXPONENT: Kind = Within(11.0, &[
    (20, "k", &[]), (20, "n/k", &[]), (12, "n", &[]), (9, "k - 1", &[]), (9, "n/k - 1", &[]), (7, "n - k", &[]),
    (2, "n - n/k", &[]), (8, "u + v", &[&OF_DIVISOR, &SHIFT]), (3, "u + v", &[&DIVISOR, &DIVISOR]), (6, "u", &[&LINEAR]),
]);
static DIVISOR_TERM: Kind = Within(18.0, &[
    (38, "u", &[&OF_DIVISOR]), (12, "u^v", &[&OF_DIVISOR, &FROM_TWO]), (20, "u^v", &[&OF_DIVISOR, &DIVISOR_EXPONENT]),
    (9, "u^v", &[&BASE, &DIVISOR_EXPONENT]), (9, "(-1)^u", &[&DIVISOR_EXPONENT]),
    (4, "binomial(u+v,w)", &[&DIVISOR, &SHIFT, &DIVISOR]), (2, "binomial(u+v,w)", &[&DIVISOR, &SHIFT, &FROM_TWO]),
    (2, "binomial(u+v,v+1)", &[&DIVISOR, &FROM_ONE]), (2, "binomial(u-1,v-1)", &[&DIVISOR, &DIVISOR]),
    (1, "binomial(k+n/k-2,k-1)", &[]), (1, "binomial(u*k,k)/((u-1)*k + 1)", &[&Integers(3..=8)]),
]);
/// Factors of a sum over the divisors `k` of `n`.
pub static OF_DIVISORS: Kind = Within(18.0, &[(85, "u", &[&DIVISOR_TERM]), (15, "1/u", &[&DIVISOR_TERM])]);

/// What products run over.
pub static MULTIPLIED: Kind = Within(16.5, &[
    (20, "u", &[&LINEAR]), (20, "u", &[&ARITHMETIC]), (8, "u", &[&STEEP]), (6, "u", &[&BINOMIAL]),
    (10, "u^k + v", &[&BASE, &SHIFT]), (8, "k^u + v", &[&FROM_TWO, &SHIFT]), (10, "u + v", &[&OF_QUOTIENT, &SHIFT]),
    (6, "u^v + w^v", &[&MOVING_BASE, &FROM_ONE, &MOVING_BASE]), (4, "u + v", &[&STEEP, &MOVING_BASE]),
    (3, "k^u + n", &[&FROM_TWO]), (2, "u^n - u^k", &[&FROM_TWO]), (3, "u", &[&OF_DIVISORS]),
]);

static IN_N: Kind = Within(9.0, &[(1, "u*n + v", &[&FROM_ONE, &SHIFT])]);
/// What stands before the sum.
pub static OUTSIDE: Kind = Within(12.0, &[
    (640, "1", &[]), (120, "n!", &[]), (16, "(n-1)!", &[]), (12, "n!^u", &[&FROM_TWO]), (14, "u!", &[&IN_N]),
    (16, "-1", &[]), (12, "(-1)^n", &[]), (4, "(-1)^(n+1)", &[]), (40, "1/u", &[&FROM_TWO]), (16, "u", &[&FROM_TWO]),
    (40, "1/u", &[&IN_N]), (16, "u", &[&IN_N]), (16, "u^n", &[&BASE]), (10, "1/u^n", &[&BASE]), (4, "1/n!", &[]),
    (6, "u^n*n!", &[&FROM_TWO]), (4, "n!/u", &[&FROM_TWO]), (4, "-n!", &[]), (4, "1/n^u", &[&FROM_TWO]),
    (3, "u^n*n!^2", &[&FROM_TWO]), (2, "(2*n-1)!!^u", &[&FROM_ONE]), (2, "(2*n+1)!!^u", &[&FROM_ONE]),
]);

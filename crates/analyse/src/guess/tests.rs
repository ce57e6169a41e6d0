//! Each guesser on planted formulas: it must give the terms that were kept back.

use proptest::prelude::*;
use seqmail_formula::simplify::tidy;
use seqmail_formula::testing::assert_programs_give;
use seqmail_math::counting::Counts;
use seqmail_math::{Field, primes, rationals, series, whole};

use super::*;
use crate::Effort;
use crate::testing::{best_guess, list, statement, table_of, terms};

type Guesser = fn(&mut Attempt);

const KEPT_BACK: usize = 3;

fn assert_finds(guesser: Guesser, all: &[Q]) -> String {
    let (given, hidden) = all.split_at(all.len() - KEPT_BACK);
    let found = best_guess(&table_of(&[]), guesser, given)
        .unwrap_or_else(|| panic!("nothing for {}", list(given)));
    let statement = statement(&found);
    assert!(found.next.starts_with(hidden), "{statement}");
    statement
}

/// A guesser, terms of which it sees all but the last three, and what it says of them.
#[rustfmt::skip]
const EXAMPLES: &[(Guesser, &str, &str)] = &[
    (closed_form::polynomial::guess, "0 1 3 6 10 15 21 28 36", "a(n) = n*(n+1)/2"),
    (closed_form::polynomial::guess, "77 -3 4 9 16 25 36 49 64 81 100 121", "a(n) = n^2 for n >= 2, with a(0) = 77, a(1) = -3"),
    (closed_form::rounded_polynomial::guess, "0 0 1 2 4 7 10 14 18 23 28 34 41 48 56 64 73 82 92 103 114 126 138 151", "floor(2*n^2/7)"),
    (recurrence::linear::guess, "1 3 8 21 55 144 377 987 2584 6765", "a(n) = 3*a(n-1) - a(n-2), with a(0) = 1, a(1) = 3"),
    (recurrence::denominator::guess, "1 1 2 3 5 7 10 13 18 23 30 37 47 57 70 84 101 119 141", "+ a(n-15), with a(0..14) = "),
    (recurrence::p_recursive::guess, "1 1 2 5 14 42 132 429 1430 4862 16796", "n*a(n) = 2*(2*n-3)*a(n-1), with a(1) = 1"),
    (recurrence::p_recursive::guess_with_little_data, "1 5 73 1445 33001 819005 21460825 584307365 16367912425 468690849005 13657436403073 403676083788125 12073365010564729", "n^3*a(n) = "),
    (recurrence::nonlinear::guess, "1 1 1 1 2 3 7 23 59 314 1529 8209 83313 620297", "(a(n-1)*a(n-3) + a(n-2)^2)/a(n-4)"),
    (recurrence::rounded_growth::guess, "110 121 133 146 160 176 193 212 233 256 281 309 339 372", "floor(11*a(n-1)/10)"),
    (recurrence::q_recurrence::guess, "1 1 3 21 315 9765 615195 78129765 19923090075 10180699028325 10414855105976475", "(2^n - 1)*a(n-1)"),
    (super::series::equation::guess, "1 1 3 12 55 273 1428 7752 43263 246675 1430715 8414640 50067108", "A(x) = 1 + x*A(x)^3"),
    (super::series::equation::guess, "1 1 3 13 71 461 3447 29093 273343 2829325 31998903 392743957 5201061455 73943424413 1123596277863", "A'"),
    (super::series::equation::guess_sparse, "1 1 9 117 1785 29799 527085 9706503 184138713 3573805950", "x*A(x)^9"),
    (super::series::elementary::guess_briefly, "1 3 18 165 2016 30783 564048 12057825 294587136 8096756763 247266851328 8306410495485 304403359942656 12085026305182743", "E.g.f.: 1/(1 - 3*sinh(x))"),
    (super::series::elementary::guess, "1 1 7 85 1521 36421 1097743 39968601 1707558401 83777885929 4643185678551 286930307457949 19562851003118833 1458832806486727725", "A(x) = exp(x*A(x)^2/(1 - x))"),
    (closed_form::expressions::guess, "1 7 100 2197 65536 2476099 113379904 6103515625 377801998336", "a(n) = (3*n+4)^n"),
    (closed_form::expressions::guess, "1 10 108 1372 20480 354294 7000000 155897368 3869835264", "a(n) = (n+1)*(n+4)^n"),
    (closed_form::expressions::guess, "1 2 4 8 16 13 7 14 9 18 17 15 11 3 6 12 5 10 1 2 4 8 16 13", "2^n mod 19"),
    (closed_form::expressions::guess, "1 4 6 4 3 1 0 1 1 4 2 1 6 0 1 2 5 1 5 1 0 1 4 1 4 4 6 0", "n^n mod 7"),
    (closed_form::expressions::guess, "0 1 3 7 12 19 28 39 52 66 83 101 122 144 168 195", "floor(n^3/(n+5))"),
    (closed_form::expressions::guess, "1 1 3 1 1 1 1 1 9 5 1 1 1 1 3 1 1 1 1 1 3 1 1 1 1 1 27 1 1 5", "gcd(n, 2^n + 1)"),
    (closed_form::expressions::guess, "3 7 22 45 116 163 282 353 520 831 950 1357 1668 1835", "prime(n)^2 - n"),
    (closed_form::expressions::guess, "0 6 11 29 27 89 51 123 115 213 123 399 171 393 395", "sigma(n^2) - phi(n)"),
    (closed_form::expressions::guess, "2 6 33 280 3245 47376 828583 16817536 387783369 10003628800 285351587411", "n^n + n!"),
    (closed_form::expressions::guess, "1 1 6 84 1820 53130 1947792 85900584 4426165368 260887834350", "binomial(n^2,n)"),
    (closed_form::expressions::guess, "1 2 5 8 11 14 18 22 27 31 36 41 46 52 58 64 70 76", "floor(sqrt(n^3))"),
    (closed_form::expressions::guess, "1 3 5 33 145 801 4097 21633 112897 591873 3097601 16222209 84934657 444735489", "2^n*Fibonacci(n)^2 + 1"),
    (closed_form::expressions::guess, "0 0 2 12 54 220 860 3304 12614 48108 183732 703384 2700060", "binomial(2*n,n) - 2^n"),
    (closed_form::expressions::guess, "1 2 8 35 179 1074 7518 60150 541353 5413533 59548868 714586417 9289623422", "floor(exp(2/5)*n!)"),
    (closed_form::expressions::guess, "6 11 15 19 13 -1 -61 -169 -417 -901 -1931 -3929 -8041 -16207 -32579 -65315 -130859 -261883", "3*prime(n) - 2^n + 2*sigma(n)"),
    (super::series::eta::guess, "1 -24 252 -1472 4830 -6048 -16744 84480", "Product_{k>=1} (1 - x^k)^24"),
    (interleaved::guess, "1 1 2 4 4 9 8 16 16 25 32 36 64 49 128 64 256", "a(2*n) = n^2"),
    (recurrence::nested::guess, "1 1 2 2 3 4 4 4 5 6 7 7 8 8 8 8 9 10 11 12 12 13 14 14 15 15 15 16", "a(a(n-1))"),
    (recurrence::self_describing::guess, "1 2 2 3 3 4 4 4 5 5 5 6 6 6 6 7 7 7 7 8 8 8", "the k-th run having length a(k)"),
    (recurrence::self_describing::guess, "1 3 7 12 18 26 35 45 56 69 83 98 114", "not a term"),
    (recurrence::self_describing::guess, "0 1 1 0 1 0 0 1 1 0 0 1 0 1 1 0 1 0 0 1 0 1 1 0", "0 -> 0, 1; 1 -> 1, 0"),
    (recurrence::eigen::guess, "1 1 2 5 15 52 203 877 4140 21147 115975 678570", "a(n) = Sum_{k=0..n-1} binomial(n-1,k)*a(k)"),
    (recurrence::divide_and_conquer::guess, "0 1 1 2 1 3 2 3 1 4 3 5 2 5 3 4 1 5 4 7 3 8 5 7 2 7", "a(2*n) = a(n), a(2*n+1) = a(n) + a(n+1) for n >= 1"),
    (closed_form::multiplicative::guess, "1 3 4 7 6 12 8 15 13 18 12 28 14 24 24 31 18 39", "a(p^e) = (p^(e+1) - 1)/(p-1)"),
    (closed_form::multiplicative::guess, "0 2 3 4 5 5 7 6 6 7 11 7 13 9 8 8 17 8", "Additive with a(p^e) = p*e"),
    (bank_search::closed_forms, "4 12 13 28 24 39 32 60 40 72 48 91", "sigma(3*n)"),
    (set::exponents::guess, "1 2 3 7 10 13 18 27 37 51 74 157 271 458", "Numbers k >= 1 such that 21*2^k - 1 is prime"),
    (families::tilings::guess, "1 4 8 13 18 24 26 35 39 44 50 54 61 66 65 75 78 80 90 92", "-uniform tiling with vertex types"),
    (closed_form::function_sum::guess, "-1 0 0 2 0 6 0 7 4 10 0 18 0 14 12 18 0 27", "sigma(n) - phi(n) - tau(n)"),
    (sum::guess, "1 1 3 10 41 196 1057 6322 41393 293608 2237921 18210094", "Sum_{k=0..n} "),
    (sum::guess, "1 4 34 352 3946 46744 573616 7217536 92527738 1203467464 15834369244 210304283776", "Sum_{k=0..n} 3^k*binomial(n,k)^3"),
    (sum::guess, "1 1 1 1 25 121 361 5881 82321 547345 6053041 167991121 2179469161 22892967241 788375451865 18046198202761", "n!*Sum_{k=0..floor(n/3)} (n-3*k)^k/(n-3*k)!"),
    (sum::guess, "1 3 7 13 21 39 43 81 109 173 111 475 157 507 1107 1153 273", "Sum_{d|n} d^(n/d)*phi(d)"),
    (sum::guess, "1 12 40 121 207 473 649 1142 1611 2401 2853 4647 5285 6879 8759 11452", "Sum_{k=1..n} k^2*floor(n/k)^3"),
    (sum::guess, "1 1 9 211 9285 658171 68504709 9837380491 1863598406805 450247033371451", "Sum_{k=0..n} k^n*k!*Stirling2(n,k)"),
    (sum::guess, "1 2 18 336 10400 476280 30076200 2495381504 262577728512 34106775300000", "Product_{k=1..n} (k^2 + n)"),
    (set::guess, "5 13 17 29 37 41 53 61 73 89 97 101 109 113", "Primes p such that p == 1 (mod 4)"),
    (set::guess, "5 11 101 191 821 1481 1871 2081 3251 3461 5651 9431 13001 15641 15731", "p + 2, p + 6 and p + 8 are consecutive primes"),
    (set::guess, "23 31 47 53 61 73 83 131 151 157 167 173 233 251 257 263 271 331", "p and p + 6 are consecutive primes"),
    (set::guess, "27 33 38 41 51 54 57 59 62 66 69 74 75 77 81 83 86 89 90 94 98 99 101", "the sum of 3 positive squares in 2 or more ways"),
    (set::guess_widely, "1 3 15 104 164 194 255 495 584 975 2204 2625 2834 3255 3705", "phi(k+1) = phi(k)"),
    (set::values::guess, "1000003 1000303 1006351 1022191 1040371 1058803 1071151 1086703 1097203 1101571 1112911", "Primes of the form 3*k^2 + 1000003"),
    (set::guess_widely, "7 11 29 47 67 73 113 127 131 151 157 163 283 313 331 359 379 509 523 557 569 617 661 743 823 953 1061 1237 1297 1327 1381 1439", "Primes p such that 7*p + 30 and 149*p + 240 are prime"),
    (set::guess_widely, "2 38 108 246 302 308 338 404 464 558 582 726 752 896 944 992", "such that k^11 + 5 is prime"),
    (set::guess, "1 4 10 14 40 64 100 119 140 400 640 949 1000 1046 1049 1190", "k and k^2 each have only the digits 0, 1, 4, 6 and 9"),
    (set::guess, "1 2 6 11 14 98 121 253 686 1331 1969 2783 4802 5819 13211 14641", "k divides 7^k + 6^k + 5^k + 4^k"),
    (set::guess_widely, "5 7 11 13 17 23 31 37 41 47 53 61 67 73 83 97 101 103 104 107 131 147 151 157 167 173 191 193 223 227", "sigma(k+6) = sigma(k) + 6"),
    (set::guess_widely, "6 10 14 20 40 46 48 58 60 62 66 86 92 94 102 108 112 118 120 126", "- 11 is prime"),
    (set::guess_widely, "6 35 51 55 65 69 87 93 115 119 133 141 155 159 161 169 183 187 201 205 209 213 267 287", "Semiprimes k >= 1 such that k^2 + 2 is a semiprime"),
    (set::values::guess, "5 191 881 2411 15401 34421 137831 170777 251621 300191 823637 1042241 1164731 2299697", "Primes of the form 7*k^3 + 2*k - 4"),
    (set::values::guess, "3 641 4133 6607 194713 707717 2826623 3749087 7891913 21383723 49790707 84939313 136054783 207367261", "Primes of the form"),
    (bank_search::recurrences, "1 3 6 7 12 9 16 15 18 17 28 19 32 23 30 31 48 27 46 35 40 39 62 39 60 45", "a(phi(n))"),
    (set::least::guess, "1 2 4 6 3 9 12 8 10 5 15 18 14 7 21 24 16 20 22 11 33 27 30 25 35 28", "not yet a term"),
    (bank_search::closed_forms, "1 2 4 4 6 4 4 6 12 12 6 4 12 12 4 10 10 6 4 10 4 6 10 6 4 10", "prime(n)^2"),
    (bank_search::recurrences, "1 2 4 8 16 77 154 605 1111 2222 4444 8888 17776 85547 160105 661166", "reversal(a(n-1),10)"),
    (bank_search::branches::guess, "27 82 41 124 62 31 94 47 142 71 214 107 322 161 484 242 121", "a(n-1)/2 if a(n-1) is even, otherwise 3*a(n-1) + 1"),
    (bank_search::sums::guess, "0 0 1 1 4 5 8 10 18 21 22 37 28 47 80 60 51 101 64 139 160 121 98", "Sum_"),
    (recurrence::nonlinear::guess_sparse, "1 1 3 12 76 1149 88443 100919908 8918644618260 900058689799465155957 8027303510364925431882223156106791", "a(n-2)^2"),
    (closed_form::beatty::guess, "1 3 4 6 8 9 11 12 14 16 17 19 21 22 24 25 27 29 30 32 33 35 37 38 40", "floor((1 + sqrt(5))*n/2)"),
    (constant::digits::guess, "1 7 7 2 4 5 3 8 5 0 9 0 5 5 1 6 0 2 7", "Pi"),
    (constant::digits::guess, "0 5 8 8 2 3 5 2 9 4 1 1 7 6 4 7", "/17"),
    (constant::continued_fraction::guess, "3 7 15 1 292 1 1 1 2 1 3 1 14 2 1 1", "continued fraction of Pi"),
    (constant::continued_fraction::guess_square_root, "9 1 2 3 1 1 5 1 8 1 5 1", "sqrt(94)"),
    (triangle::recurrence::guess, "1 1 1 1 3 1 1 7 6 1 1 15 25 10 1 1 31 90 65 15 1 1 63 301", "T(n,k) = (k+1)*T(n-1,k) + T(n-1,k-1)"),
    (sum::triangle::guess, "1 1 2 1 4 4 1 6 12 8 1 8 24 32 16 1 10 40 80 80 32", "2^k"),
    (sum::triangle::guess, "1 1 1 1 6 1 1 15 15 1 1 28 70", "T(n,k) = binomial(2*n,2*k)"),
    (sum::triangle::guess, "1 1 1 2 1 6 1 12 4 1 20 20 1 30 60 8 1 42 140 56", "2^k*binomial(n,2*k)"),
    (sum::triangle::guess, "0 1 3 4 7 12 9 13 19 27 16 21 28 37 48 25 31 39", "n^2 + n*k + k^2"),
    (bank_search::pairs::guess, "0 0 0 1 1 2 2 2 2 3 3 3 3 3 3 4 2 4 3 4 4 4 2 4 3 4 4 4 3 5", "Sum_{k=1..floor(n/2)}"),
    (bank_search::cells::guess, "1 1 1 2 1 1 3 2 1 1 5 3 2 1 1 6 4 2 1 1 1 8 5 3 2 1 1 1", "T(n,k) = floor(prime(n)/prime(k))"),
    (triangle::gaussian::guess, "1 1 1 1 8 1 1 57 57 1 1 400 2850 400 1 1 2801 140050 140050 2801 1 1 19608 6865251", "7^k*T(n-1,k)"),
    (constant::digits::guess_widely, "1 4 6 4 7 7 5 3 5 9 0 7 2 8 1 8 2 5 4 3 0 9 2 7 0 3 6", "between 1.46 and 1.47"),
    (constant::digits::guess_widely, "1 6 3 8 3 0 0 3 9 7 6 2 9 3 7 9 6 2 2 9 7 1 5 3 5 8 4", "exp(-5*Pi/8)"),
    (super::series::elementary::guess_alternate_powers, "1 -1 5 -37 457 -8169 188685 -5497741 197920145 -8541537105 432381471509 -25340238127989", "cos(sin(x))"),
    (set::guess, "3 5 7 23 47 59 89 97 101 107 113 149 157 179 193 197 199 227 229 257 263 271 311", "38 is a primitive root"),
    (families::walks::guess, "1 1 3 10 40 161 711 3244 15247 73634 362892 1818349 9244047 47571503 247392692", "walks in the first octant"),
    (families::walks::guess, "1 0 3 3 25 58 302 1000 4572 17759 78402 327746 1445868 6280646 27957450", "end where x = 0, with n steps from {(-1,-1), (-1,1), (0,-1), (1,0), (1,1)}"),
    (families::automata::guess, "1 3 3 6 4 9 5 12 7 12 11 14 12 19 13 22 15 19 20 24 21 23", "ON cells with |x| <= n at stage n of the elementary cellular automaton Rule 30"),
    (families::partitions::guess, "1 0 1 1 1 1 3 2 4 4 6 7 11 11 16 19 25 29 40 45 60 70", "partitions of n in which the "),
    (triangle::edges::guess, "1 1 1 2 2 4 3 3 6 9 5 5 10 15 25 8 8 16 24 40 64 13 13 26 39 65 104 169 21 21 42 63 105 168 273", "T(n,k) = "),
    (triangle::lines::guess, "1 1 1 1 4 1 1 9 9 1 1 16 37 16 1 1 25 119 119 25 1", "T(n,k) = T(n,n-k)"),
];

#[test]
fn each_example_is_explained_in_these_words() {
    let said =
        EXAMPLES.iter().map(|(guesser, all, words)| (assert_finds(*guesser, &terms(all)), words));
    let unlike: Vec<_> = said.filter(|(statement, words)| !statement.contains(**words)).collect();
    assert!(unlike.is_empty(), "{unlike:#?}");
}

#[test]
#[ignore = "needs PARI/GP and Python"]
fn each_example_has_programs_from_any_offset() {
    let mut cases = Vec::new();
    for (guesser, all, words) in EXAMPLES {
        let all = terms(all);
        let found = tidy(
            &best_guess(&table_of(&[]), *guesser, &all[..all.len() - KEPT_BACK])
                .unwrap()
                .definition,
        );
        // Only a triangle with unexplained cells has no program.
        assert_eq!(found.is_self_contained(), !words.contains("T(n,n-k)"));
        if found.is_self_contained() {
            cases.extend([(found.counted_from(3), all.clone()), (found, all)]);
        }
    }
    assert_programs_give(&cases);
}

#[test]
fn the_enumerations_find_nothing_in_noise() {
    let mut random = fastrand::Rng::with_seed(1);
    for range in [4, 30, 1000] {
        let noise = rationals((0..20).map(|_| random.i64(0..range)));
        for guesser in [closed_form::expressions::guess, sum::guess, sum::triangle::guess] {
            assert!(best_guess(&table_of(&[]), guesser, &noise).is_none(), "{}", list(&noise));
        }
    }
}

#[test]
fn deep_effort_follows_a_set_into_the_millions() {
    let is_member =
        |&k: &u64| primes::is_prime(k) && primes::is_prime(k + 2) && primes::is_prime(k + 6);
    let all = rationals((2_000_000..).filter(is_member).take(25));
    let (table, view) = (table_of(&[]), View::of(&all[..20]));
    let predicted = |effort| {
        let mut attempt = Attempt::new(&view, &table, effort, view.information());
        set::guess(&mut attempt);
        attempt.finish().first().map(|guess| guess.definition.terms(all.len()))
    };
    assert_eq!([Effort::Normal, Effort::Deep].map(predicted), [None, Some(all.clone())]);
}

fn grown(seeds: &[i64], count: usize, next: impl Fn(usize, &dyn Fn(usize) -> Q) -> Q) -> Vec<Q> {
    let mut terms = rationals(seeds.iter().copied());
    while terms.len() < count {
        terms.push(next(terms.len(), &|index| terms[index].clone()));
    }
    terms
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 8, rng_seed: proptest::test_runner::RngSeed::Fixed(7), ..ProptestConfig::default() })]

    #[test]
    fn planted_recurrences(x in 1..9i64, y in 1..9i64, z in 1..9i64) {
        let (p, q, r) = (whole(x), whole(y), whole(z));
        assert_finds(closed_form::polynomial::guess, &rationals((0..12).map(|n| x * n * n * n - y * n + z)));
        assert_finds(recurrence::linear::guess, &grown(&[x, y, z], 14, |n, a| &p * a(n - 1) - &q * a(n - 2) + &r * a(n - 3)));
        assert_finds(recurrence::linear::guess_long, &grown(&[1, x, 3, y, 2, z, 7, 4, 9, 5, 8], 23, |n, a| (&p + &q) * a(n - 1) + a(n - 11)));
        assert_finds(recurrence::denominator::guess, &rationals((0..34).map(|n| x * (n * n / 5) + y * (n / 3) + z)));
        assert_finds(recurrence::p_recursive::guess, &grown(&[1, z], 18, |n, a| (whole(n) * &p + &q) * a(n - 1) + whole(n * n) * a(n - 2)));
        assert_finds(recurrence::q_recurrence::guess, &grown(&[1, z], 16, |n, a| (whole(3).power(n) + &p) * a(n - 1) + &q * a(n - 2)));
        assert_finds(closed_form::expressions::guess, &(0..12).map(|n| whole(3 * n + x).power(n as usize + 1) * &q - &r).collect::<Vec<_>>());
        assert_finds(recurrence::nonlinear::guess, &grown(&[1, 1, 1, 1], 16, |n, a| (&p * a(n - 1) * a(n - 3) + &q * a(n - 2) * a(n - 2)) / a(n - 4)));
        assert_finds(recurrence::divide_and_conquer::guess, &grown(&[0, 1], 36, |n, a| if n % 2 == 0 { &p * a(n / 2) + &q } else { a(n / 2) + &r * whole(n / 2) }));
    }

    #[test]
    fn planted_series(x in 1..6i64, y in 1..6i64) {
        let convolution = |n: usize, a: &dyn Fn(usize) -> Q| (0..n).map(|k| a(k) * a(n - 1 - k)).sum::<Q>();
        assert_finds(super::series::equation::guess, &grown(&[1], 16, |n, a| whole(x) * a(n - 1) + whole(y) * convolution(n, a)));
        let exponent = |d: usize| if d.is_multiple_of(3) { x - y } else { x };
        let slope: Vec<Q> = (1..18).map(|n| whole(primes::divisors(n).map(|d| d as i64 * exponent(d)).sum::<i64>())).collect();
        assert_finds(super::series::eta::guess, &series::from_log_derivative(&slope));
        let counts = Counts::new(20);
        assert_finds(recurrence::eigen::guess, &grown(&[x, y], 16, |n, a| (0..=n - 2).map(|k| a(k) * whole(counts.binomial(n as i64 - 2, k as i64))).sum()));
        assert_finds(sum::guess, &rationals((0..13).map(|n| (0..=n).map(|k| counts.binomial(n, k).pow(3) * (x + 1).pow(k as u32)).sum::<num_bigint::BigInt>())));
    }

    #[test]
    fn planted_arithmetic(x in 2..9i64, radicand in 31..900i64) {
        let local = |(p, e): (u64, u32)| (p as i64).pow(2 * e) + x * (p as i64).pow(e - 1);
        assert_finds(closed_form::multiplicative::guess, &rationals((1..30).map(|n| primes::factor(n).unwrap().map(local).product::<i64>())));
        assert_finds(set::guess, &rationals((2..).filter(|&k| primes::is_prime(k) && k % (6 * x as u64) == 1).take(20)));
        prop_assume!(num_integer::Roots::sqrt(&radicand).pow(2) != radicand);
        assert_finds(closed_form::beatty::guess, &rationals((1..60).map(|n| num_integer::Roots::sqrt(&(radicand * n * n)))));
        let digits = (num_bigint::BigInt::from(radicand) * num_bigint::BigInt::from(10).pow(46)).sqrt().to_string();
        assert_finds(constant::digits::guess, &rationals(digits.bytes().map(|digit| digit - b'0')));
    }

    #[test]
    fn planted_triangles(x in 1..7i64, y in 1..7i64) {
        let next_row = |row: &Vec<i64>| Some((0..=row.len()).map(|k| (x + k as i64) * row.get(k).unwrap_or(&0) + y * row.get(k.wrapping_sub(1)).unwrap_or(&0)).collect());
        assert_finds(triangle::recurrence::guess, &rationals(std::iter::successors(Some(vec![1]), next_row).take(7).flatten()));
    }
}

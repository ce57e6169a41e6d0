//! Functions of the prime factors of a machine integer.

use num_integer::{Integer, Roots};
use seqmail_math::{power_sums, primes};

use super::Sought::{Alone, With};
use super::Spelling::{Cached, Defined, Name};
use super::{Function, row};

pub(super) fn natural(n: i64) -> Option<u64> {
    u64::try_from(n).ok()
}

fn factor(n: i64) -> Option<impl Iterator<Item = (i64, u32)>> {
    Some(primes::factor(natural(n)?)?.map(|(p, e)| (p as i64, e)))
}

fn multiplicative(n: i64, local: impl Fn(i64, u32) -> Option<i64>) -> Option<i64> {
    factor(n)?.try_fold(1i64, |product, (p, e)| product.checked_mul(local(p, e)?))
}

fn additive(n: i64, local: impl Fn(i64, i64) -> i64) -> Option<i64> {
    Some(factor(n)?.map(|(p, e)| local(p, e.into())).sum())
}

fn sigma(n: i64, power: i64) -> Option<i64> {
    let power = u32::try_from(power).ok()?;
    multiplicative(n, |p, e| {
        (0..e).try_fold(1i64, |sum, _| sum.checked_mul(p.checked_pow(power)?)?.checked_add(1))
    })
}

fn carmichael(n: i64) -> Option<i64> {
    let local = |(p, e): (i64, u32)| (p.pow(e - 1) * (p - 1)) >> u32::from(p == 2 && e > 2);
    Some(factor(n)?.map(local).fold(1, |lcm: i64, next| lcm.lcm(&next)))
}

pub(super) fn is_prime(n: i64) -> bool {
    natural(n).is_some_and(primes::is_prime)
}

pub(super) fn is_square(n: i64) -> bool {
    n >= 0 && n.sqrt().pow(2) == n
}

fn valuation(n: i64, base: i64) -> Option<i64> {
    let quotients = std::iter::successors(Some(n), |rest| (rest % base == 0).then(|| rest / base));
    (n > 0 && base > 1).then(|| quotients.count() as i64 - 1)
}

fn sums_of_powers(all: &[i64], are_distinct: bool) -> Option<i64> {
    let [n, summands, degree] = [0, 1, 2].map(|at| usize::try_from(all[at]).ok());
    power_sums::ways(n?, summands.filter(|&count| count > 0)?, degree?, are_distinct)
        .map(|ways| ways as i64)
}

/// The least number whose primes have the same exponents.
fn signature(n: i64) -> Option<i64> {
    let mut exponents: Vec<u32> = factor(n)?.map(|(_, e)| e).collect();
    exponents.sort_unstable();
    exponents
        .iter()
        .rev()
        .zip(1..)
        .map(|(&e, index)| Some(primes::nth(index)?.pow(e) as i64))
        .product()
}

fn collatz_steps(n: i64) -> Option<i64> {
    let (mut n, mut steps) = (Some(n).filter(|&n| n > 0)?, 0);
    while n > 1 {
        (n, steps) =
            (if n % 2 == 0 { n / 2 } else { n.checked_mul(3)?.checked_add(1)? }, steps + 1);
    }
    Some(steps)
}

fn is_power(n: i64, degree: i64) -> Option<i64> {
    let degree = u32::try_from(degree).ok().filter(|degree| (1..64).contains(degree))?;
    (n >= 0).then(|| (n.nth_root(degree).pow(degree) == n).into())
}

#[rustfmt::skip]
pub static ROWS: &[Function] = &[
    row("sigma", 1).sought(Alone).word(|v| sigma(v[0], 1)).latex(r"\sigma(#)")
        .gp(Name("sigma")).python(Defined("sigma(n)", "sum(divisors(n))")),
    row("sigma", 2).sought(With(&[2, 3])).of("m,j").means("the sum of the j-th powers of the divisors of m").word(|v| sigma(v[0], v[1])).latex(r"\sigma(#, #)")
        .gp(Name("sigma")).python(Defined("sigma_k(n, k)", "sum(d**k for d in divisors(n))")),
    row("tau", 1).sought(Alone).word(|v| sigma(v[0], 0)).latex(r"\tau(#)")
        .gp(Name("numdiv")).python(Defined("tau(n)", "prod(e + 1 for e in factor(n).values())")),
    row("phi", 1).sought(Alone).word(|v| multiplicative(v[0], |p, e| Some(p.pow(e - 1) * (p - 1)))).latex(r"\varphi(#)")
        .gp(Name("eulerphi"))
        .python(Defined("phi(n)", "prod(p**e - p**(e - 1) for p, e in factor(n).items())")),
    row("mu", 1).sought(Alone).word(|v| multiplicative(v[0], |_, e| Some(-i64::from(e == 1)))).signed().latex(r"\mu(#)")
        .gp(Name("moebius"))
        .python(Defined("mu(n)", "prod(-1 if e == 1 else 0 for e in factor(n).values())")),
    row("omega", 1).sought(Alone).word(|v| additive(v[0], |_, _| 1)).latex(r"\omega(#)")
        .gp(Name("omega")).python(Defined("omega(n)", "len(factor(n))")),
    row("bigomega", 1).sought(Alone).word(|v| additive(v[0], |_, e| e)).latex(r"\Omega(#)")
        .gp(Name("bigomega")).python(Defined("bigomega(n)", "sum(factor(n).values())")),
    row("prime", 1).sought(Alone).word(|v| primes::nth(natural(v[0])?).map(|p| p as i64))
        .gp(Name("prime"))
        .python(Defined("prime(n, known={1: 2})", "
            for i in range(len(known), n):
                known[i + 1] = nextprime(known[i] + 1)
            known[n]")),
    row("primepi", 1).sought(Alone).word(|v| primes::count(natural(v[0])?).map(|count| count as i64)).latex(r"\pi(#)")
        .gp(Name("primepi"))
        .python(Defined("primepi(n)", "next(i for i in count() if prime(i + 1) > n)")),
    row("composite", 1).sought(Alone).of("m").means("the m-th composite number").word(|v| primes::nth_composite(natural(v[0])?).map(|one| one as i64))
        .gp(Defined("composite(n)", "
            my(m = 0)
            while(m != n + 1 + primepi(m), m = n + 1 + primepi(m))
            m"))
        .python(Defined("composite(n, known={1: 4})", "
            for i in range(len(known), n):
                known[i + 1] = known[i] + 1 + isprime(known[i] + 1)
            known[n]")),
    row("semiprime", 1).sought(Alone).of("m").means("the m-th product of two primes").word(|v| primes::nth_semiprime(natural(v[0])?).map(|one| one as i64))
        .gp(Defined("semiprime(n)", "
            my(m = 3)
            for(i = 1, n, until(bigomega(m) == 2, m++))
            m"))
        .python(Defined("semiprime(n, known={1: 4})", "
            for i in range(len(known), n):
                later = count(known[i] + 1)
                known[i + 1] = next(m for m in later if bigomega(m) == 2)
            known[n]")),
    row("nextprime", 1).sought(Alone).of("m").means("the least prime >= m").word(|v| (natural(v[0])? as i64..i64::MAX).find(|&k| is_prime(k)))
        .gp(Name("nextprime")).python(Defined("nextprime(n)", "next(filter(isprime, count(n)))")),
    row("precprime", 1).sought(Alone).of("m").means("the greatest prime <= m").word(|v| (2..=v[0]).rfind(|&k| is_prime(k)))
        .gp(Name("precprime"))
        .python(Defined("precprime(n)", "next(filter(isprime, range(n, 1, -1)))")),
    row("isprime", 1).sought(Alone).quick().means("1 at a prime, else 0").reads("# is prime", "# is not prime").word(|v| Some(is_prime(v[0]).into()))
        .gp(Name("isprime"))
        .python(Defined("isprime(n)", "
            # Miller-Rabin, with bases that suffice below 2**64.
            bases = 2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37
            if n < 38:
                return n in bases
            exponents = [n - 1]
            while exponents[-1] % 2 == 0:
                exponents.append(exponents[-1]//2)
            tests = ([pow(b, e, n) for e in exponents] for b in bases)
            all(t[-1] == 1 or n - 1 in t[1:] for t in tests)")),
    row("issquare", 1).sought(Alone).quick().means("1 at a square, else 0").reads("# is a square", "# is not a square").word(|v| Some(is_square(v[0]).into()))
        .gp(Name("issquare")).python(Defined("issquare(n)", "n >= 0 and isqrt(n)**2 == n")),
    row("issquarefree", 1).sought(Alone).means("1 at a squarefree number, else 0").reads("# is squarefree", "# is not squarefree").word(|v| multiplicative(v[0], |_, e| Some((e == 1).into())))
        .gp(Name("issquarefree"))
        .python(Defined("issquarefree(n)", "all(e == 1 for e in factor(n).values())")),
    row("twosquares", 1).sought(Alone).means("1 at a sum of two squares, else 0").reads("# is a sum of two squares", "# is not a sum of two squares").word(|v| multiplicative(v[0], |p, e| Some((p % 4 != 3 || e % 2 == 0).into())))
        .gp(Defined("twosquares(n)", "
            my(F = factor(n))
            prod(i = 1, #F~, F[i,1] % 4 != 3 || F[i,2] % 2 == 0)"))
        .python(Defined("twosquares(n)", "all(p % 4 != 3 or e % 2 == 0 for p, e in factor(n).items())")),
    row("ispower", 2).of("m,d").means("1 if m is a d-th power, else 0").reads("# is of the form m^#", "# is not of the form m^#").word(|v| is_power(v[0], v[1]))
        .gp(Defined("ispowerof(n, d)", "sqrtnint(n, d)^d == n"))
        .python(Defined("ispower(n, d)", "round(n**(1/d))**d == n if d > 2 else d == 1 or issquare(n)")),
    row("powersums", 3).of("m,r,d").means("the number of ways to write m as a sum of r positive d-th powers").word(|v| sums_of_powers(v, false))
        .gp(Defined("powersums(n, m, d, low = 1)", "
            if(m == 1, return(n >= low^d && ispower(n, d)))
            sum(b = low, sqrtnint(n\\m, d), powersums(n - b^d, m - 1, d, b))"))
        .python(Cached("powersums(n, m, d, low=1)", "
            if m == 1:
                return int(n >= low**d and ispower(n, d))
            bases = range(low, round((n//m)**(1/d)) + 1)
            sum(powersums(n - b**d, m - 1, d, b) for b in bases if b**d <= n)")),
    row("distinctsums", 3).of("m,r,d").means("the number of ways to write m as a sum of r distinct positive d-th powers").word(|v| sums_of_powers(v, true))
        .gp(Defined("distinctsums(n, m, d, low = 1)", "
            if(m == 1, return(n >= low^d && ispower(n, d)))
            sum(b = low, sqrtnint(n\\m, d), distinctsums(n - b^d, m - 1, d, b + 1))"))
        .python(Cached("distinctsums(n, m, d, low=1)", "
            if m == 1:
                return int(n >= low**d and ispower(n, d))
            bases = range(low, round((n//m)**(1/d)) + 1)
            sum(distinctsums(n - b**d, m - 1, d, b + 1) for b in bases if b**d <= n)")),
    row("gpf", 1).sought(Alone).means("the greatest prime factor").word(|v| Some(factor(v[0])?.last().map_or(1, |(p, _)| p)))
        .gp(Defined("gpf(n)", "if(n == 1, 1, vecmax(factor(n)[,1]))"))
        .python(Defined("gpf(n)", "max(factor(n), default=1)")),
    row("lpf", 1).sought(Alone).means("the least prime factor").word(|v| Some(factor(v[0])?.next().map_or(1, |(p, _)| p)))
        .gp(Defined("lpf(n)", "if(n == 1, 1, factor(n)[1,1])"))
        .python(Defined("lpf(n)", "min(factor(n), default=1)")),
    row("rad", 1).sought(Alone).means("the product of the distinct prime factors").word(|v| multiplicative(v[0], |p, _| Some(p)))
        .gp(Defined("rad(n)", "vecprod(factor(n)[,1])"))
        .python(Defined("rad(n)", "prod(factor(n))")),
    row("core", 1).sought(Alone).means("the squarefree part").word(|v| multiplicative(v[0], |p, e| Some(p.pow(e % 2))))
        .gp(Name("core"))
        .python(Defined("core(n)", "prod(p for p, e in factor(n).items() if e % 2)")),
    row("oddpart", 1).sought(Alone).quick().means("the largest odd divisor").word(|v| (v[0] > 0).then(|| v[0] >> v[0].trailing_zeros()))
        .gp(Defined("oddpart(n)", "n >> valuation(n, 2)"))
        .python(Defined("oddpart(n)", "n//(n & -n)")),
    row("sopf", 1).sought(Alone).means("the sum of the distinct prime factors").word(|v| additive(v[0], |p, _| p))
        .gp(Defined("sopf(n)", "vecsum(factor(n)[,1])"))
        .python(Defined("sopf(n)", "sum(factor(n))")),
    row("sopfr", 1).sought(Alone).means("the sum of the prime factors, with repetition").word(|v| additive(v[0], |p, e| p * e))
        .gp(Defined("sopfr(n)", "
            my(F = factor(n))
            sum(i = 1, #F~, F[i,1]*F[i,2])"))
        .python(Defined("sopfr(n)", "sum(p*e for p, e in factor(n).items())")),
    row("maxexp", 1).sought(Alone).means("the largest exponent in the factorization").word(|v| Some(factor(v[0])?.map(|(_, e)| e.into()).max().unwrap_or(0)))
        .gp(Defined("maxexp(n)", "if(n == 1, 0, vecmax(factor(n)[,2]))"))
        .python(Defined("maxexp(n)", "max(factor(n).values(), default=0)")),
    row("minexp", 1).sought(Alone).means("the smallest exponent in the factorization").word(|v| Some(factor(v[0])?.map(|(_, e)| e.into()).min().unwrap_or(0)))
        .gp(Defined("minexp(n)", "if(n == 1, 0, vecmin(factor(n)[,2]))"))
        .python(Defined("minexp(n)", "min(factor(n).values(), default=0)")),
    row("powerindex", 1).sought(Alone).of("m").means("the largest e for which m is an e-th power").word(|v| Some(factor(v[0])?.fold(0, |gcd: u32, (_, e)| gcd.gcd(&e)).into()))
        .gp(Defined("powerindex(n)", "gcd(factor(n)[,2])"))
        .python(Defined("powerindex(n)", "gcd(*factor(n).values())")),
    row("psi", 1).sought(Alone).means("Dedekind's function").word(|v| multiplicative(v[0], |p, e| Some(p.pow(e - 1) * (p + 1)))).latex(r"\psi(#)")
        .gp(Defined("dedekind(n)", "n*vecprod([1 + 1/p | p <- factor(n)[,1]])"))
        .python(Defined("psi(n)", "prod(p**e + p**(e - 1) for p, e in factor(n).items())")),
    row("usigma", 1).sought(Alone).means("the sum of the unitary divisors").word(|v| multiplicative(v[0], |p, e| Some(p.pow(e) + 1)))
        .gp(Defined("usigma(n)", "sumdiv(n, d, d*(gcd(d, n/d) == 1))"))
        .python(Defined("usigma(n)", "prod(p**e + 1 for p, e in factor(n).items())")),
    row("lambda", 1).sought(Alone).means("Carmichael's reduced totient").word(|v| carmichael(v[0])).latex(r"\lambda(#)")
        .gp(Defined("carmichael(n)", "lcm(concat(1, znstar(n)[2]))"))
        .python(Defined("carmichael(n)", "
            parts = (p**e for p, e in factor(n).items())
            lcm(*(phi(q) if q % 8 else q//4 for q in parts))")),
    row("derivative", 1).sought(Alone).means("the arithmetic derivative").word(|v| additive(v[0], |p, e| v[0] / p * e))
        .gp(Defined("derivative(n)", "
            my(F = factor(n))
            sum(i = 1, #F~, n*F[i,2]/F[i,1])"))
        .python(Defined("derivative(n)", "sum(n//p*e for p, e in factor(n).items())")),
    row("indexsum", 1).sought(Alone).means("the sum of the indices of the prime factors, with repetition").word(|v| factor(v[0])?.map(|(p, e)| Some(primes::count(p as u64)? as i64 * i64::from(e))).sum())
        .gp(Defined("indexsum(n)", "
            my(F = factor(n))
            sum(i = 1, #F~, primepi(F[i,1])*F[i,2])"))
        .python(Defined("indexsum(n)", "sum(primepi(p)*e for p, e in factor(n).items())")),
    row("primeshift", 1).sought(Alone).of("m").means("m with each prime factor replaced by the next prime").word(|v| multiplicative(v[0], |p, e| (p + 1..).find(|&k| is_prime(k))?.checked_pow(e)))
        .gp(Defined("primeshift(n)", "
            my(F = factor(n))
            prod(i = 1, #F~, nextprime(F[i,1] + 1)^F[i,2])"))
        .python(Defined("primeshift(n)", "prod(nextprime(p + 1)**e for p, e in factor(n).items())")),
    row("signature", 1).sought(Alone).of("m").means("the least number with the prime signature of m").word(|v| signature(v[0]))
        .gp(Defined("signature(n)", "
            my(E = vecsort(factor(n)[,2], , 4))
            prod(i = 1, #E, prime(i)^E[i])"))
        .python(Defined("signature(n)", "
            exponents = sorted(factor(n).values(), reverse=True)
            prod(prime(i)**e for i, e in enumerate(exponents, 1))")),
    row("factordigits", 1).sought(Alone).means("the sum of the decimal digits of the prime factors, with repetition").word(|v| additive(v[0], |p, e| e * (0..=p.ilog10()).map(|place| p / 10i64.pow(place) % 10).sum::<i64>()))
        .gp(Defined("factordigits(n)", "
            my(F = factor(n))
            sum(i = 1, #F~, sumdigits(F[i,1])*F[i,2])"))
        .python(Defined("factordigits(n)", "sum(sumdigits(p, 10)*e for p, e in factor(n).items())")),
    row("primesum", 1).sought(Alone).of("m").means("the sum of the first m primes").word(|v| primes::sum_of_first(natural(v[0])?).map(|sum| sum as i64))
        .gp(Defined("primesum(n)", "vecsum(primes(n))"))
        .python(Defined("primesum(n)", "sum(map(prime, range(1, n + 1)))")),
    row("collatz", 1).sought(Alone).of("m").means("the number of steps of the 3x+1 map from m to 1").word(|v| collatz_steps(v[0]))
        .gp(Defined("collatz(n)", "if(n == 1, 0, 1 + collatz(if(n % 2, 3*n + 1, n/2)))"))
        .python(Defined("collatz(n)", "
            steps = 0
            while n > 1:
                n, steps = 3*n + 1 if n % 2 else n//2, steps + 1
            steps")),
    row("valuation", 2).sought(With(&[2, 3])).quick().of("m,b").means("the largest e for which b^e divides m").word(|v| valuation(v[0], v[1]))
        .gp(Name("valuation"))
        .python(Defined("valuation(n, b)", "0 if n % b else 1 + valuation(n//b, b)")),
    row("sqrtint", 1).sought(Alone).quick().means("the square root, rounded down").word(|v| (v[0] >= 0).then(|| v[0].sqrt())).latex(r"\left\lfloor \sqrt{#} \right\rfloor")
        .gp(Name("sqrtint")).python(Name("isqrt")),
    row("logint", 2).of("m,b").means("the logarithm of m to base b, rounded down").word(|v| v[0].checked_ilog(v[1]).map(i64::from))
        .gp(Name("logint"))
        .python(Defined("logint(n, b)", "
            assert n > 0
            len(digits(n, b)) - 1")),
];

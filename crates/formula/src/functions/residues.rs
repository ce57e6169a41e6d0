//! Functions about powers modulo a number, and about quadratic forms and surds.

use num_integer::{Integer, Roots};
use seqmail_math::{primes, surd_quotients, whole};

use super::Sought::With;
use super::Spelling::{Defined, Name};
use super::arithmetic::{is_prime, is_square, natural};
use super::{Function, row};

/// Beyond this, the search for `x` and `y` in a quadratic form takes too long.
const LARGEST_REPRESENTED: i64 = 1 << 32;

/// Whether `n` is `a*x^2 + b*x*y + c*y^2`, a form that takes no negative value.
fn represents(n: i64, [a, b, c]: [i64; 3]) -> Option<i64> {
    let is_small = [a, b, c].iter().all(|one| one.unsigned_abs() < 1 << 14);
    let discriminant = is_small.then(|| 4 * a * c - b * b).filter(|&d| d > 0 && a > 0)?;
    let has_x = |y: i64| {
        let square = 4 * a * n - discriminant * y * y;
        is_square(square)
            && [1, -1].iter().any(|sign| (sign * square.sqrt() - b * y) % (2 * a) == 0)
    };
    (0..LARGEST_REPRESENTED)
        .contains(&n)
        .then(|| (0..=(4 * a * n / discriminant).sqrt()).any(has_x).into())
}

/// The same with `x` and `y` not negative, for any form that is then positive.
fn represents_in_quadrant(n: i64, [a, b, c]: [i64; 3]) -> Option<i64> {
    let is_small = [a, b, c].iter().all(|one| one.unsigned_abs() < 1 << 10);
    (is_small && a.min(c) >= (-b).max(1) && (0..LARGEST_REPRESENTED).contains(&n)).then_some(())?;
    let has_x = |y: i64| {
        let square = 4 * a * n + (b * b - 4 * a * c) * y * y;
        let is_x = |twice: i64| twice >= 0 && twice % (2 * a) == 0;
        is_square(square) && [1, -1].iter().any(|sign| is_x(sign * square.sqrt() - b * y))
    };
    Some((0..=(2 * n / c).sqrt()).any(has_x).into())
}

/// Whether `a` is a power of that degree modulo the prime `p`.
fn has_root(degree: i64, a: i64, p: i64) -> Option<i64> {
    let exponent = (is_prime(p) && degree > 0).then(|| (p - 1) / degree.gcd(&(p - 1)))?;
    Some((primes::power_mod(a.rem_euclid(p) as u64, exponent as u64, p as u64) <= 1).into())
}

fn is_primitive_root(a: i64, p: i64) -> Option<i64> {
    let order = || primes::order(a.rem_euclid(p) as u64, p as u64);
    (p < LARGEST_REPRESENTED).then(|| (is_prime(p) && order() == Some(p as u64 - 1)).into())
}

fn surd_period(n: i64) -> Option<i64> {
    let last = 2 * Some(n).filter(|n| (1..LARGEST_REPRESENTED).contains(n))?.sqrt();
    Some(surd_quotients(n).position(|quotient| quotient == last).unwrap_or(0) as i64)
}

#[rustfmt::skip]
pub static ROWS: &[Function] = &[
    row("represents", 2).of("m,d").means("1 if m is of the form x^2 + d*y^2, else 0").slow().reads("# is of the form x^2 + #*y^2", "# is not of the form x^2 + #*y^2").word(|v| represents(v[0], [1, 0, v[1]]))
        .gp(Defined("represents(n, d)", "
            for(y = 0, sqrtint(n\\d), if(issquare(n - d*y^2), return(1)))
            0"))
        .python(Defined("represents(n, d)", "any(issquare(n - d*y*y) for y in range(isqrt(n//d) + 1))")),
    row("isform", 4).of("m,a,b,c").means("1 if m is of the form a*x^2 + b*x*y + c*y^2, else 0").slow().reads("# is of the form #*x^2 + #*x*y + #*y^2", "# is not of the form #*x^2 + #*x*y + #*y^2").word(|v| represents(v[0], [v[1], v[2], v[3]]))
        .gp(Defined("isform(n, a, b, c)", "
            my(D = 4*a*c - b^2, r)
            for(y = 0, sqrtint(4*a*n\\D), if(issquare(4*a*n - D*y^2, &r) && ((r - b*y) % (2*a) == 0 || (r + b*y) % (2*a) == 0), return(1)))
            0"))
        .python(Defined("isform(n, a, b, c)", "
            D = 4*a*c - b*b
            squares = ((y, 4*a*n - D*y*y) for y in range(isqrt(4*a*n//D) + 1))
            roots = ((y, isqrt(s)) for y, s in squares if issquare(s))
            any((r - b*y) % (2*a) == 0 or (r + b*y) % (2*a) == 0 for y, r in roots)")),
    row("isplusform", 4).of("m,a,b,c").means("1 if m is of the form a*x^2 + b*x*y + c*y^2 with x, y >= 0, else 0").slow().reads("# is of the form #*x^2 + #*x*y + #*y^2 with x, y >= 0", "# is not of the form #*x^2 + #*x*y + #*y^2 with x, y >= 0").word(|v| represents_in_quadrant(v[0], [v[1], v[2], v[3]]))
        .gp(Defined("isplusform(n, a, b, c)", "
            my(D = b^2 - 4*a*c, r)
            for(y = 0, sqrtint(2*n\\c), if(issquare(4*a*n + D*y^2, &r), foreach([r - b*y, -r - b*y], t, if(t >= 0 && t % (2*a) == 0, return(1)))))
            0"))
        .python(Defined("isplusform(n, a, b, c)", "
            D = b*b - 4*a*c
            squares = ((y, 4*a*n + D*y*y) for y in range(isqrt(2*n//c) + 1))
            twice = (e*isqrt(s) - b*y for y, s in squares if issquare(s) for e in (1, -1))
            any(t >= 0 and t % (2*a) == 0 for t in twice)")),
    row("surdperiod", 1).of("m").means("the period of the continued fraction of sqrt(m)").slow().word(|v| surd_period(v[0]))
        .gp(Defined("surdperiod(n)", "
            my(r = sqrtint(n), p = r, q = n - r^2, i = q > 0)
            while(q > 1, p = (r + p)\\q*q - p; q = (n - p^2)/q; i++)
            i"))
        .python(Defined("surdperiod(n)", "
            r = p = isqrt(n)
            q, i = n - r*r, int(n > r*r)
            while q > 1:
                p = (r + p)//q*q - p
                q, i = (n - p*p)//q, i + 1
            i")),
    row("hasroot", 3).of("d,a,p").means("1 if x^d = a has a solution modulo the prime p, else 0").reads("x^# = # has a solution mod #", "x^# = # has no solution mod #").word(|v| has_root(v[0], v[1], v[2]))
        .gp(Defined("hasroot(d, a, p)", "lift(Mod(a, p)^((p - 1)/gcd(d, p - 1))) <= 1"))
        .python(Defined("hasroot(d, a, p)", "pow(a, (p - 1)//gcd(d, p - 1), p) <= 1")),
    row("ord", 2).sought(With(&[2, 10])).of("m,b").means("the multiplicative order of b modulo m").word(|v| primes::order(natural(v[1])?, natural(v[0])?).map(|order| order as i64))
        .gp(Defined("ord(n, b)", "znorder(Mod(b, n))"))
        .python(Defined("multiplicative_order(n, b)", "min(d for d in divisors(phi(n)) if pow(b, d, n) == 1 % n)")),
    row("isprimroot", 2).of("a,p").means("1 if p is a prime with primitive root a, else 0").reads("# is a primitive root of the prime #", "# is not a primitive root of the prime #").word(|v| is_primitive_root(v[0], v[1]))
        .gp(Defined("isprimroot(a, p)", "isprime(p) && a % p && znorder(Mod(a, p)) == p - 1"))
        .python(Defined("isprimroot(a, p)", "isprime(p) and a % p > 0 and all(pow(a, (p - 1)//q, p) != 1 for q in factor(p - 1))")),
    row("primroot", 1).of("p").means("the least primitive root of p, or 0 if p is not prime").word(|v| if is_prime(v[0]) { (1..v[0]).find(|&a| is_primitive_root(a, v[0]) != Some(0)).filter(|_| v[0] < LARGEST_REPRESENTED) } else { Some(0) })
        .gp(Defined("primroot(p)", "if(isprime(p), lift(znprimroot(p)), 0)"))
        .python(Defined("primroot(p)", "next(a for a in count(1) if isprimroot(a, p)) if isprime(p) else 0")),
    row("isprobableprime", 1).means("1 at a prime, by a test that is not a proof beyond 2^63").slow().reads("# is prime", "# is not prime").word(|v| Some(is_prime(v[0]).into()))
        .exact(|v| v[0].is_integer().then(|| whole(i64::from(v[0].numer().to_biguint().is_some_and(|n| primes::is_probable_prime(&n))))))
        .gp(Name("ispseudoprime"))
        .python(Defined("isprobableprime(n)", "
            if n < 2**63:
                return isprime(n)
            all(n % d for d in range(2, 1009)) and pow(1009, n - 1, n) == 1")),
    row("isstrongprp", 2).of("m,b").means("1 if m is a strong probable prime to base b, else 0").reads("# is a strong probable prime to base #", "# is not a strong probable prime to base #").word(|v| Some((v[0] > 1 && v[0] % 2 == 1 && primes::passes_strong_test(v[0] as u64, natural(v[1])?)).into()))
        .gp(Defined("isstrongprp(n, b)", "
            if(n < 3 || n % 2 == 0, return(0))
            my(e = valuation(n - 1, 2), x = Mod(b, n)^((n - 1) >> e))
            x == 1 || sum(i = 0, e - 1, x^2^i == -1) > 0"))
        .python(Defined("isstrongprp(n, b)", "
            if n < 3 or n % 2 == 0:
                return False
            e = valuation(n - 1, 2)
            powers = [pow(b, (n - 1) >> i, n) for i in range(e, 0, -1)]
            powers[0] == 1 or n - 1 in powers")),
    row("kronecker", 2).means("the Kronecker symbol").word(|v| Some(primes::kronecker(v[0].checked_abs().map(|_| v[0])?, natural(v[1])?))).signed()
        .gp(Name("kronecker"))
        .python(Defined("kronecker(m, n)", "
            def at(p):
                if p == 2:
                    return [0, 1, 0, -1, 0, -1, 0, 1][m % 8]
                return (pow(m, p//2, p) + 1) % p - 1
            if n == 0:
                return int(abs(m) == 1)
            prod(at(p)**e for p, e in factor(n).items())")),
];

//! Constants and analytic functions, on real numbers and on power series.

use crate::rough::Value;
use num_bigint::BigInt;
use seqmail_math::real::Real;

use super::Expansion::{self, Alias, Reversion, Slope};
use super::Spelling::{Cached, Defined, Name, Template};
use super::{Function, row};

/// The exponential of more than this many times its places would leave no digits after the point.
const LARGEST_EXPONENT: f64 = 0.47;

fn one() -> Real {
    Real::of(1)
}

fn exp(x: &Real) -> Option<Real> {
    let rising =
        (x.to_f64().abs() < LARGEST_EXPONENT * x.places() as f64).then(|| x.abs().exp())?;
    if *x < Real::of(0) { one().divided_by(&rising) } else { Some(rising) }
}

/// The angle, less its whole turns.
fn reduced(angle: &Real) -> Option<Real> {
    let turn = angle.matching_pi().scaled(&2.into());
    (angle.to_f64().abs() < 1e9).then_some(())?;
    Some(angle - &turn.scaled(&angle.divided_by(&turn)?.floor()))
}

fn sin(x: &Real) -> Option<Real> {
    Some(reduced(x)?.sin())
}

fn cos(x: &Real) -> Option<Real> {
    Some(reduced(x)?.cos())
}

fn sinh(x: &Real) -> Option<Real> {
    Some((&exp(x)? - &exp(&-x)?).over(2))
}

fn cosh(x: &Real) -> Option<Real> {
    Some((&exp(x)? + &exp(&-x)?).over(2))
}

fn arcsin(x: &Real) -> Option<Real> {
    (x.abs() < one()).then(|| Some(x.divided_by(&(&one() - &(x * x)).root(2))?.atan()))?
}

/// At the integers from 2.
fn zeta(x: &Real) -> Option<Real> {
    let power = (2..=30u32).find(|&power| Real::of(power.into()) == *x)?;
    let half = 1i64 << (power - 1);
    Some(Real::alternating(|k| BigInt::from(k + 1).pow(power)).scaled(&half.into()).over(half - 1))
}

const fn from_zero(slope: &'static str) -> Expansion {
    Slope { at: 0, value: 0, slope }
}

#[rustfmt::skip]
pub static ROWS: &[Function] = &[
    row("Pi", 0).real(|v| Some(v.first().map_or_else(Real::pi, Real::matching_pi))).latex(r"\pi")
        .rough(|_, _| Value::of_real(std::f64::consts::PI))
        .gp(Template("Pi"))
        .python(Cached("pi()", "
            x = 0
            for k in range(1700, 0, -1):
                x = 2*10**500 + x*k//(2*k + 1)
            Fraction(x, 10**500)")),
    row("gamma", 0).means("Euler's constant").real(|_| Some(Real::euler_gamma())).latex(r"\gamma")
        .gp(Template("Euler"))
        .python(Cached("euler_gamma()", "
            s, t = u, v = -Decimal(300).ln(), Decimal(1)
            for k in range(1, 1100):
                t = t*300**2/k**2
                s = (s*300**2/k + t)/k
                u, v = u + s, v + t
            Fraction(u/v)")),
    row("G", 0).means("Catalan's constant").real(|_| Some(Real::alternating(|k| BigInt::from(2 * k + 1).pow(2)))).latex(r"G")
        .gp(Template("Catalan"))
        .python(Cached("catalan_constant()", "alternating(lambda k: (2*k + 1)**2)")),
    row("zeta", 1).real(|v| zeta(&v[0])).latex(r"\zeta(#)")
        .gp(Name("zeta"))
        .python(Cached("zeta(s)", "alternating(lambda k: (k + 1)**s)/(1 - Fraction(2, 2**s))")),
    row("Gamma", 1).real(|v| v[0].gamma()).latex(r"\Gamma(#)")
        .gp(Name("gamma"))
        .python(Cached("real_gamma(x)", "
            s = t = 1/decimal(x)
            for k in range(1, 4800):
                t = t*1500/decimal(x + k)
                s += t
            Fraction(s*(decimal(x)*Decimal(1500).ln() - 1500).exp())")),
    // The evaluator finds it, since the first argument is a function of `t`.
    row("root", 3).means("the zero t of the first argument between those bounds")
        .gp(Name("solve"))
        .python(Defined("root(f, low, high)", "
            rises = f(low) < 0
            assert rises != (f(high) < 0)
            for _ in range(100):
                t = Fraction(low + high, 2)
                low, high = (t, high) if rises == (f(t) < 0) else (low, t)
            for _ in range(8):
                if f(low) != f(high):
                    t = high - f(high)*(high - low)/(f(high) - f(low))
                    low, high = high, Fraction(round(t*2**1700), 2**1700)
            high")),
    row("exp", 1).fast().real(|v| exp(&v[0])).expands(Slope { at: 0, value: 1, slope: "y" }).latex(r"\exp(#)")
        .rough(|x, _| Value::of_real(x.real.exp()))
        .gp(Name("exp"))
        .python(Cached("real_exp(x)", "Fraction(decimal(x).exp())"))
        .python_series(Defined("exp(f)", "
            assert f.low > 0
            g = [1]
            for n in range(1, f.order):
                total = sum(k*f[k]*g[n - k] for k in f if 0 < k <= n)
                g.append(tidy(Fraction(total, n)))
            Series(enumerate(g), f.order)")),
    row("log", 1).real(|v| v[0].log()).expands(Slope { at: 1, value: 0, slope: "1/u" }).latex(r"\log(#)")
        .rough(|x, _| Value::of_real(x.real.ln()))
        .gp(Name("log"))
        .python(Cached("real_log(x)", "Fraction(decimal(x).ln())"))
        .python_series(Defined("log(f)", "
            assert f.low == 0 and f[0] == 1
            g = [0]
            for n in range(1, f.order):
                total = sum(k*g[k]*f[n - k] for k in range(n))
                g.append(f[n] - Fraction(total, n))
            Series(enumerate(g), f.order)")),
    row("sin", 1).real(|v| sin(&v[0])).expands(from_zero("sqrt(1 - y^2)")).latex(r"\sin(#)")
        .gp(Name("sin"))
        .python(Cached("real_sin(x)", "
            t, s = decimal(x % (2*pi())), 1
            for k in range(400, 0, -2):
                s = 1 - s*t*t/(k*(k + 1))
            Fraction(s*t)"))
        .python_series(Defined("sin(f)", "taylor(lambda n: Fraction([0, 1, 0, -1][n % 4], factorial(n)), f)")),
    row("cos", 1).real(|v| cos(&v[0])).expands(Alias("sqrt(1 - sin(u)^2)")).latex(r"\cos(#)")
        .gp(Name("cos"))
        .python(Defined("real_cos(x)", "real_sin(x + pi()/2)"))
        .python_series(Defined("cos(f)", "taylor(lambda n: Fraction([1, 0, -1, 0][n % 4], factorial(n)), f)")),
    row("tan", 1).real(|v| sin(&v[0])?.divided_by(&cos(&v[0])?)).expands(from_zero("1 + y^2")).latex(r"\tan(#)")
        .gp(Name("tan"))
        .python(Defined("real_tan(x)", "real_sin(x)/real_cos(x)"))
        .python_series(Defined("tan(f)", "
            # uses __truediv__
            sin(f)/cos(f)")),
    row("sec", 1).real(|v| one().divided_by(&cos(&v[0])?)).expands(Alias("1/cos(u)")).latex(r"\sec(#)")
        .gp(Defined("sec(x)", "1/cos(x)"))
        .python(Defined("real_sec(x)", "1/real_cos(x)"))
        .python_series(Defined("sec(f)", "
            # uses __truediv__
            1/cos(f)")),
    row("sinh", 1).real(|v| sinh(&v[0])).expands(Alias("(exp(u) - exp(-u))/2")).latex(r"\sinh(#)")
        .gp(Name("sinh"))
        .python(Defined("real_sinh(x)", "(real_exp(x) - real_exp(-x))/2"))
        .python_series(Defined("sinh(f)", "taylor(lambda n: Fraction(n % 2, factorial(n)), f)")),
    row("cosh", 1).real(|v| cosh(&v[0])).expands(Alias("(exp(u) + exp(-u))/2")).latex(r"\cosh(#)")
        .gp(Name("cosh"))
        .python(Defined("real_cosh(x)", "(real_exp(x) + real_exp(-x))/2"))
        .python_series(Defined("cosh(f)", "taylor(lambda n: Fraction((n + 1) % 2, factorial(n)), f)")),
    row("tanh", 1).real(|v| sinh(&v[0])?.divided_by(&cosh(&v[0])?)).expands(from_zero("1 - y^2")).latex(r"\tanh(#)")
        .gp(Name("tanh"))
        .python(Defined("real_tanh(x)", "real_sinh(x)/real_cosh(x)"))
        .python_series(Defined("tanh(f)", "
            # uses __truediv__
            sinh(f)/cosh(f)")),
    row("sech", 1).real(|v| one().divided_by(&cosh(&v[0])?)).expands(Alias("1/cosh(u)"))
        .gp(Defined("sech(x)", "1/cosh(x)"))
        .python(Defined("real_sech(x)", "1/real_cosh(x)"))
        .python_series(Defined("sech(f)", "
            # uses __truediv__
            1/cosh(f)")),
    row("arcsin", 1).real(|v| arcsin(&v[0])).expands(from_zero("1/sqrt(1 - u^2)")).latex(r"\arcsin(#)")
        .gp(Name("asin"))
        .python(Defined("real_arcsin(x)", "real_arctan(x/sqrt(1 - x*x))"))
        .python_series(Defined("arcsin(f)", "taylor(lambda n: n % 2 and Fraction(comb(n - 1, n//2), n*2**(n - 1)), f)")),
    row("arctan", 1).real(|v| Some(v[0].atan())).expands(from_zero("1/(1 + u^2)")).latex(r"\arctan(#)")
        .gp(Name("atan"))
        .python(Cached("real_arctan(x)", "
            t = decimal(x)
            for _ in range(4):
                t /= 1 + (1 + t*t).sqrt()
            Fraction(16*sum((-1)**(k//2)*t**k/k for k in range(1, 520, 2)))"))
        .python_series(Defined("arctan(f)", "taylor(lambda n: n % 2 and Fraction((-1)**(n//2), n), f)")),
    row("arcsinh", 1).expands(from_zero("1/sqrt(1 + u^2)"))
        .gp(Name("asinh"))
        .python_series(Defined("arcsinh(f)", "taylor(lambda n: n % 2 and Fraction(comb(n - 1, n//2), n*(-4)**(n//2)), f)")),
    row("arctanh", 1).expands(from_zero("1/(1 - u^2)"))
        .gp(Name("atanh"))
        .python_series(Defined("arctanh(f)", "taylor(lambda n: n % 2 and Fraction(1, n), f)")),
    row("LambertW", 1).expands(from_zero("exp(-y)/(1 + y)"))
        .gp(Name("lambertw"))
        .python_series(Defined("lambertw(f)", "taylor(lambda n: n and Fraction((-n)**(n - 1), factorial(n)), f)")),
    row("Series_Reversion", 1).expands(Reversion)
        .gp(Name("serreverse"))
        .python_series(Defined("reversion(f)", "
            # uses __pow__
            assert f.low == 1
            terms = ((n, Fraction((f**-n)[-1], n)) for n in range(1, f.order))
            Series(terms, f.order)")),
];

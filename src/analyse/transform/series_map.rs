//! Nonlinear transforms of the generating function.

use super::{Family, WayBack};
use crate::analyse::notation::{atom, sum};
use crate::math::{Field, Q, series, whole};

/// `B = A^(up/down)`, for ordinary or exponential generating functions.
pub struct Power {
    pub up: i64,
    pub down: usize,
    pub exponential: bool,
}

/// Runs `map` on the coefficients of the exponential generating function, if that is the kind.
fn on_coefficients<F: Field>(
    terms: &[F],
    exponential: bool,
    map: impl Fn(&[F]) -> Option<Vec<F>>,
) -> Option<Vec<F>> {
    if exponential {
        Some(series::times_factorials(&map(&series::over_factorials(terms, 0))?, 0))
    } else {
        map(terms)
    }
}

fn scaled<F: Field>(terms: Vec<F>, factor: &F) -> Vec<F> {
    terms.iter().map(|term| term.times(factor)).collect()
}

/// `Sum_{n>=base} name[n]*x^n`, over `n!` if exponential.
fn series_text(name: &str, base: i64, exponential: bool) -> String {
    format!("Sum_{{n>={base}}} {name}[n]*x^n{}", if exponential { "/n!" } else { "" })
}

/// PARI/GP for the series with coefficients `vector` from `x^0`.
fn series_gp(vector: &str, exponential: bool) -> String {
    if exponential {
        format!("serconvol(Ser({vector}), exp(x + O(x^(N+4))))")
    } else {
        format!("Ser({vector})")
    }
}

/// PARI/GP for `N` coefficients of `series` from `x^from`.
fn terms_gp(series: &str, from: i64, exponential: bool) -> String {
    format!(
        "my(S = {series}); {}",
        crate::analyse::rule::each_gp(
            from,
            if exponential { "n!*polcoef(S, n)" } else { "polcoef(S, n)" }
        )
    )
}

impl Power {
    fn apply<F: Field>(&self, terms: &[F]) -> Option<Vec<F>> {
        let first = terms.first().filter(|&first| self.down == 1 || *first == F::of(1))?;
        let lead = if self.up < 0 { first.reciprocal()? } else { first.clone() }
            .power(self.up.unsigned_abs() as usize);
        on_coefficients(terms, self.exponential, |terms| {
            Some(scaled(series::unit_power(terms, &F::of(self.up).over(self.down))?, &lead))
        })
    }

    fn back(&self) -> Q {
        Q::new(self.down.into(), self.up.into())
    }
}

impl Family for Power {
    in_both_fields!();

    fn undo(&self, image: &[Q], given: &[Q]) -> Option<Vec<Q>> {
        // The root is scaled to the first given term, which would hide a wrong constant.
        (self.apply(given.get(..1)?)? == image.get(..1)?).then_some(())?;
        on_coefficients(image, self.exponential, |image| {
            Some(scaled(series::unit_power(image, &self.back())?, given.first()?))
        })
    }

    fn way_back(&self, given: &[Q]) -> WayBack {
        let (exponent, first) =
            (atom(&self.back().to_string()), given.first().cloned().unwrap_or(whole(1)));
        let [a, b] = ["a", "b"].map(|name| series_text(name, 0, self.exponential));
        let root = format!("({first})*({})^{exponent}", series_gp("b/b[1]", self.exponential));
        let sign = if self.up % 2 == 0 && first < whole(0) { "-" } else { "" };
        WayBack::from(
            0,
            format!("{a} = {sign}({b})^{exponent}"),
            terms_gp(&root, 0, self.exponential),
        )
    }
}

/// A way to build a series `S = 1 + …` from parts `t(1), t(2), …`.
#[derive(Clone, Copy)]
pub enum Construction {
    /// Multisets: `Product (1 - x^k)^-t(k)`.
    Euler,
    /// Sets: `Product (1 + x^k)^t(k)`.
    Weigh,
    /// Lists: `1/(1 - Sum t(k)*x^k)`.
    Invert,
    /// Labelled sets: the e.g.f. `exp(Sum t(k)*x^k/k!)`.
    Exp,
    /// Labelled lists: the e.g.f. `1/(1 - Sum t(k)*x^k/k!)`.
    LabelledLists,
    /// `exp(Sum t(k)*x^k/k)`; the parts are the logarithmic derivative.
    Newton,
}

impl Construction {
    fn exponential(self) -> bool {
        matches!(self, Construction::Exp | Construction::LabelledLists)
    }

    /// The weight of `d*t(d)` in coefficient `m*d` of `x*S'/S`, for the two infinite products.
    fn multiples<F: Field>(self, count: usize) -> Vec<F> {
        (0..count)
            .map(|m| F::of(if matches!(self, Construction::Weigh) && m % 2 == 1 { -1 } else { 1 }))
            .collect()
    }

    fn build<F: Field>(self, parts: &[F]) -> Option<Vec<F>> {
        let with_zero: Vec<F> = std::iter::once(F::of(0)).chain(parts.iter().cloned()).collect();
        on_coefficients(&with_zero, self.exponential(), |parts| match self {
            Construction::Euler | Construction::Weigh => {
                let weighted = series::derivative(parts);
                Some(series::from_log_derivative(&series::dirichlet_multiply(
                    &weighted,
                    &self.multiples(weighted.len()),
                )))
            }
            Construction::Invert | Construction::LabelledLists => {
                let one = series::one::<F>(parts.len());
                series::divide(
                    &one,
                    &one.iter().zip(parts).map(|(one, part)| one.minus(part)).collect::<Vec<F>>(),
                )
            }
            Construction::Exp => Some(series::from_log_derivative(&series::derivative(parts))),
            Construction::Newton => Some(series::from_log_derivative(&parts[1..])),
        })
    }

    fn take_apart<F: Field>(self, whole: &[F]) -> Option<Vec<F>> {
        let integral = |slope: Vec<F>| {
            std::iter::once(F::of(0))
                .chain(slope.iter().zip(1..).map(|(term, n)| term.over(n)))
                .collect()
        };
        whole.first().filter(|&first| *first == F::of(1))?;
        let with_zero = on_coefficients(whole, self.exponential(), |whole| match self {
            Construction::Euler | Construction::Weigh => series::dirichlet_divide(
                &series::log_derivative(whole)?,
                &self.multiples(whole.len()),
            )
            .map(integral),
            Construction::Invert | Construction::LabelledLists => {
                Some(scaled(series::divide(&series::one(whole.len()), whole)?, &F::of(-1)))
            }
            Construction::Exp => series::log_derivative(whole).map(integral),
            Construction::Newton => {
                Some(std::iter::once(F::of(0)).chain(series::log_derivative(whole)?).collect())
            }
        })?;
        Some(with_zero[1..].to_vec())
    }

    fn text(self, parts: &str) -> String {
        match self {
            Construction::Euler => format!("Product_{{k>=1}} 1/(1 - x^k)^{parts}[k]"),
            Construction::Weigh => format!("Product_{{k>=1}} (1 + x^k)^{parts}[k]"),
            Construction::Invert => format!("1/(1 - Sum_{{k>=1}} {parts}[k]*x^k)"),
            Construction::Exp => format!("exp(Sum_{{k>=1}} {parts}[k]*x^k/k!)"),
            Construction::LabelledLists => format!("1/(1 - Sum_{{k>=1}} {parts}[k]*x^k/k!)"),
            Construction::Newton => format!("exp(Sum_{{k>=1}} {parts}[k]*x^k/k)"),
        }
    }

    fn build_gp(self) -> String {
        let parts = |term: &str| format!("sum(k = 1, N, {term}, O(x^(N+1)))");
        match self {
            Construction::Euler => "prod(k = 1, N, (1 - x^k + O(x^(N+1)))^-b[k])".into(),
            Construction::Weigh => "prod(k = 1, N, (1 + x^k + O(x^(N+1)))^b[k])".into(),
            Construction::Invert => format!("1/(1 - {})", parts("b[k]*x^k")),
            Construction::Exp => format!("exp({})", parts("b[k]*x^k/k!")),
            Construction::LabelledLists => format!("1/(1 - {})", parts("b[k]*x^k/k!")),
            Construction::Newton => format!("exp({})", parts("b[k]*x^k/k")),
        }
    }

    fn take_apart_gp(self, whole: &str) -> String {
        let series = series_gp(whole, self.exponential());
        match self {
            Construction::Euler | Construction::Weigh => {
                let multiples = if matches!(self, Construction::Weigh) { "-(-1)^m" } else { "1" };
                format!(
                    "my(L = log({series}), c = dirdiv(vector(N, n, n*polcoef(L, n)), vector(N, m, {multiples}))); vector(N, n, c[n]/n)"
                )
            }
            Construction::Invert | Construction::LabelledLists => {
                terms_gp(&format!("-1/{series}"), 1, self.exponential())
            }
            Construction::Exp => terms_gp(&format!("log({series})"), 1, true),
            Construction::Newton => terms_gp(&format!("x*deriv(log({series}))"), 1, false),
        }
    }
}

/// A construction, or its inverse.
pub struct Constructed {
    pub construction: Construction,
    /// Whether `b` is the whole that the parts `a` make, not the other way round.
    pub builds: bool,
    /// Whether the whole's terms include its leading 1.
    pub with_one: bool,
}

impl Constructed {
    fn run<F: Field>(&self, terms: &[F], builds: bool) -> Option<Vec<F>> {
        let unwritten = usize::from(!self.with_one);
        if builds {
            return Some(self.construction.build(terms)?.split_off(unwritten));
        }
        let whole: Vec<F> =
            std::iter::repeat_n(F::of(1), unwritten).chain(terms.iter().cloned()).collect();
        self.construction.take_apart(&whole)
    }

    fn apply<F: Field>(&self, terms: &[F]) -> Option<Vec<F>> {
        self.run(terms, self.builds)
    }
}

impl Family for Constructed {
    in_both_fields!();

    fn undo(&self, image: &[Q], _given: &[Q]) -> Option<Vec<Q>> {
        self.run(image, !self.builds)
    }

    fn way_back(&self, _given: &[Q]) -> WayBack {
        let (base, exponential) = (i64::from(!self.with_one), self.construction.exponential());
        let whole = |name: &str| {
            format!(
                "{}{}",
                if self.with_one { "" } else { "1 + " },
                series_text(name, base, exponential)
            )
        };
        let (template, bases, gp) = if self.builds {
            let gp =
                self.construction.take_apart_gp(if self.with_one { "b" } else { "concat(1, b)" });
            (format!("{} = {}", self.construction.text("a"), whole("b")), (1, base), gp)
        } else {
            let gp = terms_gp(&self.construction.build_gp(), base, exponential);
            (format!("{} = {}", whole("a"), self.construction.text("b")), (base, 1), gp)
        };
        WayBack { bases: Some(bases), ..WayBack::anywhere(template, gp) }
            .needing(if self.builds && self.with_one { "N+1" } else { "N" })
    }
}

/// `A'/A`, for any first term but zero.
pub struct LogDerivative;

impl LogDerivative {
    fn apply<F: Field>(&self, terms: &[F]) -> Option<Vec<F>> {
        series::log_derivative(terms)
    }
}

impl Family for LogDerivative {
    in_both_fields!();

    fn undo(&self, image: &[Q], given: &[Q]) -> Option<Vec<Q>> {
        Some(scaled(series::from_log_derivative(image), given.first()?))
    }

    fn way_back(&self, given: &[Q]) -> WayBack {
        let scaled = |text: String| sum([(given.first().cloned().unwrap_or(whole(1)), text)]);
        let template =
            format!("{} = {}", series_text("a", 0, false), scaled(Construction::Newton.text("b")));
        let gp = terms_gp(&scaled(Construction::Newton.build_gp()), 0, false);
        WayBack { bases: Some((0, 1)), ..WayBack::anywhere(template, gp) }
    }

    fn lost(&self) -> Option<usize> {
        Some(1)
    }
}

/// The compositional inverse of `Sum_{n>=1} a(n)*x^n`, over `n!` if exponential.
pub struct Reversion {
    pub exponential: bool,
}

impl Reversion {
    fn apply<F: Field>(&self, terms: &[F]) -> Option<Vec<F>> {
        if self.exponential {
            Some(series::times_factorials(&series::revert(&series::over_factorials(terms, 1))?, 1))
        } else {
            series::revert(terms)
        }
    }
}

impl Family for Reversion {
    in_both_fields!();

    fn undo(&self, image: &[Q], _given: &[Q]) -> Option<Vec<Q>> {
        // Cubic in exact arithmetic, so it stops well before other costly transforms do.
        self.apply(&image[..image.len().min(crate::analyse::view::VIEW_TERMS + 12)])
    }

    fn way_back(&self, _given: &[Q]) -> WayBack {
        let [a, b] = ["a", "b"].map(|name| series_text(name, 1, self.exponential));
        let inverse = format!("serreverse({})", series_gp("concat(0, b)", self.exponential));
        WayBack::from(
            1,
            format!("{a} is the series reversion of {b}"),
            terms_gp(&inverse, 1, self.exponential),
        )
    }
}

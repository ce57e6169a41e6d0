//! The shortest way to write a polynomial.

use num_traits::{Signed, Zero};
use seqmail_math::{Field, Poly, Q, exact_power, whole};

use super::least;
use crate::{Expr, X, call, product};

/// A run of this many consecutive factors may be written as a binomial coefficient.
const SHORTEST_RUN: usize = 3;
/// A polynomial with no more summands than this gains nothing by having a part split off.
const FEW_SUMMANDS: usize = 2;
/// A product plus a constant is worth writing only if no factor has a higher degree.
const SMALL_DEGREE: usize = 3;

/// A form that is customary is kept unless another is shorter by more than this.
pub const CUSTOM: usize = 2;

/// Factors with their multiplicities.
pub type Factors = Vec<(Poly, usize)>;

/// The multiple that is written in a bracket: with coprime integer coefficients, of which the first
/// written is positive.
pub fn unit(poly: &Poly, variable: &Expr) -> Poly {
    let primitive = poly.primitive();
    let lowest = primitive.coefficients().iter().find(|weight| !weight.is_zero());
    match lowest.filter(|_| *variable == X) {
        Some(lowest) => primitive.scaled(&lowest.signum()),
        None => primitive,
    }
}

fn expanded(poly: &Poly, variable: &Expr) -> Expr {
    Expr::polynomial(poly.coefficients(), variable)
}

/// The product of the factors, times whatever number makes it `poly`.
pub fn written(poly: &Poly, factors: &[(Poly, usize)], variable: &Expr) -> Expr {
    let lead = |poly: &Poly| poly.coefficients().last().cloned().unwrap_or_default();
    let mut scale = lead(poly);
    let brackets = factors.iter().map(|(factor, count)| {
        let factor = unit(factor, variable);
        scale /= lead(&factor).power(*count);
        expanded(&factor, variable).pow(*count)
    });
    product(brackets) * scale
}

/// Multiplies two factors together wherever that is shorter, as `(1 - x)*(1 + x)` is.
fn merged(poly: &Poly, mut factors: Factors, variable: &Expr) -> Expr {
    loop {
        let current = written(poly, &factors, variable);
        let pairs = (0..factors.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
        // A power of the variable stays outside any bracket.
        let is_variable = |at: usize| factors[at].0.at(&whole(0)).is_zero();
        let joined = pairs.filter(|&(i, j)| !is_variable(i) && !is_variable(j)).map(|(i, j)| {
            let (mut others, count) = (factors.clone(), factors[i].1.min(factors[j].1));
            others.push((factors[i].0.times(&factors[j].0), count));
            (others[i].1, others[j].1) = (factors[i].1 - count, factors[j].1 - count);
            others.retain(|factor| factor.1 > 0);
            (written(poly, &others, variable).size(), others)
        });
        match joined.min_by_key(|joined| joined.0).filter(|joined| joined.0 < current.size()) {
            Some((_, shorter)) => factors = shorter,
            None => return current,
        }
    }
}

/// With the longest run of factors `n + c, n + c - 1, …` as one binomial coefficient.
fn with_binomial(poly: &Poly, factors: &Factors, variable: &Expr) -> Option<Expr> {
    let has = |constant: &Q| {
        factors.iter().any(|factor| factor.0.coefficients() == [constant.clone(), whole(1)])
    };
    let run = |top: &Q| (0..).take_while(|&back| has(&(top - whole(back)))).count();
    let tops = factors.iter().map(|factor| factor.0.at(&whole(0)));
    let top = tops.max_by_key(run).filter(|top| run(top) >= SHORTEST_RUN)?;
    let falling = (0..run(&top)).fold(Poly::of([1]), |product, back| {
        product
            .times(&Poly::new(vec![&top - whole(back), whole(1)]))
            .scaled(&whole(1).over(back + 1))
    });
    let binomial = call("binomial", [variable + &top, run(&top).into()]);
    Some(binomial * factored(&poly.divided_by(&falling)?, variable))
}

/// `(1 + c*x)^k + …` or `1 + x^j*(1 + c*x)^k + …`, as the denominators of binomial sums are.
fn with_inner_power(poly: &Poly) -> Option<Expr> {
    let weights = poly.coefficients();
    let second = (1..weights.len()).find(|&at| !weights[at].is_zero())?;
    let from = |start: usize| {
        let (lead, next) =
            (&weights[start], weights.get(start + 1).filter(|next| !next.is_zero())?);
        let each = (2..weights.len() - start).filter_map(|count| {
            let base =
                Poly::new(vec![whole(1), Some(next / lead / whole(count)).filter(Q::is_integer)?]);
            let power =
                (0..count).fold(Poly::monomial(-lead, start), |power, _| power.times(&base));
            let rest = expanded(&poly.plus(&power), &X);
            // Any three coefficients in the ratio 1:2:1 make a square, which alone means nothing.
            (count > 2 || start == 0 || rest.summands().len() == 1)
                .then(|| expanded(&base, &X).pow(count) * X.pow(start) * lead + rest)
        });
        least(each)
    };
    least([0, second].into_iter().filter(|&start| !weights[start].is_zero()).filter_map(from))
}

/// The shortest form that is one product, its sign and content outside any bracket.
pub fn factored(poly: &Poly, variable: &Expr) -> Expr {
    if poly.degree() == 0 {
        return expanded(poly, variable);
    }
    let whole_bracket = written(poly, &[(poly.clone(), 1)], variable);
    let scaled_bracket = poly.coefficients().iter().all(Q::is_integer).then(|| {
        let sign = whole_bracket.split_number().0.signum();
        expanded(&poly.scaled(&sign), variable) * sign
    });
    let factors = if poly.degree() == 1 { vec![(poly.clone(), 1)] } else { poly.factor().1 };
    let binomial = with_binomial(poly, &factors, variable).filter(|_| *variable != X);
    let splits = *variable != X && factors.iter().all(|factor| factor.0.degree() == 1);
    let linear_factors = splits.then(|| written(poly, &factors, variable));
    if let [(base, count @ 2..)] = &factors[..]
        && let Some(root) = exact_power(
            &written(poly, &factors, variable).split_number().0,
            &Q::new(1.into(), (*count).into()),
            u64::MAX,
        )
        && root.is_integer()
        && !base.at(&whole(0)).is_zero()
    {
        return expanded(&unit(base, variable).scaled(&root), variable).pow(*count);
    }
    let forms = [merged(poly, factors, variable), whole_bracket];
    let nested = (*variable == X).then(|| with_inner_power(&unit(poly, &X))).flatten();
    let nested = nested.map(|bracket| bracket * forms[1].split_number().0);
    let best = least(forms.into_iter().chain(scaled_bracket).chain(binomial.clone())).unwrap_or(X);
    let best = nested.filter(|nested| nested.size() + CUSTOM < best.size()).unwrap_or(best);
    linear_factors
        .filter(|form| binomial.is_none() && form.size() <= best.size() + CUSTOM)
        .unwrap_or(best)
}

pub fn polynomial(poly: &Poly, variable: &Expr) -> Expr {
    let plain = expanded(poly, variable);
    let product = factored(poly, variable);
    let mut forms = Vec::new();
    if *variable != X
        && plain.summands().len() > FEW_SUMMANDS
        && product.size() + 2 * CUSTOM > plain.size()
    {
        // A product plus a constant, and a power of `n + c` plus little else.
        for root in [0, -1, 1, -2] {
            let constant = poly.at(&whole(root));
            let lowered = poly.plus(&Poly::new(vec![-&constant]));
            // That it has this one root says nothing.
            let splits =
                || lowered.factor().1.iter().all(|factor| factor.0.degree() <= SMALL_DEGREE);
            forms.extend(splits().then(|| factored(&lowered, variable) + constant));
            let lead = poly.coefficients()[poly.degree()].clone();
            let power = Poly::monomial(-&lead, poly.degree()).shifted(-root);
            let rest = expanded(&poly.plus(&power), variable);
            forms.extend(
                (rest.summands().len() <= FEW_SUMMANDS)
                    .then(|| (variable - root).pow(poly.degree()) * lead + rest),
            );
        }
    }
    let is_whole = poly.coefficients().iter().all(Q::is_integer);
    let usual = match (*variable == X || poly.degree() == 1)
        && is_whole
        && plain.size() <= product.size() + CUSTOM
    {
        true => plain,
        false => least([product, plain]).unwrap_or(X),
    };
    least(forms).filter(|form| form.size() + CUSTOM < usual.size()).unwrap_or(usual)
}

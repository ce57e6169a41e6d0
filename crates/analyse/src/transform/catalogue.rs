//! Every transform, a row each.
//!
//! A row opens with its cost in bits, which says how rarely the transform helps: chains are searched
//! up to a total cost. Then come Superseeker's T-numbers; a second one names the same transform
//! applied after T008.

use std::sync::LazyLock;

use super::family::{DEAREST, Family, Transform};
use super::filter::{RationalFactor, Sliding, SumsAfter, polynomial};
use super::matrix::Matrix;
use super::places::Places;
use super::pointwise::{Argument, OverGcd, Weight, Weighted};
use super::products::{PartialProducts, PartialQuotients, Ratios};
use super::recode::{Letter, Recode};
use super::series_map::{Constructed, Construction, LogDerivative, Power, Reversion};

pub const OVER_GCD: &str = "divided by their gcd";
pub const RATIOS: &str = "ratios";

pub fn all() -> &'static [Transform] {
    static ALL: LazyLock<Vec<Transform>> = LazyLock::new(|| {
        [termwise(), filters(), matrices(), series_maps(), recodings()]
            .into_iter()
            .flatten()
            .collect()
    });
    &ALL
}

fn row(
    bits: f64,
    numbers: &[u8],
    name: impl Into<String>,
    family: impl Family + 'static,
) -> Transform {
    let numbers = [numbers.first().copied(), numbers.get(1).copied()];
    Transform { name: name.into(), inverse_name: None, numbers, bits, family: Box::new(family) }
}

impl Transform {
    fn undoing(self, inverse_name: &'static str) -> Transform {
        Transform { inverse_name: Some(inverse_name), ..self }
    }
}

#[rustfmt::skip]
fn termwise() -> Vec<Transform> {
    use Weight::*;
    use Weighted::*;
    vec![
        row(DEAREST, &[1], "the terms as given", Times(Constant(1))),
        row(3.5, &[], "without the first term", Places::DropFirst),
        row(4.5, &[], "with 1 in front", Places::Prepend(1)),
        row(5.5, &[], "with 0 in front", Places::Prepend(0)),
        row(DEAREST, &[6], "terms in odd places", Places::Bisection(0)),
        row(DEAREST, &[7], "terms in even places", Places::Bisection(1)),
        row(2.0, &[], "without the zeros", Places::WithoutZeros { step: 2, from: 0 }),
        row(2.0, &[], "without the zeros", Places::WithoutZeros { step: 2, from: 1 }),
        row(3.0, &[], "without the zeros", Places::WithoutZeros { step: 3, from: 0 }),
        row(5.0, &[3], OVER_GCD, OverGcd { from: 0 }),
        row(8.0, &[4], "from term 2, divided by their gcd", OverGcd { from: 1 }),
        row(DEAREST, &[5], "from term 3, divided by their gcd", OverGcd { from: 2 }),
        row(3.5, &[8], "divided by (j-1)!", Over(Factorial(0))),
        row(5.0, &[10], "divided by j!", Over(Factorial(1))),
        row(7.0, &[], "times (j-1)!", Times(Factorial(0))),
        row(7.0, &[], "divided by (2j-2)!", Over(DoubledFactorial(0))),
        row(7.5, &[], "divided by (2j-1)!", Over(DoubledFactorial(1))),
        row(8.0, &[], "divided by binomial(2j-2,j-1)", Over(CentralBinomial)),
        row(5.5, &[9], "times j", Times(Linear { slope: 1, constant: 1 })),
        row(5.5, &[], "divided by j", Over(Linear { slope: 1, constant: 1 })),
        row(8.5, &[], "divided by j+1", Over(Linear { slope: 1, constant: 2 })),
        row(8.5, &[], "divided by 2j-1", Over(Linear { slope: 2, constant: 1 })),
        row(4.5, &[], "with alternate signs changed", Over(Geometric(-1))),
        row(7.0, &[], "divided by 2^(j-1)", Over(Geometric(2))),
        row(8.0, &[], "times 2^(j-1)", Times(Geometric(2))),
        row(9.0, &[], "divided by 3^(j-1)", Over(Geometric(3))),
        row(9.0, &[], "divided by 4^(j-1)", Over(Geometric(4))),
        row(DEAREST, &[11], "times 2", Times(Constant(2))),
        row(DEAREST, &[12], "times 3", Times(Constant(3))),
        row(DEAREST, &[113], "times 2 but for the first", Times(LaterConstant(2))),
        row(7.0, &[34, 75], "plus j", Plus(Linear { slope: 1, constant: 1 })),
        row(DEAREST, &[35, 76], "plus 2", Plus(Constant(2))),
        row(DEAREST, &[36, 77], "plus 3", Plus(Constant(3))),
        row(6.0, &[37, 78], "minus j", Minus(Linear { slope: 1, constant: 1 })),
        row(DEAREST, &[38, 79], "minus 2", Minus(Constant(2))),
        row(DEAREST, &[39, 80], "minus 3", Minus(Constant(3))),
        row(6.0, &[40], "plus 1", Plus(Constant(1))),
        row(6.0, &[41], "minus 1", Minus(Constant(1))),
        row(DEAREST, &[81], "plus j!", Plus(Factorial(1))),
        row(DEAREST, &[82], "minus j!", Minus(Factorial(1))),
        row(4.5, &[], RATIOS, Ratios),
        row(9.0, &[], "partial products", PartialProducts).undoing("ratios"),
        row(4.0, &[], "partial quotients, of which these are the continuants", PartialQuotients),
        row(8.0, &[], "reciprocals", Argument::Reciprocal),
        row(2.0, &[], "square roots", Argument::OfPower(2)).undoing("squares"),
        row(3.0, &[], "cube roots", Argument::OfPower(3)).undoing("cubes"),
        row(2.0, &[], "logarithms to base 2", Argument::OfExponential(2)),
        row(3.0, &[], "logarithms to base 3", Argument::OfExponential(3)),
        row(3.0, &[], "indices of the primes", Argument::OfPrime),
        row(3.0, &[], "indices of the triangular numbers", Argument::OfTriangular),
        row(3.0, &[], "read in binary", Argument::OfNumeral(2)),
        row(5.0, &[], "read in ternary", Argument::OfNumeral(3)),
    ]
}

#[rustfmt::skip]
fn filters() -> Vec<Transform> {
    let sliding = |bits, numbers, weights: &'static [i64]| row(bits, numbers, format!("sliding weights {weights:?}"), Sliding { weights });
    let factor = |bits, numbers, times, over| {
        row(bits, numbers, format!("series times {}", polynomial(times) / polynomial(over)), RationalFactor { times, over })
    };
    vec![
        row(2.5, &[18, 59], "differences", Sliding { weights: &[-1, 1] }),
        row(4.9, &[19, 60], "second differences", Sliding { weights: &[1, -2, 1] }),
        row(7.3, &[20, 61], "third differences", Sliding { weights: &[-1, 3, -3, 1] }),
        row(4.0, &[], "differences from 0", RationalFactor { times: &[1, -1], over: &[1] }).undoing("partial sums"),
        row(4.0, &[21, 62], "partial sums", RationalFactor { times: &[1], over: &[1, -1] }).undoing("differences"),
        row(5.0, &[], "partial sums after 1", SumsAfter { first: 1 }),
        row(5.5, &[], "partial sums after 0", SumsAfter { first: 0 }),
        row(7.0, &[], "partial sums after 2", SumsAfter { first: 2 }),
        factor(7.9, &[22, 63], &[1], &[1, -2, 1]),
        factor(DEAREST, &[23, 64], &[1], &[1, -3, 3, -1]),
        factor(8.5, &[16, 57], &[1, 1], &[1, -1]),
        factor(8.5, &[17, 58], &[1, -1], &[1, 1]),
        factor(7.0, &[26, 67], &[1], &[1, 1]),
        factor(DEAREST, &[48, 89], &[1], &[1, 2, 1]),
        factor(DEAREST, &[49, 90], &[1], &[1, 3, 3, 1]),
        factor(DEAREST, &[27, 68], &[1], &[1, 0, 1]),
        factor(DEAREST, &[29, 70], &[1], &[1, 1, 1]),
        factor(8.5, &[31, 72], &[1], &[1, 0, -1]),
        factor(DEAREST, &[33, 74], &[1], &[1, -1, -1]),
        factor(DEAREST, &[42, 83], &[1], &[1, -1, 1]),
        factor(DEAREST, &[44, 85], &[1], &[1, 1, -1]),
        sliding(6.0, &[24, 65], &[1, 1]),
        sliding(DEAREST, &[25, 66], &[1, 0, 1]),
        sliding(DEAREST, &[28, 69], &[1, 1, 1]),
        sliding(6.5, &[30, 71], &[-1, 0, 1]),
        sliding(8.0, &[32, 73], &[-1, -1, 1]),
        sliding(DEAREST, &[43, 84], &[1, -1, 1]),
        sliding(DEAREST, &[45, 86], &[1, 1, -1]),
        sliding(DEAREST, &[46, 87], &[1, 2, 1]),
        sliding(DEAREST, &[47, 88], &[1, 3, 3, 1]),
        sliding(6.5, &[], &[-2, 1]),
        sliding(9.0, &[], &[-3, 1]),
        sliding(9.0, &[], &[-10, 1]),
    ]
}

#[rustfmt::skip]
fn matrices() -> Vec<Transform> {
    let (sum, dirichlet) = (Matrix::new, Matrix::dirichlet);
    let rare = |bits, matrix: Matrix| row(bits, &[], format!("inverse of the sum with weights {}", matrix.kernel), matrix);
    vec![
        row(5.0, &[100], "binomial transform", sum(0, "(-1)^(n-k)*binomial(n,k)").on_egf("exp(-x)*A(x)").on_gf("A(x/(1+x))/(1+x)")).undoing("inverse binomial transform"),
        row(4.2, &[101], "inverse binomial transform", sum(0, "binomial(n,k)").on_egf("exp(x)*A(x)").on_gf("A(x/(1-x))/(1-x)")).undoing("binomial transform"),
        row(7.0, &[102], "boustrophedon transform", sum(0, "(-1)^(n-k)*binomial(n,k)*zigzag(n-k)").on_egf("(sec(x) - tan(x))*A(x)")).undoing("inverse boustrophedon transform"),
        row(6.5, &[103], "inverse boustrophedon transform", sum(0, "binomial(n,k)*zigzag(n-k)").on_egf("(sec(x) + tan(x))*A(x)")).undoing("boustrophedon transform"),
        row(4.2, &[111], "Möbius transform", dirichlet("1")).undoing("inverse Möbius transform"),
        row(5.0, &[112], "inverse Möbius transform", dirichlet("mu(n/d)")).undoing("Möbius transform"),
        row(6.5, &[114], "Stirling transform", sum(1, "Stirling1(n,k)").on_egf("A(log(1+x))")).undoing("inverse Stirling transform"),
        row(6.0, &[115], "inverse Stirling transform", sum(1, "Stirling2(n,k)").on_egf("A(exp(x) - 1)")).undoing("Stirling transform"),
        row(6.5, &[], "Stirling transform from index 0", sum(0, "Stirling1(n,k)").on_egf("A(log(1+x))")).undoing("inverse Stirling transform"),
        row(6.0, &[], "inverse Stirling transform from index 0", sum(0, "Stirling2(n,k)").on_egf("A(exp(x) - 1)")).undoing("Stirling transform"),
        // These four kernels come from Lagrange inversion.
        row(DEAREST, &[50, 91], "coefficient j of the series times (1-x)^j", sum(1, "n/k*binomial(n-1,n-k)")),
        row(DEAREST, &[51, 92], "coefficient j of the series times (1+x)^j", sum(1, "(-1)^(n-k)*n/k*binomial(n-1,n-k)")),
        row(DEAREST, &[52, 93], "coefficient j of the series over (1-x)^j", sum(1, "(-1)^(n-k)*n/k*binomial(k,n-k)")),
        row(DEAREST, &[53, 94], "coefficient j of the series over (1+x)^j", sum(1, "n/k*binomial(k,n-k)")),
        rare(7.5, sum(0, "abs(Stirling1(n,k))").on_egf("A(-log(1-x))")),
        rare(8.5, sum(0, "(-1)^(n-k)*Stirling2(n,k)").on_egf("A(1 - exp(-x))")),
        rare(7.5, sum(0, "2^(n-k)*binomial(n,k)").on_egf("exp(2*x)*A(x)").on_gf("A(x/(1-2*x))/(1-2*x)")),
        rare(9.0, sum(0, "3^(n-k)*binomial(n,k)").on_egf("exp(3*x)*A(x)").on_gf("A(x/(1-3*x))/(1-3*x)")),
        rare(9.0, sum(0, "2^(n-k)*Stirling2(n,k)").on_egf("A((exp(2*x) - 1)/2)")),
        rare(8.0, sum(0, "binomial(k,n-k)").on_gf("A(x + x^2)")),
        rare(8.5, sum(0, "binomial(n+k,2*k)").on_gf("A(x/(1-x)^2)/(1-x)")),
        rare(9.0, sum(0, "binomial(n,k)^2")),
        rare(8.5, sum(0, "binomial(n-1,n-k)*n!/k!").on_egf("A(x/(1-x))")),
        rare(8.5, sum(0, "binomial(n,k)*k^(n-k)").on_egf("A(x*exp(x))")),
        rare(9.0, sum(1, "k/n*binomial(2*n-k-1,n-k)").on_gf("A((1 - sqrt(1-4*x))/2)")),
        row(8.0, &[], "Dirichlet quotient by phi", dirichlet("phi(n/d)")),
        row(8.0, &[], "Dirichlet quotient by j", dirichlet("n/d")),
        row(8.0, &[], "Dirichlet quotient by alternating signs", dirichlet("(-1)^(n/d+1)")),
    ]
}

#[rustfmt::skip]
fn series_maps() -> Vec<Transform> {
    use Construction::*;
    let power = |up, down, exponential| Power { up, down, exponential };
    let build = |construction, with_one| Constructed { construction, builds: true, with_one };
    let parts = |construction, with_one| Constructed { construction, builds: false, with_one };
    vec![
        row(DEAREST, &[13, 54], "series to the power -2", power(-2, 1, false)),
        row(7.0, &[14, 55], "series squared", power(2, 1, false)),
        row(5.5, &[15, 56], "reciprocal series", power(-1, 1, false)),
        row(7.0, &[], "square root of the series", power(1, 2, false)).undoing("self-convolution"),
        row(9.0, &[], "series cubed", power(3, 1, false)),
        row(9.0, &[], "cube root of the series", power(1, 3, false)),
        row(8.5, &[107], "e.g.f. squared", power(2, 1, true)),
        row(8.5, &[], "square root of the e.g.f.", power(1, 2, true)),
        row(6.5, &[], "reciprocal e.g.f.", power(-1, 1, true)),
        row(7.5, &[95, 97], "Euler product", build(Euler, true)),
        row(4.2, &[96, 98], "exponents of the Euler product", parts(Euler, true)).undoing("Euler transform"),
        row(7.0, &[104], "Euler transform", build(Euler, false)).undoing("inverse Euler transform"),
        row(5.5, &[105], "inverse Euler transform", parts(Euler, false)).undoing("Euler transform"),
        row(7.0, &[], "inverse weigh transform", parts(Weigh, true)).undoing("weigh transform"),
        row(9.0, &[], "inverse weigh transform", parts(Weigh, false)).undoing("weigh transform"),
        row(7.0, &[106], "exponential transform", build(Exp, false)).undoing("logarithmic transform"),
        row(7.0, &[110], "logarithmic transform", parts(Exp, false)).undoing("exponential transform"),
        row(4.8, &[], "logarithm of the e.g.f.", parts(Exp, true)).undoing("exponential transform"),
        row(7.0, &[108], "INVERT transform", build(Invert, false)).undoing("inverse INVERT transform"),
        row(6.5, &[109], "inverse INVERT transform", parts(Invert, false)).undoing("INVERT transform"),
        row(6.0, &[], "inverse INVERT transform", parts(Invert, true)).undoing("INVERT transform"),
        row(8.0, &[], "inverse INVERT transform of the e.g.f.", parts(LabelledLists, true)),
        row(7.5, &[], "series with this logarithmic derivative", build(Newton, true)),
        row(5.0, &[], "logarithmic derivative", LogDerivative),
        row(5.5, &[], "series reversion", Reversion { exponential: false }).undoing("series reversion"),
        row(6.0, &[], "reversion of the e.g.f.", Reversion { exponential: true }),
    ]
}

#[rustfmt::skip]
fn recodings() -> Vec<Transform> {
    vec![
        row(4.0, &[2], "complement", Recode::Complement).undoing("complement"),
        row(4.0, &[], "characteristic function", Recode::Characteristic(1)),
        row(4.5, &[], "characteristic function from 0", Recode::Characteristic(0)),
        row(DEAREST, &[99], "sorted and made distinct", Recode::SortedDistinct),
        row(9.0, &[], "recoded as 1 and 2", Recode::OnesAndTwos(Letter::Smaller)),
        row(9.0, &[], "recoded as 2 and 1", Recode::OnesAndTwos(Letter::Larger)),
        row(4.0, &[], "places of the larger value", Recode::PlacesOf(Letter::Larger)),
        row(4.0, &[], "places of the smaller value", Recode::PlacesOf(Letter::Smaller)),
        row(7.0, &[], "places of the changes", Recode::Changes),
        row(4.5, &[], "run lengths", Recode::RunLengths),
    ]
}

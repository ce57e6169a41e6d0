//! A law of growth, and its sentence.

use std::cmp::Ordering;

use num_traits::{Signed, ToPrimitive, Zero};
use seqmail_formula::{Expr, N, call, product, sum};
use seqmail_math::{Field, Q};

use super::Growth;
use super::naming::Number;

/// Each class has its law written out, up to this many classes.
const MOST_CLASSES: usize = 4;

/// `constant * n!^factorials * base^n * exp(Sum weight*n^exponent) * n^power * log(n)^logarithms`.
/// For a fractional power, `(n/e)^n` stands in the place of `n!`.
#[derive(Clone)]
pub struct Law {
    /// `None` if the ratio to the rest has no limit that could be found.
    pub constant: Option<Number>,
    pub factorials: Q,
    pub base: Number,
    /// Each exponent with its weight, the largest first.
    pub stretched: Vec<(Q, Number)>,
    /// `None` when the base settles and the power does not.
    pub power: Option<Number>,
    pub logarithms: i32,
    /// The ratio of the terms to the law is `1 + weight/n^exponent` and smaller terms.
    pub correction: Option<(Q, Number)>,
}

/// The law of each residue class of `n`; `None` where its terms are 0.
pub struct Laws(pub Vec<Option<Law>>);

impl From<Law> for Laws {
    fn from(law: Law) -> Laws {
        Laws(vec![Some(law)])
    }
}

/// The letters that stand for numbers with no closed form.
#[derive(Default)]
struct Letters(Vec<(char, String)>);

impl Letters {
    fn of(&mut self, choices: &str, number: &Number) -> Option<Expr> {
        if let Some(name) = &number.name {
            return Some(name.clone());
        }
        let text = number.decimal()? + number.note.as_deref().unwrap_or_default();
        if let Some(known) = self.0.iter().find(|known| known.1 == text) {
            return Some(known.0.into());
        }
        let letter =
            choices.chars().find(|letter| self.0.iter().all(|known| known.0 != *letter))?;
        self.0.push((letter, text));
        Some(letter.into())
    }

    fn closing(&self) -> String {
        let mut each: Vec<String> =
            self.0.iter().map(|(letter, text)| format!("{letter} = {text}")).collect();
        // A number with a remark reads best at the end.
        each.sort_by_key(|text| text.ends_with(','));
        if each.is_empty() {
            String::new()
        } else {
            format!(", where {}", each.join(" and ").trim_end_matches(','))
        }
    }
}

impl Law {
    /// `constant * n^power`.
    pub fn power(constant: Option<Number>, power: &Q) -> Law {
        Law {
            constant,
            factorials: Q::zero(),
            base: Number::rational(&Q::of(1)),
            stretched: Vec::new(),
            power: Some(Number::rational(power)),
            logarithms: 0,
            correction: None,
        }
    }

    /// By size far out, leaving aside the constant.
    pub fn compare(&self, other: &Law) -> Ordering {
        let key = |law: &Law, exponents: &[Q]| {
            let weight = |exponent: &Q| {
                law.stretched.iter().find(|one| one.0 == *exponent).map_or(0.0, |one| one.1.rough())
            };
            let factorials = law.factorials.to_f64().unwrap_or(0.0);
            let power = law.power.as_ref().map_or(0.0, Number::rough)
                + if law.factorials.is_integer() { factorials / 2.0 } else { 0.0 };
            [
                vec![factorials, law.base.rough().abs()],
                exponents.iter().map(weight).collect(),
                vec![power, law.logarithms.into()],
            ]
            .concat()
        };
        let mut exponents: Vec<Q> =
            self.stretched.iter().chain(&other.stretched).map(|one| one.0.clone()).collect();
        exponents.sort_by(|x, y| y.cmp(x));
        let pairs = key(self, &exponents).into_iter().zip(key(other, &exponents));
        pairs
            .filter(|(x, y)| (x - y).abs() > 1e-13 * x.abs().max(y.abs()))
            .map(|(x, y)| x.total_cmp(&y))
            .next()
            .unwrap_or(Ordering::Equal)
    }

    fn shape(&self, letters: &mut Letters) -> Option<Expr> {
        let mut exponents = Vec::new();
        let factorials = if self.factorials.is_integer() {
            N.factorial().pow(&self.factorials)
        } else {
            exponents.push(-N * &self.factorials);
            N.pow(N * &self.factorials)
        };
        let base = letters.of("bdgh", &self.base)?;
        let power = match base.arguments_of("exp") {
            Some([rate]) => {
                exponents.push(rate * N);
                1.into()
            }
            _ if base.exponent().as_number().is_some() && !base.exponent().is_one() => {
                base.base().pow(base.exponent() * N)
            }
            _ => base.pow(N),
        };
        for (exponent, weight) in &self.stretched {
            exponents.push(letters.of("stuvw", weight)? * N.pow(exponent));
        }
        let exponential =
            if exponents.is_empty() { 1.into() } else { call("exp", [sum(exponents)]) };
        let polynomial =
            N.pow(self.power.as_ref().map_or(Some(0.into()), |power| letters.of("pqr", power))?);
        Some(product([
            factorials,
            power,
            exponential,
            polynomial,
            call("log", [N]).pow(self.logarithms),
        ]))
    }

    fn clause(&self, letters: &mut Letters) -> Option<String> {
        let shape = self.shape(letters)?;
        Some(match self.constant.as_ref().and_then(|constant| letters.of("cfjm", constant)) {
            Some(constant) if shape.is_constant() => format!("a(n) tends to {}", constant * shape),
            Some(constant @ Expr::Variable(_)) => {
                format!("a(n) ~ {constant}*{shape}").replace("*1/", "/")
            }
            Some(constant) => format!("a(n) ~ {}", constant * shape),
            None if shape.is_constant() => return None,
            None if self.power.is_none() => {
                format!("a(n) is {shape} times a factor that changes more slowly")
            }
            None => format!("a(n) is of the order of {shape}"),
        })
    }

    fn is_bounded(&self) -> bool {
        self.compare(&Law::power(None, &Q::zero())).is_eq()
    }

    /// The term over the law.
    fn ratio(&self, n: i64, term: &Q) -> Option<f64> {
        let (x, constant, base) = (n as f64, self.constant.as_ref()?.rough(), self.base.rough());
        let factorial = if self.factorials.is_integer() {
            (1..=n).map(|k| (k as f64).ln()).sum()
        } else {
            x * x.ln() - x
        };
        let stretched: f64 = self
            .stretched
            .iter()
            .map(|(exponent, weight)| weight.rough() * x.powf(exponent.to_f64().unwrap_or(0.0)))
            .sum();
        let slow = self.power.as_ref()?.rough() * x.ln() + f64::from(self.logarithms) * x.ln().ln();
        let log = super::expansion::rough_log(term)
            - self.factorials.to_f64()? * factorial
            - x * base.abs().ln()
            - stretched
            - slow;
        Some(
            log.exp() / constant
                * if term.is_negative() { -1.0 } else { 1.0 }
                * base.signum().powi((n % 2) as i32),
        )
        .filter(|ratio| ratio.is_finite())
    }
}

impl Laws {
    pub fn single(mut self) -> Option<Law> {
        self.0.pop().filter(|_| self.0.is_empty())?
    }

    pub fn has_constants(&self) -> bool {
        self.0
            .iter()
            .flatten()
            .all(|law| law.constant.as_ref().is_some_and(|constant| constant.decimal().is_some()))
    }

    /// With as few classes as have different laws, and a negative base for signs that alternate.
    pub fn merged(mut self) -> Laws {
        let agree = |x: &Option<Law>, y: &Option<Law>, sign: f64| match (x, y) {
            (Some(x), Some(y)) => {
                let same = |x: &Option<Number>, y: &Option<Number>, sign| {
                    x.as_ref()
                        .zip(y.as_ref())
                        .map_or(x.is_none() && y.is_none(), |(x, y)| x.may_be(sign * y.rough(), y))
                };
                let (bases, powers) =
                    (x.base.may_be(y.base.rough(), &y.base), same(&x.power, &y.power, 1.0));
                x.factorials == y.factorials
                    && bases
                    && powers
                    && x.stretched.len() == y.stretched.len()
                    && x.logarithms == y.logarithms
                    && same(&x.constant, &y.constant, sign)
            }
            _ => x.is_none() && y.is_none(),
        };
        let count = self.0.len();
        let repeats = |period: &usize| {
            count.is_multiple_of(*period)
                && self.0.iter().zip(&self.0[*period..]).all(|(x, y)| agree(x, y, 1.0))
        };
        self.0.truncate((1..count).find(repeats).unwrap_or(count));
        if let [even, odd] = &self.0[..]
            && agree(even, odd, -1.0)
        {
            self.0.truncate(1);
            self.0.iter_mut().flatten().for_each(|law| law.base = law.base.negated());
        }
        // The classes that were merged may differ in their smaller terms.
        if self.0.len() < count {
            self.0.iter_mut().flatten().for_each(|law| law.correction = None);
        }
        self
    }

    pub fn described(&self, is_derived: bool, terms: &[Q], origin: i64) -> Option<Growth> {
        let (modulus, mut letters) = (self.0.len(), Letters::default());
        let largest = self.0.iter().flatten().max_by(|x, y| x.compare(y))?;
        // Bounded integers repeat, and have no growth to speak of.
        if largest.is_bounded()
            && (modulus > 1 || terms.iter().all(Q::is_integer) || largest.base.rough() < 0.0)
        {
            return None;
        }
        let claim = match &self.0[..] {
            [Some(law)] => law.clause(&mut letters)?,
            _ if self.0.iter().flatten().count() > MOST_CLASSES => {
                format!(
                    "the largest terms are of the order of {}, with a factor that depends on n mod {modulus}",
                    largest.shape(&mut letters)?
                )
            }
            classes => {
                let each = classes
                    .iter()
                    .enumerate()
                    .filter_map(|(residue, law)| Some((residue, law.as_ref()?)))
                    .map(|(residue, law)| {
                        let class = if modulus == 2 {
                            format!("{} n", ["even", "odd"][residue])
                        } else {
                            format!("n == {residue} (mod {modulus})")
                        };
                        Some(format!("{} for {class}", law.clause(&mut letters)?))
                    });
                let zeros =
                    classes.iter().any(Option::is_none).then(|| Some("a(n) = 0 otherwise".into()));
                each.chain(zeros).collect::<Option<Vec<_>>>()?.join("; ")
            }
        };
        let sentence = format!(
            "{}: {claim}{}.",
            if is_derived { "Growth" } else { "Estimated growth" },
            letters.closing()
        );
        let correction = largest
            .correction
            .as_ref()
            .filter(|_| is_derived && modulus == 1)
            .and_then(|(exponent, weight)| {
                let mut letters = Letters::default();
                let term = letters.of("d", weight)? / N.pow(exponent);
                let (sign, size) = if term.has_minus_sign() { ('-', -term) } else { ('+', term) };
                Some(format!(
                    "More closely, multiply that by 1 {sign} {size}{}.",
                    letters.closing()
                ))
            });
        let ratio = |(n, term): (i64, &Q)| {
            Some((
                n,
                self.0[n.rem_euclid(modulus as i64) as usize]
                    .as_ref()
                    .filter(|_| n > 1 && !term.is_zero())?
                    .ratio(n, term)?,
            ))
        };
        Some(Growth {
            sentence,
            correction,
            ratios: (origin..).zip(terms).filter_map(ratio).collect(),
        })
    }
}

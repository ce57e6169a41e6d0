//! A law of growth in words, and in the notation that people use for one.

use std::collections::BTreeMap;

use num_traits::{Signed, Zero};
use seqmail_formula::{Expr, N, call, product, sum};
use seqmail_math::Q;

use super::Growth;
use super::law::{Law, Laws};
use super::number::Number;

/// Each class has its law written out, up to this many classes.
const MOST_CLASSES: usize = 4;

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
        let Some(last) = each.pop() else { return String::new() };
        let and = if each.is_empty() { "" } else { " and " };
        format!(", where {}{and}{}", each.join(", ").replace(",,", ","), last.trim_end_matches(','))
    }
}

/// The product with one `exp`, with like roots joined as in `sqrt(2*Pi*n)`, and with any letter first.
fn arranged(whole: &Expr) -> Expr {
    let (number, factors) = whole.split_number();
    let (mut letters, mut rates, mut rest) = (Vec::new(), Vec::new(), Vec::new());
    let mut radicands = BTreeMap::<Q, Vec<Expr>>::new();
    for factor in factors {
        let (base, exponent) = (factor.base(), factor.exponent());
        let is_positive = *base == N
            || base.arguments_of("Pi").is_some()
            || base.as_number().is_some_and(Q::is_positive);
        match (factor, base.arguments_of("exp"), exponent.as_number()) {
            (Expr::Variable(_), ..) if *factor != N => letters.push(factor.clone()),
            (_, Some([rate]), _) => rates.extend(rate.summands().iter().map(|one| one * &exponent)),
            (.., Some(root)) if is_positive && !root.is_integer() => {
                radicands.entry(root.clone()).or_default().push(base.clone());
            }
            _ if exponent.summands().iter().all(Expr::has_minus_sign) => {
                rest.push(base.pow(-sum(exponent.summands().iter().map(|one| -one))));
            }
            _ => rest.push(factor.clone()),
        }
    }
    let rate = sum(rates);
    rest.extend(radicands.into_iter().map(|(root, bases)| product(bases).pow(root)));
    rest.extend(
        (!rate.is_zero()).then(|| call("exp", [sum(rate.summands().iter().map(arranged))])),
    );
    let rest = product(rest) * number;
    let (number, factors) = rest.split_number();
    let number = Some(Expr::from(number)).filter(|number| !number.is_one());
    match Vec::from_iter(number.into_iter().chain(letters).chain(factors.iter().cloned())) {
        all if all.len() < 2 => product(all),
        all => Expr::Mul(all.into()),
    }
}

impl Law {
    /// All but the constant.
    fn shape(&self, letters: &mut Letters) -> Option<Expr> {
        let exp = |rate: Expr| call("exp", [rate]);
        let mut factors = match self.has_factorial {
            true => vec![N.factorial().pow(&self.factorials)],
            false => vec![N.pow(N * &self.factorials), exp(-N * &self.factorials)],
        };
        let base = letters.of("bdgh", &self.base)?;
        let is_exponential = |one: &Expr| one.base().arguments_of("exp").is_some();
        let (exponentials, others): (Vec<Expr>, Vec<Expr>) =
            base.factors().iter().cloned().partition(is_exponential);
        let to_the_n = |one: &Expr| match one.exponent().as_number() {
            Some(power) => one.base().pow(N * power),
            None => one.pow(N),
        };
        factors.extend(exponentials.iter().chain([&product(others)]).map(to_the_n));
        for (exponent, weight) in &self.stretched {
            factors.push(exp(letters.of("stuvw", weight)? * N.pow(exponent)));
        }
        if let Some(power) = &self.power {
            factors.push(N.pow(letters.of("pqr", power)?));
        }
        Some(product(factors) * call("log", [N]).pow(self.logarithms))
    }

    fn clause(&self, letters: &mut Letters) -> Option<String> {
        let shape = self.shape(letters)?;
        let constant = self.constant.as_ref().and_then(|constant| letters.of("cfjm", constant));
        let law = arranged(&(constant.clone().unwrap_or(1.into()) * &shape));
        Some(match constant {
            Some(_) if shape.is_constant() => format!("a(n) tends to {law}"),
            Some(_) => format!("a(n) ~ {law}"),
            None if shape.is_constant() => return None,
            None if self.power.is_none() => {
                format!("a(n) is {law} times a factor that changes more slowly")
            }
            None => format!("a(n) is of the order of {law}"),
        })
    }

    fn correction_sentence(&self) -> Option<String> {
        let ((exponent, weight), mut letters) = (self.correction.as_ref()?, Letters::default());
        let term = letters.of("d", weight)? / N.pow(exponent);
        let (sign, size) = if term.has_minus_sign() { ('-', -term) } else { ('+', term) };
        let size = arranged(&size);
        Some(format!("More closely, multiply that by 1 {sign} {size}{}.", letters.closing()))
    }

    /// The digits of the limit of the terms or of their ratios, where the law gives only its name.
    fn limit_sentence(&self) -> Option<String> {
        let (subject, limit) = match self.is_bounded() {
            true => ("That limit is", self.constant.as_ref()?),
            false if self.factorials.is_zero() => ("The ratio a(n+1)/a(n) tends to", &self.base),
            false => return None,
        };
        limit.name.as_ref().filter(|name| name.as_number().is_none())?;
        Some(format!("{subject} {}.", limit.decimal()?))
    }
}

impl Laws {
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
                    arranged(&largest.shape(&mut letters)?)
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
        let correction = largest.correction_sentence().filter(|_| is_derived);
        let remarks = [correction, largest.limit_sentence()].into_iter().flatten();
        let remarks = remarks.filter(|_| modulus == 1).collect();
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
            remarks,
            ratios: (origin..).zip(terms).filter_map(ratio).collect(),
        })
    }
}

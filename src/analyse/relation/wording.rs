//! States a relation, solved for `a(n)`, with its polynomial coefficients factored.

use num_traits::Signed;

use super::{Monomial, Relation, closed_form};
use crate::analyse::notation::{
    self, atom, factor, factored, first_terms, product, quotient, shifted, sum,
};
use crate::analyse::page::{Page, Part, Wording, place};
use crate::analyse::rule::unfold_gp;
use crate::math::{Poly, whole};

/// A polynomial in `n` times a monomial without `n`.
type Summand = (Poly, Monomial);

impl Relation {
    /// The two sides of `lead*a(n) = rest`, where `n` starts at `origin`.
    fn solved(&self, origin: i64) -> [Vec<Summand>; 2] {
        let last_lead = self.weighted.iter().rfind(|(_, monomial)| monomial.leads());
        let sign = last_lead.map_or(whole(1), |(weight, _)| weight.signum());
        let mut sides: [Vec<Summand>; 2] = Default::default();
        for (weight, monomial) in &self.weighted {
            let (side, sign) = if monomial.leads() {
                (&mut sides[0], sign.clone())
            } else {
                (&mut sides[1], -&sign)
            };
            let poly = Poly::monomial(weight * sign, monomial.power).shifted(-origin);
            let key = Monomial { power: 0, ..*monomial };
            match side.iter_mut().find(|summand| summand.1 == key) {
                Some(summand) => summand.0 = summand.0.plus(&poly),
                None => side.push((poly, key)),
            }
        }
        sides[1].sort_by_key(|(_, monomial)| {
            (
                monomial.lags[0].is_none(),
                monomial.entries[0].is_none(),
                monomial.order(),
                -monomial.base.abs(),
            )
        });
        sides
    }

    pub(super) fn wording(&self, page: &mut Page, name: &str, wished: Option<i64>) -> Wording {
        let origin = wished.unwrap_or(0);
        let parts: Vec<Part> =
            self.entries.iter().map(|source| page.cite(source, origin)).collect();
        let [lead, rest] = self.solved(origin);
        let sides = |term: &dyn Fn(i64) -> String| {
            [&lead, &rest].map(|side| side_text(side, origin, &parts, term))
        };

        let [left, right] = sides(&|lag| format!("{name}({})", shifted("n", -lag)));
        let explicit = self.weighted.iter().all(|(_, monomial)| monomial.order() == 0);
        let mut text = match &lead[..] {
            _ if left == "1" => format!("{name}(n) = {right}"),
            _ if explicit => format!("{name}(n) = {}", quotient(&right, &left)),
            [(poly, monomial)] if *monomial == Monomial::lag(0) => {
                format!("{}*{name}(n) = {right}", sum([factored(poly, "n")]))
            }
            _ => format!("{}*{name}(n) = {right}", factor(&left)),
        };
        if !self.seeds.is_empty() {
            let order =
                self.weighted.iter().map(|(_, monomial)| monomial.order()).max().unwrap_or(0);
            if self.seeds.len() > order {
                text += &format!(" for n >= {}", origin + self.seeds.len() as i64);
            }
            text += &format!(", {}", first_terms(name, origin, &self.seeds));
        }

        let [left, right] = sides(&|lag| format!("a[i-{lag}]"));
        let next =
            format!("my(n = {}); a[i] = {}", shifted("i", origin - 1), quotient(&right, &left));
        Wording::new(text, origin, unfold_gp(&self.seeds, &next))
            .also(self.other_forms(name, origin, &lead, &rest))
    }

    fn other_forms(
        &self,
        name: &str,
        origin: i64,
        lead: &[Summand],
        rest: &[Summand],
    ) -> Vec<String> {
        if !self.weighted.iter().all(|(_, monomial)| {
            *monomial == Monomial::lag(monomial.order()).times_n(monomial.power)
        }) {
            return Vec::new();
        }
        if self.weighted.iter().all(|(_, monomial)| monomial.power == 0) {
            let terms = self
                .weighted
                .iter()
                .map(|(weight, monomial)| Poly::monomial(weight.clone(), monomial.order()));
            let denominator = terms.fold(Poly::default(), |sum, term| sum.plus(&term));
            return closed_form::of_linear_recurrence(name, origin, &denominator, &self.seeds);
        }
        match (lead, rest, self.seeds.last()) {
            ([(below, _)], [(above, monomial)], Some(last)) if monomial.order() == 1 => {
                let first = origin + self.seeds.len() as i64 - 1;
                let range =
                    if first > origin { format!(" for n >= {first}") } else { String::new() };
                vec![closed_form::of_ratio(name, first, last, above, below) + &range]
            }
            _ => Vec::new(),
        }
    }
}

fn side_text(
    side: &[Summand],
    origin: i64,
    parts: &[Part],
    term: &dyn Fn(i64) -> String,
) -> String {
    sum(side.iter().flat_map(|(poly, monomial)| {
        let power = (monomial.base != 1)
            .then(|| format!("{}^{}", atom(&monomial.base.to_string()), atom(&place(origin))));
        let entries =
            monomial.entries.iter().rev().flatten().map(|&index| parts[index].at("n", origin));
        let lags = monomial
            .lags
            .iter()
            .rev()
            .flatten()
            .filter(|&&lag| lag > 0)
            .map(|&lag| term(lag as i64));
        let factors: Vec<String> = power.into_iter().chain(entries).chain(lags).collect();
        if factors.is_empty()
            && (side.len() > 1
                || notation::polynomial(poly, "n") == notation::descending(poly, "n"))
        {
            return poly
                .coefficients()
                .iter()
                .enumerate()
                .rev()
                .map(|(degree, weight)| (weight.clone(), notation::power("n", degree as i64)))
                .collect();
        }
        let (constant, coefficient) = factored(poly, "n");
        let powers =
            factors.chunk_by(|x, y| x == y).map(|run| notation::power(&run[0], run.len() as i64));
        vec![(constant, product(std::iter::once(coefficient).chain(powers)))]
    }))
}

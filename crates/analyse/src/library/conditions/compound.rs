//! Conditions on the expressions of a bank: one has a steady value or is always prime, or two are
//! equal up to scale and shift, or one divides or exceeds another.

use std::ops::Range;

use num_integer::{Integer, Roots};
use seqmail_formula::call;
use seqmail_formula::evaluate::Point;
use seqmail_math::primes;

use super::digit_sets;
use super::relations::{
    LARGEST_BOUND, LARGEST_EXCLUDED, PRIME_BITS, PROPERTIES, compared, is_prime, on_values,
};
use crate::library::integers::{Bank, Leaf, Line, Lines, Plan, UNDEFINED};
use crate::library::quantities::{Priced, priced, remainder};
use crate::prices::small_bits;

/// The bank has values at this many members, and as many outsiders.
const SAMPLED: usize = 8;
/// And at up to this many more members, which factor unlike those.
const UNLIKE_SAMPLED: usize = 3;
/// Bounds and congruences hold of too many dearer expressions by chance.
const LOOSELY_TESTED: usize = 2500;
/// So many of the cheapest are tried for the digits that they use.
const SPELT: usize = 500;
/// How many of the cheapest are tried as divisors, and as what they divide, for each in the square
/// root of the bank's size. The pairs then take about as long as the bank did.
const DIVISORS: usize = 4;
const DIVIDENDS: usize = 25;
const CHEAP_DIVISORS: usize = 200;
/// The largest constant that is added to make a prime, and the least value that it is added to.
const LARGEST_SHIFT: i64 = 12;
const LEAST_SHIFTED: i64 = 100;
/// How many of the cheapest are compared in size.
const COMPARED: usize = 120;
/// Of each kind of condition, only this many of the cheapest are kept.
const MOST_OF_A_KIND: usize = 400;
/// Two expressions that take fewer values than this are in line by chance.
const FEWEST_VALUES: usize = 3;

/// Saying that two expressions are equal; their order makes no difference.
const EQUATION_BITS: f64 = 0.0;
const DIVISION_BITS: f64 = 2.0;
const INEQUALITY_BITS: f64 = 2.5;

struct Search<'a> {
    bank: Bank,
    members: &'a [Point],
    /// How many of the bank's points are members.
    inside: usize,
}

/// Those that hold at all the `members`, and fail at some of the first `outsiders`.
pub fn met_in_bank(
    leaves: Vec<Leaf>,
    members: &[Point],
    outsiders: &[Point],
    size: usize,
) -> Vec<Priced> {
    let mut points = sample_of(members);
    let inside = points.len();
    points.extend(outsiders.iter().take(SAMPLED));
    let bank = Bank::new(Plan { required: inside, ..Plan::new(leaves, &points, size) });
    let search = Search { bank, members, inside };
    let mut met: Vec<Priced> = search.steady_values().take(MOST_OF_A_KIND).collect();
    met.extend(search.loose_tests().take(2 * MOST_OF_A_KIND));
    met.extend(search.shifted_primes().take(MOST_OF_A_KIND));
    met.extend(search.digit_sets());
    met.extend(search.equations());
    // Dear divisors must not crowd out a cheap one that needs a dear dividend.
    for divisors in [0..CHEAP_DIVISORS, CHEAP_DIVISORS..DIVISORS * search.breadth()] {
        met.extend(search.divisions(divisors).take(MOST_OF_A_KIND));
    }
    met.extend(search.inequalities().take(MOST_OF_A_KIND));
    met
}

fn sample_of(members: &[Point]) -> Vec<Point> {
    // The first members are often small and special, so the sample is spread over them all.
    let spread = members.len().min(SAMPLED);
    let mut sample: Vec<Point> =
        (1..=spread).map(|step| members[step * members.len() / spread - 1]).collect();
    // At primes alone, say, countless expressions agree that differ at the one composite member.
    let kind = |point: &Point| {
        let powers = primes::factor(point.k.unsigned_abs())?;
        Some(powers.fold((0, 0), |(distinct, all), (_, e)| (distinct + 1, all + e)))
    };
    for member in members.iter().rev() {
        if sample.len() < spread + UNLIKE_SAMPLED
            && sample.iter().all(|one| kind(one) != kind(member))
        {
            sample.push(*member);
        }
    }
    sample
}

impl Search<'_> {
    /// Its values at the sampled members, and at the sampled outsiders.
    fn sampled(&self, place: usize) -> (&[i64], &[i64]) {
        self.bank.values(place).split_at(self.inside)
    }

    /// Whether the test holds at the sampled members, fails at a sampled outsider, and holds at all
    /// the other members.
    fn separates(&self, [u, v]: [usize; 2], test: impl Fn(i64, i64) -> bool) -> bool {
        let ((u_in, u_out), (v_in, v_out)) = (self.sampled(u), self.sampled(v));
        let at = |point: &Point| {
            self.bank
                .at(u, point)
                .and_then(|x| Some((x, if u == v { x } else { self.bank.at(v, point)? })))
        };
        u_in.iter().zip(v_in).all(|(&x, &y)| test(x, y))
            && u_out
                .iter()
                .zip(v_out)
                .any(|(&x, &y)| x != UNDEFINED && y != UNDEFINED && !test(x, y))
            && self.members.iter().all(|point| at(point).is_some_and(|(x, y)| test(x, y)))
    }

    /// The expression, and its values at all the members.
    fn quantity(&self, place: usize) -> Option<(Priced, Vec<i64>)> {
        let values =
            self.members.iter().map(|point| self.bank.at(place, point)).collect::<Option<_>>()?;
        Some((priced(self.bank.expr(place), self.bank.bits(place)), values))
    }

    fn conditions_on(&self, place: usize) -> Vec<Priced> {
        self.quantity(place)
            .map(|(quantity, values)| on_values(&quantity, &values))
            .unwrap_or_default()
    }

    fn digit_sets(&self) -> impl Iterator<Item = Priced> {
        let places = self.bank.places().take(SPELT);
        let restricted = places.filter(|&place| digit_sets::is_restricted(self.sampled(place).0));
        restricted.filter_map(|place| {
            let (quantity, values) = self.quantity(place)?;
            digit_sets::met_by(&quantity, &values, 10)
        })
    }

    fn has_a_property(&self, place: usize) -> bool {
        PROPERTIES.iter().any(|property| self.separates([place; 2], |x, _| (property.holds)(x)))
    }

    /// The constant is solved for, so these reach further than the bank does.
    fn shifted_primes(&self) -> impl Iterator<Item = Priced> {
        let has_one_parity = |&place: &usize| {
            let values = self.sampled(place).0;
            values.iter().all(|value| (value ^ values[0]) & 1 == 0)
                && values.iter().any(|&value| value > LEAST_SHIFTED)
        };
        let places = self.bank.places().take(DIVIDENDS * self.breadth()).filter(has_one_parity);
        let shifted = places
            .flat_map(|place| (-LARGEST_SHIFT..=LARGEST_SHIFT).map(move |shift| (place, shift)));
        let met = shifted.filter(|&(place, shift)| {
            shift != 0
                && self.separates([place; 2], |x, _| x.checked_add(shift).is_some_and(is_prime))
        });
        met.map(|(place, shift)| {
            let test = call("isprime", [self.bank.expr(place) + shift]);
            priced(test, PRIME_BITS + self.bank.bits(place) + small_bits(shift))
        })
    }

    /// What the number of expressions that are tried in pairs grows with.
    fn breadth(&self) -> usize {
        self.bank.places().len().sqrt()
    }

    fn steady_values(&self) -> impl Iterator<Item = Priced> {
        let is_steady = |&place: &usize| {
            let (first, both) = (self.sampled(place).0[0], [place; 2]);
            self.separates(both, |x, _| x == first) || self.has_a_property(place)
        };
        let conditions = self
            .bank
            .places()
            .skip(LOOSELY_TESTED)
            .filter(is_steady)
            .flat_map(|place| self.conditions_on(place));
        conditions.filter(|one| {
            ["!=", "<=", ">="].iter().all(|sign| one.expr.arguments_of(sign).is_none())
        })
    }

    fn loose_tests(&self) -> impl Iterator<Item = Priced> {
        let stands_out = |&place: &usize| {
            let (inside, outside) = self.sampled(place);
            let modulus =
                inside.iter().fold(0, |gcd: u64, value| gcd.gcd(&value.abs_diff(inside[0])));
            let is_unlike = |&x: &i64| {
                x != UNDEFINED
                    && (inside.iter().all(|&y| x < y) && x.abs() <= LARGEST_BOUND
                        || inside.iter().all(|&y| x > y && y.abs() <= LARGEST_BOUND)
                        || (0..=LARGEST_EXCLUDED).contains(&x) && !inside.contains(&x)
                        || !x.abs_diff(inside[0]).is_multiple_of(modulus))
            };
            // A condition that turns away one outsider in eight is seldom worth a compound quantity.
            outside.iter().filter(|x| is_unlike(x)).count() >= outside.len().min(2)
                || self.has_a_property(place)
        };
        self.bank
            .places()
            .take(LOOSELY_TESTED)
            .filter(stands_out)
            .flat_map(|place| self.conditions_on(place))
    }

    fn equations(&self) -> Vec<Priced> {
        let is_varied = |values: &[i64]| {
            (0..values.len())
                .filter(|&at| !values[..at].contains(&values[at]))
                .nth(FEWEST_VALUES - 1)
                .is_some()
        };
        let lines = Lines::new(
            self.bank
                .places()
                .map(|place| (place, self.sampled(place).0))
                .filter(|one| is_varied(one.1)),
        );
        let mut pairs: Vec<[usize; 2]> = lines.pairs().collect();
        pairs.sort_by(|x, y| self.bits(*x).total_cmp(&self.bits(*y)));
        let met = pairs.into_iter().filter_map(|[u, v]| {
            let line = Line::through(self.sampled(u).0, self.sampled(v).0)?;
            self.separates([u, v], |x, y| line.holds(x, y)).then(|| {
                let difference = line.difference(self.bank.expr(u), self.bank.expr(v));
                priced(
                    compared(&difference, "=", 0),
                    EQUATION_BITS + self.bits([u, v]) + line.bits(),
                )
            })
        });
        met.take(MOST_OF_A_KIND).collect()
    }

    fn bits(&self, [u, v]: [usize; 2]) -> f64 {
        self.bank.bits(u) + self.bank.bits(v)
    }

    fn divisions(&self, divisors: Range<usize>) -> impl Iterator<Item = Priced> {
        let is_telling = |&place: &usize| {
            self.sampled(place).0.iter().filter(|&&x| x > 2).count() > self.inside / 2
        };
        // One member turns nearly every pair away, and the one where the divisor is largest does most.
        let with_hardest = |v: usize| {
            let (at, &value) = self.sampled(v).0.iter().enumerate().max_by_key(|one| one.1)?;
            Some((v, at, value))
        };
        let divisors =
            divisors.filter(|place| self.bank.places().contains(place)).filter(is_telling);
        let divisors: Vec<(usize, usize, i64)> =
            divisors.filter_map(with_hardest).filter(|one| one.2 > 0).collect();
        let dividends = self.bank.places().take(DIVIDENDS * self.breadth()).filter(is_telling);
        let pairs = dividends.flat_map(move |u| {
            let values = self.sampled(u).0;
            let dividing = divisors.iter().filter(|&&(_, at, value)| values[at] % value == 0);
            dividing.map(|one| [u, one.0]).collect::<Vec<_>>()
        });
        pairs.filter(|&pair| self.separates(pair, |x, y| y > 0 && x % y == 0)).map(|[u, v]| {
            let rest = remainder(&self.bank.expr(u), self.bank.expr(v));
            priced(call("=", [rest, 0.into()]), DIVISION_BITS + self.bits([u, v]))
        })
    }

    fn inequalities(&self) -> impl Iterator<Item = Priced> {
        let count = self.bank.places().len().min(COMPARED);
        let pairs = (0..count).flat_map(|u| (0..u).flat_map(move |v| [[u, v], [v, u]]));
        pairs.filter(|&pair| self.separates(pair, |x, y| x > y)).map(|[u, v]| {
            let excess = (self.bank.expr(u) - self.bank.expr(v)).distributed();
            priced(compared(&excess, ">", 0), INEQUALITY_BITS + self.bits([u, v]))
        })
    }
}

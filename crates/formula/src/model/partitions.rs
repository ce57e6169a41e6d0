//! The partitions of `n` that pass some tests on their parts.

use num_integer::Integer;
use seqmail_math::primes;

use super::Counts;

/// Every partition is visited, and those of 56 are half a million.
const LARGEST: u8 = 56;

/// A number that a partition has. Its parts are `p`, in increasing order, and there is at least one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Statistic {
    /// A row of [`NAMED`].
    Named(usize),
    PartsInClass {
        residue: u8,
        modulus: u8,
    },
    Constant(u8),
}

pub struct Named {
    pub words: &'static str,
    pub gp: &'static str,
    pub python: &'static str,
    value: fn(&[u8]) -> usize,
}

const fn named(
    words: &'static str,
    gp: &'static str,
    python: &'static str,
    value: fn(&[u8]) -> usize,
) -> Named {
    Named { words, gp, python, value }
}

fn runs(p: &[u8]) -> impl DoubleEndedIterator<Item = &[u8]> {
    p.chunk_by(u8::eq)
}

fn multiplicities(p: &[u8]) -> impl DoubleEndedIterator<Item = usize> {
    runs(p).map(<[u8]>::len)
}

fn parts(p: &[u8]) -> impl DoubleEndedIterator<Item = usize> {
    p.iter().map(|&part| part.into())
}

fn distinct(p: &[u8]) -> impl Iterator<Item = usize> {
    runs(p).map(|run| run[0].into())
}

fn gaps(p: &[u8]) -> impl Iterator<Item = usize> {
    p.windows(2).map(|pair| (pair[1] - pair[0]).into())
}

/// The commonest first.
#[rustfmt::skip]
pub static NAMED: [Named; 28] = [
    named("the number of parts", "#p", "len(p)", <[u8]>::len),
    named("the largest part", "p[#p]", "p[-1]", |p| p[p.len() - 1].into()),
    named("the least part", "p[1]", "p[0]", |p| p[0].into()),
    named("the number of distinct parts", "#Set(p)", "len(set(p))", |p| runs(p).count()),
    named("the greatest multiplicity", "vecmax(matreduce(p)[,2])", "max(map(p.count, p))", |p| multiplicities(p).fold(0, usize::max)),
    named("n", "n", "n", |p| parts(p).sum()),
    named("the largest part less the least", "(p[#p] - p[1])", "(p[-1] - p[0])", |p| (p[p.len() - 1] - p[0]).into()),
    named("the multiplicity of the largest part", "#[t | t <- p, t == p[#p]]", "p.count(p[-1])", |p| multiplicities(p).next_back().unwrap_or(0)),
    named("the multiplicity of the least part", "#[t | t <- p, t == p[1]]", "p.count(p[0])", |p| multiplicities(p).next().unwrap_or(0)),
    named("the number of 1s", "#[t | t <- p, t == 1]", "p.count(1)", |p| parts(p).filter(|&t| t == 1).count()),
    named("the gcd of the parts", "gcd(p)", "gcd(*p)", |p| parts(p).fold(0, |gcd, t| gcd.gcd(&t))),
    named("the number of distinct odd parts", "#[t | t <- Set(p), t % 2]", "sum(t % 2 for t in set(p))", |p| distinct(p).filter(|t| t % 2 == 1).count()),
    named("the number of distinct even parts", "#[t | t <- Set(p), t % 2 == 0]", "sum(t % 2 == 0 for t in set(p))", |p| distinct(p).filter(|t| t % 2 == 0).count()),
    named("the least multiplicity", "vecmin(matreduce(p)[,2])", "min(map(p.count, p))", |p| multiplicities(p).min().unwrap_or(0)),
    named("the number of parts that occur once", "#[m | m <- matreduce(p)[,2], m == 1]", "sum(p.count(t) == 1 for t in p)", |p| multiplicities(p).filter(|&m| m == 1).count()),
    named("the number of distinct parts that are repeated", "#[m | m <- matreduce(p)[,2], m > 1]", "sum(p.count(t) > 1 for t in set(p))", |p| multiplicities(p).filter(|&m| m > 1).count()),
    named("the largest gap between consecutive parts (0 for one part)", "vecmax(p - concat(p[1], p[^-1]))", "max(u - t for t, u in zip(p[:1] + p, p))", |p| gaps(p).fold(0, usize::max)),
    named("the least gap between consecutive parts (0 for one part)", "if(#p > 1, vecmin(p[^1] - p[^-1]))", "min((u - t for t, u in zip(p, p[1:])), default=0)", |p| gaps(p).min().unwrap_or(0)),
    named("the side of the Durfee square", "sum(i = 1, #p, p[#p + 1 - i] >= i)", "sum(t > i for i, t in enumerate(p[::-1]))", |p| parts(p).rev().zip(0..).filter(|(t, i)| t > i).count()),
    named("the least positive integer that is not a part", "setminus([1..#p + 1], Set(p))[1]", "next(t for t in count(1) if t not in p)", |p| 1 + distinct(p).zip(1..).filter(|(t, i)| t == i).count()),
    named("the alternating sum of the parts, from the largest down", "sum(i = 1, #p, (-1)^(#p - i)*p[i])", "(sum(p[::-2]) - sum(p[-2::-2]))", |p| parts(p).fold(0, |sum, t| t - sum)),
    named("the sum of the odd parts", "vecsum([t | t <- p, t % 2])", "sum(t for t in p if t % 2)", |p| parts(p).filter(|t| t % 2 == 1).sum()),
    named("the sum of the even parts", "vecsum([t | t <- p, t % 2 == 0])", "sum(t for t in p if t % 2 == 0)", |p| parts(p).filter(|t| t % 2 == 0).sum()),
    named("the sum of the distinct parts", "vecsum(Set(p))", "sum(set(p))", |p| distinct(p).sum()),
    named("the number of different multiplicities", "#Set(matreduce(p)[,2])", "len(set(map(p.count, p)))", |p| multiplicities(p).fold(0u64, |seen, m| seen | 1 << m).count_ones() as usize),
    named("the number of prime parts", "#select(isprime, p)", "sum(map(isprime, p))", |p| p.iter().filter(|&&t| primes::is_prime(t.into())).count()),
    named("the product of the parts", "vecprod(p)", "prod(p)", |p| parts(p).product()),
    named("the lcm of the parts", "lcm(p)", "lcm(*p)", |p| parts(p).fold(1, |lcm, t| lcm.lcm(&t))),
];

impl Statistic {
    pub fn of(self, p: &[u8]) -> usize {
        match self {
            Statistic::Named(row) => (NAMED[row].value)(p),
            Statistic::PartsInClass { residue, modulus } => {
                p.iter().filter(|&&part| part % modulus == residue).count()
            }
            Statistic::Constant(value) => value.into(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Relation {
    /// The subject is so many times the object.
    Equals(usize),
    Exceeds(usize),
    IsBelow(usize),
    IsMultiple,
    /// Of the subject alone.
    IsPart,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Test {
    pub subject: Statistic,
    pub relation: Relation,
    pub object: Statistic,
    pub is_negated: bool,
}

impl Test {
    /// That no part is repeated.
    pub const DISTINCT_PARTS: Test = Test {
        subject: Statistic::Named(4),
        relation: Relation::Equals(1),
        object: Statistic::Constant(1),
        is_negated: false,
    };

    /// Whether it holds of `p`, where its two statistics have these values.
    pub fn holds_with(&self, subject: usize, object: usize, p: &[u8]) -> bool {
        let holds = match self.relation {
            Relation::Equals(times) => subject == times * object,
            Relation::Exceeds(times) => subject > times * object,
            Relation::IsBelow(times) => subject < times * object,
            Relation::IsMultiple => subject.is_multiple_of(object),
            Relation::IsPart => parts(p).any(|part| part == subject),
        };
        holds != self.is_negated
    }

    fn holds(&self, p: &[u8]) -> bool {
        self.holds_with(self.subject.of(p), self.object.of(p), p)
    }
}

/// The empty partition is never counted.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Partitions {
    pub tests: Vec<Test>,
    /// Whether one test that holds is enough.
    pub is_either: bool,
    /// What is summed over them, if they are not just counted.
    pub summed: Option<Statistic>,
}

impl Partitions {
    pub(super) fn counts(&self) -> Counts<'_> {
        Box::new((0..=LARGEST).map(|n| {
            let mut total = 0u128;
            each_partition(n, &mut |p| total += self.worth(p) as u128);
            total.into()
        }))
    }

    fn worth(&self, p: &[u8]) -> usize {
        let mut passed = self.tests.iter().map(|test| test.holds(p));
        let is_either = self.is_either && !self.tests.is_empty();
        let counts = if is_either { passed.any(|is| is) } else { passed.all(|is| is) };
        if counts { self.summed.map_or(1, |summed| summed.of(p)) } else { 0 }
    }
}

pub fn each_partition(n: u8, visit: &mut impl FnMut(&[u8])) {
    fn extend(p: &mut Vec<u8>, least: u8, rest: u8, visit: &mut impl FnMut(&[u8])) {
        for part in (least..=rest / 2).chain([rest]) {
            p.push(part);
            if part == rest {
                visit(p)
            } else {
                extend(p, part, rest - part, visit)
            }
            p.pop();
        }
    }
    if n > 0 {
        extend(&mut Vec::new(), 1, n, visit);
    }
}

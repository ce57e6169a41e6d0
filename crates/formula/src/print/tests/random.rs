//! Random formulas. Many are undefined somewhere, and only their first terms are then compared.

use fastrand::Rng;
use seqmail_math::{Q, whole};

use crate::{
    Definition, Expr, K, N, Operator, Range, Rule, Sequence, SeriesKind, Triangle, X, call,
};

const OF_ONE: [&str; 14] = [
    "floor",
    "ceiling",
    "round",
    "abs",
    "!",
    "!!",
    "Fibonacci",
    "Catalan",
    "H",
    "numerator",
    "sigma",
    "mu",
    "isprime",
    "sqrtint",
];
const OF_TWO: [&str; 12] =
    ["binomial", "binomial", "mod", "mod", "gcd", "max", "min", "XOR", "Stirling2", "<", "=", ">="];
const FROM_ZERO: [&str; 8] = ["exp", "exp", "sin", "cos", "tanh", "arctan", "LambertW", "sec"];

pub struct Random {
    rng: Rng,
    /// The variables and terms that an expression may name.
    leaves: Vec<Expr>,
    /// Whether a series may name `A`.
    has_unknown: bool,
}

impl Random {
    pub fn new(seed: u64) -> Random {
        Random { rng: Rng::with_seed(seed), leaves: vec![N], has_unknown: false }
    }

    fn pick<T: Clone>(&mut self, all: &[T]) -> T {
        all[self.rng.usize(..all.len())].clone()
    }

    fn number(&mut self) -> Expr {
        Expr::ratio(self.pick(&[-3, -2, -1, 1, 2, 3, 5]), self.pick(&[1, 1, 1, 1, 2, 3]))
    }

    /// A small integer, often 0 or negative.
    fn index(&mut self) -> Expr {
        let variables: Vec<Expr> =
            self.leaves.iter().filter(|leaf| matches!(leaf, Expr::Variable(_))).cloned().collect();
        let [one, other] =
            [(); 2].map(|()| self.rng.choice(&variables).cloned().unwrap_or(2.into()));
        one * self.pick(&[1, 1, 2]) - other * self.pick(&[0, 0, 1])
            + self.pick(&[-2, -1, 0, 0, 0, 1])
    }

    fn fold(&mut self, range: Range, body: impl FnOnce(&mut Random, Expr) -> Expr) -> Expr {
        let index =
            "kjimd".chars().find(|&letter| !self.leaves.contains(&letter.into())).unwrap_or('r');
        self.leaves.push(index.into());
        let body = body(self, index.into());
        self.leaves.pop();
        Expr::fold(
            self.pick(&[Operator::Sum, Operator::Sum, Operator::Product]),
            index,
            range,
            body,
        )
    }

    pub fn scalar(&mut self, depth: u32) -> Expr {
        let Some(less) = depth.checked_sub(1) else {
            let leaf = self.rng.choice(&self.leaves).cloned().filter(|_| self.rng.u8(..4) > 0);
            return leaf.unwrap_or_else(|| self.number());
        };
        match self.rng.u8(..15) {
            0 | 1 => self.scalar(less) + self.scalar(less),
            2 => self.scalar(less) - self.scalar(less),
            3 | 4 => self.scalar(less) * self.scalar(less),
            5 => self.scalar(less) / (self.scalar(less) + self.number()),
            6 => self.scalar(less.min(1)).pow(self.index()),
            7 => call(self.pick(&OF_ONE), [self.scalar(less)]),
            8 | 9 => call(self.pick(&OF_TWO), [self.scalar(less), self.index()]),
            10 => {
                let constant = Expr::known(self.pick(&[
                    "sqrt(2)",
                    "sqrt(3)*sqrt(12)",
                    "Pi",
                    "log(8)/log(2)",
                    "5^(1/3)",
                ]));
                call(self.pick(&["floor", "ceiling", "round"]), [constant * self.scalar(less)])
            }
            11 => {
                let range = Range::Between(
                    self.pick(&[-1, 0, 0, 1]).into(),
                    self.index() / self.pick(&[1, 1, 2]),
                );
                self.fold(range, |random, _| random.scalar(less))
            }
            12 => {
                let range = Range::Divisors(self.index() + 3);
                self.fold(range, |random, _| random.scalar(less))
            }
            13 => {
                call("and", ["<=", "!="].map(|sign| call(sign, [self.scalar(less), self.index()])))
            }
            _ => self.series(less.min(1)).pow(self.index()).coefficient(self.index()),
        }
    }

    /// A series with no constant term.
    fn vanishing(&mut self, depth: u32) -> Expr {
        X.pow(self.pick(&[1, 1, 2])) * self.series(depth)
    }

    pub fn series(&mut self, depth: u32) -> Expr {
        let Some(less) = depth.checked_sub(1) else {
            return match self.rng.u8(..if self.has_unknown { 9 } else { 3 }) {
                0 => self.scalar(0),
                1 | 2 => X * self.scalar(0) + self.number(),
                3 => Expr::own_series(self.pick(&[X.pow(2), -X, X / (X + 1)])),
                4 => X * Expr::Series(1, X.into()),
                _ => Expr::own_series(X),
            };
        };
        match self.rng.u8(..10) {
            0 | 1 => self.series(less) - self.series(less),
            2 => self.series(less) * self.series(less),
            3 => self.series(less) / (self.vanishing(less) + self.number()),
            4 => (self.vanishing(less) + self.pick(&[1, 1, 64])).pow(self.number()),
            5 => call(self.pick(&FROM_ZERO), [self.vanishing(less)]),
            6 => call("log", [self.vanishing(less) + 1]) / X,
            7 => X / ((self.vanishing(less) + 1).sqrt() - 1 + X * 7),
            8 => call("Series_Reversion", [X + X * self.vanishing(less.min(1))]),
            _ => {
                let mut fold = self
                    .fold(Range::From(1.into()), |random, k| X.pow(k) * random.series(less.min(1)));
                if let Expr::Fold(product) = &fold
                    && product.operator == Operator::Product
                {
                    fold = Expr::fold(
                        product.operator,
                        product.index,
                        product.range.clone(),
                        &product.body + 1,
                    );
                }
                fold
            }
        }
    }

    fn first_terms(&mut self, count: usize) -> Vec<Q> {
        (0..count).map(|_| whole(self.rng.i64(-1..4))).collect()
    }

    /// A definition whose parts are nested at most this deep.
    pub fn definition(&mut self, nesting: u32) -> Definition {
        let part = (nesting > 0).then(|| self.definition(nesting - 1));
        let term = |index: Expr| {
            let part = part.clone().filter(|part| part.terms(2).len() == 2);
            Vec::from_iter(part.map(|part| {
                Expr::Term(Sequence::Part(part.clone().into()), [index + part.origin].into())
            }))
        };
        let (origin, kind) =
            (self.rng.i64(0..2), self.pick(&[SeriesKind::Ordinary, SeriesKind::Exponential]));
        let earlier = |lag: i64| Expr::own_term(N - lag);
        self.has_unknown = false;
        self.leaves = [vec![N], term(N)].concat();
        match self.rng.u8(..9) {
            0..=2 => {
                let stated = self.pick(&[0, 0, 0, 2]);
                Definition::term(origin, self.scalar(3)).starting(&self.first_terms(stated))
            }
            3 => {
                self.leaves.extend([earlier(1), earlier(2)]);
                let formula = self.scalar(2) + self.scalar(0) * earlier(1);
                Definition::term(origin - 1, formula).starting(&self.first_terms(2))
            }
            4 => {
                self.leaves.push(Expr::own_term(N));
                Rule::Cases(vec![self.scalar(2), self.scalar(1)])
                    .from(0)
                    .starting(&self.first_terms(2))
            }
            5 => {
                self.leaves =
                    [vec![N, K, Triangle::cell(N - 1, K - 1), Triangle::cell(N - 1, K)], term(K)]
                        .concat();
                let triangle =
                    Triangle { symmetric: self.rng.bool(), ..Triangle::of(self.scalar(2)) };
                Rule::Triangle(triangle.into()).from(origin).starting(&self.first_terms(1))
            }
            6 => {
                self.leaves = term(1.into());
                Rule::Series(kind, self.series(3) * X.pow(origin)).from(origin)
            }
            _ => {
                (self.leaves, self.has_unknown) = (term(1.into()), true);
                let (own, right) = (Expr::own_series(X), self.vanishing(2) + 1);
                let left =
                    self.pick(&[own.clone(), own.clone(), own.pow(2), Expr::Series(1, X.into())]);
                Rule::Equation(kind, left, right).from(0).starting(&[whole(1)])
            }
        }
    }
}

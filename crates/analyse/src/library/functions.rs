//! The arithmetic and digit functions of one integer that searches try, each with its cost.
//!
//! They are the rows of [`seqmail_formula::functions`] that say how they are [`Sought`].

use std::sync::LazyLock;

use seqmail_formula::functions::{self as rows, Sought};
use seqmail_formula::{Expr, K};

use crate::prices::usage::prices;

/// The bases in which digits are read, commonest first.
pub const BASES: [i64; 15] = [10, 2, 3, 4, 5, 6, 7, 8, 9, 16, 12, 11, 13, 14, 15];
/// The sum of the proper divisors and the cototient, which are known as functions in their own right.
const COMPOUNDS: [&str; 2] = ["sigma(k) - k", "k - phi(k)"];

/// Entries often describe a rare function in words that are not counted, so its count is too low.
const FUNCTION_POWER: f64 = 0.5;

pub struct Function {
    /// Its value at `k`.
    pub formula: Expr,
    pub bits: f64,
    /// The function and its arguments, when the formula is one call with `k` first: most are, and
    /// searches then spare a walk of the tree.
    direct: Option<(&'static rows::Function, [i64; 3])>,
}

impl Function {
    fn new(formula: Expr, bits: f64) -> Function {
        let direct = match &formula {
            Expr::Call(function, all) => Some((
                *function,
                [0, 1, 2].map(|at| all.get(at).and_then(Expr::as_integer).unwrap_or(0)),
            )),
            _ => None,
        };
        Function { formula, bits, direct }
    }

    /// `None` outside the domain, and where the answer would take long or overflow.
    pub fn at(&self, argument: i64) -> Option<i64> {
        match self.direct {
            _ if argument < 0 => None,
            Some((function, [_, second, third])) => function.word?(&[argument, second, third]),
            None => self.formula.word_at(argument),
        }
    }

    /// Whether it takes no longer on a large number than on a small one, as those that factor do.
    pub fn is_quick(&self) -> bool {
        self.direct.is_some_and(|(function, _)| function.is_quick)
    }

    pub fn of(&self, argument: &Expr) -> Expr {
        self.formula.substitute('k', argument)
    }
}

/// What one count prices: a function of `k`, or one of `k` in any base.
pub struct Choice {
    /// Its line in the file of counts.
    pub key: String,
    /// The functions of `k` that it stands for, each with the cost of its base and its digit.
    pub formulas: Vec<(Expr, f64)>,
}

pub fn base_keys() -> [String; BASES.len()] {
    BASES.map(|base| format!("base {base}"))
}

pub fn choices() -> Vec<Choice> {
    let bases = Vec::from_iter(BASES.into_iter().zip(prices(&base_keys(), 1.0)));
    let alone = |formula: Expr| Choice { key: formula.to_string(), formulas: vec![(formula, 0.0)] };
    let of_row = |row: &'static rows::Function| {
        let with = |others: &[i64]| {
            Expr::Call(row, [K].into_iter().chain(others.iter().map(|&one| one.into())).collect())
        };
        let in_bases = |formulas| vec![Choice { key: row.name.into(), formulas }];
        let each_digit = |&(base, bits): &(i64, f64)| {
            (0..base).map(move |digit| (with(&[base, digit]), bits + (base as f64).log2()))
        };
        match row.sought {
            Sought::Never => Vec::new(),
            Sought::Alone => vec![alone(with(&[]))],
            Sought::With(seconds) => seconds.iter().map(|&second| alone(with(&[second]))).collect(),
            Sought::InBases => {
                in_bases(bases.iter().map(|&(base, bits)| (with(&[base]), bits)).collect())
            }
            Sought::ForDigits => in_bases(bases.iter().flat_map(each_digit).collect()),
        }
    };
    rows::all().flat_map(of_row).chain(COMPOUNDS.map(Expr::known).map(alone)).collect()
}

/// Every function, cheapest first.
pub fn all() -> &'static [Function] {
    static ALL: LazyLock<Vec<Function>> = LazyLock::new(|| {
        let choices = choices();
        let prices = prices(
            &Vec::from_iter(choices.iter().map(|choice| choice.key.clone())),
            FUNCTION_POWER,
        );
        let each = choices.into_iter().zip(prices).flat_map(|(choice, bits)| {
            choice
                .formulas
                .into_iter()
                .map(move |(formula, more)| Function::new(formula, bits + more))
        });
        let mut all: Vec<Function> = each.collect();
        all.sort_by(|x, y| x.bits.total_cmp(&y.bits));
        all
    });
    &ALL
}

#[test]
fn the_prices_are_those_of_a_code() {
    let kraft: f64 = all().iter().map(|function| (-function.bits).exp2()).sum();
    assert!((kraft - 1.0).abs() < 1e-9, "{kraft}");
}

//! An arithmetic or digit function of a simple argument, up to scale and shift.
//!
//! `4 12 13 28 24 39 32 60` is `sigma(3*n)`.

use std::sync::LazyLock;

use crate::analyse::affine::Affine;
use crate::analyse::attempt::Attempt;
use crate::analyse::evidence::{count_bits, small_bits};
use crate::analyse::library::functions::{self, Function};
use crate::analyse::notation::{descending, linear, shifted};
use crate::analyse::page::Wording;
use crate::analyse::rule::Rule;
use crate::math::{Fp, Poly, whole};

/// The most that a function and its argument may cost together.
const BUDGET: f64 = 19.0;
const TERMS_USED: usize = 40;

struct Argument {
    text: String,
    origin: i64,
    bits: f64,
    value: Box<dyn Fn(i64) -> Option<i64> + Send + Sync>,
}

static ARGUMENTS: LazyLock<Vec<Argument>> = LazyLock::new(|| {
    let mut all = Vec::new();
    for (slope, constant) in
        (1..=12).flat_map(|slope| (0..=slope.max(3)).map(move |constant| (slope, constant)))
    {
        let (origin, constant) =
            if constant % slope == 0 { (constant / slope, 0) } else { (0, constant) };
        let bits = count_bits(slope as usize - 1)
            + (slope.max(2) as f64).log2()
            + (origin - 1).max(0) as f64
            - 1.0;
        all.push(Argument {
            text: linear(slope, "n", constant),
            origin,
            bits,
            value: Box::new(move |n| Some(slope * n + constant)),
        });
    }
    for (origin, shift) in (0..=2).flat_map(|origin| (-2..=2).map(move |shift| (origin, shift))) {
        let bits = small_bits(shift) + f64::from(origin != 1);
        for (degree, tail) in [(2, 0), (3, 0), (2, 1), (4, 0)] {
            let text =
                descending(&Poly::monomial(whole(1), degree).plus(&Poly::of([shift, tail])), "n");
            all.push(Argument {
                text,
                origin,
                bits: bits + 1.0 + degree as f64 + 2.0 * tail as f64,
                value: Box::new(move |n| Some(n.checked_pow(degree as u32)? + tail * n + shift)),
            });
        }
        for inner in functions::within(7.0) {
            let value = Box::new(move |n| Some(inner.at(n)? + shift));
            all.push(Argument {
                text: shifted(&inner.text("n"), shift),
                origin,
                bits: bits + inner.bits - 1.0,
                value,
            });
            let added = Box::new(move |n| Some(inner.at(n)? + n * shift));
            all.extend((shift.abs() == 1).then(|| Argument {
                text: format!("{} {} n", inner.text("n"), if shift > 0 { "+" } else { "-" }),
                origin,
                bits: bits + inner.bits,
                value: added,
            }));
        }
    }
    all
});

pub fn guess(attempt: &mut Attempt) {
    let view = attempt.view;
    let end = view.len().min(TERMS_USED);
    for argument in ARGUMENTS.iter() {
        let arguments: Vec<Option<i64>> =
            (argument.origin..).take(end).map(&argument.value).collect();
        for function in functions::within(BUDGET - view.chain_bits - argument.bits) {
            let value = |place: usize| function.at(arguments[place]?).map(Fp::from);
            if let Some(affine) = Affine::fit(view, end, 2, value, |_| None) {
                let (bits, start) =
                    (3.0 + function.bits + argument.bits + affine.bits(view), affine.start);
                attempt.offer("arithmetic-function", bits, || {
                    Some(rule(function, argument, affine).after(&view.head(start)?))
                });
            }
        }
    }
}

fn rule(function: &'static Function, argument: &'static Argument, affine: Affine) -> Rule {
    let (origin, text) =
        (argument.origin + affine.start as i64, affine.text(&function.text(&argument.text)));
    Rule::each(
        move |place| {
            Some(affine.apply(&whole(function.at((argument.value)(place as i64 + origin)?)?)))
        },
        move |_, name, _| Wording::closed(name, &text, origin),
    )
}

//! Products and quotients: `a(n) = u*(x*v + y) + c`, `(x*v + y)/u` and `u/(x*v + y)`. Each `u` is
//! divided out of the terms in turn, and what is left is looked up, up to scale and shift.

use std::collections::HashMap;
use std::sync::LazyLock;

use seqmail_math::Fp;
use seqmail_math::sparse::Projection;

use super::tables::{FIRST_FITTED, TABLES, column, power_of_n};
use super::trial::Search;
use crate::library::enumerate::{Tree, WeightedSum};
use crate::prices::small_bits;

/// Keys are taken from this many values, which ten terms reach from any origin.
const KEYED: usize = 7;
/// Of the expressions that share a key, only the cheapest few are kept.
const KEPT_FOR_A_KEY: usize = 6;
/// The most that `u` may cost.
const DEAREST_FACTOR: f64 = 18.0;
/// The constants `c` that are tried.
const SHIFTS: [i64; 7] = [0, 1, -1, 2, -2, 3, -3];

/// How the sequence is made of `u` and `v`, which here is `x*v + y`, and the cost of that.
#[derive(Clone, Copy)]
enum Form {
    Product,
    OverFactor,
    FactorOver,
}

const FORMS: [(Form, &str, f64); 3] = [
    (Form::Product, "u*v + w", 1.5),
    (Form::OverFactor, "v/u + w", 4.0),
    (Form::FactorOver, "u/v + w", 5.0),
];

struct Index {
    projection: Projection,
    /// The terms by key, cheapest first.
    terms: Vec<(Fp, u32)>,
    first_with_key: HashMap<Fp, u32>,
    /// The reciprocals of the keyed values of each `u`.
    reciprocals: Vec<Fp>,
    templates: [Tree; FORMS.len()],
}

static INDEX: LazyLock<Option<Index>> = LazyLock::new(|| {
    let projection = Projection::along(KEYED, &[&[Fp::ONE; KEYED]])?;
    let images = (0..TABLES.terms.len()).map(|term| projection.of(keyed(term)));
    let mut terms: Vec<(Fp, u32)> = keys(images).zip(0..).filter(|one| one.0 != Fp::ZERO).collect();
    terms.sort_unstable();
    let first_with_key = (0..terms.len()).rev().map(|at| (terms[at].0, at as u32)).collect();
    let factors = (0..TABLES.within(DEAREST_FACTOR)).map(keyed);
    let mut reciprocals: Vec<Fp> = factors.flatten().copied().collect();
    Fp::invert_all(&mut reciprocals);
    let templates = FORMS.map(|(_, template, _)| Tree::known(template));
    Some(Index { projection, terms, first_with_key, reciprocals, templates })
});

fn keyed(term: usize) -> &'static [Fp] {
    &TABLES.residues(term, FIRST_FITTED)[..KEYED]
}

/// What lists of values share when they differ only in scale and shift; zero for constants.
fn keys(images: impl Iterator<Item = [Fp; 2]>) -> impl Iterator<Item = Fp> {
    let (above, mut below): (Vec<Fp>, Vec<Fp>) = images.map(|[x, y]| (x, y)).unzip();
    Fp::invert_all(&mut below);
    above.into_iter().zip(below).map(|(above, below)| above * below)
}

pub fn search(search: &mut Search) {
    let window = search.window().first_chunk::<KEYED>().filter(|_| search.first() == FIRST_FITTED);
    let Some((index, window)) = INDEX.as_ref().zip(window) else {
        return;
    };
    for ((form, _, form_bits), template) in FORMS.into_iter().zip(&index.templates) {
        for shift in SHIFTS {
            let bits = form_bits + small_bits(shift);
            let mut terms = window.map(|term| term - Fp::from(shift));
            if matches!(form, Form::FactorOver) {
                Fp::invert_all(&mut terms);
            }
            let left_by = |factor: usize| {
                let by = match form {
                    Form::Product => &index.reciprocals[factor * KEYED..],
                    _ => keyed(factor),
                };
                std::array::from_fn::<Fp, KEYED, _>(|row| terms[row] * by[row])
            };
            let count = TABLES.within(search.spare(bits).min(DEAREST_FACTOR));
            let images = (0..count).map(|factor| index.projection.of(&left_by(factor)));
            for (factor, key) in keys(images).enumerate() {
                for other in index.with_key(key) {
                    let bits = bits + TABLES.terms[factor].bits + TABLES.terms[other].bits;
                    if keyed(factor).contains(&Fp::ZERO)
                        || !search.tries(bits + WeightedSum::LEAST_WEIGHT_BITS)
                    {
                        break;
                    }
                    let columns =
                        [column(other, FIRST_FITTED, KEYED), power_of_n(0, FIRST_FITTED, KEYED)];
                    let Some(inner) = WeightedSum::of(&left_by(factor), columns) else { continue };
                    let whole = |inner: Tree| {
                        template.filled([
                            TABLES.terms[factor].tree.clone(),
                            inner,
                            Tree::from(shift),
                        ])
                    };
                    search.check(bits + inner.bits, &inner.spellings.map(whole));
                }
            }
        }
    }
}

impl Index {
    fn with_key(&self, key: Fp) -> impl Iterator<Item = usize> {
        let from = self.first_with_key.get(&key).map_or(&[][..], |&at| &self.terms[at as usize..]);
        from.iter()
            .take(KEPT_FOR_A_KEY)
            .take_while(move |one| one.0 == key)
            .map(|one| one.1 as usize)
    }
}

//! From polynomials and terms back to formulas.

use std::sync::Arc;

use seqmail_formula::print::Glossary;
use seqmail_formula::{Definition, Expr, N, call, product, sum};

use crate::algebra::{Affine, Fraction, Polynomial};
use crate::sequence::{Atom, Derivation, INDEX, Known, Monomial, Scope, Summation, Terms};
use crate::term_of;
use crate::values::Sides;

/// What a proof calls its sequences and its index.
pub struct Notation {
    pub glossary: Glossary,
    /// Term `n` of each generator.
    generators: Vec<Expr>,
    pub index: char,
}

impl Notation {
    pub fn new(known: &Known, sides: Option<&Sides>) -> Notation {
        let given = sides.and_then(|sides| sides.given.as_ref());
        let parameters = sides.map(|sides| sides.claim.parameters()).unwrap_or_default();
        let mut glossary = Glossary::default();
        given.into_iter().for_each(|given| glossary.name(given, "a"));
        sides
            .into_iter()
            .flat_map(|sides| sides.claim.expressions())
            .for_each(|side| glossary.name_parts(side));
        let mut generators = vec![Expr::from(0); known.generators.len()];
        let mut names = ["S", "T"]
            .map(String::from)
            .into_iter()
            .chain((3..).map(|number| format!("S{number}")));
        for (number, generator) in known.derived() {
            let formula = in_scope(&generator.formula, &generator.scope);
            generators[number] = match (&generator.derivation, given) {
                (Derivation::Telescoping(..), Some(given))
                    if given.explicit() == Some(&formula) =>
                {
                    term_of(given, N)
                }
                (Derivation::Telescoping(..), _) => {
                    let definition = Arc::new(Definition::term(0, formula));
                    glossary.name(&definition, &names.next().unwrap_or_default());
                    term_of(&definition, N)
                }
                _ => formula,
            };
            glossary.name_parts(&generators[number]);
        }
        let index =
            "kjim".chars().chain('α'..).find(|letter| !parameters.contains(letter)).unwrap_or('k');
        Notation { glossary, generators, index }
    }

    /// A term of a generator.
    pub fn term(&self, number: usize, index: &Expr) -> Expr {
        self.generators[number].substitute('n', index)
    }

    pub fn fraction(&self, fraction: &Fraction) -> Expr {
        factored(fraction).substitute(INDEX, &self.index.into())
    }

    pub fn monomial(&self, monomial: &Monomial) -> Expr {
        let powers = monomial.iter().map(|(atom, exponent)| {
            let base = match atom {
                Atom::Integer(base) => base.clone().into(),
                Atom::Constant(base) => self.terms(base),
                Atom::Gamma(form) if form.is_whole() => linear(&(form + -1)).factorial(),
                Atom::Gamma(form) => call("Gamma", [linear(form)]),
                Atom::Term(number, index) => self.term(*number, &linear(index)),
            };
            base.pow(linear(exponent))
        });
        product(powers).substitute(INDEX, &self.index.into())
    }

    pub fn terms(&self, terms: &Terms) -> Expr {
        sum(terms.terms().map(|(monomial, weight)| self.fraction(weight) * self.monomial(monomial)))
    }

    /// What was telescoped, in `n` and the index.
    pub fn summand(&self, summation: &Summation) -> Expr {
        let first = &Affine::from(INDEX) * &seqmail_math::whole(summation.stride);
        let each = (0..summation.stride).map(|step| {
            let mut scope = summation.scope.clone();
            scope.insert(summation.fold.index, &first + step);
            in_scope(&summation.fold.body, &scope).substitute(INDEX, &self.index.into())
        });
        sum(each)
    }
}

fn in_scope(formula: &Expr, scope: &Scope) -> Expr {
    formula.substitute_all(
        &scope.iter().map(|(letter, form)| (*letter, linear(form))).collect::<Vec<_>>(),
    )
}

pub fn linear(form: &Affine) -> Expr {
    sum(form
        .slopes()
        .map(|(name, slope)| Expr::from(name) * slope)
        .chain([form.constant.clone().into()]))
}

fn polynomial(one: &Polynomial) -> Expr {
    match one {
        Polynomial::Integer(value) => value.clone().into(),
        Polynomial::In(name, all) => sum(all
            .iter()
            .zip(0..)
            .map(|(weight, power)| polynomial(weight) * Expr::from(*name).pow(power))),
    }
}

/// With the factors that are quick to find.
pub fn factored(fraction: &Fraction) -> Expr {
    as_product(&fraction.split_further())
}

pub fn as_product(fraction: &Fraction) -> Expr {
    product(
        fraction
            .factors()
            .map(|(factor, power)| polynomial(factor).pow(power))
            .chain([fraction.scale.clone().into()]),
    )
}

//! Formulas as text, in the notation that the OEIS and PARI/GP share.

use num_traits::{One, Signed, Zero};

use crate::math::{Poly, Q, whole};

/// `2*x - y + 3` from weighted texts; an empty text is a constant.
pub fn sum(terms: impl IntoIterator<Item = (Q, String)>) -> String {
    let mut text = String::new();
    for (weight, term) in terms.into_iter().filter(|(weight, _)| !weight.is_zero()) {
        text += match (text.is_empty(), weight.is_negative()) {
            (true, true) => "-",
            (true, false) => "",
            (false, true) => " - ",
            (false, false) => " + ",
        };
        let size = weight.numer().abs();
        text += &if size.is_one() && !term.is_empty() {
            term
        } else {
            product([size.to_string(), term])
        };
        if !weight.is_integer() {
            text += &format!("/{}", weight.denom());
        }
    }
    if text.is_empty() { "0".into() } else { text }
}

/// `scale*text + shift`.
pub fn affine(scale: &Q, text: &str, shift: &Q) -> String {
    let text = if scale.is_one() { text.to_owned() } else { factor(text) };
    let (scaled, constant) = ((scale.clone(), text), (shift.clone(), String::new()));
    sum(if scale.is_negative() && shift.is_positive() {
        [constant, scaled]
    } else {
        [scaled, constant]
    })
}

/// The nonempty factors, joined by `*`.
pub fn product(factors: impl IntoIterator<Item = String>) -> String {
    factors
        .into_iter()
        .filter(|factor| !factor.is_empty())
        .collect::<Vec<_>>()
        .join("*")
        .replace("*1/", "/")
}

/// `above/below`, bracketed as needed; just `above` over 1 or nothing.
pub fn quotient(above: &str, below: &str) -> String {
    let above = if above.is_empty() { "1" } else { above };
    if matches!(below, "" | "1") {
        above.to_owned()
    } else {
        format!("{}/{}", bracket_if_any(above, " +"), bracket_if_any(below, "+- */"))
    }
}

/// `base^exponent`; empty for exponent 0.
pub fn power(base: &str, exponent: i64) -> String {
    match exponent {
        0 => String::new(),
        1 => base.to_owned(),
        _ => format!("{base}^{}", atom(&exponent.to_string())),
    }
}

/// The text, bracketed if it would not stand as a factor.
pub fn factor(text: &str) -> String {
    bracket_if_any(text, "+- ")
}

/// The text, bracketed if it would not stand as a base, an exponent or a divisor.
pub fn atom(text: &str) -> String {
    bracket_if_any(text, "+- */^")
}

fn bracket_if_any(text: &str, operators: &str) -> String {
    let mut depth = 0;
    let exposed = text.chars().any(|symbol| {
        depth += i32::from("([{".contains(symbol)) - i32::from(")]}".contains(symbol));
        depth == 0 && operators.contains(symbol)
    });
    if exposed { format!("({text})") } else { text.to_owned() }
}

/// An index such as `n-1` or `3`, moved by a constant.
pub fn shifted(index: &str, by: i64) -> String {
    if let Ok(constant) = index.parse::<i64>() {
        return (constant + by).to_string();
    }
    let tail = index
        .rfind(['+', '-'])
        .and_then(|at| Some((&index[..at], index[at..].parse::<i64>().ok()?)));
    match tail.unwrap_or((index, 0)) {
        (variable, constant) if constant + by == 0 => variable.to_owned(),
        (variable, constant) => format!("{variable}{:+}", constant + by),
    }
}

/// `slope*variable + constant`, as an index.
pub fn linear(slope: i64, variable: &str, constant: i64) -> String {
    sum([(whole(slope), variable.to_owned()), (whole(constant), String::new())]).replace(' ', "")
}

fn monomials(poly: &Poly, variable: &str) -> Vec<(Q, String)> {
    poly.coefficients()
        .iter()
        .zip(0..)
        .map(|(weight, degree)| (weight.clone(), power(variable, degree)))
        .collect()
}

/// A polynomial from its highest power down.
pub fn descending(poly: &Poly, variable: &str) -> String {
    sum(monomials(poly, variable).into_iter().rev())
}

/// A polynomial from its constant term up, as generating functions are written.
pub fn ascending(poly: &Poly, variable: &str) -> String {
    sum(monomials(poly, variable))
}

/// A constant, and the text of the remaining factors.
pub fn factored(poly: &Poly, variable: &str) -> (Q, String) {
    let (constant, factors) = poly.factor();
    let text = |(poly, count): &(Poly, usize)| {
        let text = descending(poly, variable);
        power(
            &factor(&if poly.degree() == 1 { text.replace(' ', "") } else { text }),
            *count as i64,
        )
    };
    (constant, product(factors.iter().map(text)))
}

/// A polynomial standing alone: factored, unless that gains nothing.
pub fn polynomial(poly: &Poly, variable: &str) -> String {
    let (expanded, factored) = (descending(poly, variable), sum([factored(poly, variable)]));
    let irreducible = factored
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'))
        .is_some_and(|inside| !inside.contains(')'));
    if !irreducible && factored.len() <= expanded.len() + 2 * poly.degree().saturating_sub(1) {
        factored
    } else {
        expanded
    }
}

/// `1, 2, 3`.
pub fn list<T: ToString>(values: impl IntoIterator<Item = T>) -> String {
    values.into_iter().map(|value| value.to_string()).collect::<Vec<_>>().join(", ")
}

/// `a(0) = 1, a(1) = 3`, or a range when there are many.
pub fn first_terms(name: &str, origin: i64, terms: &[Q]) -> String {
    if terms.len() > 3 {
        return format!("{name}({origin}..{}) = {}", origin + terms.len() as i64 - 1, list(terms));
    }
    list(terms.iter().zip(origin..).map(|(term, n)| format!("{name}({n}) = {term}")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn writes_as_a_mathematician_would() {
        let triangular = Poly::of([0, 1, 1]).scaled(&Q::new(1.into(), 2.into()));
        assert_eq!(polynomial(&triangular, "n"), "n*(n+1)/2");
        assert_eq!(polynomial(&Poly::of([1, 0, 24]), "n"), "24*n^2 + 1");
        assert_eq!(ascending(&Poly::of([1, -1, -1]), "x"), "1 - x - x^2");
        assert_eq!(affine(&whole(-2), "n + 1", &whole(5)), "5 - 2*(n + 1)");
        assert_eq!([shifted("n-1", 1), shifted("n-k", -2), shifted("0", 3)], ["n", "n-k-2", "3"]);
        assert_eq!([atom("f(n-1)"), atom("2*n"), factor("2*n")], ["f(n-1)", "(2*n)", "2*n"]);
    }
}

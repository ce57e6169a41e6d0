//! The conditions that a number is a value of a quadratic form.

use crate::Expr;

pub struct QuadraticForm<'a> {
    pub subject: &'a Expr,
    /// Such as `3*x^2 - x*y + 5*y^2`.
    pub form: String,
    pub in_quadrant: bool,
}

impl<'a> QuadraticForm<'a> {
    pub fn of(condition: &'a Expr) -> Option<QuadraticForm<'a>> {
        let Expr::Call(function, all) = condition else { return None };
        let weights = match (function.name, &all[..]) {
            ("represents", [_, d]) => [Some(1), Some(0), d.as_integer()],
            ("isform" | "isplusform", [_, a, b, c]) => [a, b, c].map(Expr::as_integer),
            _ => return None,
        };
        let mut form = String::new();
        for (weight, monomial) in weights.into_iter().zip(["x^2", "x*y", "y^2"]) {
            let weight = weight?;
            let sign = match (form.is_empty(), weight < 0) {
                (true, true) => "-",
                (true, false) => "",
                (false, true) => " - ",
                (false, false) => " + ",
            };
            match weight.unsigned_abs() {
                0 => {}
                1 => form += &format!("{sign}{monomial}"),
                size => form += &format!("{sign}{size}*{monomial}"),
            }
        }
        let in_quadrant = function.name == "isplusform";
        (!form.is_empty()).then(|| QuadraticForm { subject: &all[0], form, in_quadrant })
    }

    /// What follows "is".
    pub fn words(&self) -> String {
        let range = if self.in_quadrant { " with x, y >= 0" } else { "" };
        format!("of the form {}{range}", self.form)
    }
}

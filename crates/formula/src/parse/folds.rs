//! Sums and products over an index, as the OEIS, LaTeX and several programs write them.

use super::ParseError;
use super::expression::{Parsed, Parser, closing};
use crate::{Expr, Operator, Range, call, sum};

/// What follows the index of a sum.
const RANGE_SIGNS: [&str; 6] = ["=", ">=", ">", "<=", "|", "divides"];

impl Parser<'_> {
    /// After its name: `{k=0..n} body`, `{k>=1} body`, `{d|n} body`, `{k=0}^n body` or
    /// `(k=0..n, body)`; or the body first.
    pub(super) fn fold(&mut self, operator: Operator) -> Parsed {
        let closing = closing(self.need(&["{", "(", "["])?);
        if let [_, "<=" | "<", _, "<=" | "<", ..] = self.ahead() {
            let low = self.atom()? + i64::from(self.next()? == "<");
            let (index, is_strict) = (self.index()?, self.next()? == "<");
            let range = Range::Between(low, self.sum()? - i64::from(is_strict));
            return self.body(operator, index, range, closing, false);
        }
        if !self.ahead().get(1).is_some_and(|sign| RANGE_SIGNS.contains(sign)) {
            return self.fold_with_body_first(operator, closing);
        }
        let index = self.index()?;
        let mut is_closed = false;
        let range = match self.need(&RANGE_SIGNS)? {
            "=" => {
                let low = self.sum()?;
                is_closed = self.need(&["..", ",", closing])? == closing;
                if is_closed {
                    self.need(&["^"])?;
                }
                // As in `k=0,..,n`.
                while self.take(&["..", ","]).is_some() {}
                self.up_from(low, if is_closed { Self::atom } else { Self::sum })?
            }
            ">=" => Range::From(self.sum()?),
            ">" => Range::From(self.sum()? + 1),
            "<=" => Range::Between(1.into(), self.sum()?),
            _ => Range::Divisors(self.sum()?),
        };
        self.body(operator, index, range, closing, is_closed)
    }

    /// What follows the range, which `closing` ends unless it has been closed.
    fn body(
        &mut self,
        operator: Operator,
        index: char,
        range: Range,
        closing: &str,
        is_closed: bool,
    ) -> Parsed {
        self.indices.push(index);
        let body = if !is_closed && self.need(&[",", closing])? == "," {
            let body = self.sum()?;
            self.need(&[closing])?;
            body
        } else {
            self.open_body(index)?
        };
        self.indices.pop();
        Ok(folded(operator, index, range, body))
    }

    /// One product, and any further summands that would have no meaning outside the sum.
    fn open_body(&mut self, index: char) -> Parsed {
        let mut summands = vec![self.product()?];
        let is_bound_outside =
            index == 'n' || self.indices.iter().filter(|&&open| open == index).count() > 1;
        while !is_bound_outside && next_summand_needs(self.ahead(), index) {
            let is_negative = self.next()? == "-";
            summands.push(self.product()? * if is_negative { -1 } else { 1 });
        }
        Ok(sum(summands))
    }

    /// `body, k=0..n`, `body, k, 0, n` or `body, {k, 0, n}`, as Maple, Sage and Mathematica write it.
    fn fold_with_body_first(&mut self, operator: Operator, end: &str) -> Parsed {
        let body = self.sum()?;
        self.need(&[","])?;
        let opening = self.take(&["{", "("]);
        let index = self.index()?;
        self.need(&["=", ","])?;
        let first = self.sum()?;
        let range = match self.take(&["..", ","]) {
            Some(_) => self.up_from(first, Self::sum)?,
            None => Range::Between(1.into(), first),
        };
        for end in opening.map(closing).into_iter().chain([end]) {
            self.need(&[end])?;
        }
        Ok(folded(operator, index, range, body))
    }

    fn index(&mut self) -> Parsed<char> {
        let index = self.next()?;
        let letter = index.parse::<char>().ok();
        let letter = letter.filter(|letter| letter.is_lowercase() && *letter != 'x');
        letter.ok_or_else(|| ParseError::Unexpected(index.into()))
    }

    fn up_from(&mut self, low: Expr, bound: fn(&mut Self) -> Parsed) -> Parsed<Range> {
        let is_braced = self.ahead().starts_with(&["{", "oo", "}"]);
        if is_braced {
            self.at += 3;
        }
        if is_braced || self.take(&["infinity", "inf", "oo"]).is_some() {
            return Ok(Range::From(low));
        }
        Ok(Range::Between(low, bound(self)?))
    }
}

/// An endless sum of numbers ends where a factor leaves its triangle, as `binomial(n,2*k)` does.
fn folded(operator: Operator, index: char, range: Range, body: Expr) -> Expr {
    let last_before_negative = |form: Expr| {
        let first = form.substitute(index, &0.into());
        let fall = (&first - form.substitute(index, &1.into())).distributed();
        let is_linear = (&first - &fall * index - &form).distributed().is_zero();
        fall.as_integer().filter(|fall| *fall > 0 && is_linear).map(|fall| first / fall)
    };
    let last_of = |factor: &Expr| match (factor.base(), factor.exponent().as_integer()?) {
        (Expr::Call(function, all), 1..)
            if let ("binomial" | "Stirling1" | "Stirling2", [top, bottom]) =
                (function.name, &all[..]) =>
        {
            let is_counting = !top.contains(&Expr::is_quotient)
                && !top.substitute(index, &0.into()).has_minus_sign()
                && top.parameters().iter().all(|&letter| letter == index);
            last_before_negative(bottom.clone()).or_else(|| {
                last_before_negative((top - bottom).distributed()).filter(|_| is_counting)
            })
        }
        (base, ..=-1) => last_before_negative(base.arguments_of("!")?[0].clone()),
        _ => None,
    };
    let range = match range {
        Range::From(low)
            if operator == Operator::Sum
                && !body.mentions('x')
                && let Some(last) = body.factors().iter().find_map(last_of) =>
        {
            Range::Between(low, if last.is_quotient() { call("floor", [last]) } else { last })
        }
        other => other,
    };
    Expr::fold(operator, index, range, body)
}

/// Whether the tokens add a summand that has the index, and no sum of its own over it.
fn next_summand_needs(tokens: &[&str], index: char) -> bool {
    let ["+" | "-", rest @ ..] = tokens else { return false };
    let mut depth = 0;
    let is_inside = |token: &&&str| {
        depth += i32::from("([{".contains(**token)) - i32::from(")]}".contains(**token));
        depth > 0 || depth == 0 && !"+-,<=>=".contains(**token)
    };
    let summand: Vec<&&str> = rest.iter().take_while(is_inside).collect();
    let is_fold =
        |token: &&&str| ["sum", "prod"].iter().any(|word| token.to_lowercase().starts_with(word));
    summand.iter().any(|token| token.parse() == Ok(index)) && !summand.iter().any(is_fold)
}

//! The Python for the rules that give their first `N` terms all at once.

use super::expression::{condition, range, term};
use super::series;
use super::syntax::{NO_RULE, block, function, returning};
use crate::evaluate::rational_part;
use crate::print::model;
use crate::print::program::{self, Kind, Writer, lines};
use crate::{Expr, Rule};

/// The function `seq(N)`, after any that it alone needs.
pub fn listing(writer: &Writer) -> Vec<String> {
    let definition = writer.definition;
    let (first, listed) = (writer.list(&definition.first), writer.reading_list(definition.origin));
    // The list `a` grows until it is long enough.
    let growing = |variables: &str, values: &str, steps: Vec<String>| {
        let steps = block("while len(a) < N", &steps);
        lines!["a, {variables} = {first}, {values}", "{steps}", "return a[:N]"]
    };
    let by_membership = |of, inside: Option<i64>, outside: String| {
        let name = writer.names.part(of);
        let inside = inside.map(|marked| format!("a.append({marked})"));
        let inside = block(
            &format!("if {name}(i) == k"),
            &Vec::from_iter(inside.into_iter().chain(lines!["i += 1"])),
        );
        let outside = block("else", &lines!["a.append({outside})"]);
        let steps = lines![
            "k += 1",
            "assert {name}(i) >= k, \"{name} must increase\"",
            "{inside}",
            "{outside}"
        ];
        growing("i, k", &format!("{}, 0", of.origin), steps)
    };
    let mut before = Vec::new();
    let statements = match &definition.rule {
        Rule::Series(kind, expr) => series::expansion(writer, *kind, &rational_part(expr)),
        Rule::Equation(kind, left, right) => series::equation(writer, *kind, left, right),
        Rule::Set { from, condition: test, value, .. } => {
            let keep = format!("a.append({})", term(&listed, value));
            let step = block(&format!("if {}", condition(&listed, test).0), &[keep]);
            growing("k", &from.to_string(), lines!["{step}", "k += 1"])
        }
        Rule::Least { from, condition: test, is_new } => {
            let (from, test) = (listed.integer(from).0, condition(&listed, test).0);
            let new = if *is_new { " and k not in a" } else { "" };
            let steps = lines!["a.append(next(k for k in count({from}) if {test}{new}))", "n += 1"];
            growing("n", &writer.start().to_string(), steps)
        }
        Rule::Runs { length, value } => {
            let (more, value) = (listed.integer(&(length - 1)).0, term(&listed, value));
            growing("k", "1", lines!["a.append({value})", "a += a[-1:]*min({more}, N)", "k += 1"])
        }
        Rule::FigureFigure => {
            growing("d", "0", lines!["d += 1", "if d not in a:", "    a.append(a[-1] + d)"])
        }
        Rule::Complement(of) => by_membership(of, None, "k".into()),
        Rule::Marked { places, marked, other } => {
            by_membership(places, Some(*marked), other.to_string())
        }
        Rule::Substitution(images) => {
            let rows = images
                .iter()
                .map(|(letter, word)| format!("{letter}: {}", writer.list(word.clone())));
            let rows = rows.collect::<Vec<_>>().join(", ");
            let word = writer.list(images.iter().take(1).flat_map(|image| image.1.clone()));
            let steps = block("while len(a) < N", &lines!["a += image[a[i]]", "i += 1"]);
            lines!["image = {{{rows}}}", "a, i = {word}, 1", "{steps}", "return a[:N]"]
        }
        Rule::Model(counted) => {
            let (name, passed) =
                (writer.named("counts"), definition.origin - counted.first_index());
            before.push(function(&format!("{name}(M)"), &model::programs(counted).python));
            let counts = format!("{name}({})", writer.count_plus(passed));
            match (passed as usize + definition.first.len(), definition.first.len()) {
                (0, _) => lines!["return {counts}[:N]"],
                (from, 0) => lines!["return {counts}[{from}:][:N]"],
                (from, _) => lines!["return ({first} + {counts}[{from}:])[:N]"],
            }
        }
        Rule::ContinuedFraction(value) => partial_quotients(writer, value),
        Rule::Triangle(triangle) => {
            let ((top, left), head) = (triangle.corner, format!("{}(n, k)", writer.named("T")));
            let mut statements = returning(writer, &program::cell_branches(definition, triangle));
            if writer.is_recurrent() {
                let is_inside = format!("{left} <= k <= {}", writer.text(&triangle.last_column()));
                statements.insert(0, block(&format!("if not {is_inside}"), &lines!["return 0"]));
            }
            let cache = if writer.is_recurrent() { "@cache\n" } else { "" };
            before.push(format!("{cache}{}", function(&head, &statements)));
            let columns = range(&left.to_string(), &writer.text(&(triangle.last_column() + 1)));
            lines![
                "cells = ({head} for n in count({top}) for k in {columns})",
                "return list(islice(cells, N))"
            ]
        }
        _ => vec![NO_RULE.into()],
    };
    before.push(function(&format!("{}(N)", writer.named("seq")), &statements));
    before
}

fn partial_quotients(writer: &Writer, value: &Expr) -> Vec<String> {
    let origin = writer.definition.origin;
    let text = writer.text(value);
    let (start, steps) = match (program::surd(value), writer.kind(value)) {
        (Some(d), _) => (
            lines!["a, p, q = [], 0, 1"],
            lines!["a.append((isqrt({d}) + p)//q)", "p = a[-1]*q - p", "q = ({d} - p*p)//q"],
        ),
        (_, Kind::Real) => (
            lines![
                "a, s = [], {text}",
                "t = s + Fraction(1, 10**450)",
                "s -= Fraction(1, 10**450)"
            ],
            lines![
                "assert s//1 == t//1, \"too few digits\"",
                "a.append(s//1)",
                "s, t = 1/(s % 1), 1/(t % 1)"
            ],
        ),
        _ => (lines!["a, p = [], {text}", "q = 1"], lines!["a.append(p//q)", "p, q = q, p % q"]),
    };
    let steps = block(&format!("for _ in range({})", writer.count_plus(origin)), &steps);
    let end = if origin == 0 { "return a".into() } else { format!("return a[{origin}:]") };
    [start, vec![steps, end]].concat()
}

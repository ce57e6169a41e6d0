//! Lattice walks in words, PARI/GP and Python.

use super::Programs;
use crate::model::walks::{Vector, Walks};
use crate::print::gp::syntax::repeat;
use crate::print::program::lines;
use crate::print::python::syntax::block;

fn vectors(walks: &Walks, all: &[Vector], [open, close]: [char; 2]) -> String {
    let each = all.iter().map(|vector| {
        let coordinates: Vec<String> =
            vector[..walks.dimensions].iter().map(i8::to_string).collect();
        format!("{open}{}{close}", coordinates.join(","))
    });
    each.collect::<Vec<_>>().join(", ")
}

fn times(stride: usize, letter: char) -> String {
    if stride == 1 { letter.into() } else { format!("{stride}*{letter}") }
}

pub fn words(walks: &Walks) -> String {
    let region = if walks.dimensions == 2 { "quadrant" } else { "octant" };
    let end = match walks.returning {
        0 => "",
        1 => " and end where x = 0",
        _ => " and end there",
    };
    format!(
        "the number of walks in the first {region} that start at the origin{end}, with {} steps from {{{}}}",
        times(walks.stride, 'n'),
        vectors(walks, &walks.steps, ['(', ')'])
    )
}

pub fn programs(walks: &Walks) -> Programs {
    let (length, returning, stride) = (times(walks.stride, 'M'), walks.returning, walks.stride);
    let [steps, origin] = [&walks.steps[..], &[[0; 3]]].map(|all| vectors(walks, all, ['[', ']']));
    let (total, kept) = match (returning, stride) {
        (0, _) => ("sum(i = 1, #T~, T[i,2])".to_owned(), "Vec(a)".to_owned()),
        _ => (
            format!("sum(i = 1, #T~, if(T[i,1][1..{returning}] == 0, T[i,2]))"),
            format!("vector(M, i, a[{stride}*(i - 1) + 1])"),
        ),
    };
    let step = lines!["my(p = T[i,1] + s)", "if(vecmin(p) >= 0, bump(~E, p, T[i,2]))"];
    let moves = repeat("for(i = 1, #T~", &[repeat("foreach(S, s", &step)]);
    let rounds = repeat(
        &format!("for(n = 1, {length}"),
        &lines!["my(T = Mat(E))", "listput(a, {total})", "E = Map()", "{moves}"],
    );
    let gp = lines![
        "my(S = [{steps}])",
        "my(a = List(), E = Map())",
        "bump(~E, {origin}, 1)",
        "{rounds}",
        "{kept}"
    ];

    let [steps, origin] = [&walks.steps[..], &[[0; 3]]].map(|all| vectors(walks, all, ['(', ')']));
    let total = match returning {
        0 => "sum(ends.values())".to_owned(),
        _ => format!("sum(ends[p] for p in ends if not any(p[:{returning}]))"),
    };
    let step =
        lines!["q = tuple(map(sum, zip(p, s)))", "if min(q) >= 0:", "    ends[q] += last[p]"];
    let moves = block("for p, s in product(last, steps)", &step);
    let rounds = block(
        &format!("for _ in range({length})"),
        &lines!["a.append({total})", "last, ends = ends, Counter()", "{moves}"],
    );
    let kept = if stride == 1 { String::new() } else { format!("[::{stride}]") };
    let python =
        lines!["steps = [{steps}]", "a, ends = [], {{{origin}: 1}}", "{rounds}", "return a{kept}"];
    Programs { gp, python }
}

//! Cellular automata in words, PARI/GP and Python.

use super::Programs;
use crate::model::automata::{Automaton, Line, Reading};
use crate::print::gp::syntax::repeat;
use crate::print::program::lines;
use crate::print::python::syntax::block;

pub fn words(automaton: &Automaton) -> String {
    let Automaton { is_planar, rule, reading } = *automaton;
    let (kind, within) = match is_planar {
        true => ("5-neighbour outer totalistic", "|x|, |y| <= n"),
        false => ("elementary", "|x| <= n"),
    };
    let source = format!("the {kind} cellular automaton Rule {rule}, started from one ON cell");
    match reading {
        Reading::Count(state) => {
            let state = if state == 1 { "ON" } else { "OFF" };
            format!("the number of {state} cells with {within} at stage n of {source}")
        }
        Reading::Digits { line, base } => {
            let cells = match line {
                Line::WholeAxis => "the cells from -n to n at stage n",
                Line::Axis { is_inward: true } => "the cells from (n,0) to (0,0) at stage n",
                Line::Axis { is_inward: false } => "the cells from (0,0) to (n,0) at stage n",
                Line::Diagonal { is_inward: true } => "the cells from (n,n) to (0,0) at stage n",
                Line::Diagonal { is_inward: false } => "the cells from (0,0) to (n,n) at stage n",
                Line::History => "the states of the middle cell at stages 0 to n",
            };
            let digits = if base == 2 { "binary" } else { "decimal" };
            format!("the number whose {digits} digits are {cells} of {source}")
        }
        Reading::Origin => format!("the state of the middle cell at stage n of {source}"),
        Reading::Cells => format!("cells from -n to n at each stage n >= 0 of {source}"),
    }
}

/// The cells that are read, in each language, where `cell(x, y)` is the state at stage `n`.
fn cells(automaton: &Automaton) -> [&'static str; 2] {
    let line = match automaton.reading {
        Reading::Count(_) if automaton.is_planar => {
            return [
                "concat([[cell(x, y) | x <- [-n..n]] | y <- [-n..n]])",
                "[cell(x, y) for x, y in product(range(-n, n + 1), repeat=2)]",
            ];
        }
        Reading::Count(_) | Reading::Cells => Line::WholeAxis,
        Reading::Digits { line, .. } => line,
        Reading::Origin => Line::History,
    };
    match line {
        Line::WholeAxis => {
            ["[cell(x, 0) | x <- [-n..n]]", "[cell(x, 0) for x in range(-n, n + 1)]"]
        }
        Line::Axis { is_inward: true } => {
            ["[cell(n - i, 0) | i <- [0..n]]", "[cell(n - i, 0) for i in range(n + 1)]"]
        }
        Line::Axis { is_inward: false } => {
            ["[cell(i, 0) | i <- [0..n]]", "[cell(i, 0) for i in range(n + 1)]"]
        }
        Line::Diagonal { is_inward: true } => {
            ["[cell(n - i, n - i) | i <- [0..n]]", "[cell(n - i, n - i) for i in range(n + 1)]"]
        }
        Line::Diagonal { is_inward: false } => {
            ["[cell(i, i) | i <- [0..n]]", "[cell(i, i) for i in range(n + 1)]"]
        }
        Line::History => ["concat(v, cell(0, 0))", "v + [cell(0, 0)]"],
    }
}

pub fn programs(automaton: &Automaton) -> Programs {
    let Automaton { is_planar, rule, reading } = *automaton;
    let (case, all_on) = match is_planar {
        true => (
            "cell(x, y) + 2*(cell(x - 1, y) + cell(x + 1, y) + cell(x, y - 1) + cell(x, y + 1))",
            9,
        ),
        false => ("4*cell(x - 1, y) + 2*cell(x, y) + cell(x + 1, y)", 7),
    };
    let [gp_cells, python_cells] = cells(automaton);
    let [gp_terms, python_terms] = match reading {
        Reading::Count(1) => ["vecsum(v)".into(), "[sum(v)]".into()],
        Reading::Count(_) => ["#v - vecsum(v)".into(), "[v.count(0)]".into()],
        Reading::Digits { base, .. } => {
            [format!("fromdigits(v, {base})"), format!("[int(\"\".join(map(str, v)), {base})]")]
        }
        Reading::Origin => ["v[#v]".into(), "v[-1:]".into()],
        Reading::Cells => ["v".to_owned(), "v".into()],
    };

    let [gp_heights, python_heights] = if is_planar { ["side"; 2] } else { ["[0]"; 2] };
    let put = lines!["mapput(G, [x, y], bittest({rule}, {case}))"];
    let grow = repeat("foreach(side, x", &[repeat(&format!("foreach({gp_heights}, y"), &put)]);
    let stage = lines![
        "my(cell = (x, y) -> my(s); if(mapisdefined(G, [x, y], &s), s, rest))",
        "my(side = [-n - 1..n + 1])",
        "v = {gp_cells}",
        "a = concat(a, {gp_terms})",
        "{grow}",
        "rest = bittest({rule}, {all_on}*rest)",
        "n++"
    ];
    let stages = repeat("while(#a < M", &stage);
    let gp = lines![
        "my(a = [], v = [], G = Map(), rest = 0, n = 0)",
        "mapput(G, [0, 0], 1)",
        "{stages}",
        "a"
    ];

    let stage = lines![
        "v = {python_cells}",
        "a += {python_terms}",
        "side = range(-n - 1, n + 2)",
        "G = {{(x, y): {rule} >> {case} & 1 for x in side for y in {python_heights}}}",
        "rest, n = {rule} >> {all_on}*rest & 1, n + 1"
    ];
    let stages = block("while len(a) < M", &stage);
    let python = lines![
        "a, v, G, rest, n = [], [], {{(0, 0): 1}}, 0, 0",
        "cell = lambda x, y: G.get((x, y), rest)",
        "{stages}",
        "return a"
    ];
    Programs { gp, python }
}

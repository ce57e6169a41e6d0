//! Coordination sequences in words, PARI/GP and Python.

use super::{Programs, listed};
use crate::model::tilings::{Edge, Tiling};
use crate::print::gp::syntax::repeat;
use crate::print::program::lines;
use crate::print::python::syntax::block;

/// Such as `3^2.4.3.4`.
fn symbol(polygons: &[usize]) -> String {
    let runs = polygons.chunk_by(|x, y| x == y).map(|run| match run {
        [sides] => sides.to_string(),
        _ => format!("{}^{}", run[0], run.len()),
    });
    runs.collect::<Vec<_>>().join(".")
}

pub fn words(tiling: &Tiling) -> String {
    let mut types: Vec<Vec<usize>> =
        (0..tiling.orbits.len()).map(|orbit| tiling.vertex_type(orbit)).collect();
    let (orbits, centre) = (types.len(), symbol(&types[tiling.centre]));
    types.sort();
    types.dedup();
    let place = match orbits {
        1 => format!("a vertex in the {centre} tiling"),
        _ => format!(
            "a certain {centre} vertex in a {orbits}-uniform tiling with vertex types {}",
            listed(types.iter().map(|one| symbol(one)), "and")
        ),
    };
    format!("the number of vertices n edges away from {place}")
}

/// For each orbit, its edges.
fn table(tiling: &Tiling, first_orbit: usize) -> String {
    let edge = |Edge { direction, orbit, rotation, hand }: &Edge| {
        format!("[{direction},{},{rotation},{hand}]", orbit + first_orbit)
    };
    let row = |edges: &Vec<Edge>| edges.iter().map(edge).collect::<Vec<_>>().join(", ");
    let rows: Vec<String> = tiling.orbits.iter().map(|edges| format!("[{}]", row(edges))).collect();
    format!("[{}]", rows.join(", "))
}

pub fn programs(tiling: &Tiling) -> Programs {
    let (edges, centre) = (table(tiling, 1), tiling.centre + 1);
    let step = lines![
        "my([p, o, r, h] = v, q = p + U[(r + h*e[1]) % 12 + 1])",
        "if(mapisdefined(seen, q), next)",
        "mapput(~seen, q, 1)",
        "listput(~S, [q, e[2], r + h*e[3], h*e[4]])"
    ];
    let moves = repeat("foreach(T, v", &[repeat("foreach(edges[v[2]], e", &step)]);
    let rounds = repeat("for(n = 1, M", &lines!["my(T = S)", "a[n] = #T", "S = List()", "{moves}"]);
    let gp = lines![
        "my(edges = {edges})",
        "my(U = vector(12, d, Vecrev('z^(d - 1) % polcyclo(12, 'z), 4)))",
        "my(a = vector(M), S = [[vector(4), {centre}, 0, 1]], seen = Map())",
        "mapput(~seen, vector(4), 1)",
        "{rounds}",
        "a"
    ];

    let (edges, centre) = (table(tiling, 0), tiling.centre);
    let roots = block(
        "for _ in range(11)",
        &lines!["p, q, r, s = roots[-1]", "roots.append((-s, p, q + s, r))"],
    );
    let step = lines![
        "q = tuple(map(sum, zip(p, roots[(r + h*d) % 12])))",
        "if q not in seen:",
        "    shell[q] = (orbit, r + h*turn, h*hand)"
    ];
    let moves = block(
        "for p, (o, r, h) in last.items()",
        &[block("for d, orbit, turn, hand in edges[o]", &step)],
    );
    let rounds = block(
        "for _ in range(M)",
        &lines![
            "a.append(len(shell))",
            "seen.update(shell)",
            "last, shell = shell, {{}}",
            "{moves}"
        ],
    );
    let python = lines![
        "edges = {edges}",
        "roots = [(1, 0, 0, 0)]",
        "{roots}",
        "a, seen, shell = [], set(), {{(0, 0, 0, 0): ({centre}, 0, 1)}}",
        "{rounds}",
        "return a"
    ];
    Programs { gp, python }
}

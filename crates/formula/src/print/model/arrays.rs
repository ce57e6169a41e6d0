//! Arrays in words, PARI/GP and Python.

use super::{Programs, listed};
use crate::model::arrays::{Allowed, Arrays, Counted, DIRECTIONS, Law};
use crate::print::gp::syntax::repeat;
use crate::print::program::lines;
use crate::print::python::syntax::block;

const ADJECTIVES: [&str; 4] = ["horizontal", "vertical", "diagonal", "antidiagonal"];

fn members(set: u16) -> impl Iterator<Item = usize> {
    (0..u16::BITS as usize).filter(move |member| set >> member & 1 == 1)
}

fn about_neighbours(counted: Counted, allowed: Allowed, exceptions: usize) -> String {
    let neighbours = match counted.directions {
        [true, true, true, true] => "king-move".into(),
        used => listed(ADJECTIVES.iter().zip(used).filter(|one| one.1).map(|one| one.0), "and"),
    };
    let so_many = match allowed {
        Allowed::AtMostHalf => "at most half".into(),
        Allowed::Counts(set) => match members(set).collect::<Vec<_>>()[..] {
            [0] => "none".into(),
            [only] => format!("exactly {only}"),
            [0, .., last] if set.count_ones() as usize > last => format!("at most {last}"),
            [first, .., last]
                if last == counted.most() && set.count_ones() as usize > last - first =>
            {
                format!("at least {first}")
            }
            _ => listed(members(set), "or"),
        },
    };
    let subject = if counted.only_ones { "1" } else { "entry" };
    let but = if exceptions == 0 {
        String::new()
    } else {
        format!(", with exactly {exceptions} excepted,")
    };
    let verb = if counted.equal { "equals" } else { "differs from" };
    format!("in which every {subject}{but} {verb} {so_many} of its {neighbours} neighbours")
}

fn about_patterns(avoided: [u8; 4]) -> String {
    let first_of_their_kind =
        (0..4).filter(|&at| avoided[at] != 0 && !avoided[..at].contains(&avoided[at]));
    let clauses = first_of_their_kind.map(|first| {
        let patterns = members(avoided[first].into()).map(|pattern| format!("{pattern:03b}"));
        let directions = (0..4).filter(|&at| avoided[at] == avoided[first]);
        let directions = directions.map(|at| format!("{}ly", ADJECTIVES[at]));
        format!("no {} {}", listed(patterns, "or"), listed(directions, "or"))
    });
    format!("with {}, read rightwards or downwards", listed(clauses, "and"))
}

pub fn words(arrays: &Arrays) -> String {
    let law = match arrays.law {
        Law::Neighbours { counted, allowed, exceptions } => {
            about_neighbours(counted, allowed, exceptions)
        }
        Law::Avoiding(avoided) => about_patterns(avoided),
    };
    let kind = match arrays.values {
        2 => "binary arrays".into(),
        values => format!("arrays over 0..{}", values - 1),
    };
    let alike = match (arrays.is_unlabelled, arrays.values) {
        (false, _) => "",
        (true, 2) => ", with 0 at the top left",
        (true, _) => ", up to a permutation of the values",
    };
    match arrays.width {
        Some(width) => format!("the number of n X {width} {kind} {law}{alike}"),
        None => format!(
            "numbers T(1,1), T(1,2), T(2,1), T(1,3), ... by antidiagonals, where T(n,k) counts the n X k {kind} {law}{alike}"
        ),
    }
}

/// A function `faults(W)` in each language, where `W` is a row between those above and below it.
/// Beyond the array, a row is empty.
fn faults(law: Law) -> Programs {
    match law {
        Law::Neighbours { counted, allowed, .. } => {
            let used = DIRECTIONS.into_iter().zip(counted.directions).filter(|one| one.1);
            let offsets = used.map(|((down, right), _)| {
                format!("[{down},{right}], [{},{}]", -(down as isize), -right)
            });
            let (offsets, sign) =
                (offsets.collect::<Vec<_>>().join(", "), if counted.equal { "==" } else { "!=" });
            let [gp_fault, python_fault] = match allowed {
                Allowed::Counts(set) => {
                    let set: Vec<usize> = members(set).collect();
                    [format!("!setsearch({set:?}, vecsum(v))"), format!("sum(v) not in {set:?}")]
                }
                Allowed::AtMostHalf => ["2*vecsum(v) > #v".into(), "2*sum(v) > len(v)".into()],
            };
            let [gp_subject, python_subject] =
                if counted.only_ones { ["W[2][j] && ", "W[1][j] and "] } else { ["", ""] };
            let cell = lines![
                "my(D = [d | d <- S, j + d[2] > 0 && j + d[2] <= #W[2 + d[1]]])",
                "my(v = [W[2 + d[1]][j + d[2]] {sign} W[2][j] | d <- D])",
                "{gp_subject}{gp_fault}"
            ];
            let gp = repeat("my(faults = W -> sum(j = 1, #W[2]", &cell);
            let cell = lines![
                "v = [W[1 + s][j + t] {sign} W[1][j] for s, t in S if 0 <= j + t < len(W[1 + s])]",
                "yield {python_subject}{python_fault}"
            ];
            let python = block("def faults(W)", &[block("for j in range(len(W[1]))", &cell)]);
            Programs {
                gp: lines!["my(S = [{offsets}])", "{gp})"],
                python: lines!["S = [{offsets}]", "{python}"],
            }
        }
        Law::Avoiding(avoided) => {
            let each = DIRECTIONS.into_iter().zip(avoided).flat_map(|((down, right), set)| {
                members(set.into())
                    .map(move |p| format!("[{down},{right},[{},{},{}]]", p >> 2, p >> 1 & 1, p & 1))
            });
            let patterns = each.collect::<Vec<_>>().join(", ");
            let cell = lines![
                "my([s, t, v] = S[m])",
                "prod(i = -1, 1, my(r = W[2 + i*s], c = j + i*t); c > 0 && c <= #r && r[c] == v[2 + i])"
            ];
            let gp = repeat("my(faults = W -> sum(j = 1, #W[2], sum(m = 1, #S", &cell);
            let cell = lines![
                "cells = [(W[1 + i*s], j + i*t) for i in (-1, 0, 1)]",
                "yield v == [r[c] for r, c in cells if 0 <= c < len(r)]"
            ];
            let python = block(
                "def faults(W)",
                &[block("for j, (s, t, v) in product(range(len(W[1])), S)", &cell)],
            );
            Programs {
                gp: lines!["my(S = [{patterns}])", "{gp}))"],
                python: lines!["S = [{patterns}]", "{python}"],
            }
        }
    }
}

pub fn programs(arrays: &Arrays) -> Programs {
    let Programs { mut gp, mut python } = faults(arrays.law);
    let exceptions =
        if let Law::Neighbours { exceptions, .. } = arrays.law { exceptions } else { 0 };
    let used = if arrays.is_unlabelled { 0 } else { arrays.values };
    let rest = format!("{}, {used}, faults, {exceptions}", arrays.values);
    match arrays.width {
        Some(width) => {
            gp.push(format!("countarrays(M, {width}, {rest})"));
            python.push(format!("return count_arrays(M, {width}, {rest})"));
        }
        None => {
            gp.extend(lines![
                "my(L = (sqrtint(8*M) + 1)\\2, a = [])",
                "my(T = vector(L, k, countarrays(L + 1 - k, k, {rest})))",
                "for(d = 1, L, a = concat(a, vector(d, n, T[d + 1 - n][n])))",
                "a"
            ]);
            python.extend(lines![
                "L = (isqrt(8*M) + 1)//2",
                "T = [count_arrays(L - k, k + 1, {rest}) for k in range(L)]",
                "return [T[d - n][n] for d in range(L) for n in range(d + 1)]"
            ]);
        }
    }
    Programs { gp, python }
}

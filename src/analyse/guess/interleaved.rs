//! Sequences that interleave two or more simpler ones.
//!
//! `1 1 2 4 3 9 4 16 5 25` interleaves `n` and `n^2`.

use super::explain_part;
use crate::analyse::attempt::{Attempt, Guess};
use crate::analyse::confirm::PREDICTED;
use crate::analyse::evidence::count_bits;
use crate::analyse::notation::{linear, list};
use crate::analyse::page::Wording;
use crate::analyse::rule::Rule;
use crate::math::Q;

const MOST_STRANDS: usize = 6;
const FEWEST_IN_A_STRAND: usize = 4;

pub fn guess(attempt: &mut Attempt) {
    let Some(terms) = attempt.view.exact() else {
        return;
    };
    for strands in 2..=MOST_STRANDS.min(terms.len() / FEWEST_IN_A_STRAND) {
        let strand =
            |first: usize| terms.iter().skip(first).step_by(strands).cloned().collect::<Vec<Q>>();
        let parts: Option<Vec<Guess>> = (0..strands)
            .map(|first| explain_part(attempt, &strand(first), (PREDICTED / 2).div_ceil(strands)))
            .collect();
        if let Some(parts) = parts {
            let bits = 3.0 + count_bits(strands) + parts.iter().map(|part| part.bits).sum::<f64>();
            attempt.offer("interleaving", bits, || {
                Some(rule(parts.into_iter().map(|part| part.rule).collect()))
            });
        }
    }
}

fn rule(strands: Vec<Rule>) -> Rule {
    let (described, period) = (strands.clone(), strands.len());
    Rule::new(
        move |count| {
            let strands: Vec<Vec<Q>> =
                strands.iter().map(|strand| strand.terms(count.div_ceil(period))).collect();
            (0..count).map_while(|n| strands[n % period].get(n / period).cloned()).collect()
        },
        move |page, name, wished| {
            let origin = wished.unwrap_or(0);
            let parts: Vec<_> = described.iter().map(|strand| page.part(strand, Some(0))).collect();
            let cases = parts.iter().zip(origin..).map(|(part, first)| {
                format!("{name}({}) = {}", linear(period as i64, "n", first), part.at("n", 0))
            });
            let calls = list(parts.iter().map(|part| part.gp(&format!("N\\{period} + 1"))));
            let gp = format!(
                "my(s = [{calls}]); vector(N, i, s[(i-1) % {period} + 1][(i-1)\\{period} + 1])"
            );
            Wording::new(format!("{} for n >= 0", list(cases)), origin, gp)
        },
    )
}

//! Every method, a row each, with how far it goes in each stage of the search.

use super::attempt::Attempt;
use super::view::View;
use super::{Effort, fractions, guess, relate};

const STAGES: usize = 6;

/// The stages that an effort runs. Stage 1 is the cheap part of stage 2, for quick effort to end on.
pub fn stages(effort: Effort) -> &'static [usize] {
    match effort {
        Effort::Quick => &[0, 1],
        Effort::Normal => &[0, 2, 3, 4],
        Effort::Deep => &[0, 2, 3, 4, 5],
    }
}

/// The reach of a method that has not started.
const NO: f64 = -1.0;

pub struct Method {
    /// How "what was tried" names it; empty for a variant of the row above.
    pub label: &'static str,
    pub run: fn(&mut Attempt),
    /// By the end of each stage it has run on every view whose chain costs at most this many
    /// bits. At 0 that is the terms as given; at 2.5 their differences too.
    pub reach: [f64; STAGES],
}

impl Method {
    pub fn is_due(&self, before: Option<usize>, stage: usize, view: &View) -> bool {
        let done = before.map_or(NO, |before| self.reach[before]);
        // A guess about a view that predicts nothing is of interest only if it is an entry.
        done < view.chain_bits
            && view.chain_bits <= self.reach[stage]
            && (view.can_predict() || self.reach[stage] >= super::transform::DEAREST)
    }
}

const fn row(label: &'static str, run: fn(&mut Attempt), reach: [f64; STAGES]) -> Method {
    Method { label, run, reach }
}

#[rustfmt::skip]
pub static METHODS: &[Method] = &[
    row("the table, up to scale and shift", relate::single::probe,     [10.0, 10.0, 12.5, 16.0, 16.0, 19.0]),
    row("", relate::single::well_known,                                [0.0, 0.0, 7.0, 7.0, 7.0, 10.0]),
    row("", relate::single::anywhere,                                  [0.0, 0.0, 0.0, 2.5, 2.5, 5.0]),
    row("polynomials", guess::polynomial::guess,                       [0.0, 4.5, 9.0, 14.0, 14.0, 17.0]),
    row("", guess::rounded_polynomial::guess,                          [0.0, 0.0, 2.5, 4.5, 4.5, 7.0]),
    row("linear recurrences", guess::linear_recurrence::guess,         [0.0, 8.5, 9.0, 14.0, 14.0, 17.0]),
    row("", guess::linear_recurrence::guess_long,                      [NO, NO, 0.0, 2.5, 2.5, 5.0]),
    row("quasi-polynomials", guess::denominator::guess,                [NO, 0.0, 0.0, 5.5, 5.5, 9.0]),
    row("P-recurrences", guess::holonomic::guess,                      [0.0, 0.0, 4.5, 9.5, 9.5, 12.0]),
    row("", guess::holonomic::guess_short,                             [NO, 6.5, 10.0, 13.5, 13.5, 16.0]),
    row("", guess::holonomic::guess_with_little_data,                  [NO, NO, NO, 0.0, 3.5, 5.5]),
    row("algebraic and differential equations", guess::series_equation::guess, [NO, 0.0, 5.0, 9.5, 9.5, 12.0]),
    row("", guess::series_equation::guess_sparse,                      [NO, NO, NO, 0.0, 0.0, 5.5]),
    row("nonlinear recurrences", guess::nonlinear::guess,              [NO, 0.0, 0.0, 4.5, 4.5, 8.0]),
    row("q-recurrences", guess::q_recurrence::guess,                   [NO, NO, 0.0, 2.5, 2.5, 5.5]),
    row("powers such as n^n", guess::self_power::guess,                [NO, NO, 0.0, 0.0, 2.5, 5.0]),
    row("eta quotients", guess::eta::guess,                            [0.0, 9.0, 9.0, 9.0, 9.0, 12.0]),
    row("multiplicative and additive functions", guess::multiplicative::guess, [NO, 2.5, 4.5, 6.0, 6.0, 9.0]),
    row("arithmetic and digit functions", guess::function::guess,      [NO, NO, 0.0, 4.5, 4.5, 7.0]),
    row("", guess::function_sum::guess,                                [NO, NO, 0.0, 4.5, 4.5, 7.0]),
    row("divide-and-conquer rules", guess::divide_and_conquer::guess,  [NO, NO, 0.0, 2.5, 4.0, 6.0]),
    row("nested recurrences", guess::nested::guess,                    [NO, NO, 0.0, 0.0, 0.0, 4.0]),
    row("self-describing sequences", guess::self_describing::guess,    [0.0, 4.5, 4.5, 4.5, 4.5, 9.0]),
    row("sequences that shift under a transform", guess::eigen::guess, [NO, NO, 0.0, 3.5, 3.5, 5.5]),
    row("Beatty sequences", guess::beatty::guess,                      [NO, 0.0, 0.0, 4.5, 4.5, 7.0]),
    row("digits and continued fractions", guess::constant_digits::guess, [NO, NO, NO, 0.0, 0.0, 3.5]),
    row("", guess::continued_fraction::guess_square_root,              [NO, 4.0, 4.0, 4.0, 4.0, 4.0]),
    row("", guess::continued_fraction::guess,                          [NO, NO, NO, 0.0, 0.0, 0.0]),
    row("sets with a condition", guess::set::guess,                    [NO, NO, NO, 0.0, 4.0, 6.0]),
    row("interleavings", guess::interleaved::guess,                    [NO, NO, NO, 0.0, 2.5, 4.5]),
    row("numerators and denominators apart", fractions::guess,         [0.0, 0.0, 0.0, 0.0, 0.0, 0.0]),
    row("triangles and arrays", guess::triangle::recurrence::guess,    [NO, NO, NO, 0.0, 0.0, 5.5]),
    row("", guess::triangle::edges::guess,                             [NO, NO, NO, 0.0, 0.0, 5.5]),
    row("", guess::triangle::product::guess,                           [NO, NO, NO, NO, 0.0, 0.0]),
    row("", guess::triangle::lines::guess,                             [NO, NO, NO, NO, 0.0, 0.0]),
    row("binomial and divisor sums", guess::sums::guess,               [NO, NO, NO, NO, 0.0, 3.5]),
    row("two entries combined", relate::span::sum_of_two,              [NO, NO, NO, NO, 0.0, 5.0]),
    row("", relate::combined::guess,                                   [NO, NO, NO, NO, 0.0, 4.0]),
    row("", relate::paired::guess,                                     [NO, NO, NO, NO, 0.0, 2.5]),
    row("recurrences driven by an entry", relate::span::driven_by_entry, [NO, NO, NO, NO, 0.0, 5.0]),
    row("", relate::span::neighbours_of_entry,                         [NO, NO, NO, NO, 0.0, 4.0]),
    row("an entry mapped, filtered or reindexed", relate::mapped::guess, [NO, NO, NO, NO, 0.0, 4.0]),
    row("", relate::filtered::guess,                                   [NO, NO, NO, NO, 0.0, 4.0]),
    row("", relate::reindexed::guess,                                  [NO, NO, NO, NO, 0.0, 4.0]),
    row("", relate::constant::guess,                                   [NO, NO, NO, NO, 0.0, 0.0]),
];

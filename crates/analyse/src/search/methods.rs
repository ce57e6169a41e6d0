//! Every method, a row each, with how far it goes in each stage of the search.

use crate::attempt::Attempt;
use crate::attempt::view::View;
use crate::outcome::Effort;
use crate::{entries, guess};

const STAGES: usize = 6;
pub const FIRST_WIDE_STAGE: usize = 3;
/// The one that deep effort adds to normal.
pub const DEEP_STAGE: usize = 5;

/// The stages that an effort runs. Stage 1 is the cheap part of stage 2, for quick effort to end on.
pub fn stages(effort: Effort) -> &'static [usize] {
    match effort {
        Effort::Quick => &[0, 1],
        Effort::Normal => &[0, 2, 3, 4],
        Effort::Deep => &[0, 2, 3, 4, DEEP_STAGE],
    }
}

/// The reach of a method that has not started.
const NO: f64 = -1.0;

/// By the end of each stage a method has run on every view whose chain costs at most this many
/// bits. At 0 that is the terms as given; at 2.5 their differences too; at 5 the dozen commonest
/// transforms; at 10 every transform, and beyond that chains. The slower a method, the fewer views.
type Reach = [f64; STAGES];

/// One probe of an index: microseconds, so it goes wherever any view does.
const EVERYWHERE: Reach = [10.0, 10.0, 12.5, 16.0, 16.0, 18.0];
/// One small elimination, for the kinds of formula that most chains end in.
const LONG_CHAINS: Reach = [0.0, 6.5, 9.5, 14.0, 14.0, 17.0];
/// A dozen larger eliminations.
const ANY_TRANSFORM: Reach = [0.0, 0.0, 5.0, 9.5, 9.5, 12.0];
/// A test that nearly all terms fail at once, for a kind that few transforms lead to.
const QUICK_TEST: Reach = [0.0, 4.5, 7.0, 7.0, 7.0, 10.0];
/// As quick, but a rule bent to fit must not settle the search before better ones have had their turn.
const EASILY_BENT: Reach = [NO, 2.5, 4.5, 7.0, 7.0, 10.0];
/// About a millisecond, and often enough the answer to be part of quick effort.
const COMMON_TRANSFORMS: Reach = [NO, 0.0, 0.0, 5.0, 5.0, 8.0];
/// Some milliseconds.
const FEW_TRANSFORMS: Reach = [NO, NO, 0.0, 3.5, 4.5, 6.0];
/// The same, for a kind that transforms seldom lead to.
const EARLY_AS_GIVEN: Reach = [NO, NO, 0.0, 0.0, 0.0, 0.0];
/// Tens of milliseconds, or rarely the answer.
const LATE: Reach = [NO, NO, NO, 0.0, 4.0, 5.5];
/// The same, for a kind that transforms seldom lead to.
const LATE_AS_GIVEN: Reach = [NO, NO, NO, 0.0, 0.0, 4.0];
/// The same, for a kind that is sometimes sent with a term more or less in front.
const LATE_BUT_FOR_ONE_TERM: Reach = [NO, NO, NO, 0.0, 4.5, 5.5];
/// An enumeration or a scan of the table: a tenth of a second.
const LAST: Reach = [NO, NO, NO, NO, 0.0, 3.5];
/// Some milliseconds, in a bank that takes far longer to build the first time.
const LAST_CHEAPLY: Reach = [NO, NO, NO, NO, 4.5, 7.0];
/// One probe of a list that takes some milliseconds to build: for totals and differences too.
const LAST_EVERY_SUM: Reach = [NO, NO, NO, NO, 5.5, 7.0];
/// A search of the table's text index, which needs exact terms.
const EXACT_LOOKUP: Reach = [0.0, 0.0, 0.0, 2.5, 2.5, 5.0];
/// For what only the given terms can be.
const AS_GIVEN: Reach = [0.0; STAGES];
const LAST_AS_GIVEN: Reach = [NO, NO, NO, NO, 0.0, 0.0];

/// A kind of formula, as "what was tried" names it, and the methods that look for it.
pub type Kind = (&'static str, &'static [Method]);

pub struct Method {
    pub run: fn(&mut Attempt),
    pub reach: Reach,
    pub uses_table: bool,
    /// Whether it may write an answer more shortly, and so runs even when the prediction is settled.
    pub finds_short_forms: bool,
    /// Whether it searches further at deep effort, and so runs again on the terms as given.
    pub deepens: bool,
}

impl Method {
    /// One that is run by itself, on the terms as given.
    pub const fn extra(run: fn(&mut Attempt)) -> Method {
        table_row(run, AS_GIVEN)
    }

    pub fn has_started(&self, stage: usize) -> bool {
        self.reach[stage] > NO
    }

    const fn for_short_forms(self) -> Method {
        Method { finds_short_forms: true, ..self }
    }

    const fn deepening(self) -> Method {
        Method { deepens: true, ..self }
    }

    pub fn is_due(&self, before: Option<usize>, stage: usize, view: &View) -> bool {
        if stage == DEEP_STAGE && view.is_plain() {
            return self.deepens;
        }
        let done = before.map_or(NO, |before| self.reach[before]);
        // A guess about a view that predicts nothing is of interest only if it is an entry.
        done < view.chain_bits
            && view.chain_bits <= self.reach[stage]
            && (view.can_predict() || self.reach[stage] >= crate::transform::DEAREST)
    }
}

const fn row(run: fn(&mut Attempt), reach: Reach) -> Method {
    Method { run, reach, uses_table: false, finds_short_forms: false, deepens: false }
}

const fn table_row(run: fn(&mut Attempt), reach: Reach) -> Method {
    Method { uses_table: true, ..row(run, reach) }
}

#[rustfmt::skip]
pub static METHODS: &[Kind] = &[
    ("the table, up to scale and shift", &[
        table_row(entries::single::probe, EVERYWHERE),
        table_row(entries::single::well_known, QUICK_TEST),
        table_row(entries::single::anywhere, EXACT_LOOKUP),
    ]),
    ("polynomials", &[
        row(guess::closed_form::polynomial::guess, LONG_CHAINS),
        row(guess::closed_form::rounded_polynomial::guess, COMMON_TRANSFORMS).for_short_forms(),
    ]),
    ("linear recurrences", &[
        row(guess::recurrence::linear::guess, LONG_CHAINS),
        row(guess::recurrence::linear::guess_long, FEW_TRANSFORMS),
    ]),
    ("quasi-polynomials", &[row(guess::recurrence::denominator::guess, COMMON_TRANSFORMS)]),
    ("P-recurrences", &[
        row(guess::recurrence::p_recursive::guess, ANY_TRANSFORM),
        row(guess::recurrence::p_recursive::guess_short, LONG_CHAINS),
        row(guess::recurrence::p_recursive::guess_with_little_data, LATE),
    ]),
    ("algebraic and differential equations", &[
        row(guess::series::equation::guess, ANY_TRANSFORM),
        row(guess::series::equation::guess_sparse, LATE_AS_GIVEN).for_short_forms(),
    ]),
    ("elementary generating functions and functional equations", &[
        row(guess::series::elementary::guess_briefly, LATE_AS_GIVEN),
        row(guess::series::elementary::guess, LAST).for_short_forms(),
        row(guess::series::elementary::guess_alternate_powers, LAST_AS_GIVEN),
    ]),
    ("nonlinear recurrences", &[
        row(guess::recurrence::nonlinear::guess, COMMON_TRANSFORMS),
        row(guess::recurrence::nonlinear::guess_sparse, LATE_AS_GIVEN),
        row(guess::bank_search::branches::guess, LATE_AS_GIVEN),
        row(guess::bank_search::recurrences, LAST).deepening(),
    ]),
    ("rounded recurrences", &[row(guess::recurrence::rounded_growth::guess, COMMON_TRANSFORMS)]),
    ("q-recurrences", &[row(guess::recurrence::q_recurrence::guess, FEW_TRANSFORMS)]),
    ("products of powers and factorials", &[row(guess::product::guess, EARLY_AS_GIVEN)]),
    ("short closed forms", &[
        row(guess::closed_form::expressions::guess, LATE_AS_GIVEN).for_short_forms(),
        row(guess::bank_search::closed_forms, LAST_CHEAPLY).for_short_forms().deepening(),
    ]),
    ("eta quotients", &[row(guess::series::eta::guess, ANY_TRANSFORM)]),
    ("multiplicative and additive functions", &[row(guess::closed_form::multiplicative::guess, EASILY_BENT)]),
    ("arithmetic and digit functions", &[row(guess::closed_form::function_sum::guess, FEW_TRANSFORMS).for_short_forms()]),
    ("divide-and-conquer rules", &[row(guess::recurrence::divide_and_conquer::guess, FEW_TRANSFORMS)]),
    ("nested recurrences", &[row(guess::recurrence::nested::guess, LATE_AS_GIVEN).for_short_forms()]),
    ("self-describing sequences", &[row(guess::recurrence::self_describing::guess, QUICK_TEST)]),
    ("sequences that shift under a transform", &[row(guess::recurrence::eigen::guess, FEW_TRANSFORMS)]),
    ("Beatty sequences", &[row(guess::closed_form::beatty::guess, COMMON_TRANSFORMS).for_short_forms()]),
    ("digits and continued fractions", &[
        row(guess::constant::digits::guess, LATE_AS_GIVEN).for_short_forms(),
        row(guess::constant::digits::guess_widely, LAST_AS_GIVEN),
        row(guess::constant::digits::guess_from_bank, LAST_AS_GIVEN).deepening(),
        row(guess::constant::continued_fraction::guess_square_root, QUICK_TEST),
        row(guess::constant::continued_fraction::guess, LATE_AS_GIVEN).for_short_forms(),
    ]),
    ("sets with a condition", &[
        row(guess::set::guess, LATE).for_short_forms(),
        row(guess::set::guess_widely, LAST).deepening(),
        row(guess::set::values::guess, LAST).deepening(),
        row(guess::set::exponents::guess, LAST_AS_GIVEN),
    ]),
    ("the least number with a condition", &[row(guess::set::least::guess, LAST).deepening()]),
    ("interleavings", &[row(guess::interleaved::guess, LATE)]),
    ("numerators and denominators apart", &[row(guess::fractions::guess, AS_GIVEN)]),
    ("triangles and arrays", &[
        row(guess::triangle::recurrence::guess, LATE_BUT_FOR_ONE_TERM).for_short_forms(),
        row(guess::triangle::edges::guess, LATE_AS_GIVEN),
        row(guess::sum::triangle::guess, LAST).for_short_forms().deepening(),
        row(guess::triangle::lines::guess, LAST_AS_GIVEN),
        row(guess::triangle::gaussian::guess, LATE_AS_GIVEN),
        row(guess::bank_search::cells::guess, LAST).deepening(),
    ]),
    ("binomial and divisor sums", &[row(guess::sum::guess, LAST).for_short_forms().deepening()]),
    ("counts", &[
        row(guess::bank_search::sums::guess, LAST_CHEAPLY).deepening(),
        row(guess::bank_search::pairs::guess, LAST),
    ]),
    ("partitions with a condition", &[row(guess::families::partitions::guess, LAST).deepening()]),
    ("lattice walks", &[row(guess::families::walks::guess, LAST_AS_GIVEN)]),
    ("arrays with a local rule", &[row(guess::families::arrays::guess, LAST_AS_GIVEN)]),
    ("coordination sequences of tilings", &[row(guess::families::tilings::guess, LAST_EVERY_SUM)]),
    ("cellular automata", &[row(guess::families::automata::guess, LAST_EVERY_SUM)]),
    ("the formulas of similar entries", &[table_row(entries::siblings::guess, LAST_AS_GIVEN)]),
    ("two entries combined", &[
        table_row(entries::span::sum_of_two, LAST).deepening(),
        table_row(entries::combined::guess, LAST).deepening(),
        table_row(entries::paired::guess, LAST).deepening(),
    ]),
    ("recurrences driven by an entry", &[
        table_row(entries::span::driven_by_entry, LAST).deepening(),
        table_row(entries::span::neighbours_of_entry, LAST).deepening(),
    ]),
    ("an entry mapped, filtered or reindexed", &[
        table_row(entries::mapped::guess, LAST).deepening(),
        table_row(entries::leaves::joined, LAST).deepening(),
        table_row(entries::leaves::indexed, LAST).deepening(),
        table_row(entries::filtered::guess, LAST).deepening(),
        table_row(entries::reindexed::guess, LAST).deepening(),
        table_row(entries::derived::guess, LAST_AS_GIVEN),
        table_row(entries::near_set::guess, LAST_AS_GIVEN),
        table_row(entries::constant::guess, LAST_AS_GIVEN).deepening(),
    ]),
];

/// For terms that came in rows. A rule that runs across their ends would be an accident.
#[rustfmt::skip]
pub static METHODS_FOR_ROWS: &[Kind] = &[
    ("the table", &[table_row(entries::single::anywhere, AS_GIVEN)]),
    ("closed forms in n and k", &[
        row(guess::triangle::table::guess, AS_GIVEN),
        row(guess::sum::triangle::guess, LAST_AS_GIVEN).for_short_forms().deepening(),
        row(guess::bank_search::cells::guess, LAST_AS_GIVEN).deepening(),
    ]),
    ("recurrences among neighbours", &[
        row(guess::triangle::recurrence::guess, AS_GIVEN),
        row(guess::triangle::gaussian::guess, LATE_AS_GIVEN),
    ]),
    ("recurrences of polynomials", &[row(guess::triangle::polynomials::guess, AS_GIVEN)]),
    ("rules for the edges and the columns", &[
        row(guess::triangle::edges::guess, AS_GIVEN),
        row(guess::triangle::table::guess_columns, AS_GIVEN),
        row(guess::triangle::lines::guess, LAST_AS_GIVEN),
    ]),
];

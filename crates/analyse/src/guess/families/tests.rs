//! Planted arrays, whose counts are too long to write out.

use seqmail_formula::model::arrays::{Allowed, Arrays, Counted, Law};

use super::*;
use crate::testing::{best_guess, statement, table_of};

#[test]
fn planted_arrays_are_found_and_described() {
    let kings = Counted { directions: [true; 4], equal: true, only_ones: false };
    let rooks = Counted { directions: [true, true, false, false], equal: false, ..kings };
    let neighbours =
        |counted, allowed, exceptions| Law::Neighbours { counted, allowed, exceptions };
    #[rustfmt::skip]
    let planted = [
        (Some(4), 2, true, neighbours(kings, Allowed::Counts(0b10_1110), 0), 1, "n X 4 binary arrays in which every entry equals 1, 2, 3 or 5 of its king-move neighbours, with 0 at the top left"),
        (Some(3), 3, true, neighbours(rooks, Allowed::AtMostHalf, 1), 2, "over 0..2 in which every entry, with exactly 1 excepted, differs from at most half of its horizontal and vertical neighbours"),
        (Some(5), 2, false, Law::Avoiding([0b11, 0b1000_0100, 0, 0]), 1, "n X 5 binary arrays with no "),
        (None, 2, false, neighbours(Counted { only_ones: true, ..kings }, Allowed::Counts(0b111), 0), 1, "T(n,k) counts the n X k binary arrays in which every 1 equals at most 2 of"),
    ];
    for (width, values, is_unlabelled, law, origin, words) in planted {
        let rule = Rule::Model(Model::Arrays(Arrays { width, values, is_unlabelled, law }));
        let all = rule.from(origin).terms(23);
        let found = best_guess(&table_of(&[]), arrays::guess, &all[..20]).expect(words);
        assert!(
            found.next.starts_with(&all[20..]) && statement(&found).contains(words),
            "{}",
            statement(&found)
        );
    }
}

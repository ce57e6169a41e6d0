//! The counts of arrays, against a count of every array one by one.

use num_bigint::BigUint;

use super::Model;
use super::arrays::{Allowed, Arrays, Counted, DIRECTIONS, Law};

fn by_trial(arrays: &Arrays, height: usize, width: usize) -> BigUint {
    let obeys = |&code: &usize| {
        let cells: Vec<usize> = (0..height * width)
            .map(|at| code / arrays.values.pow(at as u32) % arrays.values)
            .collect();
        let at = |place: usize, (down, right): (usize, isize), times: isize| {
            let row = (place / width).checked_add_signed(times * down as isize)?;
            let column = (place % width).checked_add_signed(times * right)?;
            (row < height && column < width).then(|| cells[row * width + column])
        };
        let is_fault = |&place: &usize| match arrays.law {
            Law::Neighbours { counted, allowed, .. } => {
                let used = DIRECTIONS.into_iter().zip(counted.directions).filter(|one| one.1);
                let beside: Vec<usize> = used
                    .flat_map(|(step, _)| [at(place, step, -1), at(place, step, 1)])
                    .flatten()
                    .collect();
                let count =
                    beside.iter().filter(|&&one| (one == cells[place]) == counted.equal).count();
                (cells[place] == 1 || !counted.only_ones) && !allowed.has(count, beside.len())
            }
            Law::Avoiding(avoided) => DIRECTIONS.into_iter().zip(avoided).any(|(step, set)| {
                let spelt =
                    (0..3).try_fold(0, |word, times| Some(2 * word + at(place, step, times)?));
                spelt.is_some_and(|word| set >> word & 1 == 1)
            }),
        };
        let is_in_order =
            (0..cells.len()).all(|at| cells[at] == 0 || cells[..at].contains(&(cells[at] - 1)));
        let exceptions =
            if let Law::Neighbours { exceptions, .. } = arrays.law { exceptions } else { 0 };
        (is_in_order || !arrays.is_unlabelled)
            && (0..cells.len()).filter(is_fault).count() == exceptions
    };
    (0..arrays.values.pow((height * width) as u32)).filter(obeys).count().into()
}

#[test]
fn arrays_are_counted_as_they_are_one_by_one() {
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..40 {
        let values = if round % 4 == 1 { 3 } else { 2 };
        let counted = Counted {
            directions: [true, random.bool(), random.bool(), random.bool()],
            equal: random.bool(),
            only_ones: values == 2 && random.bool(),
        };
        let allowed =
            if random.bool() { Allowed::AtMostHalf } else { Allowed::Counts(random.u16(..512)) };
        let law = match round % 4 {
            0 => Law::Avoiding([0; 4].map(|_| random.u8(..) & random.u8(..) & random.u8(..))),
            _ => Law::Neighbours { counted, allowed, exceptions: random.usize(..3) },
        };
        let (width, is_unlabelled) = (5 - values, round % 4 == 1 || round % 4 == 2);
        let arrays = Arrays { width: Some(width), values, is_unlabelled, law };
        let counts: Vec<BigUint> = (1..=4).map(|height| by_trial(&arrays, height, width)).collect();
        assert_eq!(Model::Arrays(arrays).first_counts(4), counts, "{arrays:?}");

        let cells = [(1, 1), (1, 2), (2, 1), (1, 3), (2, 2), (3, 1), (1, 4), (2, 3)];
        let table = cells.map(|(height, width)| by_trial(&arrays, height, width));
        assert_eq!(Model::Arrays(Arrays { width: None, ..arrays }).first_counts(8), table);
    }
}

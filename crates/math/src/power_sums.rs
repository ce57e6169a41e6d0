//! In how many ways a number is a sum of a few like powers.

use std::sync::OnceLock;

/// The counts are tabulated below this, for so many summands and up to this degree.
const TABULATED: usize = 1 << 15;
pub const MOST_SUMMANDS: usize = 11;
pub const HIGHEST_DEGREE: usize = 7;

/// Row `m` has the counts for `m` summands.
type Counts = Vec<Vec<u64>>;

/// The powers are of positive integers, and their order makes no difference.
pub fn ways(n: usize, summands: usize, degree: usize, are_distinct: bool) -> Option<u64> {
    static TABLES: [[OnceLock<Counts>; 2]; HIGHEST_DEGREE - 1] =
        [const { [const { OnceLock::new() }; 2] }; HIGHEST_DEGREE - 1];
    let table =
        &TABLES.get(degree.checked_sub(2)?).filter(|_| n < TABULATED)?[usize::from(are_distinct)];
    Some(table.get_or_init(|| tabulate(degree as u32, are_distinct)).get(summands)?[n])
}

fn tabulate(degree: u32, are_distinct: bool) -> Counts {
    let mut counts = vec![vec![0; TABULATED]; MOST_SUMMANDS + 1];
    counts[0][0] = 1;
    for power in (1usize..).map(|base| base.pow(degree)).take_while(|&power| power < TABULATED) {
        // Going down, a row reads one that has not had this power yet.
        for step in 1..=MOST_SUMMANDS {
            let row = if are_distinct { MOST_SUMMANDS + 1 - step } else { step };
            let (fewer, rest) = counts.split_at_mut(row);
            rest[0][power..]
                .iter_mut()
                .zip(&fewer[row - 1])
                .for_each(|(count, before)| *count += before);
        }
    }
    counts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_taxicab_number_is_found() {
        assert_eq!((1..).find(|&n| ways(n, 2, 3, false) == Some(2)), Some(1729));
        assert_eq!(
            [false, true].map(|are_distinct| ways(50, 2, 2, are_distinct)),
            [Some(2), Some(1)]
        );
        assert_eq!(ways(TABULATED, 2, 2, false), None);
    }
}

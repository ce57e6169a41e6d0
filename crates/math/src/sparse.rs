//! Finds the few columns, among many, that combine to a target.
//!
//! Projected along the target, two columns that combine to it become proportional. So one pass
//! and a sort do the work of trying every pair.

use super::Fp;
use super::linear::Echelon;

/// Of many proportional columns, only the first few are paired: the lists are cheapest first.
const PAIRED_IN_A_CLASS: usize = 12;
/// Columns that are alike on the rows compared may part later, so a few of them are kept.
const LOOKALIKES: usize = 4;

/// Two random coordinates of the quotient by the span of some columns.
pub struct Projection([Vec<Fp>; 2]);

impl Projection {
    /// `None` when the columns leave fewer than two dimensions.
    pub fn along(rows: usize, columns: &[&[Fp]]) -> Option<Projection> {
        let mut echelon = Echelon::new(rows);
        for column in columns {
            echelon.push(column);
        }
        (echelon.spare() >= 2).then(|| Projection([1, 2].map(|seed| echelon.annihilator(seed))))
    }

    pub fn of(&self, column: &[Fp]) -> [Fp; 2] {
        [Fp::dot(&self.0[0], column), Fp::dot(&self.0[1], column)]
    }

    /// Whether the column lies in the span.
    pub fn kills(&self, column: &[Fp]) -> bool {
        Fp::dot(&self.0[0], column) == Fp::ZERO
    }
}

/// The classes of two or more proportional nonzero images, as ascending indices.
pub fn proportional(images: &[[Fp; 2]]) -> Vec<Vec<usize>> {
    let mut inverses: Vec<Fp> = images.iter().map(|image| image[1]).collect();
    Fp::invert_all(&mut inverses);
    let nonzero =
        images.iter().zip(inverses).enumerate().filter(|(_, (_, inverse))| *inverse != Fp::ZERO);
    let mut slopes: Vec<(Fp, usize)> =
        nonzero.map(|(index, (image, inverse))| (image[0] * inverse, index)).collect();
    slopes.sort_unstable();
    let classes = slopes.chunk_by(|x, y| x.0 == y.0).filter(|class| class.len() > 1);
    classes.map(|class| class.iter().map(|slope| slope.1).collect()).collect()
}

/// Sets of at most `most` columns that, with any multiples of the `free` ones, make the target.
/// Larger sets are sought only when there is no smaller one.
pub fn supports(
    target: &[Fp],
    free: &[&[Fp]],
    columns: &[Vec<Fp>],
    most: usize,
) -> Vec<Vec<usize>> {
    let found = up_to_pairs(target, free, columns, most);
    if !found.is_empty() || most < 3 {
        return found;
    }
    let with_first = columns.iter().enumerate().flat_map(|(first, column)| {
        let free: Vec<&[Fp]> = free.iter().copied().chain([column.as_slice()]).collect();
        let rest = supports(target, &free, &columns[first + 1..], most - 1).into_iter();
        rest.map(move |rest| {
            std::iter::once(first).chain(rest.into_iter().map(|index| index + first + 1)).collect()
        })
    });
    with_first.collect()
}

fn up_to_pairs(target: &[Fp], free: &[&[Fp]], columns: &[Vec<Fp>], most: usize) -> Vec<Vec<usize>> {
    let with_target: Vec<&[Fp]> = free.iter().copied().chain([target]).collect();
    let (Some(without), Some(with)) =
        (Projection::along(target.len(), free), Projection::along(target.len(), &with_target))
    else {
        return Vec::new();
    };
    if without.kills(target) {
        return vec![Vec::new()];
    }
    let images: Vec<[Fp; 2]> = columns.iter().map(|column| with.of(column)).collect();
    let singles = (0..columns.len())
        .filter(|&index| images[index][0] == Fp::ZERO && !without.kills(&columns[index]));
    let mut found: Vec<Vec<usize>> = singles.map(|index| vec![index]).collect();
    if found.is_empty() && most >= 2 {
        for class in proportional(&images) {
            found.extend(unlike_pairs(&class, |index| without.of(&columns[index])).map(Vec::from));
        }
    }
    found
}

/// The first pairs of a class whose `image`s, which keep the target's direction, are not proportional.
pub fn unlike_pairs(
    class: &[usize],
    image: impl Fn(usize) -> [Fp; 2],
) -> impl Iterator<Item = [usize; 2]> {
    let alike = |x: &[Fp; 2], y: &[Fp; 2]| x[0] * y[1] == x[1] * y[0];
    let mut kept: Vec<(usize, [Fp; 2])> = Vec::new();
    for &index in class {
        let new = image(index);
        if kept.len() < PAIRED_IN_A_CLASS
            && kept.iter().filter(|(_, old)| alike(old, &new)).count() < LOOKALIKES
        {
            kept.push((index, new));
        }
    }
    let pairs = (0..kept.len()).flat_map(|second| (0..second).map(move |first| [first, second]));
    pairs.filter_map(move |[first, second]| {
        (!alike(&kept[first].1, &kept[second].1)).then_some([kept[first].0, kept[second].0])
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_a_planted_triple() {
        let column = |seed: u64| {
            (0..8).map(|row| Fp::from(crate::shape::mix(seed * 8 + row) as i64)).collect()
        };
        let columns: Vec<Vec<Fp>> = (1..30).map(column).collect();
        let target: Vec<Fp> = (0..8)
            .map(|row| columns[3][row] * Fp::from(5) - columns[11][row] + columns[20][row])
            .collect();
        assert!(supports(&target, &[], &columns, 2).is_empty());
        assert_eq!(supports(&target, &[], &columns, 3), [[3, 11, 20]]);
    }
}

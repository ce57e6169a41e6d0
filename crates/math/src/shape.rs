//! The shape of a window of terms: a key that `x*a(n) + y` shares for every `x` and `y`.
//!
//! The key is a fixed combination of the window's differences, divided by the first nonzero one.
//! Tables store these keys. One written with other keys still opens, but rebuilds its index each time.

use super::Fp;

/// How many leading residues of each entry the table stores.
pub const HEAD: usize = 48;

/// How many starting places of each entry are indexed.
const STARTS: usize = 12;

/// A window ends when it has scored this much, so that repetitive ones run longer and no key
/// is shared by too many entries. Five distinct differences are enough.
const FULL_SCORE: usize = 20;
const NEW_DIFFERENCE_SCORE: usize = 4;

/// The most terms in a window.
pub const LONGEST_WINDOW: usize = 15;

/// A key still to be divided out; callers share one inversion among many.
#[derive(Clone, Copy)]
pub struct Shape {
    combination: Fp,
    scale: Fp,
}

impl Shape {
    /// The shape of the window that opens `terms`, unless they are too few or constant.
    pub fn of(terms: &[Fp]) -> Option<Shape> {
        let mut differences = [Fp::ZERO; LONGEST_WINDOW - 1];
        let (mut count, mut score) = (0, 0);
        while score < FULL_SCORE && count < differences.len() {
            let difference = *terms.get(count + 1)? - terms[count];
            score +=
                if differences[..count].contains(&difference) { 1 } else { NEW_DIFFERENCE_SCORE };
            differences[count] = difference;
            count += 1;
        }
        let scale = *differences.iter().find(|&&difference| difference != Fp::ZERO)?;
        let weights: [Fp; LONGEST_WINDOW - 1] = const { bytemuck::must_cast(weights()) };
        Some(Shape { combination: Fp::dot(&differences[..count], &weights), scale })
    }

    /// The keys of many shapes, in order.
    pub fn keys(shapes: &[Shape]) -> Vec<u64> {
        let mut inverses: Vec<Fp> = shapes.iter().map(|shape| shape.scale).collect();
        Fp::invert_all(&mut inverses);
        let quotients =
            shapes.iter().zip(inverses).map(|(shape, inverse)| shape.combination * inverse);
        quotients.map(|quotient| mix(quotient.value())).collect()
    }
}

/// The keys under which an entry that begins with `head` is indexed, each with its place.
pub fn index_keys(head: &[Fp]) -> Vec<(u8, u64)> {
    let windows =
        (0..STARTS).filter_map(|start| Some((start as u8, Shape::of(head.get(start..)?)?)));
    let (starts, shapes): (Vec<u8>, Vec<Shape>) = windows.unzip();
    starts.into_iter().zip(Shape::keys(&shapes)).collect()
}

/// Spreads a word over all 64 bits (the SplitMix64 finaliser).
pub const fn mix(word: u64) -> u64 {
    let word = (word ^ (word >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ (word >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ (word >> 31)
}

const fn weights() -> [u64; LONGEST_WINDOW - 1] {
    let mut weights = [0; LONGEST_WINDOW - 1];
    let mut index = 0;
    while index < weights.len() {
        weights[index] = mix(index as u64 + 1) >> 3;
        index += 1;
    }
    weights
}

#[cfg(test)]
mod tests {
    use super::*;

    fn keys_of(terms: impl Iterator<Item = i64>) -> Vec<(u8, u64)> {
        index_keys(&terms.map(Fp::from).collect::<Vec<_>>())
    }

    #[test]
    fn scale_and_shift_keep_the_keys_and_nothing_else_does() {
        let cubes = keys_of((0..20).map(|n| n * n * n));
        assert_eq!(cubes.len(), STARTS);
        assert_eq!(cubes, keys_of((0..20).map(|n| 5 - 7 * n * n * n)));
        assert_ne!(cubes[0], keys_of((0..20).map(|n| n * n * n + n))[0]);
    }

    #[test]
    fn constant_and_short_runs_have_no_shape() {
        assert!(keys_of([3; 30].into_iter()).is_empty());
        assert!(keys_of([1, 5, 2].into_iter()).is_empty());
    }
}

//! What the analyser needs of each entry: its leading residues, and an index of their shapes.

use seqmail_math::Fp;
use seqmail_math::shape::{HEAD, index_keys};

use super::record;
use super::token::magnitude;

/// So many keys share a bucket on average, which then fits in a cache line.
const KEYS_A_BUCKET: usize = 4;
/// How many bits of a key are kept beyond its bucket's: one false match in millions of probes.
const CHECK_BITS: u32 = 24;
const CHECK_SHIFT: u32 = u64::BITS - CHECK_BITS;
const RANK_SHIFT: u32 = u8::BITS;

#[derive(Default)]
pub struct Shapes {
    pub heads: Vec<Fp>,
    pub buckets: Vec<u32>,
    pub postings: Vec<u64>,
}

impl Shapes {
    /// Indexes entries, given their digits in rank order. It uses one thread, because it may run
    /// inside a `OnceLock` that the thread pool's other jobs wait on.
    pub fn build<'a>(entries: impl ExactSizeIterator<Item = &'a str>) -> Shapes {
        let mut heads = vec![Fp::ZERO; entries.len() * HEAD];
        let mut keyed = Vec::new();
        for (rank, (digits, head)) in entries.zip(heads.chunks_mut(HEAD)).enumerate() {
            let mut length = 0;
            for (slot, term) in head.iter_mut().zip(record::terms(digits)) {
                *slot = residue(term);
                length += 1;
            }
            for (position, key) in index_keys(&head[..length]) {
                keyed.push((key, (rank as u64) << RANK_SHIFT | u64::from(position)));
            }
        }
        keyed.sort_unstable();

        let bucket_count = (keyed.len() / KEYS_A_BUCKET).next_power_of_two().max(2);
        let mut buckets = vec![0; bucket_count + 1];
        let mut postings = Vec::with_capacity(keyed.len());
        for (key, place) in keyed {
            let (bucket, check) = split(key, bucket_count);
            buckets[bucket + 1] += 1;
            postings.push(check << CHECK_SHIFT | place);
        }
        for bucket in 0..bucket_count {
            buckets[bucket + 1] += buckets[bucket];
        }
        Shapes { heads, buckets, postings }
    }
}

/// The rank and position of each window that has the shape `key`.
#[inline]
pub fn find<'a>(
    buckets: &[u32],
    postings: &'a [u64],
    key: u64,
) -> impl Iterator<Item = (usize, usize)> + use<'a> {
    let (bucket, check) = split(key, buckets.len().saturating_sub(1).max(2));
    let bucket = match buckets.get(bucket..bucket + 2) {
        Some(&[start, end]) => postings.get(start as usize..end as usize).unwrap_or_default(),
        _ => &[],
    };
    let first = bucket.partition_point(|posting| posting >> CHECK_SHIFT < check);
    bucket[first..]
        .iter()
        .take_while(move |&posting| posting >> CHECK_SHIFT == check)
        .map(|&posting| ((posting >> RANK_SHIFT) as u32 as usize, posting as u8 as usize))
}

/// A key's bucket, and the bits that tell it from the others there.
#[inline]
fn split(key: u64, bucket_count: usize) -> (usize, u64) {
    let bits = bucket_count.ilog2();
    ((key >> (u64::BITS - bits)) as usize, key << bits >> CHECK_SHIFT)
}

/// A fingerprint of how residues and keys are computed, taken from what they make of sample
/// sequences. A table that stores another has its shapes recomputed, so that improving the
/// analyser's keys never strands a table.
pub fn scheme() -> u64 {
    let samples: [fn(i64) -> i64; 5] = [
        |n| n * n * n - 50,
        |n| n * n % 7 % 3,
        |n| n / 5,
        |n| i64::from(n % 11 == 9),
        |n| n * n % 13 * (n % 2),
    ];
    let mut digest = crc32fast::Hasher::new();
    for sample in samples {
        let head: Vec<Fp> = (0..HEAD as i64).map(|n| Fp::from(sample(n))).collect();
        digest.update(bytemuck::cast_slice(&head));
        for length in [HEAD, HEAD.min(7)] {
            for (position, key) in index_keys(&head[..length]) {
                digest.update(&[position]);
                digest.update(&key.to_le_bytes());
            }
        }
    }
    (HEAD as u64) << u32::BITS | u64::from(digest.finalize())
}

fn residue(term: &str) -> Fp {
    /// So many digits fit in an `i64`, even if damage has made each worth 15.
    const WORD_DIGITS: usize = 18;
    let digits = magnitude(term).as_bytes();
    let words = digits.rchunks(WORD_DIGITS).rev().map(|word| {
        Fp::from(word.iter().fold(0, |high, digit| high * 10 + i64::from(digit & 0xf)))
    });
    let base = Fp::from(10_i64.pow(WORD_DIGITS as u32));
    let size = words.reduce(|high, low| high * base + low).unwrap_or_default();
    if digits.len() < term.len() { -size } else { size }
}

//! Grows a table as the OEIS grows: by sums, residues, variants and other relatives of the entries
//! that it has. The same table and size always give the same result.
//!
//! Many relatives share runs with their source or have small, repetitive terms, so that a query
//! has more matches in the larger table, as it would in a real one.

use anyhow::Result;
use fastrand::Rng;
use num_bigint::BigInt;
use num_integer::Integer;

use crate::dumps::{Dumps, Entry};

/// The OEIS shows about this many characters of an entry's terms.
const LIST_LENGTH: usize = 260;

/// Makes a relative of the first sequence, perhaps with the help of the second.
type Relative = fn(&[BigInt], &[BigInt], &mut Rng) -> Vec<BigInt>;

const RELATIVES: [(&str, Relative); 10] = [
    ("A sum with", |a, b, _| termwise(a, b, |x, y| x + y)),
    ("A difference with", |a, b, _| termwise(a, b, |x, y| x - y)),
    ("A product with", |a, b, _| termwise(a, b, |x, y| x * y)),
    ("The lesser of another and", |a, b, _| termwise(a, b, |x, y| x.min(y) + 1)),
    ("A multiple of", |a, _, random| {
        let (scale, shift) = (random.i32(2..12), random.i32(-9..10));
        a.iter().map(|x| x * scale + shift).collect()
    }),
    ("Residues of", |a, _, random| {
        let modulus = BigInt::from(random.u32(2..30));
        a.iter().map(|x| x.mod_floor(&modulus)).collect()
    }),
    ("Partial sums of", |a, _, random| {
        let add = |sum: &mut BigInt, x| {
            *sum += x;
            Some(sum.clone())
        };
        a.iter().scan(BigInt::from(random.u32(0..20)), add).collect()
    }),
    ("A weighted difference of", |a, _, random| {
        let weight = random.i32(1..6);
        termwise(&a[1..], a, |x, y| x - y * weight)
    }),
    ("A polynomial added to", |a, _, random| {
        let (linear, quadratic) = (random.i64(1..6), random.i64(0..3));
        (0..).zip(a).map(|(n, x)| x + (quadratic * n + linear) * n).collect()
    }),
    ("A variant that parts from", |a, b, random| {
        let shared = random.usize(..a.len());
        [&a[..shared], &termwise(&a[shared..], b, |x, y| x + y)].concat()
    }),
];

fn termwise(
    a: &[BigInt],
    b: &[BigInt],
    combine: impl Fn(&BigInt, &BigInt) -> BigInt,
) -> Vec<BigInt> {
    a.iter().zip(b.iter().cycle()).map(|(x, y)| combine(x, y)).collect()
}

pub fn to(dumps: &mut Dumps, entries: usize) -> Result<()> {
    let parse = |entry: &Entry| entry.terms().map(str::parse).collect();
    let sources: Vec<Vec<BigInt>> = dumps.entries.iter().map(parse).collect::<Result<_, _>>()?;
    let mut number = dumps.entries.iter().map(|entry| entry.number).max().unwrap_or(0);
    let mut random = Rng::with_seed(1);
    while dumps.entries.len() < entries {
        let [source, other] = [(); 2].map(|()| random.usize(..sources.len()));
        let (relation, derive) = RELATIVES[random.usize(..RELATIVES.len())];
        let terms = derive(&sources[source], &sources[other], &mut random);
        let source = &dumps.entries[source];
        let list = shown(&terms, LIST_LENGTH.max(source.list.len()));
        if !list.is_empty() {
            number += 1;
            let name = format!("{relation} A{:06}: {}", source.number, source.name);
            dumps.entries.push(Entry { number, name, list });
        }
    }
    Ok(())
}

fn shown(terms: &[BigInt], room: usize) -> String {
    let mut list = String::new();
    for term in terms {
        if list.len() >= room {
            break;
        }
        list.extend([if list.is_empty() { "" } else { "," }, &term.to_string()]);
    }
    list
}

//! The terms that one search starts from, with what is known of their shape and their soundness.

use seqmail_formula::Layout;
use seqmail_math::{Q, log2_size};

use crate::prices::information::information;

pub struct Given {
    /// Those that formulas are fitted to.
    pub terms: Vec<Q>,
    /// The information in the first 0, 1, 2, … terms.
    pub information: Vec<f64>,
    /// The index of the first term, if the sender gave it.
    pub offset: Option<i64>,
    pub rows: Option<Rows>,
    /// What each term and those before it count for as evidence.
    credit: Vec<f64>,
    doubted: Vec<usize>,
    /// The cost of saying which terms are wrong.
    pub doubt_bits: f64,
}

/// Terms that were sent as rows.
#[derive(Clone, Debug)]
pub struct Rows {
    pub lengths: Vec<usize>,
    pub layout: Option<Layout>,
    /// The variable, if each row holds the coefficients of a polynomial.
    pub letter: Option<char>,
}

/// Terms that were not sent as they now stand, and so confirm little or nothing.
#[derive(Clone, Debug, Default)]
pub struct Doubts {
    /// In order, each with the bits that it takes to get from the term to what was sent.
    pub places: Vec<(usize, f64)>,
    /// The cost of naming the places, where the sender did not.
    pub bits: f64,
}

impl Given {
    /// The first `fitted` of `all` the terms.
    pub fn new(all: &[Q], fitted: usize, doubts: &Doubts) -> Given {
        let information = information(&all[..fitted]);
        // Sparse values lie far out, and are then most of what was sent.
        let counted = if doubts.places.is_empty() { fitted } else { all.len() };
        let credit = (0..counted).scan(0.0, |total, place| {
            let bits = match information.get(place + 1) {
                Some(after) => after - information[place],
                None => log2_size(all[place].numer()) / 2.0,
            };
            let doubt = doubts.places.binary_search_by_key(&place, |doubt| doubt.0);
            *total += doubt.map_or(bits, |at| (bits - doubts.places[at].1).max(0.0));
            Some(*total)
        });
        Given {
            terms: all[..fitted].to_vec(),
            credit: credit.collect(),
            information,
            offset: None,
            rows: None,
            doubted: doubts.places.iter().map(|doubt| doubt.0).collect(),
            doubt_bits: doubts.bits,
        }
    }

    /// The information that a rule accounts for by giving the first `count` terms.
    pub fn credit(&self, count: usize) -> f64 {
        self.credit[..count.min(self.credit.len())].last().copied().unwrap_or(0.0)
    }

    /// How many of the first `count` terms stand as they were sent.
    pub fn sound(&self, count: usize) -> usize {
        count - self.doubted.partition_point(|&place| place < count)
    }

    /// How many terms it takes to hold so much information.
    pub fn worth(&self, bits: f64) -> usize {
        let short = self.credit.partition_point(|&credit| credit < bits);
        if bits > 0.0 { short + 1 } else { 0 }
    }

    /// Whether the terms may be rows of this layout.
    pub fn allows(&self, layout: Layout) -> bool {
        self.rows.as_ref().is_none_or(|rows| rows.layout == Some(layout))
    }

    /// The layout, if the terms were sent in one.
    pub fn layout(&self) -> Option<Layout> {
        self.rows.as_ref()?.layout
    }
}

//! An entry read at other places, up to scale and shift: every second term, or a triangle without
//! its first column.

use seqmail_formula::{Definition, Expr, K, Layout, N, Rule, Sequence, Triangle};
use seqmail_math::shape::HEAD;

use super::{scan, scanned};
use crate::attempt::Attempt;
use crate::attempt::affine::Affine;
use crate::attempt::source::Source;
use crate::prices::count_bits;

/// A reading is tested on the entry's stored head, which must hold this many of its terms.
const FEWEST_COMPARED: usize = 9;
/// A longer step leaves too few terms of the head.
const LONGEST_STEP: usize = 4;
/// Reading an entry at even steps, before the step and the start.
const SECTION_BITS: f64 = 2.0;
/// Reading it as a triangle, before the choice of how.
const TRIANGLE_BITS: f64 = 3.0;

#[derive(Clone, Copy)]
enum Reading {
    Every {
        step: usize,
        from: usize,
    },
    /// Cell `(n, k)` is the entry's cell in this row and column, each as its weights of `n`, `k` and 1.
    Cells {
        row: [i64; 3],
        column: [i64; 3],
    },
}

/// Commonest first.
#[rustfmt::skip]
const TRIANGLES: [Reading; 8] = [
    Reading::Cells { row: [1, 0, 0], column: [1, -1, 0] }, // Each row reversed.
    Reading::Cells { row: [1, 0, 1], column: [0, 1, 1] }, // Without the first column.
    Reading::Cells { row: [1, 0, 1], column: [0, 1, 0] }, // Without the last diagonal.
    Reading::Cells { row: [1, 0, 1], column: [1, -1, 1] }, // Those two, reversed.
    Reading::Cells { row: [1, 0, 1], column: [1, -1, 0] },
    Reading::Cells { row: [1, 0, 2], column: [0, 1, 1] }, // Without either edge.
    Reading::Cells { row: [1, 0, 2], column: [0, 1, 2] }, // Without two columns.
    Reading::Cells { row: [1, 1, 0], column: [0, 1, 0] }, // Each column moved up by its number.
];

impl Reading {
    fn places(self) -> Box<dyn Iterator<Item = usize>> {
        match self {
            Reading::Every { step, from } => Box::new((from..).step_by(step)),
            Reading::Cells { row, column } => Box::new(
                Layout::PLAIN
                    .cells()
                    .map(move |(n, k)| {
                        [row, column].map(|[of_n, of_k, constant]| of_n * n + of_k * k + constant)
                    })
                    .map_while(|[n, k]| Layout::PLAIN.place(n, k)),
            ),
        }
    }

    fn definition(self, source: &Source, affine: &Affine) -> Definition {
        match self {
            Reading::Every { step, from } => {
                Definition::term(0, affine.of(source.term(&(N * step + from), 0)))
            }
            Reading::Cells { row, column } => {
                let indices =
                    [row, column].map(|[of_n, of_k, constant]| N * of_n + K * of_k + constant);
                let cell = Expr::Term(Sequence::Part(source.entry.clone()), indices.into());
                Rule::Triangle(Triangle::of(affine.of(cell)).into()).from(0)
            }
        }
    }
}

pub fn guess(attempt: &mut Attempt) {
    let view = attempt.view;
    let sections = (2..=LONGEST_STEP).flat_map(|step| {
        (0..=step + 1).map(move |from| {
            (Reading::Every { step, from }, SECTION_BITS + count_bits(step - 2) + count_bits(from))
        })
    });
    let triangles = TRIANGLES.into_iter().zip(0..);
    let triangles = triangles.map(|(reading, place)| (reading, TRIANGLE_BITS + count_bits(place)));
    let with_places = sections.chain(triangles).map(|(reading, bits)| {
        let places = reading.places().take(view.len()).take_while(|&place| place < HEAD);
        (reading, bits, Vec::from_iter(places))
    });
    let readings = Vec::from_iter(with_places.filter(|one| one.2.len() >= FEWEST_COMPARED));
    let hits = scan(attempt, scanned(attempt, 1), |row, hits| {
        let head = row.head();
        for (reading, bits, places) in &readings {
            // Three terms off the line settle nearly every entry.
            let (run, rise) = (
                |at: usize| Some(*head.get(places[at])? - *head.get(places[2])?),
                |at: usize| view.residues[at] - view.residues[2],
            );
            if run(3).zip(run(4)).is_none_or(|(third, fourth)| third * rise(4) != fourth * rise(3))
            {
                continue;
            }
            let end = places.iter().take_while(|&&place| place < head.len()).count();
            let latest_start = usize::from(matches!(reading, Reading::Every { .. }));
            let fitted = (end >= FEWEST_COMPARED)
                .then(|| {
                    Affine::fit(view, end, latest_start, |at| Some(head[places[at]]), |_| None)
                })
                .flatten();
            hits.extend(fitted.map(|affine| (row, *reading, *bits, affine)));
        }
    });
    for (row, reading, bits, affine) in hits {
        let bits = bits + Source::bits(row.rank(), 0) + affine.bits(view);
        attempt.offer("entry-reindexed", bits, || {
            let terms = view.exact()?;
            let head = &terms[..affine.start];
            Some(reading.definition(&Source::new(row, 0), &affine).starting(head))
                .filter(|definition| terms.starts_with(&definition.terms(terms.len())))
        });
    }
}

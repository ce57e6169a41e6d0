//! An entry read at other places, up to scale and shift: every second term, or a triangle without
//! its first column.

use super::{scan, scanned};
use crate::analyse::affine::Affine;
use crate::analyse::attempt::Attempt;
use crate::analyse::evidence::count_bits;
use crate::analyse::guess::triangle::Layout;
use crate::analyse::notation::linear;
use crate::analyse::page::Wording;
use crate::analyse::rule::Rule;
use crate::analyse::source::Source;
use crate::math::shape::HEAD;

/// A reading is tested on the entry's stored head, which must hold this many of its terms.
const FEWEST_COMPARED: usize = 9;

#[derive(Clone, Copy)]
enum Reading {
    Every {
        step: usize,
        from: usize,
    },
    /// Cell `(n, k)` is the entry's cell that the function and the text give.
    Cells(&'static str, fn(i64, i64) -> (i64, i64)),
}

#[rustfmt::skip]
const TRIANGLES: [Reading; 8] = [
    Reading::Cells("n,n-k", |n, k| (n, n - k)),
    Reading::Cells("n+1,k+1", |n, k| (n + 1, k + 1)),
    Reading::Cells("n+1,k", |n, k| (n + 1, k)),
    Reading::Cells("n+1,n-k+1", |n, k| (n + 1, n - k + 1)),
    Reading::Cells("n+1,n-k", |n, k| (n + 1, n - k)),
    Reading::Cells("n+2,k+1", |n, k| (n + 2, k + 1)),
    Reading::Cells("n+2,k+2", |n, k| (n + 2, k + 2)),
    Reading::Cells("n+k,k", |n, k| (n + k, k)),
];

impl Reading {
    fn places(self) -> Box<dyn Iterator<Item = usize>> {
        match self {
            Reading::Every { step, from } => Box::new((from..).step_by(step)),
            Reading::Cells(_, cell) => Box::new(
                Layout::Plain
                    .cells()
                    .map(move |(n, k)| cell(n, k))
                    .map_while(|(n, k)| Layout::Plain.place(n, k)),
            ),
        }
    }

    fn rule(self, source: Source, affine: Affine) -> Rule {
        let (cited, described, skipped) = (source.clone(), affine.clone(), affine.start);
        Rule::new(
            move |count| {
                self.places()
                    .skip(skipped)
                    .take(count)
                    .map_while(|place| Some(affine.apply(source.at(place)?)))
                    .collect()
            },
            move |page, name, wished| {
                let origin = wished.unwrap_or(0);
                let text = match self {
                    Reading::Every { step, from } => {
                        let entry = page.cite(&cited, origin.clamp(0, 1));
                        let index = linear(
                            step as i64,
                            "n",
                            (from + step * skipped) as i64 + entry.origin - step as i64 * origin,
                        );
                        format!(
                            "{name}(n) = {}",
                            described.text(&format!("{}({index})", entry.name))
                        )
                    }
                    Reading::Cells(cell, _) => {
                        page.mention(cited.id);
                        format!(
                            "{name} is the triangle T(n,k) = {}, 0 <= k <= n, read by rows, counting {}'s rows and columns from 0",
                            described.text(&format!("{}({cell})", cited.id)),
                            cited.id
                        )
                    }
                };
                Wording::new(text, origin, None)
            },
        )
    }
}

pub fn guess(attempt: &mut Attempt) {
    let view = attempt.view;
    let sections = (2..=4).flat_map(|step| {
        (0..=step + 1).map(move |from| {
            (Reading::Every { step, from }, 2.0 + count_bits(step - 2) + count_bits(from))
        })
    });
    let readings = sections.chain(
        TRIANGLES
            .into_iter()
            .enumerate()
            .map(|(place, reading)| (reading, 3.0 + count_bits(place))),
    );
    let readings: Vec<(Reading, f64, Vec<usize>)> = readings
        .map(|(reading, bits)| {
            (
                reading,
                bits,
                reading.places().take(view.len()).take_while(|&place| place < HEAD).collect(),
            )
        })
        .filter(|(_, _, places): &(_, _, Vec<usize>)| places.len() >= FEWEST_COMPARED)
        .collect();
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
        attempt.offer(
            "entry-reindexed",
            bits + Source::bits(row.rank(), 0) + affine.bits(view),
            || {
                let terms = view.exact()?;
                let head = &terms[..affine.start];
                Some(reading.rule(Source::new(row, 0), affine).after(head))
                    .filter(|rule| terms.starts_with(&rule.terms(terms.len())))
            },
        );
    }
}

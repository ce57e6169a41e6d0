//! A model beside what was sent: which terms it fills in or corrects, and what that costs.

use seqmail_math::Q;

use super::slips::{has_mechanical_cause, is_plain_slip, slip_bits};
use crate::attempt::given::Doubts;
use crate::outcome::{Analysis, Confidence, Correction};
use crate::prices::count_bits;
use crate::search::{Search, Setting};

/// More wrong terms than this, apart from a damaged tail, are another sequence.
pub const MOST_WRONG: usize = 2;
/// So many first terms may break a rule without being wrong.
pub const MOST_IRREGULAR: usize = 3;
/// Saying that a term is wrong, or that all are from some place on.
const WRONG_BITS: f64 = 3.0;
/// Each model costs a quick search.
const MODELS_PRICED: usize = 4;
/// A correction is beyond doubt only with this many sound terms after it, or if it is a plain slip.
const SOUND_AFTER: usize = 3;

pub struct Mending {
    terms: Vec<Q>,
    gaps: Vec<usize>,
    corrections: Vec<Correction>,
    doubts: Doubts,
}

impl Mending {
    /// The one that explains what was sent in the fewest bits, and those bits.
    pub fn best(
        setting: &Setting,
        known: &[Option<Q>],
        drafts: &[Vec<Q>],
        may_correct: bool,
    ) -> Option<(Mending, f64)> {
        let mut all: Vec<Mending> = Vec::new();
        for draft in drafts {
            let mending = Mending::between(known, draft.clone())
                .filter(|one| one.corrections.is_empty() != may_correct)
                .filter(|one| all.iter().all(|other| other.terms != one.terms));
            all.extend(mending);
        }
        all.sort_by(|x, y| x.bits().total_cmp(&y.bits()));
        let quick = setting.quick();
        let priced = all.into_iter().take(MODELS_PRICED).map(|mending| {
            let mut search = Search::new(&quick, &mending.terms, &mending.doubts);
            search.run_stages();
            let bits = search.shortest_bits() + mending.bits();
            drop(search);
            (mending, bits)
        });
        priced.min_by(|x, y| x.1.total_cmp(&y.1))
    }

    fn between(known: &[Option<Q>], mut terms: Vec<Q>) -> Option<Mending> {
        (terms.len() >= known.len()).then(|| terms.truncate(known.len()))?;
        let differs =
            |place: &usize| known[*place].as_ref().is_some_and(|sent| *sent != terms[*place]);
        let mut wrong: Vec<usize> = (0..known.len()).filter(differs).collect();
        let irregular =
            wrong.iter().zip(0..MOST_IRREGULAR).take_while(|(place, at)| *place == at).count();
        for place in wrong.drain(..irregular) {
            terms[place] = known[place].clone()?;
        }
        let is_whole = known.iter().flatten().all(Q::is_integer);
        (!is_whole || terms.iter().all(Q::is_integer)).then_some(())?;

        let corrections: Vec<Correction> = wrong
            .iter()
            .filter_map(|&index| {
                Some(Correction {
                    index,
                    given: known[index].clone()?,
                    expected: terms[index].clone(),
                })
            })
            .collect();
        let tail =
            wrong.iter().rev().zip((0..known.len()).rev()).take_while(|(x, y)| *x == y).count();
        let one_by_one = wrong.len() as f64 * (WRONG_BITS + (known.len() as f64).log2());
        let bits = match () {
            () if tail > 0 && !has_mechanical_cause(&corrections[wrong.len() - tail..]) => {
                return None;
            }
            () if tail > 0 && tail == wrong.len() => one_by_one.min(WRONG_BITS + count_bits(tail)),
            () if wrong.len() <= MOST_WRONG => one_by_one,
            () => return None,
        };
        let gaps: Vec<usize> = (0..known.len()).filter(|&place| known[place].is_none()).collect();
        let mut places: Vec<(usize, f64)> = gaps.iter().map(|&gap| (gap, f64::INFINITY)).collect();
        places.extend(corrections.iter().map(|one| (one.index, slip_bits(one))));
        places.sort_by_key(|place| place.0);
        Some(Mending { terms, gaps, corrections, doubts: Doubts { places, bits } })
    }

    /// The cost of getting from the model to what was sent.
    fn bits(&self) -> f64 {
        self.doubts.bits + self.corrections.iter().map(slip_bits).sum::<f64>()
    }

    pub fn analysis(&self, setting: &Setting) -> Analysis {
        let mut search = Search::new(setting, &self.terms, &self.doubts);
        search.run_stages();
        let mut analysis = search.finish();
        let odd: Vec<&Correction> =
            self.corrections.iter().filter(|one| !is_plain_slip(one)).collect();
        let is_late = odd.iter().any(|one| one.index + SOUND_AFTER >= self.terms.len());
        for explanation in &mut analysis.explanations {
            explanation.corrections.clone_from(&self.corrections);
            // It would show the transform of terms that the sender never gave.
            explanation.comparison = None;
            explanation.filled =
                self.gaps.iter().map(|&gap| Some(self.terms[gap].clone())).collect();
            let doubt = match () {
                () if is_late => " Too few terms follow the correction to confirm it.",
                () if !odd.is_empty() && !explanation.uses.is_empty() => {
                    " But related sequences often differ in just a term or two."
                }
                () => continue,
            };
            if explanation.confidence == Confidence::Strong {
                explanation.confidence = Confidence::Plausible;
                explanation.why += doubt;
            }
        }
        analysis
    }
}

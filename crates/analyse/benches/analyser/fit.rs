//! Fits what each method pays, and the thresholds of confidence, to how often predictions come true.
//!
//! The log odds of being right are taken to be a line in the logarithm of the evidence: two sequences
//! may agree for 25 terms and then part, so further bits count for ever less. Each method's surcharge
//! comes off its evidence. Each threshold is raised from its floor until the line expects enough of the
//! explanations that pass it to be right.

use std::collections::BTreeSet;

use seqmail_analyse::{Calibration, Grounds};

/// The floor of each threshold, and the share that must be right. A sample can show that a threshold
/// is too low, but hardly that it is too high: it has few errors, and no random terms.
const STRONG: (f64, f64) = (45.0, 0.98);
const PLAUSIBLE: (f64, f64) = (12.0, 0.75);
/// A shortfall counts when it is this many times the sampling error.
const DEVIATIONS: f64 = 1.0;
/// Below this many bits the scale turns from logarithmic to linear, so that it can pass 0.
const KNEE: f64 = 8.0;
/// The evidence about which the line turns.
const PIVOT: f64 = 30.0;
/// How many bits a method's own count is thought to be off. A rare method so stays near it.
const SURCHARGE_DEVIATION: f64 = 2.0;
/// Surcharges are whole bits, and the line's numbers are multiples of this.
const LINE_STEP: f64 = 0.02;

/// One prediction that an analysis made.
pub struct Sighting {
    pub grounds: Grounds,
    /// Before any surcharge.
    pub evidence: f64,
    pub right: bool,
}

impl Sighting {
    fn evidence_by(&self, calibration: &Calibration) -> f64 {
        self.evidence - calibration.surcharge(self.grounds.method)
    }
}

fn scaled(evidence: f64) -> f64 {
    (evidence / KNEE).asinh() - (PIVOT / KNEE).asinh()
}

/// How a prediction stands among its rivals.
#[derive(Clone, Copy)]
enum Standing {
    Clear,
    Leading,
    Behind,
}

#[derive(Clone)]
struct Model {
    slope: f64,
    /// The log odds at the pivot, for each standing.
    heights: [f64; 3],
    calibration: Calibration,
}

#[derive(Clone, Copy)]
enum Parameter {
    Slope,
    Height(Standing),
    Surcharge(&'static str),
}

impl Model {
    /// For the prediction at this place among its rivals.
    fn log_odds(&self, place: usize, one: &Sighting) -> f64 {
        let standing = match place {
            0 if one.grounds.stands_clear => Standing::Clear,
            0 => Standing::Leading,
            _ => Standing::Behind,
        };
        self.heights[standing as usize] + self.slope * scaled(one.evidence_by(&self.calibration))
    }

    /// The surprise at the outcomes and at the surcharges, in nats.
    fn loss(&self, cases: &[Vec<Sighting>]) -> f64 {
        let surprise = |(place, one): (usize, &Sighting)| {
            let log_odds = self.log_odds(place, one);
            (if one.right { -log_odds } else { log_odds }).exp().ln_1p()
        };
        let prior = |bits: &f64| (bits / SURCHARGE_DEVIATION).powi(2) / 2.0;
        let sightings = cases.iter().flat_map(|rivals| rivals.iter().enumerate());
        sightings.map(surprise).chain(self.calibration.surcharges.values().map(prior)).sum()
    }

    fn moved(&self, parameter: Parameter, sign: f64) -> Model {
        let mut model = self.clone();
        match parameter {
            Parameter::Slope => model.slope = (model.slope + sign * LINE_STEP).max(LINE_STEP),
            Parameter::Height(standing) => model.heights[standing as usize] += sign * LINE_STEP,
            Parameter::Surcharge(method) => {
                *model.calibration.surcharges.entry(method).or_default() += sign;
            }
        }
        model
    }

    fn threshold(&self, leaders: &[&Sighting], (floor, share): (f64, f64)) -> f64 {
        let falls_short = |threshold: f64| {
            let passing =
                leaders.iter().filter(|one| one.evidence_by(&self.calibration) >= threshold);
            let chances = passing.map(|one| 1.0 / (1.0 + (-self.log_odds(0, one)).exp()));
            let (count, expected) =
                chances.fold((0.0, 0.0), |(count, sum), chance| (count + 1.0, sum + chance));
            count * share - expected > DEVIATIONS * f64::sqrt(count * share * (1.0 - share))
        };
        let mut threshold = floor;
        while falls_short(threshold) {
            threshold += 1.0;
        }
        threshold
    }
}

/// `cases` holds each case's rival predictions, the leading one first.
pub fn fit(cases: &[Vec<Sighting>]) -> Calibration {
    let methods: BTreeSet<&str> = cases.iter().flatten().map(|one| one.grounds.method).collect();
    let mut parameters = vec![Parameter::Slope];
    parameters
        .extend([Standing::Clear, Standing::Leading, Standing::Behind].map(Parameter::Height));
    parameters.extend(methods.into_iter().map(Parameter::Surcharge));

    let calibration = Calibration { strong: 0.0, plausible: 0.0, surcharges: [].into() };
    let mut model = Model { slope: 1.0, heights: [0.0; 3], calibration };
    loop {
        let steps =
            parameters.iter().flat_map(|&one| [1.0, -1.0].map(|sign| model.moved(one, sign)));
        match steps.map(|next| (next.loss(cases), next)).min_by(|x, y| x.0.total_cmp(&y.0)) {
            Some((loss, next)) if loss < model.loss(cases) => model = next,
            _ => break,
        }
    }
    model.calibration.surcharges.retain(|_, bits| *bits != 0.0);
    let leaders: Vec<&Sighting> = cases.iter().filter_map(|rivals| rivals.first()).collect();
    let clear: Vec<&Sighting> =
        leaders.iter().copied().filter(|one| one.grounds.stands_clear).collect();
    let strong = model.threshold(&clear, STRONG);
    let is_strong =
        |one: &Sighting| one.grounds.stands_clear && one.evidence_by(&model.calibration) >= strong;
    let others: Vec<&Sighting> = leaders.into_iter().filter(|one| !is_strong(one)).collect();
    let plausible = model.threshold(&others, PLAUSIBLE).min(strong - 1.0);
    Calibration { strong, plausible, ..model.calibration }
}

/// Judges the recorded predictions again. The search itself is not run again.
pub fn replay(cases: &[Vec<Sighting>], calibration: &Calibration) -> String {
    let gain =
        |one: &Sighting| one.evidence_by(calibration) - one.evidence_by(Calibration::in_use());
    let leaders = cases.iter().filter_map(|rivals| {
        let first = rivals.first()?;
        let overtakes = |rival: &&Sighting| {
            gain(rival) > gain(first)
                && rival.evidence_by(calibration) > first.evidence_by(calibration)
        };
        Some(rivals.iter().find(overtakes).unwrap_or(first))
    });
    let (strong, others): (Vec<&Sighting>, Vec<&Sighting>) = leaders.partition(|one| {
        one.grounds.stands_clear && one.evidence_by(calibration) >= calibration.strong
    });
    let (plausible, weak): (Vec<&Sighting>, Vec<&Sighting>) =
        others.into_iter().partition(|one| one.evidence_by(calibration) >= calibration.plausible);
    let right = |called: &[&Sighting]| called.iter().filter(|one| one.right).count();
    let solved = right(&strong) + right(&plausible) + right(&weak);
    let levels = [("strong", strong), ("plausible", plausible), ("weak", weak)]
        .map(|(level, called)| format!("{level} {} right of {}", right(&called), called.len()));
    format!("{solved} solved; {}", levels.join("; "))
}

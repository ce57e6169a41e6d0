//! The numbers that the analyser's benchmark can fit to left-out entries, with `--fit`.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::LazyLock;

const HEADING: &str = "# Bits: the evidence that each level of confidence needs, then what each method pays beyond its own count.";
const STORED: &str = include_str!("calibration.txt");

/// In bits.
#[derive(Clone, Debug, PartialEq)]
pub struct Calibration {
    /// The evidence at which next terms are almost always right.
    pub strong: f64,
    /// The evidence at which they are right more often than not.
    pub plausible: f64,
    /// What a method pays for being right less often than its own count of bits would have it.
    pub surcharges: BTreeMap<&'static str, f64>,
}

impl Calibration {
    /// The one that this build judges by.
    pub fn in_use() -> &'static Calibration {
        static IN_USE: LazyLock<Calibration> =
            LazyLock::new(|| Calibration::read(STORED).expect("a test reads it"));
        &IN_USE
    }

    fn read(text: &'static str) -> Option<Calibration> {
        let rows = text.lines().filter(|line| !line.starts_with('#')).map(|line| {
            let (name, bits) = line.split_once(' ')?;
            Some((name, bits.parse().ok()?))
        });
        let mut rows: BTreeMap<&str, f64> = rows.collect::<Option<_>>()?;
        let (strong, plausible) = (rows.remove("strong")?, rows.remove("plausible")?);
        Some(Calibration { strong, plausible, surcharges: rows })
    }

    /// 0 for a method that was never fitted.
    pub fn surcharge(&self, method: &str) -> f64 {
        self.surcharges.get(method).copied().unwrap_or(0.0)
    }
}

impl fmt::Display for Calibration {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "{HEADING}\nstrong {}\nplausible {}", self.strong, self.plausible)?;
        self.surcharges.iter().try_for_each(|(method, bits)| writeln!(out, "{method} {bits}"))
    }
}

#[test]
fn the_stored_file_is_as_the_fit_writes_it() {
    let stored = Calibration::in_use();
    assert_eq!(stored.to_string(), STORED);
    assert!(stored.plausible < stored.strong);
}

//! What each kind of formula alone solves, and what the search for it costs.

use std::collections::BTreeMap;
use std::time::Duration;

/// `alone` names, for each case that is lost when one kind is left out, that kind.
pub fn report(times: &BTreeMap<&str, Duration>, alone: &[&str]) {
    let total: Duration = times.values().sum();
    let row = |(kind, time): (&&str, &Duration)| {
        let solved = alone.iter().filter(|one| *one == kind).count();
        (solved, 100.0 * time.div_duration_f64(total), kind.to_string())
    };
    let mut rows = Vec::from_iter(times.iter().map(row));
    rows.sort_by(|x, y| y.0.cmp(&x.0).then(y.1.total_cmp(&x.1)));
    println!("\n| Kind | Alone solves | Share of the guessing time |\n| --- | --- | --- |");
    rows.iter().for_each(|(solved, share, kind)| println!("| {kind} | {solved} | {share:.1}% |"));
}

//! Each term is the least number that meets a condition in `n` or the terms before it.
//!
//! `1 2 4 6 3 9 12 8 10 5 15` has for `a(n)` the least new `k` with `gcd(k, a(n-1)) >= 2`.

use seqmail_formula::evaluate::Point;
use seqmail_formula::{Expr, K, N, Rule};
use seqmail_math::shape;

use super::cover::{Cover, FIRST_SAMPLE};
use crate::attempt::Attempt;
use crate::library::conditions;
use crate::library::integers::{Leaf, size_at};
use crate::prices::count_bits;

/// Every smaller `k` is tried, so the terms stay below this.
const LARGEST: i64 = 20_000;
const FEWEST_TERMS: usize = 12;
const TERMS_USED: usize = 30;
/// With fewer numbers passed over, nothing shows what they lack.
const FEWEST_OUTSIDERS: usize = 12;
/// The first terms are often exceptions, so conditions are sought from the others.
const MOST_STATED: usize = 2;
const BANK: usize = 60_000;

/// Saying that each term is the least of some kind.
const METHOD_BITS: f64 = 5.0;
/// Saying where the search for it starts.
const START_BITS: f64 = 2.0;

pub fn guess(attempt: &mut Attempt) {
    let view = attempt.view;
    let mut terms = view.small_head();
    terms.truncate(TERMS_USED);
    if terms.len() < FEWEST_TERMS || !terms.iter().all(|term| (0..LARGEST).contains(term)) {
        return;
    }
    let member = |place: usize| {
        Point::of(place as i64 + 1, terms[place]).after(&terms[..place], |&term| Some(term))
    };
    let members: Vec<Point> = (MOST_STATED..terms.len()).map(member).collect();
    let is_rising = terms.is_sorted_by(|x, y| x < y);
    let is_above_n = members.iter().all(|point| point.k > point.n);
    let is_new = !is_rising
        && !is_above_n
        && (1..terms.len()).all(|place| !terms[..place].contains(&terms[place]));
    // The higher the start, the fewer numbers a condition must turn away.
    let least = members.iter().map(|point| point.k).min().unwrap_or(0);
    let from = match () {
        () if is_rising => Expr::own_term(N - 1) + 1,
        () if is_above_n => N + 1,
        () => least.min(if is_new { 1 } else { 2 }).into(),
    };
    let passed_over = |place: usize| {
        let (point, earlier) = (member(place), &terms[..place]);
        let all = from.word(&point).unwrap_or(point.k)..point.k;
        all.filter(move |k| !is_new || !earlier.contains(k)).map(move |k| Point { k, ..point })
    };
    let outsiders = || (MOST_STATED..terms.len()).flat_map(passed_over);
    let mut sample: Vec<Point> = outsiders().collect();
    if sample.len() < FEWEST_OUTSIDERS {
        return;
    }
    sample.sort_by_cached_key(|point| shape::mix((point.n * LARGEST + point.k) as u64));
    sample.truncate(FIRST_SAMPLE);

    let (of_n, of_last) = if is_rising || is_new { (3.5, 1.5) } else { (1.5, 5.0) };
    let leaves = vec![
        Leaf { expr: K, weight: 1.0 },
        Leaf { expr: N, weight: of_n },
        Leaf::known("prime(n)", of_n + 2.0),
        Leaf::known("a(n-1)", of_last),
        Leaf::known("a(n-2)", of_last + 2.0),
    ];
    let mut met = conditions::met_in_bank(leaves, &members, &sample, size_at(attempt.effort, BANK));
    // A condition that gives `k` outright is a formula, and another guesser's.
    met.retain(|one| {
        ["=", ">", ">=", "<", "<="]
            .iter()
            .filter_map(|sign| one.expr.arguments_of(sign))
            .all(|sides| !is_solved_for_k(sides))
    });
    let spent = METHOD_BITS + START_BITS;
    let leaks = |cover: &Cover, most: usize| {
        let condition = cover.expr();
        outsiders().filter(|point| condition.word(point) != Some(0)).take(most).collect()
    };
    let Some(cover) = Cover::find(met, sample, leaks, attempt.ceiling() - spent) else {
        return;
    };
    let condition = cover.expr();
    let gives = |&place: &usize| {
        let point = member(place);
        from.word(&point).is_some_and(|low| low <= point.k)
            && condition.word(&point).is_some_and(|truth| truth != 0)
            && passed_over(place).all(|other| condition.word(&other) == Some(0))
    };
    let stated = (0..MOST_STATED).rfind(|place| !gives(place)).map_or(0, |place| place + 1);
    // On `k` alone, the terms are a set.
    if condition.mentions('n') && !cover.is_contrived(view.information()) {
        attempt.offer(
            "least",
            spent + cover.bits() + count_bits(stated) + view.head_bits(stated),
            || {
                Some(
                    Rule::Least { from: from.clone(), condition, is_new }
                        .from(1)
                        .starting(&view.head(stated)?),
                )
            },
        );
    }
}

fn is_solved_for_k(sides: &[Expr]) -> bool {
    let difference = (&sides[0] - &sides[1]).distributed();
    difference.summands().iter().all(|one| !one.mentions('k') || one.split_number().1 == [K])
}

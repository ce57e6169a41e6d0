use std::collections::BTreeSet;

use proptest::prelude::*;
use seqmail_formula::testing::{assert_programs_give, run_gp};
use seqmail_formula::{Rule, parse, print};
use seqmail_math::{Q, rationals, residues};

use super::*;
use crate::testing::{list, terms};

/// Between them, these are in the domain of every transform.
fn samples() -> Vec<Vec<Q>> {
    [
        "1 3 4 9 11 12 17 20 26 31 33 40",
        "6 10 4 18 22 2 30 8 14 26 12 20",
        "0 1 1 0 1 0 0 0 1 1 0 1 1 1 0 0 1 0",
        "1 0 2 0 5 0 3 0 7 0 4 0 1",
        "0 1 0 2 0 5 0 3 0 7 0 4",
        "1 0 0 2 0 0 5 0 0 3 0 0 8",
        "1 64 729 4096 64 1 15625 729",
        "2 8 4 64 1 16 32 2",
        "3 9 1 81 27 243 9",
        "2 5 7 17 3 29 31 11",
        "1 10 111 101 1100 11 1001",
        "1 2 3 8 11 41 52 145 342",
    ]
    .map(terms)
    .into()
}

fn numbered(number: u8) -> Vec<&'static Transform> {
    let find =
        |slot: usize, number: u8| all().iter().find(|step| step.numbers[slot] == Some(number));
    find(0, number)
        .map_or_else(|| vec![find(0, 8).unwrap(), find(1, number).unwrap()], |step| vec![step])
}

#[test]
fn every_superseeker_number_stands_once() {
    let numbers: Vec<u8> = all().iter().flat_map(|step| step.numbers).flatten().collect();
    assert_eq!(numbers.iter().copied().collect::<BTreeSet<u8>>(), (1..=115).collect());
    assert_eq!(numbers.len(), 115);
    assert_eq!(chain_name(&numbered(59)), "divided by (j-1)! (T008), then differences (T059)");
}

fn assert_round_trip(step: &Transform, given: &[Q]) -> bool {
    let Some(image) = step.family.exact(given).filter(|image| image.len() > 3) else {
        return false;
    };
    assert_eq!(step.family.modular(&residues(given)), Some(residues(&image)), "{}", step.name);
    if step.family.lost().is_some() {
        for inverse in step.family.inverses(&Rule::Listed(None).from(0).starting(&image), given) {
            let back = inverse.terms(given.len());
            assert!(
                back.len() > given.len() / 2 && given.starts_with(&back),
                "{}: {}",
                print::statement(&inverse),
                list(&back)
            );
        }
    }
    true
}

#[test]
fn every_transform_is_undone_on_some_sample() {
    for step in all() {
        assert!(
            samples().iter().filter(|given| assert_round_trip(step, given)).count() > 0,
            "no sample for {}",
            step.name
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 12, rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn random_terms_are_undone(tail in prop::collection::vec(-50..50i64, 9)) {
        let given = rationals([1].into_iter().chain(tail));
        prop_assert!(all().iter().filter(|step| assert_round_trip(step, &given)).count() > all().len() / 2);
    }
}

/// Between them, these are images under every transform.
const IMAGES: [&str; 8] = [
    "G.f.: (1 + x)/(1 - x - x^3)",
    "E.g.f.: exp(x)/(1 - x^2)",
    "E.g.f.: x*exp(2*x)",
    "a(n) = n*(n+3)/2 + 1",
    "a(n) = floor(n^2/3) mod 2",
    "a(n) = (n^2 mod 3) + 1",
    "a(n) = n*(n+3)/2",
    "a(n) = 3^n + 1",
];
const CHECKED_TERMS: usize = 12;

/// Each inverse of the transform, on each of the images whose terms it turns back into, with the
/// terms that the first inverse gives.
fn inverses_of(step: &Transform) -> Vec<(Definition, Vec<Q>)> {
    let mut cases = Vec::new();
    for (text, given) in
        IMAGES.iter().flat_map(|text| samples().into_iter().map(move |given| (text, given)))
    {
        let image =
            parse::rule(text, &|_| None).unwrap().from(i64::from(text.starts_with("E.g.f.: x")));
        let Some(terms) = step
            .family
            .inverses(&image, &given)
            .first()
            .map(|inverse| inverse.terms(CHECKED_TERMS))
        else {
            continue;
        };
        let round_trip = step
            .family
            .exact(&terms)
            .filter(|back| back.len() >= 2 && image.terms(back.len()) == *back);
        if terms.len() == CHECKED_TERMS
            && round_trip.is_some()
            && cases.iter().all(|(done, _)| done != text)
        {
            cases.push((
                *text,
                step.family
                    .inverses(&image, &terms)
                    .into_iter()
                    .map(|inverse| (inverse, terms.clone()))
                    .collect::<Vec<_>>(),
            ));
        }
    }
    cases.into_iter().flat_map(|(_, cases)| cases).collect()
}

#[test]
#[ignore = "needs PARI/GP and Python"]
fn each_inverse_gives_a_dozen_terms_here_and_in_its_programs() {
    let (mut cases, mut untested) = (Vec::new(), Vec::new());
    for step in all().iter().filter(|step| step.family.lost().is_some()) {
        let own = inverses_of(step);
        untested.extend(own.is_empty().then_some(&step.name));
        for (inverse, terms) in &own {
            assert_eq!(
                inverse.terms(CHECKED_TERMS),
                *terms,
                "{}: {}",
                step.name,
                print::statement(inverse)
            );
        }
        cases.extend(own.into_iter().take(4));
    }
    assert!(untested.is_empty(), "no image for {untested:?}");
    assert_programs_give(&cases);
}

/// T001 to T115 from their definitions, on the vector `u` of length `m` with series `S`.
fn definition(number: u8) -> String {
    let series = |text: &str| format!("vector(m, j, polcoef({text}, j-1))");
    let each = |text: &str| format!("vector(m, j, {text})");
    let sliding = |weights: &str| {
        format!("my(w = [{weights}]); vector(m + 1 - #w, j, sum(i = 1, #w, w[i]*u[j+i-1]))")
    };
    let egf = "sum(j = 1, m, u[j]*x^(j-1)/(j-1)!, O(x^m))";
    let from_one = |weight: &str| format!("sum(j = 1, m, u[j]*x^j/{weight}, O(x^(m+1)))");
    let euler = "prod(j = 1, m, (1 - x^j + O(x^(m+1)))^-u[j])";
    let exponents = |whole: &str, count: &str| {
        format!(
            "my(L = log({whole})); vector({count}, n, sumdiv(n, d, moebius(n/d)*d*polcoef(L, d))/n)"
        )
    };
    match number {
        1 => "u".into(),
        2 => "setminus([1..u[m]], u)".into(),
        3..=5 => format!("u[{0}..m]/gcd(u[{0}..m])", number - 2),
        6 | 7 => format!("[u[j] | j <- [1..m], j % 2 == {}]", 7 - number),
        8 => each("u[j]/(j-1)!"),
        9 => each("u[j]*j"),
        10 => each("u[j]/j!"),
        11 | 12 => format!("{}*u", number - 9),
        13..=17 => {
            series(["S^-2", "S^2", "1/S", "S*(1+x)/(1-x)", "S*(1-x)/(1+x)"][number as usize - 13])
        }
        18..=20 => sliding(["-1,1", "1,-2,1", "-1,3,-3,1"][number as usize - 18]),
        21..=23 => series(&format!("S/(1-x)^{}", number - 20)),
        24 => sliding("1,1"),
        25 => sliding("1,0,1"),
        26 => series("S/(1+x)"),
        27 => series("S/(1+x^2)"),
        28 => sliding("1,1,1"),
        29 => series("S/(1+x+x^2)"),
        30 => sliding("-1,0,1"),
        31 => series("S/(1-x^2)"),
        32 => sliding("-1,-1,1"),
        33 => series("S/(1-x-x^2)"),
        34..=41 => each(&format!(
            "u[j] {}",
            ["+ j", "+ 2", "+ 3", "- j", "- 2", "- 3", "+ 1", "- 1"][number as usize - 34]
        )),
        42 => series("S/(1-x+x^2)"),
        43 => sliding("1,-1,1"),
        44 => series("S/(1+x-x^2)"),
        45..=47 => sliding(["1,1,-1", "1,2,1", "1,3,3,1"][number as usize - 45]),
        48 | 49 => series(&format!("S/(1+x)^{}", number - 46)),
        50..=53 => {
            series(["S*(1-x)^j", "S*(1+x)^j", "S/(1-x)^j", "S/(1+x)^j"][number as usize - 50])
        }
        81 | 82 => each(["u[j] + j!", "u[j] - j!"][number as usize - 81]),
        54..=94 | 97 | 98 => format!(
            "u = {}; S = Ser(u); {}",
            definition(8),
            definition(number - if number > 94 { 2 } else { 41 })
        ),
        95 => format!("Vec({euler})"),
        96 => exponents("S", "m - 1"),
        99 => "Set(u)".into(),
        100 | 101 => each(&format!(
            "(j-1)!*polcoef({egf}*exp({}x + O(x^m)), j-1)",
            if number == 100 { "" } else { "-" }
        )),
        102 | 103 => each(&format!(
            "(j-1)!*polcoef({egf}*((1 + sin(x + O(x^m)))/cos(x + O(x^m)))^{}, j-1)",
            if number == 102 { 1 } else { -1 }
        )),
        104 => each(&format!("polcoef({euler}, j)")),
        105 => exponents("1 + x*S", "m"),
        106 => each(&format!("j!*polcoef(exp({}), j)", from_one("j!"))),
        107 => each(&format!("(j-1)!*polcoef({egf}^2, j-1)")),
        108 => each("polcoef(1/(1 - x*S), j)"),
        109 => each("polcoef(1 - 1/(1 + x*S), j)"),
        110 => each(&format!("j!*polcoef(log(1 + {}), j)", from_one("j!"))),
        111 => each("sumdiv(j, d, moebius(j/d)*u[d])"),
        112 => each("sumdiv(j, d, u[d])"),
        113 => each("u[j]*if(j > 1, 2, 1)"),
        _ => each(&format!("sum(k = 1, j, stirling(j, k, {})*u[k])", 116 - number)),
    }
}

#[test]
#[ignore = "needs PARI/GP"]
fn all_of_superseekers_transforms_agree_with_their_definitions() {
    let given = terms("1 4 6 12 18 24 42 48 60");
    let line = |number: u8| {
        format!(
            "u = [{}]; m = #u; S = Ser(u); print((() -> {})())",
            list(&given),
            definition(number)
        )
    };
    let printed = run_gp(&(1..=115).map(line).collect::<Vec<_>>().join("\n"));
    assert_eq!(printed.lines().count(), 115);
    for (number, expected) in (1..=115).zip(printed.lines()) {
        let image = numbered(number)
            .iter()
            .fold(given.clone(), |terms, step| step.family.exact(&terms).unwrap());
        assert_eq!(format!("[{}]", list(&image)), expected, "T{number:03}");
    }
}

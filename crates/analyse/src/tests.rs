//! The analyser as a whole: honesty, chains, and awkward input.

use num_bigint::BigInt;
use seqmail_formula::testing::run_gp;
use seqmail_math::{Field, Q, rationals, whole};

use super::testing::{list, table_of, terms};
use super::*;

fn run(table: &Table, given: &[Q], effort: Effort) -> Analysis {
    analyse(table, given, &Options { effort, ..Options::default() })
}

fn best(given: &[Q]) -> Explanation {
    let found = run(&table_of(&[]), given, Effort::Normal).explanations.into_iter().next();
    found.unwrap_or_else(|| panic!("nothing for {:.80}", list(given)))
}

fn random(seed: u64, count: usize, range: std::ops::Range<i64>) -> Vec<Q> {
    let mut random = fastrand::Rng::with_seed(seed);
    rationals((0..count).map(|_| random.i64(range.clone())))
}

#[test]
fn random_terms_get_nothing_better_than_weak() {
    for (seed, range) in (0..).zip([0..2, 0..10, -500..500]) {
        let analysis = run(&Table::starter(), &random(seed, 20, range), Effort::Normal);
        assert!(
            analysis
                .explanations
                .iter()
                .all(|explanation| explanation.confidence == Confidence::Weak),
            "{analysis:?}"
        );
        assert!(analysis.tried.len() > 10);
    }
}

#[test]
fn few_terms_are_never_strong_and_rivals_are_told_apart() {
    let analysis = run(&Table::starter(), &terms("1 2 4 8 16"), Effort::Quick);
    assert!(
        analysis.explanations.iter().all(|explanation| explanation.confidence < Confidence::Strong)
    );
    assert_eq!(analysis.explanations[0].next[0], whole(32));
    let table = table_of(&[terms("3 14 15 92 65 35 89 79"), terms("3 14 15 92 65 35 80 79")]);
    let disagreement = run(&table, &terms("3 14 15 92 65"), Effort::Quick).disagreement.unwrap();
    assert!(
        disagreement.starts_with("Term 7")
            && disagreement.contains("89")
            && disagreement.contains("80"),
        "{disagreement}"
    );
}

#[test]
fn an_evident_rule_ends_the_search_and_is_found_at_any_effort() {
    for (given, statement) in [
        ("12 19 26 33", "a(n) = 7*n + 12 (offset 0)"),
        ("1 1/2 1/3 1/4 1/5 1/6 1/7", "a(n) = 1/n (offset 1)"),
        ("1 4 9 16 25 36 49 64", "a(n) = n^2 (offset 1)"),
        ("8 24 72 216", "a(n) = 8*3^n (offset 0)"),
    ] {
        for effort in [Effort::Quick, Effort::Normal] {
            let analysis = run(&Table::starter(), &terms(given), effort);
            assert_eq!(analysis.explanations[0].statement, statement);
            assert!(!analysis.tried.contains(&"short closed forms".into()), "{given}");
        }
    }
}

#[test]
fn random_numbers_times_factorials_get_nothing_better_than_weak() {
    let weighted = random(11, 14, 1..40).into_iter().zip(0..);
    let given: Vec<Q> =
        weighted.map(|(term, n)| term * seqmail_math::counting::factorial(n)).collect();
    let analysis = run(&Table::starter(), &given, Effort::Normal);
    assert!(analysis.confidence() <= Some(Confidence::Weak), "{analysis:?}");
}

#[test]
fn a_period_is_given_plainly_and_with_no_accidental_rule() {
    let found = best(&terms(&"3 4 0 5 6 3 ".repeat(4)));
    assert!(found.statement.contains("has period 6"), "{}", found.statement);
    let is_plain = |form: &String| !form.contains("mod") && !form.contains("a(6*n)");
    assert!(found.other_forms.iter().all(is_plain), "{:?}", found.other_forms);
}

#[test]
fn a_chain_is_carried_back_and_named() {
    let entry = random(5, 40, 0..50);
    let named = |name: &str, terms: &[Q]| {
        transform::all().iter().find(|step| step.name == name).unwrap().family.exact(terms).unwrap()
    };
    let all = named("boustrophedon transform", &named("inverse Möbius transform", &entry));
    let table = table_of(std::slice::from_ref(&entry));
    let found = run(&table, &all[..20], Effort::Normal).explanations.swap_remove(0);
    assert_eq!((found.confidence, &found.next[..]), (Confidence::Strong, &all[20..30]));
    assert!(
        found.statement.contains("oustrophedon transform of the")
            && found.statement.contains("Sum_{d|(k+1)} A000001(d)"),
        "{}",
        found.statement
    );
    assert_eq!(found.comparison.unwrap().transformed, entry[..10]);
}

#[test]
fn terms_that_are_an_entry_still_get_their_recurrence() {
    let table = Table::starter();
    let given =
        rationals(table.entry(seqmail_table::oeis_id(36917)).unwrap().terms.into_iter().take(20));
    for effort in [Effort::Quick, Effort::Normal] {
        let found = run(&table, &given, effort).explanations;
        assert!(
            found.iter().any(|one| one
                .other_forms
                .iter()
                .chain([&one.statement])
                .any(|form| form.starts_with("n^3*a(n) = "))),
            "{found:?}"
        );
    }
}

#[test]
fn the_offset_sets_the_index_origin() {
    let options = Options { offset: Some(5), ..Options::default() };
    let found = analyse(&table_of(&[]), &terms("25 36 49 64 81 100 121 144"), &options)
        .explanations
        .swap_remove(0);
    assert_eq!((found.statement.as_str(), found.origin), ("a(n) = n^2 (offset 5)", 5));
}

#[test]
fn fractions_are_explained_whole_or_apart() {
    assert_eq!(
        best(&terms("1 3/2 11/6 25/12 137/60 49/20 363/140 761/280 7129/2520")).next[0],
        terms("7381/2520")[0]
    );
    assert_eq!(best(&terms("1 2 3/2 5/3 8/5 13/8 21/13 34/21 55/34")).next[0], terms("89/55")[0]);
}

#[test]
fn awkward_terms_get_a_sensible_answer() {
    assert_eq!(best(&rationals([7; 12])).statement, "a(n) = 7 (offset 0)");
    assert_eq!(best(&rationals([0; 12])).next, rationals([0; 10]));
    assert!(run(&Table::starter(), &terms("1 2"), Effort::Deep).explanations.is_empty());

    let huge = whole(BigInt::from(10).pow(9000) + 1);
    let line: Vec<Q> = (1..14).map(|n| huge.times(&whole(n * n))).collect();
    assert_eq!(best(&line[..12]).next[0], line[12]);

    let prime = whole(BigInt::from(2).pow(62) - 57);
    let multiples: Vec<Q> =
        (0..14).map(|n| prime.times(&whole(3).power(n).plus(&whole(n)))).collect();
    assert_eq!(best(&multiples[..13]).next[0], multiples[13]);
    assert_eq!(best(&(0..9).map(|n| prime.power(n)).collect::<Vec<_>>()).next[0], prime.power(9));
}

#[test]
fn a_long_sequence_is_checked_to_its_last_term() {
    let mut long = rationals((0..20_000i64).map(|n| n * n + n % 2));
    let found = best(&long);
    assert_eq!((found.confidence, &found.next[0]), (Confidence::Strong, &whole(400_000_000)));
    long[19_990] = whole(1);
    assert!(
        run(&table_of(&[]), &long, Effort::Quick)
            .explanations
            .iter()
            .all(|explanation| explanation.next.is_empty())
    );
}

#[test]
fn a_deadline_stops_the_search_and_says_so() {
    let options = Options { deadline: Some(std::time::Duration::ZERO), ..Options::default() };
    assert!(analyse(&Table::starter(), &random(1, 20, 0..100), &options).cut_short);
}

/// The sequences that Sloane's *My Favorite Integer Sequences* explains.
const FAVOURITES: [&str; 15] = [
    "A1405", "A36917", "A667", "A661", "A3238", "A111", "A594", "A4009", "A201", "A4001", "A1462",
    "A5228", "A7318", "A46520", "A435",
];

#[test]
#[ignore = "needs PARI/GP"]
fn the_favourites_are_explained_without_their_own_entries() {
    for id in FAVOURITES.map(|id| id.parse().unwrap()) {
        let mut given = rationals(Table::starter().entry(id).unwrap().terms);
        given.truncate(30);
        let hidden = given.split_off(given.len() - 3);
        let explanations =
            run(&Table::starter().without(&[id]), &given, Effort::Normal).explanations;
        assert!(
            explanations.first().is_some_and(|best| best.next.starts_with(&hidden)),
            "{id}: {explanations:?}"
        );
        for explanation in &explanations {
            let Some(program) = &explanation.gp else {
                assert!(
                    !explanation.uses.is_empty() || explanation.next.len() < 10,
                    "{explanation:?}"
                );
                continue;
            };
            let all = [&given[..], &explanation.next].concat();
            let printed = run_gp(&format!("{program}\nprint(seq({}))", all.len()));
            assert_eq!(printed.trim(), format!("[{}]", list(&all)), "{program}");
        }
    }
}

#[test]
fn the_formula_that_a_mathematician_would_write_leads() {
    for (given, statement) in [
        ("2 8 34 152 706 3368 16354 80312 397186", "a(n) = 5^n + 3^n (offset 0)"),
        (
            "1 4 22 136 886 5944 40636 281488 1968934 13875544",
            "G.f.: 1/sqrt(1 - 8*x + 4*x^2) (offset 0)",
        ),
        (
            "7 12 24 57 188 865 5070 35315 282280 2540205 25401650 279417655",
            "a(n) = 7*n! + 5*n (offset 0)",
        ),
    ] {
        let found = best(&terms(given));
        assert_eq!(found.statement, statement);
        assert!(found.other_forms.iter().any(|form| form.contains("a(n-1)")), "{found:?}");
    }
}

#[test]
fn products_that_differ_are_written_differently() {
    for given in
        ["1/2 2 14 140 1820 29120 553280 12172160", "1 2 7 35 455/2 1820 17290 190190"].map(terms)
    {
        let found = best(&given);
        let (text, _) = found.statement.split_once(" (offset").unwrap();
        let read = seqmail_formula::parse::rule(text, &|_| None).unwrap().from(found.origin);
        assert_eq!(read.terms(given.len()), given, "{text}");
    }
}

#[test]
fn a_rule_that_reads_terms_back_has_no_program() {
    let analysis =
        run(&table_of(&[]), &terms("1 1 1 1 4 1 1 9 9 1 1 16 37 16 1 1 25 119"), Effort::Normal);
    let partial =
        analysis.explanations.iter().find(|one| one.statement.contains("unexplained")).unwrap();
    assert_eq!(
        (&partial.gp, &partial.python, &partial.next),
        (&None, &None, &terms("119 25 1 1 36"))
    );
    assert_eq!(partial.confidence, Confidence::Weak);
}

#[test]
fn deep_effort_stops_where_normal_is_sure() {
    let given = terms("1 4 14 46 146 454 1394 4246 12866 38854 117074 352246");
    let [normal, deep] =
        [Effort::Normal, Effort::Deep].map(|effort| run(&Table::starter(), &given, effort));
    assert_eq!(normal.tried, deep.tried);
    assert_eq!(normal.explanations[0].statement, deep.explanations[0].statement);
}

#[test]
fn a_set_with_a_condition_for_one_exception_is_not_strong() {
    let primes = (1000..1400).filter(|&k| seqmail_math::primes::is_prime(k) && k % 4 == 1);
    let mut given: Vec<Q> = primes.map(seqmail_math::whole).collect();
    assert_eq!(best(&given).confidence, Confidence::Strong);
    given.remove(11);
    let found = run(&table_of(&[]), &given, Effort::Normal).explanations;
    let is_sure = |one: &Explanation| one.confidence == Confidence::Strong;
    assert!(!found.is_empty() && !found.iter().any(is_sure), "{found:?}");
}

#[test]
fn squares_of_random_numbers_are_not_explained_by_listing_their_roots() {
    let squares: Vec<Q> = random(3, 14, 1000..900_000).iter().map(|root| root.power(2)).collect();
    let found = run(&table_of(&[]), &squares, Effort::Normal).explanations;
    assert!(found.is_empty(), "{found:?}");
}

#[test]
fn deep_effort_goes_further_on_random_terms_and_is_not_fooled() {
    let given = random(7, 21, 0..30);
    let [normal, deep] =
        [Effort::Normal, Effort::Deep].map(|effort| run(&Table::starter(), &given, effort));
    assert_ne!(normal.tried[0], deep.tried[0]);
    assert!(deep.explanations.iter().all(|one| one.confidence == Confidence::Weak));
}

//! Planted rules, behind slips, gaps, moduli and rows.

use seqmail_formula::{Definition, Expr, parse, print};
use seqmail_math::{Q, whole};

use super::Question;
use crate::testing::{list, table_of, terms};
use crate::{Analysis, Confidence, Explanation, Options, examine};

fn planted(formula: &str, count: usize) -> Vec<Q> {
    parse::typed(formula, &|_| None).unwrap().computed(count).unwrap().1
}

fn ask(question: &Question) -> Analysis {
    examine(&table_of(&[]), question, &Options::default())
}

fn about(terms: &[Q]) -> Question {
    Question { terms: terms.iter().cloned().map(Some).collect(), ..Question::default() }
}

const RULES: [&str; 3] = [
    "a(n) = 3*n^4 - 7*n^2 + n + 11",
    "a(n) = 2*a(n-1) + 3*a(n-2) - a(n-3), a(0) = 4, a(1) = 1, a(2) = 9",
    "a(n) = (2*n + 3)*a(n-1) + n*a(n-2), a(0) = 1, a(1) = 4",
];

#[test]
fn one_or_two_wrong_terms_are_named_and_corrected() {
    for (rule, wrong) in
        RULES.iter().flat_map(|rule| [&[9][..], &[4, 15], &[12, 13]].map(|wrong| (rule, wrong)))
    {
        let truth = planted(rule, 27);
        let mut sent = truth[..22].to_vec();
        wrong.iter().zip([10, -300]).for_each(|(&place, slip)| sent[place] += whole(slip));
        let best = &ask(&about(&sent)).explanations[0];
        let corrections: Vec<_> =
            best.corrections.iter().map(|one| (one.index, &one.given, &one.expected)).collect();
        let planted: Vec<_> =
            wrong.iter().map(|&place| (place, &sent[place], &truth[place])).collect();
        assert_eq!(corrections, planted, "{rule}");
        assert_eq!(
            (&best.next[..5], best.confidence),
            (&truth[22..], Confidence::Strong),
            "{rule}"
        );
    }
}

#[test]
fn a_tail_that_overflowed_is_corrected_as_one_slip() {
    let truth = planted("a(n) = 7^n + n", 30);
    let wrapped =
        truth.iter().map(|term| whole(term.numer() % (num_bigint::BigInt::from(1) << 64u32)));
    let best = &ask(&about(&Vec::from_iter(wrapped))).explanations[0];
    assert_eq!(
        Vec::from_iter(best.corrections.iter().map(|one| one.index)),
        Vec::from_iter(23..30)
    );
    assert_eq!(best.statement, "a(n) = 7^n + n (offset 0)");
}

#[test]
fn a_tail_that_a_spreadsheet_cut_short_is_corrected() {
    let mut sent = planted("a(n) = 7^n + n", 23);
    for term in &mut sent[18..] {
        let digits = term.to_string();
        *term = format!("{:0<1$}", &digits[..15], digits.len()).parse().unwrap();
    }
    let best = &ask(&about(&sent)).explanations[0];
    assert_eq!((best.corrections.len(), best.confidence), (5, Confidence::Strong));
}

#[test]
fn terms_that_fall_slightly_behind_a_simple_rule_are_not_called_wrong() {
    let mut sent = planted("a(n) = 25*24^n", 20);
    sent[17..].iter_mut().zip([1, 41, 977]).for_each(|(term, lag)| *term -= whole(lag));
    let analysis = ask(&about(&sent));
    assert!(analysis.explanations.iter().all(|one| one.corrections.is_empty()));
}

#[test]
fn a_last_term_that_differs_is_a_parting_and_no_slip() {
    let mut sent = planted("a(n) = binomial(2*n,n)/(n+1)", 16);
    sent[15] -= whole(1);
    let analysis = ask(&about(&sent));
    let is_modest =
        |one: &Explanation| one.corrections.is_empty() && one.confidence == Confidence::Weak;
    assert!(analysis.explanations.iter().all(is_modest), "{analysis:?}");
    let parting = analysis.parting.unwrap();
    assert_eq!((parting.index, list(&parting.differences)), (15, "-1".into()));
    assert_eq!(parting.rule.statement, "a(n) = Catalan(n) (offset 0)");
}

#[test]
fn an_entry_that_holds_the_terms_outranks_a_correction() {
    let mut entry = planted(RULES[1], 30);
    entry[9] += whole(10);
    let analysis = examine(&table_of(&[entry.clone()]), &about(&entry[..16]), &Options::default());
    assert_eq!(analysis.explanations[0].corrections, []);
}

#[test]
fn an_entry_with_one_slip_beats_a_formula_that_absorbs_it() {
    let mut random = fastrand::Rng::with_seed(3);
    let entry: Vec<Q> = (1..=20).map(|n| whole(random.i64(1 << (2 * n)..2 << (2 * n)))).collect();
    let mut sent: Vec<Q> = entry[..12].iter().map(|term| term * whole(3) + whole(1)).collect();
    sent[6] += whole(100);
    let analysis =
        examine(&table_of(std::slice::from_ref(&entry)), &about(&sent), &Options::default());
    let best = &analysis.explanations[0];
    assert_eq!((best.corrections.len(), best.corrections[0].index), (1, 6));
    assert_eq!(best.next[0], &entry[12] * whole(3) + whole(1));
}

#[test]
fn irregular_first_terms_are_not_called_wrong() {
    let best = &ask(&about(&terms("5 0 7 16 29 46 67 92 121 154 191 232"))).explanations[0];
    assert_eq!((best.corrections.len(), list(&best.next[..1])), (0, "277".into()));
}

#[test]
fn gaps_are_filled_from_all_the_known_terms() {
    for rule in RULES {
        let truth = planted(rule, 25);
        let mut question = about(&truth[..22]);
        let gaps = [0, 3, 11, 21];
        gaps.iter().for_each(|&gap| question.terms[gap] = None);
        let best = &ask(&question).explanations[0];
        assert_eq!(best.filled, gaps.map(|gap| Some(truth[gap].clone())), "{rule}");
        assert_eq!(best.next[..4], truth[21..], "{rule}");
    }
}

#[test]
fn values_far_apart_are_fitted_where_they_stand() {
    let truth = planted("a(n) = 5*3^n - 2*n + 1", 41);
    let known = [0, 3, 4, 9, 17, 26, 31, 39];
    let terms = (0..40).map(|place| known.contains(&place).then(|| truth[place].clone())).collect();
    let best = &ask(&Question { terms, ..Question::default() }).explanations[0];
    assert_eq!(
        (&*best.statement, &best.next[0]),
        ("a(n) = 5*3^n - 2*n + 1 (offset 0)", &truth[40])
    );
}

#[test]
fn filled_terms_are_no_evidence() {
    let cubes = planted("a(n) = n^3 + 2", 30);
    let terms = (0..30).map(|place| (place % 7 == 1).then(|| cubes[place].clone())).collect();
    let best = &ask(&Question { terms, ..Question::default() }).explanations[0];
    assert!(best.confidence < Confidence::Strong, "{}", best.why);
}

#[test]
fn residues_are_explained_modulo_primes_and_composites() {
    let rules = RULES.iter().chain(&["a(n) = binomial(3*n,n)"]);
    for (rule, modulus) in
        rules.flat_map(|rule| [10_007, 1_000_000, 1_000_000_007].map(|modulus| (rule, modulus)))
    {
        let reduced =
            |term: Q| whole(num_integer::Integer::mod_floor(term.numer(), &modulus.into()));
        let truth: Vec<Q> = planted(rule, 35).into_iter().map(reduced).collect();
        let analysis = ask(&Question { modulus: Some(modulus), ..about(&truth[..30]) });
        let best = analysis.explanations.first().unwrap_or_else(|| panic!("{rule} mod {modulus}"));
        assert_eq!(best.next[..5], truth[30..], "{rule} mod {modulus}");
    }
}

#[test]
fn a_usual_prime_is_detected_only_where_terms_were_reduced() {
    let catalan = planted("a(n) = Catalan(n) mod 998244353", 30);
    let analysis = ask(&about(&catalan));
    assert_eq!(analysis.modulus, Some(998_244_353));
    assert_eq!(analysis.explanations[0].statement, "a(n) = Catalan(n) mod 998244353 (offset 0)");
    assert_eq!(ask(&about(&catalan[..19])).modulus, None);
}

#[test]
fn noise_stays_noise_whatever_is_allowed() {
    let mut random = fastrand::Rng::with_seed(5);
    for (range, modulus) in
        [(100, None), (1_000_000_007, None), (10_007, Some(10_007)), (10, Some(10))]
    {
        let mut question = about(&Vec::from_iter((0..20).map(|_| whole(random.u64(0..range)))));
        question.modulus = modulus;
        let whole = ask(&question);
        question.terms[7] = question.terms[7].take().filter(|_| modulus.is_some());
        let all = whole.explanations.into_iter().chain(ask(&question).explanations);
        assert!(all.into_iter().all(|one| one.confidence == Confidence::Weak), "{range}");
    }
}

fn table(cell: impl Fn(i64, i64) -> Q) -> (Question, Vec<Q>) {
    let cells: Vec<Q> =
        (0..7).flat_map(|n| (0..6).map(move |k| (n, k))).map(|(n, k)| cell(n, k)).collect();
    (Question { rows: vec![6; 6], ..about(&cells[..36]) }, cells[36..].to_vec())
}

#[test]
fn a_table_gets_a_rule_in_n_and_k_and_its_next_row() {
    for formula in ["(n+2)^k + 3*n*k", "2^k*binomial(n+k,k)", "n^2 + 3*k^2 + 1", "n^k + k^n"] {
        let expr = Expr::known(formula);
        let at = |n: i64, k: i64| {
            Definition::term(n, expr.substitute('k', &k.into())).terms(1).remove(0)
        };
        let (question, next_row) = table(at);
        let best = &ask(&question).explanations[0];
        assert_eq!(best.next, next_row, "{formula}");
        assert_eq!(best.statement, format!("T(n,k) = {expr} (rows n >= 0, columns k >= 0)"));
    }
    fn paths(n: i64, k: i64) -> i64 {
        if n * k == 0 { 1 } else { paths(n - 1, k) + paths(n, k - 1) + 5 * paths(n - 1, k - 1) }
    }
    let (question, next_row) = table(|n, k| whole(paths(n, k)));
    let best = &ask(&question).explanations[0];
    assert_eq!(best.next, next_row);
    assert!(best.statement.contains("5*T(n-1,k-1)"), "{}", best.statement);
}

#[test]
fn a_table_with_no_rule_gets_none_from_its_flattened_terms() {
    // Read as one list, the terms of this table satisfy a linear recurrence up to its last row.
    let (question, _) = table(|n, k| {
        whole([3, 11, 4, 25, 9, 70, 2][n as usize] + [0, 8, 1, 30, 17, 5][k as usize])
    });
    assert!(
        ask(&question)
            .explanations
            .iter()
            .all(|one| one.next.is_empty() || one.confidence == Confidence::Weak)
    );
}

#[test]
fn polynomials_get_a_closed_form_or_a_recurrence() {
    for (rows, statement, next) in [
        (
            "1; 0 1; -1 0 2; 0 -3 0 4; 1 0 -8 0 8; 0 5 0 -20 0 16",
            "p_n(t) = 2*t*p_{n-1}(t) - p_{n-2}(t), with p_0(t) = 1, p_1(t) = t",
            "-1, 0, 18, 0, -48, 0, 32",
        ),
        (
            "0 1; 0 2 -1; 0 3 -3 1; 0 4 -6 4 -1; 0 5 -10 10 -5 1",
            "p_n(t) = 1 - (1 - t)^n (offset 1)",
            "0, 6, -15, 20, -15, 6, -1",
        ),
    ] {
        let lengths = rows.split(';').map(|row| terms(row).len()).collect();
        let question = Question {
            rows: lengths,
            variable: Some('t'),
            ..about(&terms(&rows.replace(';', "")))
        };
        let best = &ask(&question).explanations[0];
        assert_eq!((&*best.statement, &*list(&best.next)), (statement, next));
    }
}

#[test]
fn the_senders_own_formula_is_never_the_finding() {
    for (typed, finding) in [
        ("a(n) = Sum_{k=0..n} binomial(n,k)^2", "a(n) = binomial(2*n,n) (offset 0)"),
        ("a(n) = 3^n + 5^n", "E.g.f.: 2*exp(4*x)*cosh(x) (offset 0)"),
        ("a(n) = 2*a(n-1) + 1, a(0) = 0", "a(n) = 2^n - 1 (offset 0)"),
    ] {
        let (formula, terms) = parse::typed(typed, &|_| None).unwrap().computed(30).unwrap();
        let own = print::statement(&formula);
        let analysis = ask(&Question { formula: Some(formula), ..about(&terms) });
        assert_eq!(analysis.explanations[0].statement, finding);
        let mut shown = analysis
            .explanations
            .iter()
            .flat_map(|one| one.other_forms.iter().chain([&one.statement]));
        assert!(shown.all(|form| *form != own), "{typed}");
    }
}

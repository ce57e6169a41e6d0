//! Each relation on a table of random entries, which no formula explains.

use num_integer::Integer;
use seqmail_formula::print;
use seqmail_math::{Q, primes, rationals, series};
use seqmail_table::{Entry, Fields, Rows};

use super::*;
use crate::attempt::source::Source;
use crate::testing::{best_guess, statement, table_of};

const LENGTH: usize = 90;
const GIVEN: usize = 20;

fn entries() -> [Vec<i64>; 3] {
    let mut random = fastrand::Rng::with_seed(3);
    [1..900, 1..60, 0..3].map(|range| (0..LENGTH).map(|_| random.i64(range.clone())).collect())
}

fn assert_relates(method: fn(&mut Attempt), all: impl IntoIterator<Item = i64>, words: &str) {
    let table = table_of(&entries().map(rationals));
    let all: Vec<Q> = rationals(all.into_iter().take(GIVEN + 3));
    let found =
        best_guess(&table, method, &all[..GIVEN]).unwrap_or_else(|| panic!("nothing for {words}"));
    let statement = statement(&found);
    assert!(found.next.starts_with(&all[GIVEN..]) && statement.contains(words), "{statement}");
    assert!(!found.definition.is_self_contained());
}

#[test]
fn one_entry() {
    let [a, b, c] = entries();
    assert_relates(single::probe, a[2..].iter().map(|x| 7 - 3 * x), "a(n) = 7 - 3*A000001(n+2)");
    assert_relates(single::anywhere, a[60..].to_vec(), "A000001(n+60)");
    assert_relates(reindexed::guess, a.iter().copied().skip(1).step_by(2), "A000001(2*n)");
    assert_relates(mapped::guess, a.iter().map(|x| x % 11), "A000001(n) mod 11");
    assert_relates(
        mapped::guess,
        a.iter().map(|&x| primes::divisors(x as usize).count() as i64),
        "tau(A000001(n))",
    );
    assert_relates(
        filtered::guess,
        (1..).zip(&c).filter(|(_, x)| **x == 1).map(|(k, _)| k),
        "A000003(k) = 1",
    );
    assert_relates(
        span::neighbours_of_entry,
        (0..).map(|n| b[n] * b[n] + n as i64 * b[n]),
        "A000002(n)^2",
    );
    let gcd = |n: usize| (n as i64).gcd(&6);
    assert_relates(leaves::joined, (1..).map(|n| a[n - 1] * gcd(n)), "gcd(6,n)*A000001(n)");
    let divisors = |n: usize| primes::divisors(n).sum::<usize>();
    assert_relates(leaves::indexed, (1..).map(|n| a[divisors(n) - 1]), "A000001(sigma(n)");
    let driven = b.iter().scan(1, |last, x| Some(*last).inspect(|_| *last = 5 * *last + x));
    assert_relates(span::driven_by_entry, driven, "5*a(n-1)");
}

#[test]
fn two_entries() {
    let [a, b, _] = entries();
    let pairs = || a.iter().zip(&b);
    assert_relates(
        span::sum_of_two,
        pairs().map(|(x, y)| 2 * x - y + 1),
        "2*A000001(n) - A000002(n) + 1",
    );
    assert_relates(combined::guess, pairs().map(|(x, y)| x * y), "(n)*A00000");
    assert_relates(paired::guess, pairs().map(|(x, y)| x.lcm(y)), "lcm(");
    assert_relates(paired::guess, pairs().map(|(x, y)| x % y), "A000001(n) mod A000002(n)");
    assert_relates(paired::guess, b.iter().map(|&y| a[y as usize - 1]), "A000001(A000002(n))");
    let small =
        |terms: Vec<Q>| terms.into_iter().filter_map(|term| seqmail_math::Field::small(&term));
    assert_relates(
        combined::guess,
        small(series::multiply(&rationals(a.clone()), &rationals(b.clone()))),
        "Sum_{k=0..n} ",
    );
    assert_relates(
        combined::guess,
        small(series::dirichlet_multiply(&rationals(a), &rationals(b))),
        "Sum_{d|n} ",
    );
}

#[test]
fn a_multiple_of_a_constant_in_the_table() {
    let digits = "7382910465528173946201857364019283746550192837465";
    let of = |text: &str| rationals(text.bytes().map(|digit| digit - b'0'));
    let multiple = of(&(digits.parse::<num_bigint::BigInt>().unwrap() * 3u8 / 7u8).to_string());
    let found = best_guess(&table_of(&[of(digits)]), constant::guess, &multiple[..GIVEN]).unwrap();
    assert_eq!(found.next, multiple[GIVEN..GIVEN + 10]);
    assert!(statement(&found).contains("3*A000001/7"));
}

#[test]
fn an_entry_lends_the_formulas_that_give_its_terms_and_no_others() {
    let terms = (1..=12i64).map(|n| n.pow(n as u32) + 1);
    let mut entry = Entry::new(
        seqmail_table::oeis_id(1),
        "Planted: a(n) = n^n + 1.",
        terms.map(Into::into).collect(),
    );
    entry.formulas =
        ["a(n) = n^n - 1. - _Wrong_", "E.g.f.: exp(x) - 2 + 1/(1 + LambertW(-x)).", "a(n) ~ n^n."]
            .map(String::from)
            .into();
    let table = seqmail_table::table_of(&[entry]);
    let source = Source::new(table.row(0).unwrap(), 0);
    let found = formulas::Formulas::new(&table).of(&source.entry);
    let texts: Vec<String> = found.iter().map(print::statement).collect();
    assert_eq!(texts[0], "a(n) = n^n + 1 (offset 1)");
    assert!(texts.len() == 2 && texts[1].starts_with("E.g.f."), "{texts:?}");

    let doubled: Vec<Q> = source.from(0).iter().map(|term| term + term).collect();
    assert_eq!(best_guess(&table, single::probe, &doubled[..11]).unwrap().next.len(), 10);
}

#[test]
fn an_entry_read_as_a_whole() {
    let mut order = Vec::from_iter(1..=40);
    fastrand::Rng::with_seed(4).shuffle(&mut order);
    let table = table_of(&[rationals(order.clone())]);
    let inverse = (1..=40).map(|n| order.iter().position(|&term| term == n).unwrap() as i64 + 1);
    let square = order.iter().map(|&term| order[term as usize - 1]);
    for (all, words) in [
        (rationals(inverse), "least k >= 1 such that A000001("),
        (rationals(square), "A000001(A000001("),
    ] {
        let found = best_guess(&table, derived::guess, &all[..GIVEN]).expect(words);
        assert_eq!(found.next, all[GIVEN..GIVEN + 10]);
        assert!(statement(&found).contains(words), "{}", statement(&found));
    }
}

#[test]
fn a_set_that_is_nearly_an_entry_names_the_differences_and_is_weak() {
    let mut members = entries()[0].clone();
    members.sort();
    members.dedup();
    let table = table_of(&[rationals(members.clone())]);
    let lacked = [members.remove(4), members.remove(9)];
    let all = rationals(members);
    let found = best_guess(&table, near_set::guess, &all[..GIVEN]).unwrap();
    assert_eq!(found.next, all[GIVEN..GIVEN + 10]);
    assert_eq!(found.guess.title.unwrap(), format!("A000001 without {}, {}", lacked[0], lacked[1]));
    assert_eq!(found.guess.caveat.unwrap().ceiling, crate::Confidence::Weak);
}

#[test]
fn a_similar_entry_lends_the_shape_of_its_formula() {
    let formula = |c: i64| format!("Sum_{{k=0..n}} binomial(n,k)*(k^2 + {c})^k");
    let terms = |c: i64| {
        seqmail_formula::Definition::term(0, seqmail_formula::Expr::known(&formula(c))).terms(22)
    };
    let entry = Entry::new(
        seqmail_table::oeis_id(1),
        format!("a(n) = {}.", formula(1)),
        terms(1).iter().map(Q::to_integer).collect(),
    );
    let found =
        best_guess(&seqmail_table::table_of(&[entry]), siblings::guess, &terms(3)[..12]).unwrap();
    assert_eq!(found.next, terms(3)[12..]);
    assert!(statement(&found).contains("(k^2 + 3)^k"), "{}", statement(&found));
}

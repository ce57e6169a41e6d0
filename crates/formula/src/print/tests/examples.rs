//! A definition of every kind, with the corners where languages differ.

use seqmail_math::Q;

use crate::model::Model;
use crate::model::arrays::{Allowed, Arrays, Counted, Law};
use crate::model::automata::{Automaton, Line, Reading};
use crate::model::partitions::{NAMED, Partitions, Relation, Statistic, Test};
use crate::model::tilings::{Edge, Tiling};
use crate::model::walks::Walks;
use crate::{
    Definition, Expr, K, Layout, N, PrimeClass, Rule, Sequence, SeriesKind, Triangle, parse,
};

/// A statement, its origin and the terms that it states.
#[rustfmt::skip]
const STATEMENTS: &[(&str, i64, &str)] = &[
    ("a(n) = 3^n + 5^n", 0, ""),
    ("a(n) = n*(n+1)/2", 1, ""),
    ("a(n) = n^3/6 - n/6 + 1", -3, ""),
    ("a(n) = 2^(n-2) + (-1)^(n-1) + 0^n", 0, ""),
    ("a(n) = 2^n mod 19", 0, "7 1/2"),
    ("a(n) = binomial(2*n,n)/(n+1)", 0, ""),
    ("a(n) = binomial(-n,n-2) + binomial(1/2,n) - (n-7) mod (-3)", 0, ""),
    ("a(n) = round((n-9)/2) - floor(-n/3) + [n! = 6] + [3 - n < -1]", 0, ""),
    ("a(n) = Sum_{k=0..n/2} binomial(n-k,k)*3^(n-2*k)", 0, ""),
    ("a(n) = (1/n)*Sum_{d|n} 2^d*phi(n/d)", 1, ""),
    ("a(n) = Product_{k=1..n} (3*k+1)/2", 0, ""),
    ("a(n) = floor((1 + sqrt(5))*n/2)", 1, ""),
    ("a(n) = floor(sqrt(2)*sqrt(8)*n) + floor(log(n)/log(2)) + floor(sqrt(n))", 1, ""),
    ("a(n) = ((1 + sqrt(2))^n + (1 - sqrt(2))^n)/2", 0, ""),
    ("a(n) = round(n!/exp(1))", 1, ""),
    ("a(n) = floor(n*root(t^3 - t - 1, 1, 2))", 1, ""),
    ("a(n) = [x^n] (1 + x + x^2)^n", 0, ""),
    ("a(n) = [x^0] (1 + x + 1/x)^n", 0, ""),
    ("a(n) = a(n-1) + a(n-2)", 0, "0 1"),
    ("(n+1)*a(n) = 2*(2*n-1)*a(n-1)", 0, "1"),
    ("a(n) = a(a(n-1)) + a(n - a(n-1))", 1, "1 1"),
    ("a(n) = Sum_{k=0..n-1} binomial(n-1,k)*a(k)", 0, "1"),
    ("G.f.: x^2*(1 + x)/((1 - 2*x)*(1 - x - x^2))", 0, ""),
    ("G.f.: 1/sqrt(1 - 8*x + 4*x^2)", 0, ""),
    ("G.f.: (1 - sqrt(1 - 4*x))/(2*x)", 0, ""),
    ("G.f.: sqrt(4*x^2 + 9*x^3)", 1, "5"),
    ("G.f.: Product_{k>=1} 1/(1 - x^k)", 0, ""),
    ("G.f.: Product_{k>=0} (1 - x^(2^k))", 0, ""),
    ("G.f.: Sum_{k>=0} x^(3^k)/(1 - x^(3^k))", 1, ""),
    ("G.f.: Series_Reversion(x - x^2)", 1, ""),
    ("E.g.f.: exp(exp(x) - 1)", 0, ""),
    ("E.g.f.: sec(x) + tan(x)", 0, ""),
    ("E.g.f.: -LambertW(-x)", 1, ""),
    ("E.g.f.: (1 + x)^x", 0, ""),
    ("E.g.f.: Sum_{k>=0} x^k*exp(k*x)/k!", 0, ""),
    ("G.f. A(x) satisfies A(x) = 1 + x*A(x)^3/(1 - x*A(x))^2", 0, "1"),
    ("G.f. A(x) satisfies A(x) = x + A(x^2 + x^3)", 1, "1"),
    ("G.f. A(x) satisfies A(x) = x*exp(Sum_{k>=1} A(x^k)/k)", 1, "1"),
    ("G.f. A(x) satisfies A(x) = 1 + x*A(x) + x^2*A'(x)", 0, "1"),
    ("G.f. A(x) satisfies (1 - 4*x)*A(x)^2 - 1 = 0", 0, "1"),
    ("G.f. A(x) satisfies A(x)^2 = x^2 + 4*x*A(x)^3", 1, "1"),
    ("G.f. A(x) satisfies A(A(x)) = x + 4*x^2", 1, "1"),
    ("E.g.f. A(x) satisfies A(x) = exp(x*A(x))", 0, "1"),
    ("E.g.f. A(x) satisfies A'(x) = 1 + A(x)^2", 0, "0"),
    ("E.g.f. A(x) satisfies A''(x) = A(x)*A'(x)", 0, "1 1"),
    ("T(n,k) = binomial(2*n,2*k)", 0, ""),
    ("T(n,k) = k*T(n-1,k) + T(n-1,k-1)", 0, "1"),
];

fn terms(text: &str) -> Vec<Q> {
    text.split_whitespace().map(|term| term.parse().unwrap()).collect()
}

pub fn read(text: &str, origin: i64, first: &str) -> Definition {
    parse::rule(text, &|_| None).unwrap().from(origin).starting(&terms(first))
}

/// The rules that no formula states.
pub fn sentences() -> Vec<Definition> {
    let known = Expr::known;
    let set = |from, condition, value| Rule::set(from, known(condition), known(value));
    let multiplicative = |additive, cases| Rule::Multiplicative { additive, cases }.from(1);
    let local = |text: &str| known(text).substitute('j', &'e'.into());
    let squares = || Definition::term(1, N.pow(2)).into();
    let triangle = Triangle {
        layout: Layout::WIDE,
        corner: (1, 1),
        symmetric: true,
        lines: vec![(1.into(), N)],
        ..Triangle::of(known("T(n-1,k-2) + T(n-1,k-1) + T(n-1,k)"))
    };
    let narrow =
        Triangle { layout: Layout::NARROW, ..Triangle::of(known("binomial(n-k,k)/(k+1)")) };
    vec![
        Rule::Cases(vec![1.into(), 4.into(), Expr::ratio(1, 2)]).from(2),
        Rule::Cases(vec![known("n^2"), known("2^(n-1)")]).from(0),
        Rule::Cases(vec![known("a(n)"), known("a(n) + a(n+1)")]).from(0).starting(&terms("0 1")),
        set(1, "isprime(k) and k mod 4 = 1", "k").from(1),
        set(1, "(5^k + 3*4^k - 2) mod k = 0", "k").from(1),
        set(0, "among(k mod 7, 1, 2, 4)", "k*(k+1)/2").from(0).starting(&terms("9")),
        multiplicative(
            false,
            vec![
                (PrimeClass::Prime(2), local("p^(j-2)")),
                (PrimeClass::Residue { residue: 1, modulus: 4 }, local("j + 1")),
                (PrimeClass::Rest, local("(1 + (-1)^j)/2")),
            ],
        ),
        multiplicative(true, vec![(PrimeClass::Rest, local("p*j"))]),
        Rule::Triangle(triangle.into()).from(1),
        Rule::Triangle(narrow.into()).from(0),
        Rule::Runs { length: known("a(k)"), value: known("2 - k mod 2") }.from(1),
        Rule::Runs { length: known("2*k - 1"), value: K }.from(0),
        Rule::Least { from: 1.into(), condition: known("gcd(k, a(n-1)) >= 2"), is_new: true }
            .from(1)
            .starting(&terms("1 2")),
        Rule::Least { from: N + 1, condition: known("isprime(k*n + 1)"), is_new: false }.from(1),
        Rule::FigureFigure.from(1).starting(&terms("1")),
        Rule::Substitution(vec![(0, vec![0, 1]), (1, vec![0])]).from(0),
        Rule::Substitution(vec![(7, vec![7, 7])]).from(0),
        Rule::ContinuedFraction(known("sqrt(94)")).from(1),
        Rule::ContinuedFraction(known("Pi")).from(0),
        Rule::ContinuedFraction(known("Fibonacci(70)/Lucas(71)")).from(2),
        Rule::Digits { base: 10, point: 1, value: known("exp(1)") }.from(1),
        Rule::Digits { base: 2, point: 0, value: known("1/7") }.from(0),
        Rule::Complement(squares()).from(1),
        Rule::Marked { places: squares(), marked: 2, other: -1 }.from(1),
    ]
}

/// Every kind of model, with each thing that it may count or read.
pub fn models() -> Vec<Definition> {
    let steps = [[-1, 0, 0], [0, -1, 0], [1, 1, 0], [1, -1, 0]];
    let walks =
        [(2, 0, 1), (2, 1, 1), (2, 2, 2), (3, 0, 1)].map(|(dimensions, returning, stride)| {
            let upward = [[0, 0, 1], [0, 1, -1]].into_iter().filter(|_| dimensions == 3);
            Model::Walks(Walks {
                dimensions,
                steps: steps.iter().copied().chain(upward).collect(),
                returning,
                stride,
            })
        });
    let lines =
        [true, false].map(|is_inward| [Line::Axis { is_inward }, Line::Diagonal { is_inward }]);
    let planar = lines
        .as_flattened()
        .iter()
        .map(|&line| Reading::Digits { line, base: 2 })
        .chain([Reading::Count(1)]);
    let linear = [Line::WholeAxis, Line::History].map(|line| Reading::Digits { line, base: 10 });
    let linear = linear.into_iter().chain([Reading::Count(0), Reading::Origin, Reading::Cells]);
    let automata = planar.map(|reading| Automaton { is_planar: true, rule: 389, reading });
    let automata =
        automata.chain(linear.map(|reading| Automaton { is_planar: false, rule: 45, reading }));
    let kings = Counted { directions: [true; 4], equal: true, only_ones: false };
    let ones = Counted { directions: [true, true, false, true], equal: false, only_ones: true };
    let arrays = [
        (
            Some(2),
            3,
            true,
            Law::Neighbours { counted: kings, allowed: Allowed::AtMostHalf, exceptions: 1 },
        ),
        (
            None,
            2,
            false,
            Law::Neighbours { counted: ones, allowed: Allowed::Counts(0b1101), exceptions: 0 },
        ),
        (Some(3), 2, false, Law::Avoiding([0b10, 0b1001, 0b1000, 0b10000])),
    ];
    let arrays = arrays.map(|(width, values, is_unlabelled, law)| Arrays {
        width,
        values,
        is_unlabelled,
        law,
    });
    let statistics = (0..NAMED.len())
        .map(Statistic::Named)
        .chain([Statistic::PartsInClass { residue: 1, modulus: 3 }]);
    let relations = [
        Relation::Equals(1),
        Relation::Exceeds(2),
        Relation::IsBelow(3),
        Relation::IsMultiple,
        Relation::IsPart,
    ];
    let partitions = statistics.enumerate().map(|(at, subject)| {
        let test = Test {
            subject,
            relation: relations[at % 5],
            object: Statistic::Named(8),
            is_negated: at % 2 == 0,
        };
        Partitions {
            tests: [test, Test::DISTINCT_PARTS][..at % 3].to_vec(),
            is_either: at % 4 < 2,
            summed: Some(subject),
        }
    });
    let all =
        walks.into_iter().chain(automata.map(Model::Automaton)).chain(arrays.map(Model::Arrays));
    // 3.12^2, as if its neighbours across two dodecagons were mirror images in another orbit.
    let edge = |direction, orbit, rotation, hand| Edge { direction, orbit, rotation, hand };
    let corner = |own| vec![edge(0, own, 4, 1), edge(2, own, 8, 1), edge(7, 1 - own, 8, -1)];
    let tiling = Tiling { orbits: vec![corner(0), corner(1)], centre: 1 };
    let all = all.chain(partitions.map(Model::Partitions)).chain([Model::Tiling(tiling)]).zip(0..);
    let placed = |(model, at): (Model, usize)| match model.is_table() {
        true => Rule::Model(model.clone()).from(model.first_index()),
        false => Rule::Model(model.clone())
            .from(model.first_index() + at as i64 % 2)
            .starting(&terms("7")[..at % 3 / 2]),
    };
    all.map(placed).collect()
}

pub fn all() -> Vec<Definition> {
    let stated = STATEMENTS.iter().map(|&(text, origin, first)| read(text, origin, first));
    stated.chain(sentences()).collect()
}

/// Definitions that lean on this one, in each of the ways that one can.
pub fn leaning_on(part: &Definition) -> [Definition; 3] {
    let term = |indices: &[Expr]| Expr::Term(Sequence::Part(part.clone().into()), indices.into());
    let series = Definition::term(0, term(&[N + part.origin])).series(SeriesKind::Ordinary, 0);
    [
        Definition::term(0, term(&[N + part.origin]) - term(&[N + part.origin + 1]) * 2),
        Rule::Series(SeriesKind::Ordinary, series.pow(2)).from(0),
        Rule::Triangle(Triangle::of(term(&[N, N - K])).into()).from(0),
    ]
}

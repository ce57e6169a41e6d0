//! Laws that are known from the literature, and sums whose larger part shows only far out.

use seqmail_formula::parse;
use seqmail_math::rationals;

use super::{Growth, estimated_growth, growth};

fn law(text: &str) -> Option<Growth> {
    let (rule, terms) = parse::typed(text, &|_| None).unwrap().computed(64).unwrap();
    growth(&rule, &terms)
}

#[test]
fn laws_are_derived_or_estimated_with_their_constants() {
    let said = [
        "a(n) = 5*3^n - 2^n",
        "a(n) = floor(n^2/7)",
        "a(n) = floor(sqrt(682)*n)",
        "a(n) = Catalan(n)",
        "a(n) = (-1)^n*Fibonacci(n)",
        "a(n) = binomial(n,floor(n/2))",
        "a(n) = 2^floor(n/2)",
        "a(n) = n!*H(n)",
        "a(n) = Sum_{k=0..n} 1/k!",
        "a(n) = Sum_{k=0..n} binomial(n,k)^2*binomial(n+k,k)^2",
        "a(n) = n^5*binomial(3*n,n) + 7^n",
        "G.f.: 1/sqrt(1 - 8*x + 4*x^2)",
        "G.f.: 1/sqrt(1 - 4*x^2)",
        "G.f.: 1/(1 - x - x^2 - x^3)",
        "G.f.: (1 - 9*x)^(-1/3)",
        "E.g.f.: exp(x + x^2/2)",
        "E.g.f.: exp(x + x^2 + x^5/5)",
        "E.g.f.: 1/(2 - exp(x))",
        "G.f.: Product_{k>=1} 1/(1-x^k)",
        "G.f.: Product_{k>=1} (1+x^k)^3",
        "a(n) = 4*(n-1)!*Sum_{k=0..n-2} n^k/k!",
        "a(n) = a(n-1) + 1/a(n-1), a(1) = 1",
        "a(n) = Sum_{k=1..n} floor(6*n/k)",
        "a(n) = prime(n)",
        "a(n) = Bell(n)",
        "a(n) = floor(10*sin(n))",
        "G.f.: 1/(1 - x + 2*x^2)",
    ]
    .map(|text| {
        format!(
            "{text}\n    {}\n",
            law(text).map_or("Nothing".into(), |law| [vec![law.sentence], law.remarks]
                .concat()
                .join(" "))
        )
    });
    insta::assert_snapshot!(said.concat());
}

#[test]
fn the_larger_of_two_close_laws_wins() {
    let mut random = fastrand::Rng::with_seed(21);
    for _ in 0..12 {
        let (base, power, scale) = (random.u32(20..3000), random.u32(3..12), random.u32(2..9));
        let larger = format!("{scale}*{}^n", 4 * base + 1);
        let close = law(&format!("a(n) = n^{power}*binomial(2*n,n)*{base}^n + {larger}")).unwrap();
        assert_eq!(close.sentence, format!("Growth: a(n) ~ {larger}."));
        let larger = format!("{scale}*{}^n", 4 * base);
        let equal = law(&format!("a(n) = 10^{power}*binomial(2*n,n)*{base}^n + {larger}")).unwrap();
        assert_eq!(equal.sentence, format!("Growth: a(n) ~ {larger}."));
    }
}

#[test]
fn terms_over_their_law_tend_to_one() {
    for text in ["a(n) = (-1)^n*Catalan(n)", "E.g.f.: exp(x + x^2/2)", "a(n) = 2^floor(n/2) + n"] {
        let (n, ratio) = law(text).unwrap().ratios.pop().unwrap();
        assert!(n == 63 && (ratio - 1.0).abs() < 0.05, "{text}: {ratio}");
    }
}

#[test]
fn an_estimate_from_few_terms_is_given_only_when_it_is_stable() {
    let estimate = |text| {
        estimated_growth(&parse::typed(text, &|_| None).unwrap().definition().terms(20), 1)
            .map(|law| law.sentence)
    };
    let catalan = estimate("a(n) = Catalan(n) for n >= 1").unwrap();
    assert!(catalan.starts_with("Estimated growth") && catalan.contains("4^n"), "{catalan}");
    assert_eq!(estimate("a(n) = floor(10*(11/10)^n)"), None);
    assert_eq!(estimate("a(n) = prime(n)"), None);
}

#[test]
fn the_uncertainty_of_an_estimate_covers_the_known_value() {
    // Self-avoiding walks on the square lattice: the base is 2.638158… and the power 11/32.
    let walks: [i64; 20] = [
        1, 4, 12, 36, 100, 284, 780, 2172, 5916, 16268, 44100, 120292, 324932, 881500, 2374444,
        6416596, 17245332, 46466676, 124658732, 335116620,
    ];
    let sentence = estimated_growth(&rationals(walks), 0).unwrap().sentence;
    for (letter, truth) in [("b = ", 2.638_158), ("p = ", 11.0 / 32.0)] {
        let words: Vec<&str> = sentence.split_once(letter).unwrap().1.split(' ').collect();
        let [value, uncertainty] =
            [0, 2].map(|at| words[at].trim_end_matches([',', '.']).parse::<f64>().unwrap());
        assert!((value - truth).abs() <= uncertainty && uncertainty < 0.1, "{sentence}");
    }
}

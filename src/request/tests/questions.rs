//! Questions in words, and numbers that are not terms.

use super::*;

#[test]
fn what_is_said_beside_a_list_is_a_setting() {
    let cases = [
        ("Starting from n = 1, my counts are 1, 2, 5, 14.", "1 2 5 14 @1"),
        ("lookup 1 2 5 14 for n=1..4", "1 2 5 14 @1"),
        ("My counts, from n = 4, are 1, 2, 5, 14. Formula?", "1 2 5 14 @4"),
        ("1, 2, 5, 14\n\nThe first term is for n = 3.", "1 2 5 14 @3"),
        (
            "For n = 0, 1, 2, ... I get 1, 2, 5, 14. Can you tell me a(31)?",
            "1 2 5 14 @0 [Index(31)]",
        ),
        ("What is the 100th term of 1, 2, 5, 14?", "1 2 5 14 [Place(100)]"),
        ("Please send the first 100 terms of 1, 2, 5, 14", "1 2 5 14 terms 100"),
        ("What are the next 20 terms? 1, 2, 5, 14", "1 2 5 14 terms 24"),
        ("The first four terms are 1, 2, 5, 14. What is it?", "1 2 5 14"),
        ("Find the missing number: 8, 15, ?, 71, 132", "8 15 _ 71 132"),
        (
            "G.f.: 1/(1-x-x^3). What is the coefficient of x^100?",
            "formula G.f.: 1/(1-x-x^3) [Index(100)]",
        ),
        ("Hello,\n\nn^2 + n + 41\n\nAnn", "formula n^2 + n + 41"),
        (
            "Is there a closed form for $\\sum_{k=0}^{n} k 4^k \\binom{n}{k}$?",
            "formula \\sum_{k=0}^{n} k 4^k \\binom{n}{k}",
        ),
        ("lookup 1 2 5 14 try harder", "analyse 1 2 5 14 deep"),
        ("lookup 1 2 5 14 page:3", "1 2 5 14 page 3"),
        ("analyse a(n) = n^2 + 1. What is a(100)?", "formula a(n) = n^2 + 1 [Index(100)]"),
        (
            "I have 2, 5, 10, 17. I conjecture\n\na(n) = n^2 + 1\n\nDoes it fit?",
            "2 5 10 17 guess a(n) = n^2 + 1",
        ),
    ];
    check(cases, from_body);
}

#[test]
fn numbers_that_describe_a_list_are_not_its_terms() {
    let cases = [
        ("Permutations with p(i)-i in {-3,-1,0,2,4}: 1, 1, 2, 3, 7, 12", "1 1 2 3 7 12"),
        ("Words that avoid 1, 3, 2, 7 as a block: 4, 1, 9, 11, 29, 51", "4 1 9 11 29 51"),
        ("analyse 4 - pi/4, pi/4 - 2/3, 13/15 - pi/4", "!\"4 - pi/4\" (term 1)"),
        ("lookup 1 2 3x", "!\"3x\" (term 3)"),
        ("lookup 1 1 2 3 5 [x 8 13", "!never closed"),
        ("analyse {1, -(1/3), 1/9, -(1/27)}", "analyse 1 -1/3 1/9 -1/27"),
        ("analyse\n1\n1 + t\n1 + 2t + t^2", "analyse 1 1 1 1 2 1 rows [1, 2, 3] in t"),
    ];
    check(cases, from_body);
}

#[test]
fn lists_keep_their_labels() {
    let requests = from_body("k=2: 1, 2, 5, 14\nk=3: 1, 3, 12, 55\nSteps in {1, 2}: 1, 1, 2, 3, 5");
    let label = |request| match request {
        Request::Sequence { details, .. } => details.label,
        _ => None,
    };
    let labels: Vec<String> = requests.into_iter().filter_map(label).collect();
    assert_eq!(labels, ["k=2", "k=3", "Steps in {1, 2}"]);
}

#[test]
fn a_claim_is_told_from_a_definition() {
    const SUM: &str = "prove Sum_{k=0..n} binomial(n,k) = 2^n";
    let asked = [
        SUM,
        "Please prove that Sum_{k=0..n} binomial(n,k) = 2^n",
        "Hello,\n\nIs it true that Sum_{k=0..n} binomial(n,k) = 2^n?\n\nAnn",
        "Can you show that Sum_{k=0..n}\nbinomial(n,k) = 2^n? Thanks!",
        "Prove the following identity:\n\nSum_{k=0..n} binomial(n,k) = 2^n",
        "analyse Sum_{k=0..n} binomial(n,k) = 2^n",
        "Sum_{k=0..n} binomial(n,k) = 2^n",
    ];
    check(all(&asked, SUM), from_body);
    let cases = [
        ("sigma(n) >= n + 1 for n >= 2", "prove sigma(n) >= n + 1 for n >= 2"),
        (
            "prove a(n) = 2^n, given a(n) = 2*a(n-1), a(0) = 1",
            "prove a(n) = 2^n, given a(n) = 2*a(n-1), a(0) = 1",
        ),
        ("prove A129366", "prove A129366"),
        ("prove 2^n > n^2 and n is odd", "!"),
        ("prove 2^n = binomial(n, 2", "!never closed, at \"(n, 2\""),
        ("F(n) = n^2 + 1", "formula F(n) = n^2 + 1"),
        ("n = 5", ""),
        ("Prove me wrong: 1, 2, 5, 14", "1 2 5 14"),
    ];
    check(cases, from_body);
}

#[test]
fn one_long_decimal_is_a_constant() {
    let asked = ["analyse 0.36787944", "0.36787944...", "lookup .36787944", "What is 0.36787944?"];
    check(all(&asked, "constant 0.36787944"), from_body);
    let cases = [
        ("See arXiv 1903.01234 for more.", ""),
        ("analyse 1.5", "!decimal"),
        ("analyse 1.414213 1.732050", "!decimal"),
    ];
    check(cases, from_body);
}

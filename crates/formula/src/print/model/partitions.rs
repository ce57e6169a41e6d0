//! Partitions in words, PARI/GP and Python.

use super::Programs;
use crate::model::partitions::{NAMED, Partitions, Relation, Statistic, Test};
use crate::print::gp::syntax::repeat;
use crate::print::program::lines;
use crate::print::python::syntax::block;

/// In words, in PARI/GP and in Python.
fn statistic(statistic: Statistic) -> [String; 3] {
    match statistic {
        Statistic::Named(row) => {
            [NAMED[row].words, NAMED[row].gp, NAMED[row].python].map(String::from)
        }
        Statistic::PartsInClass { residue, modulus } => [
            match (residue, modulus) {
                (0, 2) => "the number of even parts".into(),
                (_, 2) => "the number of odd parts".into(),
                _ => format!("the number of parts == {residue} (mod {modulus})"),
            },
            format!("#[t | t <- p, t % {modulus} == {residue}]"),
            format!("sum(t % {modulus} == {residue} for t in p)"),
        ],
        Statistic::Constant(value) => std::array::from_fn(|_| value.to_string()),
    }
}

/// The same for a test.
fn test(test: &Test) -> [String; 3] {
    let ([subject, gp, python], [object, gp_object, python_object]) =
        (statistic(test.subject), statistic(test.object));
    let (side, not) = (usize::from(test.is_negated), if test.is_negated { "not " } else { "" });
    let compared = |times: usize, verbs: [&str; 2], signs: [&str; 2]| {
        let (verb, sign) = (verbs[side], signs[side]);
        let (so_many, factor) = match times {
            1 => (String::new(), String::new()),
            2 => ("twice ".into(), "2*".into()),
            _ => (format!("{times} times "), format!("{times}*")),
        };
        [
            format!("{subject} {verb} {so_many}{object}"),
            format!("{gp} {sign} {factor}{gp_object}"),
            format!("{python} {sign} {factor}{python_object}"),
        ]
    };
    match test.relation {
        Relation::Equals(times) => compared(times, ["is", "is not"], ["==", "!="]),
        Relation::Exceeds(times) => compared(times, ["exceeds", "is at most"], [">", "<="]),
        Relation::IsBelow(times) => compared(times, ["is less than", "is at least"], ["<", ">="]),
        Relation::IsMultiple => [
            match test.object {
                Statistic::Constant(2) => format!("{subject} is {}", ["even", "odd"][side]),
                _ => format!("{subject} is {not}a multiple of {object}"),
            },
            // Unlike a remainder, this holds of 0 too.
            format!("gcd({gp}, {gp_object}) {} {gp_object}", ["==", "!="][side]),
            format!("gcd({python}, {python_object}) {} {python_object}", ["==", "!="][side]),
        ],
        Relation::IsPart => [
            format!("{subject} is {not}a part"),
            format!("{}setsearch(Set(p), {gp})", ["", "!"][side]),
            format!("{python} {not}in p"),
        ],
    }
}

pub fn words(partitions: &Partitions) -> String {
    let Partitions { tests, is_either, summed } = partitions;
    let (distinct, others): (Vec<&Test>, Vec<&Test>) =
        tests.iter().partition(|&&test| test == Test::DISTINCT_PARTS && !is_either);
    let mut text = "partitions of n".to_owned();
    text += if distinct.is_empty() { "" } else { " into distinct parts" };
    for (place, one) in others.into_iter().enumerate() {
        let link = [if *is_either { "or" } else { "and" }, "in which"][usize::from(place == 0)];
        text += &format!(" {link} {}", test(one)[0]);
    }
    match summed {
        Some(summed) => format!("the sum, over the {text}, of {}", statistic(*summed)[0]),
        None => format!("the number of {text}"),
    }
}

pub fn programs(partitions: &Partitions) -> Programs {
    let Partitions { tests, is_either, summed } = partitions;
    let [_, gp_worth, python_worth] = statistic(summed.unwrap_or(Statistic::Constant(1)));
    let joined = |language: usize, links: [&str; 2]| {
        let each: Vec<String> = tests.iter().map(|one| test(one)[language].clone()).collect();
        each.join(links[usize::from(*is_either)])
    };
    let (mut gp, mut python) =
        (format!("a[n + 1] += {gp_worth}"), format!("a[n] += {python_worth}"));
    if !tests.is_empty() {
        gp = format!("if({}, {gp})", joined(1, [" && ", " || "]));
        python = block(&format!("if {}", joined(2, [" and ", " or "])), &[python]);
    }
    let gp =
        repeat("for(n = 1, M - 1", &[repeat("forpart(q = n", &lines!["my(p = Vec(q))", "{gp}"])]);
    let python = block("for n in range(M)", &[block("for p in partitions_of(n)", &[python])]);
    Programs {
        gp: lines!["my(a = vector(M))", "{gp}", "a"],
        python: lines!["a = [0]*M", "{python}", "return a"],
    }
}

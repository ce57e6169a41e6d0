//! Sequences that spell themselves out: by their runs (Golomb's, Kolakoski's), by the numbers
//! that they miss (Hofstadter's figure-figure), or by a substitution (Thue–Morse).

use crate::transform::RunValues;
use seqmail_formula::{Definition, Expr, K, Rule};
use seqmail_math::rationals;

use crate::attempt::Attempt;
use crate::prices::{small_bits, unsigned_bits};

const METHOD: &str = "self-describing";

/// Fewer terms describe themselves by chance.
const FEWEST_TERMS: usize = 6;
/// Longer first runs would use up the terms.
const LONGEST_RUN: i64 = 9;
/// Figure-figure sequences that start this high are too rare to try.
const FIGURE_START_LIMIT: i64 = 100;
/// The longest image of a letter under a substitution on two letters.
const LONGEST_IMAGE_OF_TWO: usize = 6;
/// The same on three, where there are more lengths to combine.
const LONGEST_IMAGE_OF_THREE: usize = 4;

// What each kind of rule costs before its constants: the rarer, the more.
const SUBSTITUTION_BITS: f64 = 3.0;
const RUNS_BITS: f64 = 4.0;
const FIGURE_BITS: f64 = 7.0;
/// Saying after each letter of an image whether it is the last.
const END_BITS: f64 = 1.0;

pub fn guess(attempt: &mut Attempt) {
    let Some(terms) = attempt.view.small().filter(|terms| terms.len() >= FEWEST_TERMS) else {
        return;
    };
    let first = terms[0];
    let second = terms.iter().copied().find(|&term| term != first).unwrap_or(first);
    let view = attempt.view;
    let mut offer =
        |bits: f64, rule| attempt.offer(METHOD, bits, || view.is_given_by(&rule).then_some(rule));
    if (1..=LONGEST_RUN).contains(&first) && (1..=LONGEST_RUN).contains(&second) {
        for alternate in [false, true] {
            let values = RunValues { first, step: second - first, alternate };
            let bits = RUNS_BITS + small_bits(first) + small_bits(values.step);
            offer(bits, values.with_lengths(Expr::own_term(K)));
        }
    }
    if (0..FIGURE_START_LIMIT).contains(&first) {
        offer(
            FIGURE_BITS + small_bits(first),
            Rule::FigureFigure.from(1).starting(&rationals([first])),
        );
    }
    substitutions(attempt, &terms);
}

/// The images follow from their lengths: they are read off the word as its letters come.
fn substitutions(attempt: &mut Attempt, terms: &[i64]) -> Option<()> {
    let mut letters = terms.to_vec();
    letters.sort_unstable();
    letters.dedup();
    let longest = match letters.len() {
        2 => LONGEST_IMAGE_OF_TWO,
        3 => LONGEST_IMAGE_OF_THREE,
        _ => return None,
    };
    let word: Vec<usize> =
        terms.iter().map(|term| letters.partition_point(|letter| letter < term)).collect();
    for code in 0..longest.pow(letters.len() as u32) {
        let lengths: Vec<usize> = (0..letters.len() as u32)
            .map(|letter| code / longest.pow(letter) % longest + 1)
            .collect();
        if let Some(images) = images(&word, &lengths) {
            let per_letter = END_BITS + (letters.len() as f64).log2();
            let bits = SUBSTITUTION_BITS
                + letters.iter().map(|&letter| unsigned_bits(letter)).sum::<f64>()
                + per_letter * lengths.iter().sum::<usize>() as f64;
            attempt.offer("substitution", bits, || Some(fixed_point(&letters, &images, word[0])));
        }
    }
    Some(())
}

fn images(word: &[usize], lengths: &[usize]) -> Option<Vec<Vec<usize>>> {
    let mut images: Vec<Option<&[usize]>> = vec![None; lengths.len()];
    let mut rest = word;
    for &letter in word {
        let (image, after) = rest.split_at(lengths[letter].min(rest.len()));
        if image.len() == lengths[letter] {
            images[letter].get_or_insert(image);
        }
        images[letter]
            .filter(|known| known.starts_with(image) || image.is_empty())
            .or(image.is_empty().then_some(image))?;
        rest = after;
    }
    images
        .into_iter()
        .map(|image| image.filter(|_| lengths[word[0]] > 1).map(<[usize]>::to_vec))
        .collect()
}

fn fixed_point(letters: &[i64], images: &[Vec<usize>], first: usize) -> Definition {
    let spelled = images.iter().map(|image| image.iter().map(|&letter| letters[letter]).collect());
    let mut images: Vec<(i64, Vec<i64>)> = letters.iter().copied().zip(spelled).collect();
    images.sort_by_key(|&(letter, _)| letter != letters[first]);
    Rule::Substitution(images).from(1)
}

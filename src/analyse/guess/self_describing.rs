//! Sequences that spell themselves out: by their runs (Golomb's, Kolakoski's), by the numbers
//! that they miss (Hofstadter's figure-figure), or by a substitution (Thue–Morse).

use std::collections::HashSet;

use crate::analyse::attempt::Attempt;
use crate::analyse::evidence::small_bits;
use crate::analyse::notation::list;
use crate::analyse::page::Wording;
use crate::analyse::rule::Rule;
use crate::math::rationals;

const METHOD: &str = "self-describing";

/// The longest image of a letter under a substitution, for two letters and for three.
const LONGEST_IMAGE: [usize; 2] = [6, 4];

pub fn guess(attempt: &mut Attempt) {
    let Some(terms) = attempt.view.small().filter(|terms| terms.len() >= 6) else {
        return;
    };
    let first = terms[0];
    let second = terms.iter().copied().find(|&term| term != first).unwrap_or(first);
    let mut offer = |bits: f64, rule: Rule| {
        let fits = rule.terms(terms.len()) == rationals(terms.iter().copied());
        attempt.offer(METHOD, bits, || fits.then_some(rule));
    };
    if (1..10).contains(&first) && (1..10).contains(&second) {
        for alternate in [false, true] {
            offer(
                4.0 + small_bits(first) + small_bits(second - first),
                own_runs(first, second - first, alternate),
            );
        }
    }
    if (0..100).contains(&first) {
        offer(7.0 + small_bits(first), figure_figure(first));
    }
    substitutions(attempt, &terms);
}

/// Run `k` has length `a(k)`; the values of the runs rise by `step`, or alternate.
fn own_runs(first: i64, step: i64, alternate: bool) -> Rule {
    Rule::new(
        move |count| {
            let mut terms: Vec<i64> = Vec::new();
            for k in 0..count {
                let value = first + step * if alternate { k as i64 % 2 } else { k as i64 };
                let length = terms.get(k).copied().unwrap_or(value).max(0) as usize;
                terms.extend(std::iter::repeat_n(value, length.min(count - terms.len())));
            }
            rationals(terms)
        },
        move |_, name, _| {
            let (values, k) = if alternate {
                (format!("{first} and {} in turn", first + step), "((k-1) % 2)")
            } else {
                (format!("{first}, {}, …", first + step), "(k-1)")
            };
            let gp = format!(
                "my(a = [], k = 0); while(#a < N, k++; my(t = {first} + ({step})*{k}); a = concat(a, vector(if(k <= #a, a[k], t), j, t))); a[1..N]"
            );
            Wording::new(
                format!("{name}(n) is the length of its own n-th run; the runs are of {values}"),
                1,
                gp,
            )
        },
    )
}

/// The differences are the positive integers that are not terms, in order.
fn figure_figure(first: i64) -> Rule {
    Rule::new(
        move |count| {
            let (mut terms, mut taken, mut gap) = (vec![first], HashSet::from([first]), 0);
            while terms.len() < count {
                gap += 1;
                if !taken.contains(&gap) {
                    terms.push(terms[terms.len() - 1] + gap);
                    taken.extend(terms.last());
                }
            }
            rationals(terms)
        },
        move |_, name, _| {
            let gp = format!(
                "my(a = [{first}], d = 0); while(#a < N, d++; if(!setsearch(a, d), a = concat(a, a[#a] + d))); a"
            );
            Wording::new(
                format!(
                    "{name}(n+1) - {name}(n) is the n-th positive integer that is not a term, {name}(1) = {first}"
                ),
                1,
                gp,
            )
        },
    )
}

/// The images follow from their lengths: they are read off the word as its letters come.
fn substitutions(attempt: &mut Attempt, terms: &[i64]) -> Option<()> {
    let mut letters = terms.to_vec();
    letters.sort_unstable();
    letters.dedup();
    let longest = *LONGEST_IMAGE.get(letters.len().checked_sub(2)?)?;
    let word: Vec<usize> =
        terms.iter().map(|term| letters.partition_point(|letter| letter < term)).collect();
    for code in 0..longest.pow(letters.len() as u32) {
        let lengths: Vec<usize> = (0..letters.len() as u32)
            .map(|letter| code / longest.pow(letter) % longest + 1)
            .collect();
        if let Some(images) = images(&word, &lengths) {
            let per_letter = 1.0 + (letters.len() as f64).log2();
            let bits = 3.0
                + letters.iter().map(|&letter| small_bits(letter) - 1.0).sum::<f64>()
                + per_letter * lengths.iter().sum::<usize>() as f64;
            attempt.offer("substitution", bits, || {
                Some(fixed_point(letters.clone(), images, word[0]))
            });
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

fn fixed_point(letters: Vec<i64>, images: Vec<Vec<usize>>, first: usize) -> Rule {
    let spelled: Vec<String> =
        images.iter().map(|image| list(image.iter().map(|&letter| letters[letter]))).collect();
    let described = letters.clone();
    Rule::new(
        move |count| {
            let mut word = images[first].clone();
            for read in 1..count {
                if word.len() < count {
                    word.extend_from_slice(&images[word[read]]);
                }
            }
            rationals(word.into_iter().map(|letter| letters[letter]))
        },
        move |_, name, wished| {
            let arrows: Vec<String> = described
                .iter()
                .zip(&spelled)
                .map(|(letter, image)| format!("{letter} -> {image}"))
                .collect();
            let text = format!(
                "{name}(n) is the fixed point that starts with {} of the substitution {{{}}}",
                described[first],
                arrows.join("; ")
            );
            let (letters, images) =
                (list(&described), list(spelled.iter().map(|image| format!("[{image}]"))));
            let gp = format!(
                "my(a = [{}], m = [{images}]); while(#a < N, a = concat([m[setsearch([{letters}], t)] | t <- a])); a[1..N]",
                described[first]
            );
            Wording::new(text, wished.unwrap_or(1), gp)
        },
    )
}

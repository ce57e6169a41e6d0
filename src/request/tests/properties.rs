//! What holds for any input, tried on seeded random ones.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;

#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "lookup ", "analyse", "submit\n", "help", "name: ", "terms: ", "%S ", "%N ", "offset ", "sep=;", "n", "A45",
    "1", "2", "3", "1 ", "2,", "430", "000", "99999999999999999999", "-", "−", "+", "/", ".", "...", "_", "?",
    " ", ", ", ",", ";", "\t", "\n", "\n", "\n\n", "\r", "\u{A0}", "\"", "'", "(", ")", "[", "]", "{", "}", "<",
    "> ", "#", "*", "|", ":", "=", "\\", "\\frac", "a(", "e", "é", "万", "数", "１", "\0", "and ", "wrote:", "@",
    "x^2", " + ", "O(", "->", "n=", "Columns 1 to 2\n", "-----BEGIN PGP SIGNED", "- ", "Ann\n", "₁", "²",
];

fn config() -> ProptestConfig {
    ProptestConfig {
        cases: 1_000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn jumble() -> impl Strategy<Value = String> {
    prop::collection::vec(prop::sample::select(FRAGMENTS), 0..40).prop_map(|pieces| pieces.concat())
}

/// Parts of a message. Each `#` becomes a number that is nowhere else, and `@` a list of them.
#[rustfmt::skip]
const PARTS: &[&str] = &[
    "lookup @", "analyse @", "lookup @ and @", "lookup\n@\n@", "@", "My counts are @.", "k=#: @",
    "Steps in {#, #}: @", "See page #.", "I tried # and #, in vain.", "lookup @ [x # #", "(@)",
    "a(n) = #*n + #", "analyse a(n) = n^2 + #", "I guess it is #^n + #.", "What is a(#)?", "#",
    "lookup @ (# of them)", "Thanks,\nAnn\nRoom #", "lookup # - pi/#, #", "It is not @ either.",
];

/// A message, and its numbers.
fn message() -> impl Strategy<Value = (String, Vec<String>)> {
    let joint = prop::sample::select(&[" ", "\n", "\n\n"][..]);
    let part = (prop::sample::select(PARTS), joint, 2..14_usize, any::<bool>());
    prop::collection::vec(part, 1..5).prop_map(|parts| {
        let layouts = parts.into_iter().map(|(part, joint, length, has_commas)| {
            part.replace('@', &vec!["#"; length].join(if has_commas { ", " } else { " " })) + joint
        });
        let layout: String = layouts.collect();
        let numbers = (0..layout.matches('#').count()).map(|at| (1009 + at * at * 7).to_string());
        let numbers: Vec<String> = numbers.collect();
        (numbers.iter().fold(layout, |text, number| text.replacen('#', number, 1)), numbers)
    })
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn any_text_gives_sound_requests(text in jumble()) {
        let files = [file("a.csv", text.as_str()), file("a.txt", text.as_str())];
        let mut requests = parse_message(&text, &text, &files, &Limits::default()).unwrap();
        requests.extend(from_input(text.as_bytes()));
        for request in requests {
            prop_assert!(!describe(&request).contains(char::is_control));
            if let Request::Sequence { terms, .. } = request {
                prop_assert!(terms.iter().any(|term| matches!(term, Term::Number(_))));
            }
        }
    }

    #[test]
    fn every_number_is_in_a_request_or_is_named((text, numbers) in message(), width in prop_oneof![Just(40), Just(1000)]) {
        let text = textwrap::fill(&text, width);
        let Reading { requests, unread, .. } = super::super::parse_message(&text, "", &[], &Limits::default()).unwrap();
        // A request that is refused is refused whole, and quotes only its start.
        prop_assume!(!requests.iter().any(|request| matches!(request, Request::Invalid { .. })));
        let account = format!("{requests:?} {unread:?}");
        for number in numbers {
            prop_assert!(account.contains(&number), "{number} of {text:?} is lost: {account}");
        }
    }

    #[test]
    fn any_bytes_are_decoded(bytes in prop::collection::vec(any::<u8>(), 1..60)) {
        let requests = parse_message("", "", &[file("a.csv", bytes)], &Limits::default()).unwrap();
        prop_assert!(!requests.is_empty());
    }

    #[test]
    fn a_list_reads_back_as_it_was_written(
        terms in prop::collection::vec(prop_oneof![-20..1_000_i64, any::<i64>()], 4..40),
        separator in prop::sample::select(&[" ", ",", ", ", ";", "; ", "\t"][..]),
    ) {
        let terms: Vec<String> = terms.iter().map(i64::to_string).collect();
        let (written, expected) = (terms.join(separator), terms.join(" "));
        let case = [(written.as_str(), expected.as_str())];
        check(case, |text| from_input(text.as_bytes()));
        check(case, from_body);
        check(case, |text| from_body(&textwrap::fill(&format!("lookup {text}"), textwrap::Options::new(72).break_words(false).word_separator(textwrap::WordSeparator::AsciiSpace))));
    }
}

//! Which lists in a message are one, which are answered, and which the reply only names.

use super::*;

const BOTH: &str = "1 2 5 14 42 132 | 1 1 2 3 5 8 13";

/// Reads "subject/body".
fn reading(message: &str) -> Reading {
    let (subject, body) = message.split_once('/').unwrap();
    super::super::parse_message(body, subject, &[], &Limits::default()).unwrap()
}

fn requests(message: &str) -> Vec<Request> {
    reading(message).requests
}

#[test]
fn a_list_wrapped_at_any_steady_width_is_one() {
    let is_prime = |n: &i64| (2..*n).all(|divisor| n % divisor != 0);
    let catalan = (1..30)
        .scan(1_i128, |term, n| Some(std::mem::replace(term, *term * (4 * n - 2) / (n + 1))));
    let lists: [Vec<String>; 5] = [
        (2..400).filter(is_prime).map(|prime| prime.to_string()).collect(),
        catalan.map(|term| term.to_string()).collect(),
        (1..70).map(|n: i64| ((-1_i64).pow(n as u32) * n.pow(3)).to_string()).collect(),
        (1..120).map(|n| (1..=n).filter(|d| n % d == 0).sum::<i64>().to_string()).collect(),
        (0..211).map(|n: u32| (n.count_ones() % 2).to_string()).collect(),
    ];
    for list in lists.map(|terms| terms.join(" ")) {
        for width in (20..=140).step_by(9) {
            for opening in ["", "Does anyone know this one: "] {
                let options = textwrap::Options::new(width)
                    .word_separator(textwrap::WordSeparator::AsciiSpace)
                    .wrap_algorithm(textwrap::WrapAlgorithm::FirstFit);
                let text = textwrap::fill(&format!("{opening}{list}"), options);
                check([(text.as_str(), list.as_str())], from_body);
            }
        }
    }
}

#[test]
fn lists_on_neighbouring_lines() {
    let two = [
        "look up these:\n1 2 5 14 42 132\n1 1 2 3 5 8 13",
        "Lookup both\n\n1,2,5,14,42,132\n\n1,1,2,3,5,8,13",
        "lookup\n1, 2, 5, 14, 42, 132\n1, 1, 2, 3, 5, 8, 13",
        "lookup 1 2 5 14 42 132\n1 1 2 3 5 8 13",
        "Please look up my two sequences.\n1 2 5 14 42 132\n1 1 2 3 5 8 13",
        "lookup:\nA: 1, 2, 5, 14, 42, 132\nB: 1, 1, 2, 3, 5, 8, 13",
        "lookup\n[1, 2, 5, 14, 42, 132]\n[1, 1, 2, 3, 5, 8, 13]",
        "Could you look up these?\n1 2 5 14 42 132\n1 1 2 3 5 8 13",
    ];
    check(all(&two, BOTH), from_body);
    check(
        [
            (
                "analyse these:\n1 -1 0 1 -1\n0 1 1 0 1\n2 3 5",
                "analyse 1 -1 0 1 -1 | analyse 0 1 1 0 1 | analyse 2 3 5",
            ),
            ("look up the sequences:\n2 3 5 7\n11 22 33 44", "2 3 5 7 | 11 22 33 44"),
            ("lookup\n1 -24 252 -1472 4830\n1 2 5 14 42", "1 -24 252 -1472 4830 | 1 2 5 14 42"),
            ("look up these:\n1 2 5 14\n42 132 429 1430", "1 2 5 14 42 132 429 1430"),
            ("look up these terms:\n3 1 4 1\n5 9 2 6", "3 1 4 1 5 9 2 6"),
            ("lookup 1 2 5 14\n\n42 132\n\nThanks", CATALAN),
            ("lookup 1, 2, 5\n\n14, 42\n\n132", CATALAN),
            ("1 2 5 14\n42 132", CATALAN),
            (
                "1 2 5 14 42 132 429 1430\n\n4862 16796 58786 208012",
                "1 2 5 14 42 132 429 1430 4862 16796 58786 208012",
            ),
            (
                "1 4 9 16 25 36 49 64 81\n1 3 6 10 15 21 28 36 45\n2 3 5 7 11 13",
                "1 4 9 16 25 36 49 64 81 | 1 3 6 10 15 21 28 36 45 | 2 3 5 7 11 13",
            ),
            (
                "0 1 1 0 1 0 0 1 1 0 0 1\n1 1 0 1 1 0 0 1 1 1 0 0\n0 1 0 0 1 0 1 0 0 1 0 0",
                "0 1 1 0 1 0 0 1 1 0 0 1 | 1 1 0 1 1 0 0 1 1 1 0 0 | 0 1 0 0 1 0 1 0 0 1 0 0",
            ),
        ],
        from_body,
    );
}

#[test]
fn telephone_numbers_are_not_terms() {
    let signatures = [
        "Ann Reader\n+33 (0)1 99 00 12 34",
        "Ann Reader\nT +44 (0) 20 7946 0958 | F +44 (0) 20 7946 0959",
        "Dr. A. Reader\nInstitut für Mathematik\n(030) 23 12 50 00\n030 / 23 12 50 01",
        "Ann\n(+34) 912 34 56 78",
        "Ann Reader\nOffice: 22 85 50 50",
        "Ann Reader, Oslo, 22 85 50 50",
        "cheers,\nann\n555 010 45 67",
        "Анна\n+7 (495) 123-45-67",
        "Ann Reader\n+1 (555) 010 0199 ext. 12",
        "Ann Reader\n0033 1 99 00 12 34",
        "Ann Reader\n555 010 0199",
    ];
    check(all(&signatures, CATALAN), |signature| {
        from_body(&format!("What is {CATALAN}?\n\n{signature}"))
    });
    check(all(&signatures, ""), |signature| {
        requests(&format!("Re: x/That helped.\n\n{signature}"))
    });
    let after_thanks = [
        "Hi,\n\nThanks, that helped. Another one:\n\n2 6 20 70 252 924",
        "Hi,\n\nMany thanks\n2 6 20 70 252 924",
        "Bonjour,\nMerci\n\n2 6 20 70 252 924\n\nAnn",
        "Hello,\nBest guess so far\n2 6 20 70 252 924",
        "Hi,\nThank you!\nWhat about 2 6 20 70 252 924",
        "It worked.\n\nRegards,\nAnn\n\nPS: 2 6 20 70 252 924",
    ];
    check(all(&after_thanks, "2 6 20 70 252 924"), |body| requests(&format!("Re: x/{body}")));
    check(
        [("Squares\n1 4 16 64 256\nCubes\n8 27 64 125 216", "1 4 16 64 256 | 8 27 64 125 216")],
        from_body,
    );
}

#[test]
fn the_senders_own_text_is_told_from_quotes() {
    let own = [
        "On Monday, I wrote a program which found:",
        "On 14 Dec 2026 I wrote:",
        "On Monday, my colleague wrote:",
        "At 10:30 I asked bob@example.net about these:",
        "Am 14.12.2026 schrieb ich ein Programm, das Folgendes ausgibt:",
        "Le 14/12/2026, j'ai écrit un programme qui donne :",
        "I started it at 10:30.\nIt writes:",
        "On 3 May 2026 a student wrote these on the board:",
        ">>> print(*[count_paths_below_the_diagonal(n) for n in range(1, 7) if allowed(n)])",
        "> seq(binomial(2*n, n)/(n + 1) + correction_for_the_boundary(n), n = 1 .. 6);",
    ];
    check(all(&own, CATALAN), |above| from_body(&format!("{above}\n{CATALAN}\n> ")));
    check(all(&own[..2], CATALAN), |above| requests(&format!("Re: x/{above}\n{CATALAN}")));
    let headings = [
        "---- On Mon, 14 Dec 2026 09:00:00 +0000 Bob <bob@example.net> wrote ----",
        "---- Am Mo, 14 Dez 2026 09:00:00 +0100 Bob <bob@example.net> schrieb ---",
        "---- On Mon, 14 Dec 2026 09:00:00 +0000 Bob Writer\n<bob@example.net> wrote ----",
        "---- Bob wrote ----",
        "-----Bob <bob@example.net> wrote: -----",
        "On Mon, 14 Dec 2026 at 09:00, Bob <bob@example.net> wrote",
        "Bob <bob@example.net> wrote on 14/12/2026 09:00:00:",
        "Am 14.12.26 um 09:00 schrieb Bob Writer:",
        "Op 14 dec 2026 om 09:00 heeft Bob <bob@example.net> het volgende geschreven:",
        "Quoting Bob <bob@example.net>:",
        "‐‐‐‐‐‐‐ Original Message ‐‐‐‐‐‐‐",
        "------------------ Original ------------------",
        "---- Replied Message ----",
        "Gesendet: Montag, 14. Dezember 2026\nVon: bob@example.net\nAn: Ann\nBetreff: x",
        "-------- Algne kiri --------\nSaatja: bob@example.net\nKuupäev: täna\nTeema: x",
    ];
    check(all(&headings, CATALAN), |heading| {
        requests(&format!("Re: x/lookup {CATALAN}\n\n{heading}\n\nlookup 1 1 2 3 5 8"))
    });
}

#[test]
fn signed_text_loses_its_armour() {
    let texts = [
        "lookup 1 -24 252\n- -1472 4830",
        "1,\n- -24, 252,\n- -1472, 4830\n\n- -- \n7 8 9 10",
        "1\n- -24\n252\n- -1472\n4830",
        "lookup 1 -24 252 -1472 4830\n- -----Original Message-----\nlookup 7 8",
    ];
    let signed = |text: &str| {
        format!(
            "-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA256\n\n{text}\n\
             -----BEGIN PGP SIGNATURE-----\nComment: 1 2 3 4\n\n12/34\n-----END PGP SIGNATURE-----\n"
        )
    };
    check(all(&texts, TAU), |text| from_body(&signed(text)));
    check(all(&texts[..1], TAU), |text| {
        parse_message("", "", &[file("terms.txt", signed(text))], &Limits::default()).unwrap()
    });
}

#[test]
fn what_counts_only_when_nothing_else_is_asked() {
    check(
        [
            ("/1 3 11", "1 3 11"),
            ("/Hello,\n\n1, 3, 11\n\nAnn", "1 3 11"),
            ("/1\n3\n11", "1 3 11"),
            ("/What is 1, 3, 11?", "1 3 11"),
            ("2, 3, 5/", "2 3 5"),
            ("analyse/Is it 1, 3, 11?", "analyse 1 3 11"),
            ("Re: x/1 3 11", "1 3 11"),
            ("Re: x/Thanks, points 1, 2, 4 helped.", ""),
            ("/I read pages 1, 2 and 4, and 1,234,567 more.", ""),
            ("/1 3", ""),
            ("/1 3 11\n\n1 2 5 14", "1 2 5 14"),
            ("Re: x/Could you send me A000108 in full?", "A000108"),
            ("Re: x/Thanks. Please send A000108 and A000045 too.", "A000108 | A000045"),
            ("/Bitte den Eintrag https://oeis.org/A000108.", "A000108"),
            ("About A000108/Tell me more.", "A000108"),
            ("Re: x/Thanks, A000108 it is.", ""),
            ("/Can I print it on A4?", ""),
            ("/Is 1, 2, 5, 14 in A000108?", "1 2 5 14"),
            ("lookup 1 2 5 14 42 132/These are for n = 1, 2, 3, 4, 5, 6.", CATALAN),
            ("1 2 5 14 42 132/The sizes are 3, 4, 5, 6, 7, 8.", CATALAN),
            ("lookup 1 2 5 14 42 132/I checked it modulo 2, 3, 5, 7.", CATALAN),
            ("lookup 1 2 5 14 42 132/Sizes:\n1 2 3 4 5 6", CATALAN),
            ("[ext] Fwd: lookup 1 2 5 14 42 132/See pages 12, 15, 19, 40.", CATALAN),
            ("lookup A108/I need it for 2, 3, 5, 7 dimensions.", "A000108"),
            ("analyse 1 2 5/In full it is 1, 2, 5, 14, 42, 132.", "analyse 1 2 5 14 42 132"),
            ("lookup 1 2 5 14 42 132/And also:\n1 1 2 3 5 8 13", BOTH),
        ],
        requests,
    );
}

#[test]
fn a_list_that_is_not_answered_is_named() {
    let cases = [
        ("/lookup 1 2 5 14\n\n7 8 9 10", "Meant 7 8 9 10"),
        ("/Not 2, 4, 8, 16 or 1, 3, 9, 27:\nlookup 1 2 5", "Meant 2, 4, 8, 16 | Meant 1, 3, 9, 27"),
        ("/1 2 5 14\n\nand\n\n1 3 11", "Meant 1 3 11"),
        ("lookup 2 3 5 7/lookup 1 2 5 14", "Meant 2, 3, 5, 7"),
        ("/1 3", "Meant 1 3"),
        ("Fwd: x/See below.\n\n--- Forwarded message ---\n1, 2, 5, 14", "Quoted 1, 2, 5, 14"),
        ("/lookup this\n> 1 2 5 14", "Quoted 1, 2, 5, 14"),
        ("/Hello\n-- \nAnn\n1 2 5 14", "Quoted 1, 2, 5, 14"),
        ("/lookup 1 2 5 14\n> 1 1 2 3", ""),
        ("1 2 5 14/I have 1, 2, 5, 14.\nlookup 1 2 5 14 42", ""),
        ("/n: 1 2 3 4\na: 1 2 5 14", ""),
        ("/In 2019 I got 1, 2, 5, 14, 42.", "Passing 2019"),
        ("/1 2 5 14\n\nAnn\n+44 20 7946 0958", "Signed +44 20 7946 0958"),
    ];
    for (message, expected) in cases {
        let unread = reading(message).unread;
        let got = unread.iter().map(|one| format!("{:?} {}", one.weight, one.text));
        assert_eq!(got.collect::<Vec<_>>().join(" | "), expected, "{message}");
    }
    let asks = |body: &str| reading(&format!("Re: x/{body}")).asks_about_quote;
    assert!(asks("What is Bob's sequence?\n> 1 2 5 14"));
    assert!(!asks("Thanks!\n> 1 2 5 14"));
    assert!(!asks("Neat, is it not?\n> seqmail answers:\n> 1 2 5 14"));
}

//! Where requests begin and end among the lines of a message.

use super::*;

const LONG: &str =
    "1 1 2 5 14 42 132 429 1430 4862 16796 58786 208012 742900 2674440 9694845 35357670";
const PASCAL: &str = "1 1 1 1 2 1 1 3 3 1 rows [1, 2, 3, 4]";

#[test]
fn commands() {
    let lookups = [
        "LOOKUP 1 2 5 14 42 132",
        "  Look  Up: 1 2 5 14 42 132",
        "look-up:1,2,5,14,42,132",
        "ｌｏｏｋｕｐ 1 2 5 14 42 132",
        "*lookup* 1 2 5 14 42 132",
        "2. lookup 1 2 5 14 42 132",
        "- lookup 1 2 5 14 42 132",
        "Please look up the sequence 1 2 5 14 42 132 for me.",
        "Look up what I got yesterday, 1, 2, 5, 14, 42, 132",
        "In 2, 3, 4, 5 dimensions:\nlookup 1 2 5 14 42 132\nI expected 1 2 4 8 16.",
        "lookup 1 2 5\n14 42\n132\nThanks",
        "lookup 1 2 5 14 42 132\n\n7 8 9 10",
        "lookup 1 2 5 14 42 132\n2026-12-14",
        "lookup 1 2 5 14 42 132\n+44 20 7946 0958",
        "lookup 1 2 5 14 42 132\n3 of them are even",
        "lookup 1 2 5 14 42 132\n____________________\n",
        "lookup:\n\n1 2 5\n14 42 132",
        "lookup 1, 2, 5, 14, 42, 132. I have 6 terms so far.",
        "lookup 1 2 5 14 42 132 - thanks!",
        "lookup\n1\t2\n5\t14\n42\t132",
        "Look up the following:\nOut[1]= {1, 2, 5,\n 14, 42, 132}",
        "lookup\nhere it is, from my notes, 1, 2, 5, 14, 42, 132",
        "lookup\n```\n1 2 5\n14 42 132\n```",
        "lookup [\n  1,\n  2,\n  5,\n  14,\n  42,\n  132\n]",
        "lookup 1, 2, 5,\n\n14, 42, 132",
        "lookup 1 2 5 14\n<tel:2514>\n42 132",
        "lookup {1, 2, 5, 14, 42, 1\\\n  32}",
    ];
    check(all(&lookups, CATALAN), from_body);
    check(
        [
            (
                "analyze 1 2\nlookup 3x\nlookup A45, A108\nhelp\nhelp",
                "analyse 1 2 | !3x | A000045 | A000108 | help",
            ),
            ("analyse 1 2 5\noffset 1", "analyse 1 2 5 @1"),
            ("analyse offset 1\n1 2 5", "analyse 1 2 5 @1"),
            ("lookup\nlookup 1 2", "!no terms | 1 2"),
            ("lookup 1 2 5\n14 4x 132\n429\nlookup 7", "!\"4x\" (term 5) | 7"),
            ("lookup 1 2 5\n14 42 l32 429", "!\"l32\""),
            ("lookup\n1\n2\n2.5\n3", "!\"2.5\""),
            ("lookup 1, -24, 252, -\n1472, 4830", TAU),
            ("analyse these:\n1. 1, 2, 5, 14\n2. 1, 1, 2, 3", "analyse 1 2 5 14 | analyse 1 1 2 3"),
            ("lookup\nA45\nA108", "A000045 | A000108"),
            ("1 2 5 14\nAnalyse this, please.", "analyse 1 2 5 14"),
            ("Please look up 1 2 5 14\nand also 1 1 2 3", "1 2 5 14 | 1 1 2 3"),
            ("look up 1, 2, 5, 14 and also 1, 1, 2, 3", "1 2 5 14 | 1 1 2 3"),
            ("lookup A000045 (Fibonacci numbers)", "A000045"),
            ("lookup A000108: 1 2 5", "1 2 5"),
            ("lookup 1, 2, 5,\nl4, 42, 132, 429", "!\"l4\""),
            ("lookup\n1\n\n2\n\n3", "1 2 3"),
            ("HELP!", "help"),
            ("Help me identify 1, 2, 5, 14", "1 2 5 14"),
            ("Lookup did not work for me yesterday.", ""),
            ("Submit it to a journal, they said.", ""),
        ],
        from_body,
    );
}

#[test]
fn bare_lists() {
    check(
        [
            ("1 2", ""),
            ("A Reader\tMathematics\nRoom\t12", ""),
            ("A Reader\tMathematics\nTel\t12 34 56 78", ""),
            ("I tried on 3 May at 10:30, in room 12.", ""),
            ("Mon, 14 Dec 2026 10:00:00 +0000", ""),
            ("Tel. 555 123 45 67\n+44 20 7946 0958\n01 23 45 67 89", ""),
            ("See https://example.net/?q=1,2,3,4", ""),
            ("A000045", "A000045"),
            ("1 2 5 14\n1 1 2 3", "1 2 5 14 | 1 1 2 3"),
            ("[1, 2, 5, 14], [1, 1, 2, 3]", "1 2 5 14 | 1 1 2 3"),
            ("Is 1, 2, 5, 14 related to 1, 1, 2, 3? 4 terms are few.", "1 2 5 14 | 1 1 2 3"),
            ("1,2,5,14 and 1,1,2,3", "1 2 5 14 | 1 1 2 3"),
            ("1) 1 2 5 14\n2) 1 1 2 3", "1 2 5 14 | 1 1 2 3"),
            ("- 1 2 5 14\n- 1 1 2 3", "1 2 5 14 | 1 1 2 3"),
            ("At 10:30 1 2 5 14 came out. 7 more tomorrow.", "1 2 5 14"),
            ("Que vaut 1, 2, 5, 14 ?", "1 2 5 14"),
            ("数列1,2,5,14は何ですか", "1 2 5 14"),
            ("Dear all,\n1, 2, 5,\n14, 42, 132. Any idea?", CATALAN),
            ("[1 2 5\n 14 42 132]", CATALAN),
            ("[1] 1 2 5 14\n[5] 42 132", CATALAN),
            ("%S A000108 1,2,5,\n%T A000108 14,42,132", CATALAN),
            (">>> [f(n) for n in (1, 2, 3, 4)]\n[1, 2, 5, 14, 42, 132]", CATALAN),
            ("1 2 5 14\noffset 1", "1 2 5 14 @1"),
        ],
        from_body,
    );
}

#[test]
fn wrapping_at_any_width_changes_nothing() {
    for opening in ["", "lookup ", "Can anyone tell me what this is, as I have no idea at all: "] {
        for separator in [" ", ", ", "; "] {
            for width in 72..=78 {
                let list = [LONG; 3].join(" ");
                let text =
                    textwrap::fill(&format!("{opening}{}", list.replace(' ', separator)), width);
                check([(text.as_str(), list.as_str())], from_body);
            }
        }
    }
}

#[test]
fn long_lines_that_were_not_wrapped_stay_apart() {
    let (spaced, tight) = (format!("{LONG}\n{LONG}"), LONG[..73].replace(' ', ","));
    let two_rows = format!("{tight}\n{tight}");
    let broken = format!("lookup {}\n{}", &tight[..69], &tight[69..]);
    check(
        [
            (spaced.as_str(), format!("{LONG} | {LONG}").as_str()),
            (&two_rows, &format!("{0} | {0}", &LONG[..73])),
            (&broken, "!broken across lines"),
        ],
        from_body,
    );
}

#[test]
fn triangles_and_pasted_tables() {
    let triangles = [
        "lookup\n1\n1 1\n1 2 1\n1 3 3 1",
        "lookup 1\n1, 1\n1, 2, 1\n1, 3, 3, 1",
        "lookup\n\n1\n\n1 1\n\n1 2 1\n\n1 3 3 1\n\nThanks",
        "lookup\nn=0: 1\nn=1: 1 1\nn=2: 1 2 1\nn=3: 1 3 3 1",
        "lookup\n1\t\t\t\n1\t1\t\t\n1\t2\t1\t\n1\t3\t3\t1",
        "It begins\n   1;\n  1, 1;\n 1, 2, 1;\n1, 3, 3, 1;\nand so on.",
        "[1]\n[1, 1]\n[1, 2, 1]\n[1, 3, 3, 1]",
    ];
    check(all(&triangles, PASCAL), from_body);
    let columns = [
        "1\n2\n5\n14\n42\n132",
        "lookup\n1\n2\n5\n14\n42\n132",
        "Here:\n\n1\n\n2\n\n5\n\n14\n\n42\n\n132\n\nBye",
    ];
    check(all(&columns, CATALAN), from_body);
    let indexed = [
        "lookup\n1 1\n2 2\n3 5\n4 14",
        "n a(n)\n1 1\n2 2\n\n3 5\n4 14",
        "lookup\nn\ta(n)\n1\t1\n2\t2\n3\t5\n4\t14",
        "n\t1\t2\t3\t4\na(n)\t1\t2\t5\t14",
        "| n | a |\n|---|---|\n| 1 | 1 |\n| 2 | 2 |\n| 3 | 5 |\n| 4 | 14 |",
        "a(1) = 1\na(2) = 2\na(3) = 5\na(4) = 14",
        "1: 1\n2: 2\n3: 5\n4: 14",
    ];
    check(all(&indexed, "1 2 5 14 @1"), from_body);
    check(
        [
            ("132\n429\n1,430\n4,862", "132 429 1430 4862"),
            ("1\n2\n5\n2.4E+18", "!exponent"),
            ("1 1\n2 2\n3 5\n5 42\n6 132", "!from 3 to 5"),
            ("1\t2\t5\t14\n1\t1\t2\t3", "1 2 5 14 | 1 1 2 3"),
            ("lookup\n1\t2\t5\n14\t42\t132", CATALAN),
        ],
        from_body,
    );
}

#[test]
fn quotes_and_signatures_are_not_read() {
    let endings = [
        "> lookup 7 8",
        "-- \n7 8 9 10",
        "--\nlookup 7 8",
        "\nBest regards,\nA Reader\n12 34 56 78",
        "\nOn Mon, 14 Dec 2026 at 10:00, Sequences <\nsequences@example.org> wrote:\nlookup 7 8",
        "\nOn Dec 14, 2026, Sequences\nwrote:\n\n7 8 9 10",
        "\nAm 14.12.2026 um 10:00 schrieb Sequences <sequences@example.org>:\nlookup 7 8",
        "\nLe lun. 14 déc. 2026 à 10:00, Sequences a écrit\u{A0}:\nlookup 7 8",
        "\nEl lun, 14 dic 2026 a las 10:00, Sequences escribió:\nlookup 7 8",
        "\nпн, 14 дек. 2026 г. в 10:00, <sequences@example.org>:\nlookup 7 8",
        "\n2026年12月14日(月) 10:00 <sequences@example.org>:\nlookup 7 8",
        "\n在 2026-12-14 10:00:00，Sequences 写道：\nlookup 7 8",
        "\nsequences@example.org wrote:\nlookup 7 8",
        "-----Original Message-----\nlookup 7 8",
        "\nOn Monday, Sequences wrote:\nlookup 7 8",
        "\nFrom: Sequences\nSent: Monday\n\nlookup 7 8",
        "________________________________\nSaatja: sequences@example.org\nSaadetud: esmaspäev\nTeema: x\n\nlookup 7 8",
        "-------- Ursprüngliche Nachricht --------\nlookup 7 8",
        "\n*From:* Sequences\n*Sent:* Monday\n*To:* A Reader\n\nlookup 7 8",
        "\nDe : Sequences\nEnvoyé : lundi\nÀ : A Reader\nObjet : 7 8 9 10\n\nlookup 7 8",
        "\n差出人: Sequences\n送信日時: 月曜日\n宛先: A Reader\n\nlookup 7 8",
        "\nseqmail answers: no match\n7 8 9 10\nThis is not an official OEIS service.",
        "\n> 1 1 2 5 14 42 132 429 1430 4862 16796 58786 208012 742900 2674440 96948\n7 8 9 10\n> more",
    ];
    for opening in ["lookup ", ""] {
        check(all(&endings, CATALAN), |ending| {
            from_body(&format!("{opening}{CATALAN}\n{ending}\n"))
        });
    }
    let own = [
        "On 14 Dec 2026 at 10:00, Sequences wrote:\n> lookup 7 8\n\nlookup 1 2 5 14 42 132\n> more",
        "On page 12 my teacher wrote:\n1 2 5 14 42 132",
        "From: my notebook\n1 2 5 14 42 132",
        "Thanks!\n1 2 5 14 42 132",
        "seqmail answers: none\nThis is not an official OEIS service.\n1 2 5 14 42 132",
    ];
    check(all(&own, CATALAN), from_body);
}

#[test]
fn the_subject_is_read_when_the_body_has_nothing() {
    let read = |message: &str| {
        let (subject, body) = message.split_once('/').unwrap();
        parse_message(body, subject, &[], &Limits::default()).unwrap()
    };
    check(
        [
            ("lookup 1 2/Sent from my phone", "1 2"),
            ("What is 1, 2, 5, 14?/", "1 2 5 14"),
            ("Fwd: 1 2 5 14/", "1 2 5 14"),
            ("A45/", "A000045"),
            ("help/", "help"),
            ("lookup 7 8/1 2 5 14", "1 2 5 14"),
            ("Re: lookup 1 2 5 14/Thanks", ""),
            ("[ext] AW: 1 2 5 14/Danke", ""),
            ("lookup please/", ""),
            ("lookup/1 2 5", "1 2 5"),
            ("analyse/1 2 5 14", "analyse 1 2 5 14"),
            ("analyse/lookup 1 2 5 14", "1 2 5 14"),
            ("1 2 5 14/analyse", "analyse 1 2 5 14"),
            ("submit/name: Trees\nterms: 1 2 5 14", "submit Trees"),
            ("submit/1 2 5 14", "!no name"),
        ],
        read,
    );
}

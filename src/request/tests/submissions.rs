//! `submit`, with plain fields and in the internal format.

use super::*;

fn draft(body: &str) -> Draft {
    match &from_body(body)[..] {
        [Request::Submit(draft)] => (**draft).clone(),
        other => panic!("{other:?}"),
    }
}

fn trees() -> Draft {
    Draft {
        name: "Trees – rooted, with n nodes".into(),
        terms: [1, -2, 5, 14, 42].map(Into::into).into(),
        offset: Some(1),
        keywords: vec!["sign".into(), "more".into()],
        formulas: vec!["a(n) = 10³ - n".into(), "a(n) > 0".into()],
        comments: vec!["Counted by hand; name and terms agree.".into()],
        programs: vec!["(Python) def a(n):".into(), "    return n".into()],
        ..Draft::default()
    }
}

#[test]
fn plain_fields() {
    let body = "Hello,\n\nSubmit:\n\nName: Trees – rooted,\nwith n nodes\nterms: 1, −2, 5,\n14, 42\n\n\
        *Offset:* 1\nformula: a(n) = 10³ - n\nformula: a(n) > 0\ncomment: Counted by hand;\n\
        name and terms agree.\nkeywords: Sign, more\nPython: def a(n):\n    return n\n\nThanks,\nA Reader\n";
    assert_eq!(draft(body), trees());
}

#[test]
fn internal_format() {
    let body = "submit\n%I A000000\n%S A000000 1,2,5,\n%T A000000 14,42\n%V A000000 1,-2,5,\n%W 14,42\n\
        %N A000000 Trees – rooted, with n nodes\n%C Counted by hand; name\nand terms agree.\n\
        %F A?????? a(n) = 10³ - n\n%F a(n) > 0\n%o A000000 (Python) def a(n):\n%o A000000     return n\n\
        %K A000000 sign,more\n%O A000000 1,2\n";
    assert_eq!(draft(body), trees());
}

#[test]
fn text_holds_no_control_characters() {
    assert_eq!(draft("submit\nname: <script>\x07=cmd\u{202E}\nterms: 1").name, "<script> =cmd");
}

#[test]
fn many_to_a_message_and_each_fault_named() {
    check(
        [
            (
                "submit\nname: A\nterms: 1 2\nsubmit\nname: B\nterms: 3\nlookup 4",
                "submit A | submit B | 4",
            ),
            ("submit\nname: A\nterms: 1 2\n\nname: B\nterms: 3", "submit A | submit B"),
            ("submit\n%S 1,2\n%N A\n\n%I\n%N B\n%S 3", "submit A | submit B"),
            ("submit Trees\nterms: 1 2", "submit Trees"),
            ("submit 1 2 5\nname: Trees", "submit Trees"),
            ("submit\nname Trees\nterms 1 2\noffset 0", "submit Trees"),
            ("submit\nName:\nTrees\nTerms:\n1 2 5", "submit Trees"),
            ("submit", "!no name"),
            ("submit\nname: A\nsubmit\nname: B\nterms: 3", "!no terms | submit B"),
            ("submit\nname: A\nterms: 1 2 3x", "!\"3x\" (term 3)"),
            ("submit\nname: A\nterms: 1 2\n\n3 4x", "!\"4x\""),
            ("submit\nname: A\nterms: 1 1/2", "!integers"),
            ("submit\nname: A\nterms: 1 _", "!integers"),
            ("submit\nname: A\nterms: 1\noffset: one", "!offset"),
            ("submit\nname: A\nterms: 1\nofset: 1", "!\"ofset\" is not a field"),
        ],
        from_body,
    );
}

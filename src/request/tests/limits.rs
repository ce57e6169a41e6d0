//! Each limit: met exactly, passed by one, and passed tenfold.

use super::*;

fn read(body: &str, files: &[Attachment]) -> Result<Vec<Request>, OverLimit> {
    parse_message(body, "", files, &Limits::default())
}

#[test]
fn requests() {
    let refusal = Err(OverLimit::Requests { limit: 100 });
    for line in
        ["lookup 1 2\n", "1,2,5,14\n", "lookup A45\n", "submit\nname: A\nterms: 1\n", "[1 2 5 14] "]
    {
        assert_eq!(read(&line.repeat(100), &[]).unwrap().len(), 100, "{line}");
        assert_eq!(read(&line.repeat(101), &[]), refusal, "{line}");
        assert_eq!(read(&line.repeat(1_000), &[]), refusal, "{line}");
    }
    let rows = |count| [file("a.csv", "1,2,5,14\n".repeat(count))];
    assert_eq!(read("", &rows(100)).unwrap().len(), 100);
    assert_eq!(read("lookup 1", &rows(100)), refusal);
    assert_eq!(read("", &rows(50_000)), refusal);
    // Lists that a command has made mere talk do not count.
    assert_eq!(read(&("1,2,5,14\n".repeat(200) + "lookup 1"), &[]).unwrap().len(), 1);
}

#[test]
fn analyses() {
    let limits = Limits::default();
    let check = |line: &str, count, service| {
        limits.check_analyses(&from_body(&line.repeat(count)), service)
    };
    let refusal = Err(OverLimit::Analyses { limit: 30 });
    assert_eq!(check("analyse 1\n", 30, Mode::Lookup), Ok(()));
    assert_eq!(check("analyse 1\n", 31, Mode::Lookup), refusal);
    assert_eq!(check("lookup 1\n", 31, Mode::Lookup), Ok(()));
    assert_eq!(check("lookup 1\n", 31, Mode::Analyse), refusal);
}

#[test]
fn terms() {
    let limits = Limits { terms: 500, ..Limits::default() };
    for count in [500, 501, 50_000] {
        let b_file: String = (0..count).map(|index| format!("{index} 7\n")).collect();
        let (row, column) = ("7,".repeat(count), "7\n".repeat(count));
        let bodies = [
            format!("lookup {row}"),
            format!("lookup\n{column}"),
            row.clone(),
            column,
            b_file.clone(),
        ];
        let in_body = bodies.map(|body| parse_message(&body, "", &[], &limits));
        let in_file = [file("b.txt", b_file), file("a.csv", row)]
            .map(|file| parse_message("", "", &[file], &limits));
        for requests in in_body.into_iter().chain(in_file) {
            match &requests.unwrap()[..] {
                [Request::Sequence { terms, .. }] => assert_eq!((terms.len(), count), (500, 500)),
                [request] if count > 500 => {
                    assert!(describe(request).contains("limit of 500 terms"))
                }
                other => panic!("{count}: {other:?}"),
            }
        }
    }
}

#[test]
fn digits() {
    let (longest, over) = ("7".repeat(10_000), "7".repeat(100_000));
    let error = "!(term 2) has more than the limit of 10000 digits | 5";
    let terms = [
        (longest.as_str(), format!("1 {longest} | 5")),
        (&over[..10_001], error.into()),
        (&over, error.into()),
    ];
    let cases = terms.iter().map(|(term, expected)| (*term, expected.as_str()));
    check(cases, |term| from_body(&format!("lookup 1 {term}\nlookup 5")));
}

#[test]
fn lines() {
    assert_eq!(read(&"\n".repeat(600_000), &[]), Err(OverLimit::Lines { limit: 500_000 }));
}

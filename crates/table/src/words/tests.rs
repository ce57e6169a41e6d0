use std::fs;

use super::*;
use crate::{Entry, Fields, Id, Rows, Term, write_local};

/// Each piece is a condition; `_` stands for a space inside one.
fn query(pieces: &str) -> WordQuery {
    let condition = |piece: &str| {
        let unsigned = piece.trim_start_matches('-');
        let fields = [Field::Keyword, Field::Author, Field::NameOrFormula];
        let field = fields.into_iter().find(|field| unsigned.starts_with(field.prefix())).unwrap();
        Condition {
            field,
            text: unsigned[field.prefix().len()..].replace('_', " "),
            is_quoted: piece.contains('_'),
            is_excluded: piece != unsigned,
        }
    };
    WordQuery { conditions: pieces.split(' ').map(condition).collect(), terms: Vec::new(), page: 1 }
}

fn numbers(table: &Table, query: &WordQuery) -> Vec<u32> {
    table.search_words(query).unwrap().matches.iter().map(|found| found.id.number()).collect()
}

fn entries() -> Vec<Entry> {
    let entry = |number, name: &str, formulas: &[&str], keyword: &str, author: &str| Entry {
        formulas: formulas.iter().map(|formula| formula.to_string()).collect(),
        keywords: vec![keyword.into()],
        author: Some(author.into()),
        ..Entry::new(crate::local_id(number), name, [number, 7, 8, 9].map(Into::into).into())
    };
    vec![
        entry(1, "Trees.", &["a(n) = binomial(2n,n).", "Sums of Möbius values."], "core", "_One_"),
        entry(2, "Number of ways to add up the odd Moebius values.", &[], "nice", "_One Two_"),
        entry(3, "Mobius value.", &["Pascal's triangle, mod 3."], "nice", "Three"),
    ]
}

#[test]
fn each_kind_of_condition_narrows_the_search() {
    let table = crate::table_of(&entries());
    let cases: [(&str, &[u32]); 14] = [
        ("möbius VALUES", &[3, 2, 1]),
        ("the tree", &[1]),
        ("odd_mobius", &[2]),
        ("mobius_odd", &[]),
        ("binomial(2*n,n)", &[1]),
        ("n_sums", &[]),
        ("pascal_triangles", &[3]),
        ("mobius -odd", &[3, 1]),
        ("-odd -trees", &[3]),
        ("keyword:nice", &[2, 3]),
        ("nice", &[]),
        ("author:one -keyword:core", &[2]),
        ("author:one_two", &[2]),
        ("NOT\" OR* (trees", &[]),
    ];
    for (pieces, expected) in cases {
        assert_eq!(numbers(&table, &query(pieces)), expected, "{pieces}");
    }
    assert_eq!(numbers(&table.without(&[crate::local_id(3)]), &query("keyword:nice")), [2]);
}

#[test]
fn terms_narrow_it_too() {
    let terms = [2, 7, -8].map(|term| Term::Number(term.into())).into();
    let found =
        crate::table_of(&entries()).search_words(&WordQuery { terms, ..query("mobius") }).unwrap();
    let [only] = &found.matches[..] else { panic!("{found:?}") };
    assert_eq!(
        (found.total, only.id, only.kind, only.length),
        (1, crate::local_id(2), Kind::Unsigned, 3)
    );
}

#[test]
fn the_entry_that_people_mean_comes_first() {
    let cases =
        [("Catalan numbers", 108), ("primes", 40), ("Fibonacci", 45), ("Pascal's triangle", 7318)];
    for (pieces, number) in cases {
        assert_eq!(numbers(&Table::starter(), &query(pieces))[0], number, "{pieces}");
    }
}

#[test]
fn the_pages_hold_what_a_scan_finds_once_each() {
    let table = Table::starter();
    let has_word = |id: &Id| {
        let entry = table.entry(*id).unwrap();
        let texts = entry.formulas.iter().chain([&entry.name]);
        texts.into_iter().any(|line| text::keys(line).split(' ').any(|key| key == "number"))
    };
    let ids = (0..table.rank_count()).map(|rank| table.row(rank).unwrap().id());
    let mut scanned: Vec<u32> = ids.filter(has_word).map(Id::number).collect();
    let pages = (1..).map(|page| numbers(&table, &WordQuery { page, ..query("numbers") }));
    let mut paged: Vec<u32> = pages.take_while(|page| !page.is_empty()).flatten().collect();
    assert!(paged.len() > 2 * PAGE_LENGTH);
    scanned.sort_unstable();
    paged.sort_unstable();
    assert_eq!(paged, scanned);
}

#[test]
fn the_best_few_are_the_first_of_a_full_ordering() {
    let table = Table::starter();
    for pieces in ["numbers", "of", "primes", "number partitions", "n"] {
        let best = |count| -> Vec<Id> {
            let rows = (0..table.rank_count()).filter_map(|rank| table.row(rank));
            Wanted::by(&query(pieces)).best(rows, count).into_iter().map(Row::id).collect()
        };
        let all = best(usize::MAX);
        for count in [1, 3, PAGE_LENGTH] {
            assert_eq!(best(count), all[..count], "{pieces}");
        }
    }
}

#[test]
fn the_formula_that_has_the_words_is_named() {
    let [trees, _, value] = &entries()[..] else { unreachable!() };
    let telling = |entry: &Entry| {
        query("mobius").telling_formula(&entry.name, &entry.formulas).map(String::from)
    };
    assert_eq!(telling(trees).as_deref(), Some("Sums of Möbius values."));
    assert_eq!(telling(value), None);
}

#[test]
fn an_index_that_is_stale_or_damaged_is_made_again() {
    let folder = tempfile::tempdir().unwrap();
    let search = || numbers(&Table::open(folder.path()).unwrap(), &query("author:one"));
    let index = folder.path().join("local.words");
    write_local(folder.path(), &entries()[..1]).unwrap();
    let earlier = Table::open(folder.path()).unwrap();
    assert_eq!(search(), [1]);
    write_local(folder.path(), &entries()).unwrap();
    assert_eq!(search(), [1, 2]);

    let sound = fs::read(&index).unwrap();
    assert_eq!(numbers(&earlier, &query("author:one")), [1]);
    assert_eq!(fs::read(&index).unwrap(), sound, "an old table must not replace the new index");

    const FIRST_PAGE: usize = 4096;
    let overwritten = [&sound[..FIRST_PAGE], &vec![0xff; sound.len() - FIRST_PAGE]].concat();
    for damaged in [&b"no database"[..], &[], &overwritten] {
        fs::write(&index, damaged).unwrap();
        assert_eq!(search(), [1, 2]);
        assert_eq!(fs::read(&index).unwrap(), sound);
    }
}

#[test]
fn keywords_stand_in_any_order_and_a_whole_name_comes_first() {
    let mut entries = entries();
    entries[0].keywords = ["nice", "easy", "core"].map(Into::into).into();
    entries[1].name = "a(n) = 3*n - 1.".into();
    entries[2].name = "a(n) = 3*n + 1.".into();
    let table = crate::table_of(&entries);
    assert_eq!(numbers(&table, &query("keyword:core,nice")), [1]);
    assert_eq!(numbers(&table, &WordQuery::phrase("A(n) = 3n+1")), [3, 2]);
}

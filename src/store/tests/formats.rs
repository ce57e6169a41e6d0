//! Stores that released versions wrote.

use rusqlite::types::Value;

use super::*;

const FIXTURES: [&[u8]; 4] = [
    include_bytes!("../../../fixtures/store/v1.sqlite"),
    include_bytes!("../../../fixtures/store/v1-busy.sqlite"),
    include_bytes!("../../../fixtures/store/v2.sqlite"),
    include_bytes!("../../../fixtures/store/v3.sqlite"),
];

fn folder_with(fixture: &[u8]) -> TempDir {
    let folder = TempDir::new().unwrap();
    std::fs::write(Store::path_in(folder.path()), fixture).unwrap();
    folder
}

fn select(connection: &Connection, sql: &str) -> Vec<Vec<Value>> {
    let mut statement = connection.prepare(sql).unwrap();
    let columns = statement.column_count();
    let rows = statement.query_map([], |row| (0..columns).map(|column| row.get(column)).collect());
    rows.unwrap().map(Result::unwrap).collect()
}

#[test]
fn an_upgraded_store_has_the_tables_of_a_new_one() {
    let schema = |folder: TempDir| {
        let store = Store::open(folder.path()).unwrap();
        select(&store.connection, "SELECT sql FROM sqlite_schema ORDER BY name")
    };
    for fixture in FIXTURES {
        assert_eq!(schema(folder_with(fixture)), schema(TempDir::new().unwrap()));
    }
}

#[test]
fn an_upgrade_keeps_every_value_and_all_of_it_can_be_read() {
    for fixture in FIXTURES {
        let (before, after) = (folder_with(fixture), folder_with(fixture));
        let old = Connection::open(Store::path_in(before.path())).unwrap();
        let store = Store::open(after.path()).unwrap();
        store.verify().unwrap();
        let queries = "SELECT 'SELECT ' || group_concat(c.name) || ' FROM ' || t.name
            FROM sqlite_schema t, pragma_table_info(t.name) c WHERE t.type = 'table' GROUP BY t.name";
        for query in select(&old, queries).concat() {
            let Value::Text(query) = query else { panic!("{query:?} is no query") };
            assert_eq!(select(&store.connection, &query), select(&old, &query), "{query}");
        }
        let messages = store.list(State::ALL).unwrap();
        assert_eq!(messages.len(), select(&old, "SELECT id FROM messages").len());
    }
}

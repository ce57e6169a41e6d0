//! How often an entry's name, pasted into the box, finds it on the first page.

use url::form_urlencoded::byte_serialize;

use crate::measure::report;
use crate::support::web::get;
use crate::workload::Workload;

const NAMES: usize = 1000;

pub fn run(port: u16, workload: &mut Workload) {
    println!("The names of {NAMES} entries drawn at random, pasted into the box");
    let finds_itself = |entry: &seqmail::Entry| {
        let query: String = byte_serialize(entry.name.as_bytes()).collect();
        let page = get(port, &format!("/search?q={query}"), "").text();
        page.contains(&format!(">{}</a>", entry.id))
    };
    let missed: Vec<_> =
        (0..NAMES).map(|_| workload.entry()).filter(|entry| !finds_itself(entry)).collect();
    report("on the first page", &(NAMES - missed.len()).to_string());
    missed.iter().for_each(|entry| report("missed", &format!("{} {}", entry.id, entry.name)));
}

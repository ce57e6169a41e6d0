//! The table under test, and requests drawn from it.

use std::path::{Path, PathBuf};

use seqmail::Table;

use crate::support::letter::{Letter, noise_request};
use crate::support::servers::Servers;
use crate::support::site::Site;

/// The files of a data folder that make up its table.
const TABLE_FILES: [&str; 2] = ["oeis.table", "local.table"];
const HIGHEST_A_NUMBER: u32 = 999_999;
/// About what a person types.
const TERMS_ASKED: usize = 10;

pub struct Workload {
    data_dir: Option<PathBuf>,
    table: Table,
    random: fastrand::Rng,
}

impl Workload {
    pub fn new(data_dir: Option<PathBuf>) -> Self {
        let open = |folder| Table::open(folder).unwrap_or_else(|error| panic!("{error}"));
        let table = data_dir.as_deref().map_or_else(Table::starter, open);
        println!("{table:?}");
        Self { data_dir, table, random: fastrand::Rng::with_seed(1) }
    }

    /// Makes a data folder that shares the table and nothing else.
    pub fn link_table_into(&self, folder: &Path) {
        std::fs::create_dir_all(folder).unwrap();
        let Some(data_dir) = &self.data_dir else {
            return;
        };
        for name in TABLE_FILES.iter().filter(|name| data_dir.join(name).exists()) {
            std::os::unix::fs::symlink(data_dir.join(name), folder.join(name)).unwrap();
        }
    }

    /// A site with the default settings, but for its rate limits.
    pub fn site(&self, servers: &Servers) -> Site {
        let mut site = Site::new(servers);
        site.lift_rate_limits().unset("analysis.effort");
        self.link_table_into(&site.path("data"));
        site
    }

    /// Asks for the first terms of an entry drawn at random.
    pub fn lookup(&mut self) -> Letter {
        loop {
            let id = format!("A{}", self.random.u32(1..=HIGHEST_A_NUMBER));
            let entry = self.table.entry(id.parse().unwrap());
            if let Some(entry) = entry.filter(|entry| entry.terms.len() >= TERMS_ASKED) {
                let terms = entry.terms[..TERMS_ASKED].iter().map(|term| format!(" {term}"));
                return Letter::new(&format!("lookup{}", terms.collect::<String>()));
            }
        }
    }

    /// Asks for an analysis that finds nothing, and so tries everything.
    pub fn analysis(&mut self) -> Letter {
        Letter::new(&noise_request(&mut self.random))
    }
}

//! `seqmail table update`, against an HTTP server on loopback.

use std::io::Write;
use std::net::TcpListener;
use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, Mutex};
use std::{fs, thread};

use flate2::write::GzEncoder;
use tiny_http::{Response, Server};

use crate::{FIXTURES, Site};

struct Mirror {
    url: String,
    /// The path and user agent of each request.
    requests: Arc<Mutex<Vec<(String, String)>>>,
    server: Arc<Server>,
}

impl Mirror {
    /// Answers each path with what `content` gives for it, or else with 404.
    fn start(content: fn(&str) -> Option<Vec<u8>>) -> Mirror {
        let server = Arc::new(Server::http("127.0.0.1:0").unwrap());
        let mirror = Mirror {
            url: format!("http://{}/", server.server_addr()),
            requests: Arc::default(),
            server: server.clone(),
        };
        let requests = mirror.requests.clone();
        thread::spawn(move || {
            for request in server.incoming_requests() {
                let agent =
                    request.headers().iter().find(|header| header.field.equiv("User-Agent"));
                let agent = agent.map(|header| header.value.to_string()).unwrap_or_default();
                requests.lock().unwrap().push((request.url().to_owned(), agent));
                let response = match content(request.url()) {
                    Some(bytes) => Response::from_data(bytes),
                    None => Response::from_data([]).with_status_code(404),
                };
                let _ = request.respond(response);
            }
        });
        mirror
    }

    fn request_count(&self) -> usize {
        self.requests.lock().unwrap().len()
    }
}

impl Drop for Mirror {
    fn drop(&mut self) {
        self.server.unblock();
    }
}

fn dump(path: &str) -> Option<Vec<u8>> {
    let name = path.strip_prefix('/')?.strip_suffix(".gz")?;
    let mut encoder = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(&fs::read(Path::new(FIXTURES).join(name)).ok()?).unwrap();
    encoder.finish().ok()
}

fn configure(site: &Site, table_section: &str) -> String {
    let path = site.0.path().join("seqmail.toml");
    fs::write(&path, format!("[table]\n{table_section}\n")).unwrap();
    path.to_str().unwrap().to_owned()
}

#[test]
fn it_downloads_once_a_day_under_its_own_name_and_keeps_full_entries() {
    let (site, mirror) = (Site::new(), Mirror::start(dump));
    site.output(&["table", "import", "entries.seq"]);
    let config = configure(&site, &format!("url = {:?}", mirror.url));
    let update = ["--config", &config, "table", "update"];
    assert_eq!(site.output(&update), "Imported the table of 2026-08-08: 6 entries.\n");
    assert_eq!(site.best_match("3 5 8 13"), "A000045");
    let info = site.info();
    assert_eq!(info["file"]["full_entries"], 2);
    let agent = format!("seqmail/{} (daily table update)", env!("CARGO_PKG_VERSION"));
    let expected = ["/stripped.gz", "/names.gz"].map(|path| (path.to_owned(), agent.clone()));
    assert_eq!(*mirror.requests.lock().unwrap(), expected);

    let again = site.output(&update);
    let past_midnight = site.info()["file"]["downloaded"] != info["file"]["downloaded"];
    assert!(
        past_midnight || again.contains("already downloaded today") && mirror.request_count() == 2
    );
    let before = mirror.request_count();
    site.output(&[&update[..], &["--force"]].concat());
    assert_eq!(mirror.request_count(), before + 2);

    fs::write(site.0.path().join("oeis.table"), "damaged").unwrap();
    assert_eq!(site.output(&update), "Imported the table of 2026-08-08: 5 entries.\n");
}

#[test]
fn a_failed_download_names_its_address_and_leaves_the_table() {
    let site = Site::new();
    site.output(&["table", "import", "entries.seq"]);
    let before = site.info();
    let mirrors = [
        (
            Mirror::start(|path| dump(path).filter(|_| path != "/names.gz")),
            "names.gz: cannot download it: http status: 404",
        ),
        (
            Mirror::start(|path| dump(path).map(|bytes| bytes[..bytes.len() / 2].to_vec())),
            "the file is cut short",
        ),
        (
            Mirror::start(|_| Some(b"<html>Sign in</html>".into())),
            "stripped.gz:1: expected an A-number",
        ),
    ];
    for (mirror, expected) in mirrors {
        let url = mirror.url.replace("://", "://mirror:secret@");
        let error = site.error(&["table", "update", "--url", &url]);
        assert!(
            error.contains(&mirror.url) && error.contains(expected) && !error.contains("secret"),
            "{error}"
        );
        assert_eq!(site.info(), before);
    }
}

#[test]
fn the_terms_are_fetched_once_a_day_whatever_fails_or_is_imported_meanwhile() {
    static HAS_NAMES: AtomicBool = AtomicBool::new(false);
    let has = |path: &str| dump(path).filter(|_| path != "/names.gz" || HAS_NAMES.load(SeqCst));
    let (site, mirror) = (Site::new(), Mirror::start(has));
    let today = || jiff::Timestamp::now().as_second() / 86_400;
    let (update, day) = (["table", "update", "--url", &mirror.url], today());
    site.error(&update);
    HAS_NAMES.store(true, SeqCst);
    site.output(&update);
    site.output(&["table", "import", "entries.seq"]);
    site.output(&update);
    site.output(&["table", "import", "--fresh", "entries.seq"]);
    assert_eq!(site.output(&update), "Imported the table of 2026-08-08: 6 entries.\n");

    let paths: Vec<_> = mirror.requests.lock().unwrap().drain(..).map(|(path, _)| path).collect();
    assert!(paths == ["/stripped.gz", "/names.gz", "/names.gz"] || today() != day, "{paths:?}");
}

#[test]
fn a_silent_server_is_given_up_on() {
    let (site, silent) = (Site::new(), TcpListener::bind("127.0.0.1:0").unwrap());
    let config = configure(
        &site,
        &format!("url = \"http://{}\"\ntimeout_seconds = 1", silent.local_addr().unwrap()),
    );
    let error = site.error(&["--config", &config, "table", "update"]);
    assert!(error.contains("timeout"), "{error}");
}

#[test]
fn a_sound_dump_that_lacks_much_of_the_table_does_not_replace_it() {
    fn first_entries<const COUNT: usize>(path: &str) -> Option<Vec<u8>> {
        let rest = if path == "/names.gz" { "A name." } else { ",1,2,3," };
        Some((1..=COUNT).flat_map(|n| format!("A{n:06} {rest}\n").into_bytes()).collect())
    }
    let site = Site::new();
    let mirrors =
        [first_entries::<1000>, first_entries::<10>, first_entries::<985>].map(Mirror::start);
    site.output(&["table", "update", "--url", &mirrors[0].url]);

    let error = site.error(&["table", "update", "--force", "--url", &mirrors[1].url]);

    assert!(error.contains("lacks 990 of the table's 1000 entries"), "{error}");
    assert_eq!(site.info()["entries"], 1000);
    site.output(&["table", "update", "--url", &mirrors[2].url]);
    assert_eq!(site.info()["entries"], 985);
}

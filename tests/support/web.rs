//! A running page, and a plain client for it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use super::daemon::Daemon;
use super::servers::HOST;
use super::site::{BINARY, printed, text};
use super::{PATIENCE, wait_for};

/// `seqmail web` on a free port, with a data folder of its own.
pub struct Web {
    pub daemon: Daemon,
    pub port: u16,
    folder: TempDir,
}

impl Web {
    /// `settings` are lines of the `[web]` section.
    pub fn start(settings: &str) -> Self {
        let folder = TempDir::new().unwrap();
        let config = folder.path().join("seqmail.toml");
        let analysis = "[analysis]\neffort = 'quick'\ndeadline_seconds = 600";
        let text = format!("data_dir = 'data'\n{analysis}\n[web]\nlisten = '{HOST}:0'\n{settings}");
        std::fs::write(&config, text).unwrap();
        let daemon = Daemon::start_as("web", &config);
        Self { port: page_port(&daemon), daemon, folder }
    }

    pub fn url(&self, path: &str) -> String {
        format!("http://{HOST}:{}{path}", self.port)
    }

    pub fn get(&self, path: &str) -> Response {
        get(self.port, path, "")
    }

    /// Writes a file beside the configuration.
    pub fn write(&self, name: &str, text: &str) -> PathBuf {
        std::fs::write(self.folder().join(name), text).unwrap();
        self.folder().join(name)
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    /// Runs a command that must succeed on the same data, and returns its standard output.
    pub fn run(&self, arguments: &[&str]) -> String {
        let mut command = Command::new(BINARY);
        command.current_dir(self.folder()).args(["--config", "seqmail.toml"]).args(arguments);
        let output = command.output().unwrap();
        assert!(output.status.success(), "{}", printed(&output));
        String::from_utf8(output.stdout).unwrap()
    }
}

/// The port that the log names.
pub fn page_port(daemon: &Daemon) -> u16 {
    wait_for("the page's address", || {
        let log = daemon.log();
        log.lines().find(|line| line.contains("serving the page"))?.rsplit(':').next()?.parse().ok()
    })
}

/// A response whose body may still be on its way.
pub struct Response {
    pub status: u16,
    /// In lower case.
    pub headers: String,
    pub location: Option<String>,
    rest: BufReader<TcpStream>,
}

/// `headers` are whole lines.
pub fn get(port: u16, path: &str, headers: &str) -> Response {
    Response::read(send(port, format!("GET {path} HTTP/1.0\r\n{headers}\r\n").as_bytes()))
}

pub fn post(port: u16, path: &str, headers: &str, body: &str) -> Response {
    let length = body.len();
    let request =
        format!("POST {path} HTTP/1.0\r\n{headers}Content-Length: {length}\r\n\r\n{body}");
    Response::read(send(port, request.as_bytes()))
}

pub fn send(port: u16, bytes: &[u8]) -> TcpStream {
    let mut connection = TcpStream::connect((HOST, port)).unwrap();
    connection.set_read_timeout(Some(PATIENCE)).unwrap();
    connection.write_all(bytes).unwrap();
    connection
}

impl Response {
    pub fn read(connection: TcpStream) -> Self {
        let mut response = Self {
            status: 0,
            headers: String::new(),
            location: None,
            rest: BufReader::new(connection),
        };
        let headers = response.read_until("\r\n\r\n");
        response.location =
            headers.lines().find_map(|line| line.strip_prefix("location: ")).map(Into::into);
        response.headers = headers.to_lowercase();
        response.status = response.headers.split(' ').nth(1).unwrap().parse().unwrap();
        response
    }

    /// Reads no further than `end`, which must come.
    #[track_caller]
    pub fn read_until(&mut self, end: &str) -> String {
        let mut bytes = Vec::new();
        while !bytes.ends_with(end.as_bytes()) {
            let count = self.rest.read_until(end.as_bytes()[end.len() - 1], &mut bytes).unwrap();
            assert!(count > 0, "{end:?} is not in:\n{}", String::from_utf8_lossy(&bytes));
        }
        String::from_utf8(bytes).unwrap()
    }

    pub fn text(mut self) -> String {
        let mut text = String::new();
        self.rest.read_to_string(&mut text).unwrap();
        text
    }
}

/// A port that was free a moment ago, for a program that cannot choose its own.
pub fn free_port() -> u16 {
    std::net::TcpListener::bind((HOST, 0)).unwrap().local_addr().unwrap().port()
}

/// A program that is killed when this is dropped, or when its thread ends.
pub struct Helper(std::process::Child);

impl Helper {
    /// A private nginx in `folder`, with these lines in its one `server` block, and its port.
    pub fn nginx(folder: &Path, server: &str) -> (Self, u16) {
        let (port, config) = (free_port(), folder.join("nginx.conf"));
        let scratch = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
        let scratch = scratch.map(|kind| format!("{kind}_temp_path {kind};")).concat();
        let lines = format!(
            "daemon off; master_process off; pid nginx.pid; events {{}}\n\
             http {{ access_log off; {scratch} server {{ listen {HOST}:{port};\n{server} }} }}"
        );
        std::fs::write(&config, lines).unwrap();
        let command = ["/usr/sbin/nginx", "-e", "stderr", "-p", text(folder), "-c", text(&config)];
        (Self::listening(port, &command), port)
    }

    /// Starts it, and waits until it listens on `port`.
    pub fn listening(port: u16, command: &[&str]) -> Self {
        let mut wrapped = Command::new("setpriv");
        wrapped.args(["--pdeathsig", "KILL"]).args(command).stdout(std::process::Stdio::null());
        let mut helper = Self(wrapped.spawn().expect("setpriv runs"));
        wait_for(command[0], || {
            assert_eq!(
                helper.0.try_wait().unwrap(),
                None,
                "{} ended; scripts/test installs it",
                command[0]
            );
            TcpStream::connect((HOST, port)).ok()
        });
        helper
    }
}

impl Drop for Helper {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

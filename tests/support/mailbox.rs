//! A blocking IMAP client over TLS, as a person's mail program would be.

use std::sync::Arc;
use std::time::Duration;

use async_imap::Session;
use futures_util::TryStreamExt;
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, ServerName};
use tokio::net::TcpStream;
use tokio::runtime::Runtime;
use tokio_rustls::TlsConnector;
use tokio_rustls::client::TlsStream;

use super::letter::{Letter, Received};
use super::servers::{HOST, Servers};
use super::wait_for;

pub struct Mailbox {
    session: Session<TlsStream<TcpStream>>,
    runtime: Runtime,
    folder: String,
}

impl Mailbox {
    pub(super) fn open(servers: &Servers, address: &str) -> Self {
        let mut roots = rustls::RootCertStore::empty();
        let authority = CertificateDer::from_pem_file(servers.ca_file()).unwrap();
        roots.add(authority).unwrap();
        #[allow(
            deprecated,
            reason = "it lacks post-quantum key exchange, which loopback can spare"
        )]
        let provider = Arc::new(rustls::crypto::ring::default_provider());
        let config = rustls::ClientConfig::builder_with_provider(provider)
            .with_safe_default_protocol_versions()
            .unwrap()
            .with_root_certificates(roots)
            .with_no_client_auth();
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
        let session = runtime.block_on(async {
            let socket = TcpStream::connect((HOST, servers.port("imaps"))).await.unwrap();
            socket.set_nodelay(true).unwrap();
            let name = ServerName::try_from(HOST).unwrap();
            let stream = TlsConnector::from(Arc::new(config)).connect(name, socket);
            let mut client = async_imap::Client::new(stream.await.unwrap());
            client.read_response().await.unwrap().expect("a greeting");
            let login = client.login(address, servers.password()).await;
            login.map_err(|(error, _)| error).unwrap()
        });
        Self { session, runtime, folder: "INBOX".to_owned() }
    }

    pub fn folder(mut self, name: &str) -> Self {
        self.folder = name.to_owned();
        self
    }

    pub fn count(&mut self) -> usize {
        let selected = self.runtime.block_on(self.session.select(&self.folder));
        selected.unwrap().exists as usize
    }

    /// Every message, oldest first. Reading marks none as seen.
    pub fn messages(&mut self) -> Vec<Received> {
        if self.count() == 0 {
            return Vec::new();
        }
        let fetched: Vec<_> = self.runtime.block_on(async {
            let stream = self.session.fetch("1:*", "BODY.PEEK[]").await.unwrap();
            stream.try_collect().await.unwrap()
        });
        let bodies = fetched.iter().filter_map(|message| message.body());
        bodies.map(Received::parse).collect()
    }

    #[track_caller]
    pub fn wait_for_reply(&mut self, letter: &Letter) -> Received {
        self.wait_for_message("the reply", |message| message.in_reply_to() == Some(&letter.id))
    }

    #[track_caller]
    pub fn wait_for_message(&mut self, what: &str, wanted: impl Fn(&Received) -> bool) -> Received {
        wait_for(what, || self.messages().into_iter().find(&wanted))
    }

    /// Like [`super::wait_until`], but watches closely enough to time an arrival.
    pub fn watch_until_count(&mut self, count: usize) {
        const GLANCE: Duration = Duration::from_millis(5);
        let started = std::time::Instant::now();
        while self.count() < count {
            assert!(started.elapsed() < super::PATIENCE, "no mail came");
            std::thread::sleep(GLANCE);
        }
    }

    /// Files a letter directly, optionally as received at an IMAP date-time.
    pub fn append(&mut self, letter: &Letter, received: Option<&str>) {
        let received = received.map(|date| format!("\"{date}\""));
        let raw = letter.to_bytes();
        let append = self.session.append(&self.folder, None, received.as_deref(), raw);
        self.runtime.block_on(append).unwrap();
    }

    /// Runs any IMAP command, with the folder selected.
    pub fn run(&mut self, command: &str) {
        self.count();
        let run = self.session.run_command_and_check_ok(command);
        self.runtime.block_on(run).unwrap();
    }
}

//! Connections to mail servers: deadlines, and TLS with verified certificates.

use std::io;
use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll};
use std::time::Duration;

use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, ServerName};
use rustls::{ClientConfig, RootCertStore};
use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::net::TcpStream;
use tokio_rustls::TlsConnector;

use super::settings::{Endpoint, Tls};

#[derive(Debug, thiserror::Error)]
pub enum NetError {
    #[error("cannot connect to {host}:{port}: {cause}; check `host` and `port`")]
    Connect { host: String, port: u16, cause: io::Error },
    #[error("TLS failed: {0}; {hint}", hint = tls_hint(.0))]
    Tls(String),
    #[error("cannot use `ca_file` {}: {cause}", path.display())]
    CaFile { path: PathBuf, cause: String },
    #[error("timed out after {} s, waiting for {step}", wait.as_secs())]
    TimedOut { step: &'static str, wait: Duration },
}

fn tls_hint(cause: &str) -> &'static str {
    if cause.contains("CaUsedAsEndEntity") {
        "the server shows an authority's certificate as its own: give it one with CA:FALSE"
    } else if cause.contains("not valid for name") {
        "`host` must be a name in the server's certificate"
    } else if cause.contains("certificate") {
        "if a private authority signed the certificate, name that authority in `ca_file`"
    } else {
        "check that `tls` suits the port: \"implicit\" for 993 and 465, \"starttls\" for 143, 587 and 25"
    }
}

/// Gives `step` a deadline.
pub(super) async fn within<T>(
    wait: Duration,
    step: &'static str,
    work: impl Future<Output = T>,
) -> Result<T, NetError> {
    tokio::time::timeout(wait, work).await.map_err(|_| NetError::TimedOut { step, wait })
}

/// Connects, with TLS at once where it is implicit.
pub(super) async fn connect(endpoint: &Endpoint<'_>) -> Result<Stream, NetError> {
    let &Endpoint { host, port, timeout, .. } = endpoint;
    let failed = |cause| NetError::Connect { host: host.into(), port, cause };
    let addresses = within(timeout, "the server's address", tokio::net::lookup_host((host, port)))
        .await?
        .map_err(failed)?;
    let mut outcome = Err(io::ErrorKind::NotFound.into());
    // Each address has its own deadline, so that a dead IPv6 route does not hide a live IPv4 one.
    for address in addresses {
        let attempt = tokio::time::timeout(timeout, TcpStream::connect(address)).await;
        outcome = attempt.unwrap_or_else(|_| Err(io::ErrorKind::TimedOut.into()));
        if outcome.is_ok() {
            break;
        }
    }
    let socket = outcome.map_err(failed)?;
    // Both clients write a command in pieces, which Nagle's algorithm would hold for 40 ms each.
    socket.set_nodelay(true).map_err(failed)?;
    let stream = Stream { peer: socket.peer_addr().map_err(failed)?, inner: Box::new(socket) };
    if endpoint.tls == Tls::Implicit { stream.encrypt(endpoint).await } else { Ok(stream) }
}

/// The authorities to trust: those in `ca_file`, or else the system's.
pub(super) fn authorities(
    ca_file: Option<&Path>,
) -> Result<Vec<CertificateDer<'static>>, NetError> {
    let is_usable =
        |certificate: &CertificateDer<'_>| RootCertStore::empty().add(certificate.clone()).is_ok();
    let Some(path) = ca_file else {
        return Ok(rustls_native_certs::load_native_certs()
            .certs
            .into_iter()
            .filter(is_usable)
            .collect());
    };
    let failed = |cause: String| NetError::CaFile { path: path.into(), cause };
    let text = std::fs::read(path).map_err(|error| failed(error.to_string()))?;
    let certificates: Vec<_> =
        CertificateDer::pem_slice_iter(&text).flatten().filter(is_usable).collect();
    if certificates.is_empty() {
        return Err(failed("it holds no certificate in PEM form".into()));
    }
    Ok(certificates)
}

#[allow(deprecated, reason = "ring lacks only post-quantum key exchange")]
pub(super) fn crypto() -> Arc<rustls::crypto::CryptoProvider> {
    Arc::new(rustls::crypto::ring::default_provider())
}

trait Socket: AsyncRead + AsyncWrite + Unpin + Send + Sync + std::fmt::Debug {}

impl<T: AsyncRead + AsyncWrite + Unpin + Send + Sync + std::fmt::Debug> Socket for T {}

/// A connection, with or without TLS.
#[derive(Debug)]
pub(super) struct Stream {
    peer: SocketAddr,
    inner: Box<dyn Socket>,
}

impl Stream {
    pub async fn encrypt(self, endpoint: &Endpoint<'_>) -> Result<Self, NetError> {
        let mut roots = RootCertStore::empty();
        roots.add_parsable_certificates(authorities(endpoint.ca_file)?);
        let config = ClientConfig::builder_with_provider(crypto())
            .with_safe_default_protocol_versions()
            .map_err(tls_failed)?
            .with_root_certificates(roots)
            .with_no_client_auth();
        let name = ServerName::try_from(endpoint.host.to_owned()).map_err(tls_failed)?;
        let handshake = TlsConnector::from(Arc::new(config)).connect(name, self.inner);
        let inner =
            within(endpoint.timeout, "the TLS handshake", handshake).await?.map_err(tls_failed)?;
        Ok(Self { peer: self.peer, inner: Box::new(inner) })
    }
}

pub(super) fn tls_failed(cause: impl ToString) -> NetError {
    NetError::Tls(super::one_line(&cause.to_string()))
}

impl AsyncRead for Stream {
    fn poll_read(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        buffer: &mut ReadBuf<'_>,
    ) -> Poll<io::Result<()>> {
        Pin::new(&mut self.inner).poll_read(cx, buffer)
    }
}

impl AsyncWrite for Stream {
    fn poll_write(
        mut self: Pin<&mut Self>,
        cx: &mut Context<'_>,
        bytes: &[u8],
    ) -> Poll<io::Result<usize>> {
        Pin::new(&mut self.inner).poll_write(cx, bytes)
    }

    fn poll_flush(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.inner).poll_flush(cx)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<io::Result<()>> {
        Pin::new(&mut self.inner).poll_shutdown(cx)
    }
}

impl lettre::transport::smtp::client::AsyncTokioStream for Stream {
    fn peer_addr(&self) -> io::Result<SocketAddr> {
        Ok(self.peer)
    }
}

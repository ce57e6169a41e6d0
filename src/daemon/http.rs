//! Serves a router over HTTP/1.1, and cuts off the clients that would tie it up.

use std::io;
use std::net::SocketAddr;
use std::time::Duration;

use axum::Router;
use axum::extract::ConnectInfo;
use axum::http::HeaderMap;
use hyper::server::conn::http1;
use hyper::service::{Service, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use ipnetwork::IpNetwork;
use tokio::net::{TcpListener, TcpStream};
use tokio::task::JoinSet;
use tokio_io_timeout::TimeoutStream;
use tokio_util::sync::CancellationToken;

use super::DaemonError;
use super::client::Client;
use super::connections::{Claim, Connections};

/// Enough for a long address and any honest headers.
const HEADER_BYTES: usize = 64 * 1024;
/// Accepting fails when files run out, which takes a moment to pass.
const ACCEPT_RETRY: Duration = Duration::from_millis(100);

/// An address that is taken at the start, so that a mistake stops the program there.
pub(super) struct Listener(std::net::TcpListener);

impl Listener {
    /// `what` is served there, such as "the page".
    pub fn bind(address: SocketAddr, what: &'static str) -> Result<Self, DaemonError> {
        let bind = || {
            let listener = std::net::TcpListener::bind(address)?;
            listener.set_nonblocking(true)?;
            tracing::info!(address = %listener.local_addr()?, "serving {what}");
            Ok(Self(listener))
        };
        bind().map_err(|cause| DaemonError::Listen { what, address, cause })
    }

    pub fn address(&self) -> io::Result<SocketAddr> {
        self.0.local_addr()
    }

    /// Serves until `stop`. A client has `patience` to send its headers, to send the next request,
    /// and to take more of an answer.
    pub async fn serve(
        self,
        router: Router,
        proxies: &[IpNetwork],
        patience: Duration,
        stop: CancellationToken,
    ) {
        let listener = match TcpListener::from_std(self.0) {
            Ok(listener) => listener,
            Err(error) => return tracing::error!(%error, "cannot listen"),
        };
        let (mut tasks, mut connections) = (JoinSet::new(), Connections::default());
        loop {
            tokio::select! {
                () = stop.cancelled() => return,
                Some(ended) = tasks.join_next_with_id() => {
                    connections.ended(ended.map_or_else(|error| error.id(), |(id, ())| id));
                }
                accepted = listener.accept() => match accepted {
                    Ok((stream, peer)) => {
                        let address = peer.ip().to_canonical();
                        let is_proxy = proxies.iter().any(|proxy| proxy.contains(address));
                        let client = Client::of(address, &HeaderMap::new(), &[]);
                        connections.admit(client, is_proxy, |claim| {
                            tasks.spawn(converse(stream, peer, claim, router.clone(), patience))
                        });
                        // Or a flood could be accepted faster than what gives way to it is closed.
                        tokio::task::yield_now().await;
                    }
                    Err(_) => tokio::time::sleep(ACCEPT_RETRY).await,
                },
            }
        }
    }
}

async fn converse(
    stream: TcpStream,
    peer: SocketAddr,
    claim: Claim,
    router: Router,
    patience: Duration,
) {
    // The top of a page must not wait for the rest.
    let _ = stream.set_nodelay(true);
    let mut stream = TimeoutStream::new(stream);
    stream.set_write_timeout(Some(patience));
    let router = TowerToHyperService::new(router);
    let service = service_fn(|mut request: hyper::Request<_>| {
        request.extensions_mut().insert(ConnectInfo(peer));
        claim.note_request();
        request.extensions_mut().insert(claim.clone());
        router.call(request)
    });
    let connection = http1::Builder::new()
        .timer(TokioTimer::new())
        .header_read_timeout(patience)
        .max_buf_size(HEADER_BYTES)
        .serve_connection(TokioIo::new(Box::pin(stream)), service);
    if let Err(error) = connection.await {
        tracing::debug!(%error, "a connection ended early");
    }
}

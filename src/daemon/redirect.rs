//! The loopback address to which a browser comes back from signing in.

use std::net::{Ipv4Addr, Ipv6Addr};
use std::time::Duration;

use axum::Router;
use axum::http::Uri;
use futures_util::future::join_all;
use tokio_util::sync::CancellationToken;

use super::DaemonError;
use super::http::Listener;

const PATIENCE: Duration = Duration::from_secs(60);
/// Time for the browser to get its page before the program, having what it waited for, ends.
const PAGE_DELAY: Duration = Duration::from_millis(200);

/// Listens for as long as the process lasts, and tells `visited` each path and query. Gives the
/// port, which is chosen if `port` is 0.
pub fn listen(
    port: u16,
    visited: impl Fn(String) + Clone + Send + Sync + 'static,
) -> Result<u16, DaemonError> {
    let listener = Listener::bind((Ipv4Addr::LOCALHOST, port).into(), "the sign-in")?;
    let port = listener.address()?.port();
    // A browser may take `localhost` for either address, and a machine may have no IPv6.
    let second = Listener::bind((Ipv6Addr::LOCALHOST, port).into(), "the sign-in").ok();
    let router = Router::new().fallback(move |uri: Uri| async move {
        tokio::spawn(async move {
            tokio::time::sleep(PAGE_DELAY).await;
            visited(uri.to_string());
        });
        "Go back to the terminal.\n"
    });
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    let serve = |one: Listener| one.serve(router.clone(), &[], PATIENCE, CancellationToken::new());
    let serving = join_all([listener].into_iter().chain(second).map(serve));
    std::thread::Builder::new().spawn(move || runtime.block_on(serving))?;
    Ok(port)
}

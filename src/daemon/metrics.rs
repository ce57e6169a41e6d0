//! `/metrics` for Prometheus, and `/health` for anything that reads a status code.

use std::net::SocketAddr;
use std::sync::Arc;

use tiny_http::{Header, Response, Server};

use super::context::Context;
use super::status::EVENTS;
use super::{DaemonError, time};
use crate::store::{State, StoreError};

/// Listens on `address`, on a thread that lasts as long as the process.
pub(super) fn start(address: SocketAddr, context: &Arc<Context>) -> Result<(), DaemonError> {
    let server = Server::http(address)
        .map_err(|cause| DaemonError::Metrics { address, cause: cause.to_string() })?;
    tracing::info!(address = %server.server_addr(), "serving metrics");
    // Weak, so that the store is closed at shutdown.
    let context = Arc::downgrade(context);
    std::thread::Builder::new().name("metrics".into()).spawn(move || {
        for request in server.incoming_requests() {
            let Some(context) = context.upgrade() else {
                return;
            };
            let (code, body) = match request.url().split('?').next() {
                Some("/metrics") => (200, metrics(&context)),
                Some("/health" | "/healthz") => health(&context),
                _ => (404, "try /metrics or /health\n".into()),
            };
            let mut response = Response::from_data(body).with_status_code(code);
            if let Ok(header) =
                Header::from_bytes("Content-Type", "text/plain; version=0.0.4; charset=utf-8")
            {
                response.add_header(header);
            }
            if let Err(error) = request.respond(response) {
                tracing::debug!(%error, "a metrics client left early");
            }
        }
    })?;
    Ok(())
}

fn health(context: &Context) -> (u16, String) {
    let parts = context.status.parts();
    let problems: String = parts
        .iter()
        .filter_map(|(part, problem)| Some(format!("{part}: {}\n", problem.as_ref()?)))
        .collect();
    if problems.is_empty() { (200, "ok\n".into()) } else { (503, problems) }
}

fn metrics(context: &Context) -> String {
    let mut text = String::new();
    for (event, name, help) in EVENTS {
        text += &family(
            &format!("{name}_total"),
            "counter",
            help,
            [(String::new(), context.status.count(event).cast_signed())],
        );
    }
    let parts = context.status.parts().clone();
    let samples =
        parts.iter().map(|(part, problem)| (label("part", part), problem.is_none().into()));
    text += &family("up", "gauge", "Whether a part of the daemon is working.", samples);
    // A store that cannot be read shows in `up`; the counters are still worth having.
    text + &spool_gauges(context).unwrap_or_default()
}

fn spool_gauges(context: &Context) -> Result<String, StoreError> {
    context.store(|store| {
        let counts = State::ALL
            .iter()
            .map(|&state| Ok((label("state", state.as_str()), store.count_in(state)?)));
        let counts = counts.collect::<Result<Vec<_>, StoreError>>()?;
        let age = store.oldest_waiting()?.map_or(0, |arrived| time::now() - arrived);
        Ok(family("messages", "gauge", "Messages in the spool.", counts)
            + &family(
                "oldest_waiting_seconds",
                "gauge",
                "The age of the oldest unfinished message.",
                [(String::new(), age)],
            ))
    })
}

fn family(
    name: &str,
    kind: &str,
    help: &str,
    samples: impl IntoIterator<Item = (String, i64)>,
) -> String {
    let lines: String = samples
        .into_iter()
        .map(|(labels, value)| format!("seqmail_{name}{labels} {value}\n"))
        .collect();
    format!("# HELP seqmail_{name} {help}\n# TYPE seqmail_{name} {kind}\n{lines}")
}

fn label(name: &str, value: &str) -> String {
    let value = value.replace('\\', r"\\").replace('"', "\\\"").replace('\n', r"\n");
    format!("{{{name}=\"{value}\"}}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mailbox_name_cannot_break_out_of_its_label() {
        let text = family("up", "gauge", "Help.", [(label("part", "a\"b\\c\nd"), 1)]);
        assert_eq!(text.lines().last(), Some(r#"seqmail_up{part="a\"b\\c\nd"} 1"#));
    }
}

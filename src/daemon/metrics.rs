//! `/metrics` for Prometheus, and `/health` for anything that reads a status code.

use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::extract::State as Shared;
use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::routing::get;

use super::context::Context;
use super::http::Listener;
use super::status::EVENTS;
use super::time;
use crate::store::{State, StoreError};

const PROMETHEUS_TEXT: &str = "text/plain; version=0.0.4; charset=utf-8";
/// Longer than the usual time between two scrapes, which may then share a connection.
const PATIENCE: Duration = Duration::from_secs(90);

pub(super) async fn serve(listener: Listener, context: Arc<Context>) {
    let scrape = async |Shared(context): Shared<Arc<Context>>| {
        ([(CONTENT_TYPE, PROMETHEUS_TEXT)], metrics(&context))
    };
    let router = Router::new()
        .route("/metrics", get(scrape))
        .route("/health", get(health))
        .route("/healthz", get(health))
        .fallback((StatusCode::NOT_FOUND, "try /metrics or /health\n"))
        .with_state(context.clone());
    listener.serve(router, &[], PATIENCE, context.stop.clone()).await;
}

async fn health(Shared(context): Shared<Arc<Context>>) -> (StatusCode, String) {
    let parts = context.status.parts();
    let problems: String = parts
        .iter()
        .filter_map(|(part, problem)| Some(format!("{part}: {}\n", problem.as_ref()?)))
        .collect();
    if problems.is_empty() {
        (StatusCode::OK, "ok\n".into())
    } else {
        (StatusCode::SERVICE_UNAVAILABLE, problems)
    }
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

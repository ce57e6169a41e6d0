//! The page's addresses, and what every response carries.

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Instant;

use axum::Router;
use axum::extract::{ConnectInfo, DefaultBodyLimit, Request, State};
use axum::http::header::{ACCEPT, CACHE_CONTROL, CONTENT_LENGTH, CONTENT_TYPE};
use axum::http::{HeaderName, HeaderValue, Method};
use axum::middleware::map_response;
use axum::response::{IntoResponse, Redirect, Response};
use axum::routing::get;
use seqmail_table::Id;

use super::Front;
use super::answer::LONGEST_QUICK_INPUT;
use super::form::Form;
use super::refusal::Refusal;
use crate::daemon::client::Client;
use crate::daemon::connections::Claim;
use crate::request::Mode;
use crate::web::assets::Asset;
use crate::web::{Format, Question, address};

/// Only the site's own script and style run, and nothing is fetched from elsewhere.
const SECURITY_HEADERS: [(&str, &str); 3] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; \
         form-action 'self'; base-uri 'self'; frame-ancestors 'none'",
    ),
    ("x-content-type-options", "nosniff"),
    // An address holds someone's terms, which may be unpublished.
    ("referrer-policy", "no-referrer"),
];
/// A crawler would fill the queue with the links in other people's pages.
const ROBOTS: &str = "User-agent: *\nDisallow: /search\nDisallow: /analyse\n";

pub fn router(front: Arc<Front>) -> Router {
    let mut router =
        Router::new().route("/robots.txt", get(ROBOTS)).fallback(get(handle).post(handle));
    for asset in Asset::all() {
        let headers =
            [(CONTENT_TYPE, asset.media_type), (CACHE_CONTROL, "max-age=31536000, immutable")];
        router = router.route(&format!("/{}", asset.name), get((headers, asset.text.as_str())));
    }
    router
        .layer(DefaultBodyLimit::max(front.settings.request_bytes.0 as usize))
        .layer(map_response(secure))
        .with_state(front)
}

async fn secure(mut response: Response) -> Response {
    for (name, value) in SECURITY_HEADERS {
        response
            .headers_mut()
            .insert(HeaderName::from_static(name), HeaderValue::from_static(value));
    }
    response
}

async fn handle(
    State(front): State<Arc<Front>>,
    ConnectInfo(peer): ConnectInfo<SocketAddr>,
    request: Request,
) -> Response {
    let client = Client::of(peer.ip(), request.headers(), &front.settings.trusted_proxies);
    let is_browser = (request.headers().get(ACCEPT))
        .is_some_and(|accepted| accepted.as_bytes().starts_with(b"text/html"));
    let is_submitted = is_browser && request.method() == Method::POST;
    let claim = request.extensions().get::<Claim>().cloned();
    let mut form = Form::blank();
    if let Err(refusal) = front.read(&mut form, request, client).await {
        return front.refuse(&form.question, &refusal);
    }
    // The form posts, for the sake of its file, but its answer should have an address: to share, and
    // to go back to.
    if is_submitted && form.question.format == Format::Html {
        let address = |question: &Question| address::again(question, question.service);
        if address(&form.question).is_none() {
            form.question.kept = front.shelf.put(&form, client, Instant::now());
        }
        if let Some(url) = address(&form.question) {
            let root = "../".repeat(form.question.depth);
            return Redirect::to(&(root + &url + &address::options(&form.question)))
                .into_response();
        }
    }
    let form = Arc::new(form);
    (front.answer(form.clone(), client, claim).await)
        .unwrap_or_else(|refusal| front.refuse(&form.question, &refusal))
}

/// Takes in what a path says. Those of an entry are the OEIS's own.
fn read_path(question: &mut Question, path: &str) -> Result<(), Refusal> {
    let (first, rest) = path.split_once('/').unwrap_or((path, ""));
    match (first, rest, first.parse::<Id>()) {
        ("", "", _) => question.is_front = true,
        ("search", "", _) => {}
        ("analyse", "", _) => question.service = Mode::Analyse,
        ("help", "", _) => question.text = "help".into(),
        (_, "" | "list" | "internal" | "graph" | "table", Ok(id)) => question.text = id.to_string(),
        (_, name, Ok(id)) if name == format!("b{:06}.txt", id.number()) => {
            (question.text, question.format) = (id.to_string(), Format::BFile);
        }
        _ => return Err(Refusal::NoSuchPage),
    }
    Ok(())
}

impl Front {
    async fn read(&self, form: &mut Form, request: Request, client: Client) -> Result<(), Refusal> {
        let path = request.uri().path();
        let path = path.strip_prefix('/').unwrap_or(path);
        form.question.depth = path.matches('/').count();
        form.read_query(request.uri().query().unwrap_or_default().as_bytes())?;
        read_path(&mut form.question, path)?;
        if request.method() == Method::POST {
            self.read_body(form, request, client).await?;
        }
        form.tidy();
        let is_blank = form.question.text.trim().is_empty() && form.question.file.is_none();
        match form.upload.take().filter(|_| is_blank) {
            Some(key) => self.shelf.fill(form, key, Instant::now()).ok_or(Refusal::Expired),
            None => Ok(()),
        }
    }

    async fn read_body(
        &self,
        form: &mut Form,
        request: Request,
        client: Client,
    ) -> Result<(), Refusal> {
        let limit = self.settings.request_bytes.0;
        let announced = request.headers().get(CONTENT_LENGTH);
        let announced = announced.and_then(|length| length.to_str().ok()?.parse::<u64>().ok());
        if announced > Some(limit.into()) {
            return Err(Refusal::TooLarge { limit });
        }
        // A small body takes no more memory than its connection does, so it needs no place.
        let is_small = announced.is_some_and(|length| length <= LONGEST_QUICK_INPUT as u64);
        let _place =
            (!is_small).then(|| self.uploads.enter(client, 1, Instant::now())).transpose()?;
        let patience = self.settings.request_seconds.seconds();
        let body = tokio::time::timeout(patience, form.read_body(request, limit));
        body.await.map_err(|_| Refusal::TooSlow)?
    }
}

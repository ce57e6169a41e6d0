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
use super::client::Client;
use super::form::Form;
use super::refusal::Refusal;
use crate::request::Mode;
use crate::web::assets::Asset;
use crate::web::{Format, Question, address};

/// Only the site's own script and style run, and nothing is fetched from elsewhere.
const SECURITY_HEADERS: [(&str, &str); 3] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; \
         form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    ),
    ("x-content-type-options", "nosniff"),
    // An address holds someone's terms, which may be unpublished.
    ("referrer-policy", "no-referrer"),
];
/// A crawler would fill the queue with the links in other people's pages.
const ROBOTS: &str = "User-agent: *\nDisallow: /search\nDisallow: /analyse\n";

pub fn router(front: Arc<Front>) -> Router {
    let mut router = Router::new()
        .route("/", get(handle))
        .route("/search", get(handle).post(handle))
        .route("/analyse", get(handle).post(handle))
        .route("/robots.txt", get(ROBOTS))
        .fallback(get(handle));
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
    let mut form = Form::blank(Mode::Lookup);
    if let Err(refusal) = front.read(&mut form, request, client).await {
        return front.refuse(&form.question, &refusal);
    }
    // The form posts, for the sake of its file, but its answer should have an address to share.
    let Question { service, text, file, format } = &form.question;
    if let (true, None, Format::Html) = (is_submitted, file, format)
        && let Some(url) = address::of(*service, text)
    {
        return Redirect::to(&url).into_response();
    }
    let form = Arc::new(form);
    (front.answer(form.clone(), client).await)
        .unwrap_or_else(|refusal| front.refuse(&form.question, &refusal))
}

impl Front {
    async fn read(&self, form: &mut Form, request: Request, client: Client) -> Result<(), Refusal> {
        form.read_query(request.uri().query().unwrap_or_default().as_bytes())?;
        match request.uri().path().trim_start_matches('/') {
            "" | "search" => {}
            "analyse" => form.question.service = Mode::Analyse,
            other => {
                form.question.text =
                    other.parse::<Id>().map_err(|_| Refusal::NoSuchPage)?.to_string();
            }
        }
        if request.method() != Method::POST {
            return Ok(());
        }
        let limit = self.settings.request_bytes.0;
        let announced = request.headers().get(CONTENT_LENGTH);
        let announced = announced.and_then(|length| length.to_str().ok()?.parse::<u64>().ok());
        if announced > Some(limit.into()) {
            return Err(Refusal::TooLarge { limit });
        }
        let _place = self.uploads.enter(client, Instant::now())?;
        let patience = self.settings.request_seconds.seconds();
        let body = tokio::time::timeout(patience, form.read_body(request, limit));
        body.await.map_err(|_| Refusal::TooSlow)?
    }
}

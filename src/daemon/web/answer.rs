//! The way of a question through the lanes, and the response that comes of it.

use std::convert::Infallible;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Instant;

use axum::body::Body;
use axum::http::StatusCode;
use axum::http::header::{CONTENT_TYPE, RETRY_AFTER};
use axum::response::{IntoResponse, Response};
use futures_util::{StreamExt, stream};

use super::Front;
use super::form::Form;
use super::gate::Place;
use super::refusal::Refusal;
use crate::daemon::client::Client;
use crate::daemon::connections::{Claim, LastUse};
use crate::daemon::status::Event;
use crate::request::DEEP_ANALYSIS;
use crate::web::{Format, Heading, Page, Question, Status, layout};

const HTML: &str = "text/html; charset=utf-8";
/// More than this may take long to read and look up, so it waits with the analyses.
pub const LONGEST_QUICK_INPUT: usize = 64 * 1024;

impl Front {
    pub async fn answer(
        self: &Arc<Self>,
        form: Arc<Form>,
        client: Client,
        claim: Option<Claim>,
    ) -> Result<Response, Refusal> {
        if !self.is_table_sound.load(Ordering::Relaxed) {
            return Err(Refusal::Unavailable);
        }
        let claim = claim.and_then(|claim| claim.0.upgrade());
        let question = &form.question;
        let early = if form.len() <= LONGEST_QUICK_INPUT {
            self.clone().look_up(form.clone(), client).await?
        } else {
            let heading = Heading { title: layout::waiting_title(question), retyped: None };
            Page {
                status: Status::Slow { is_deep: question.is_deep },
                heading,
                body: String::new(),
            }
        };
        let Status::Slow { is_deep } = early.status else {
            return Ok(self.whole(question, early));
        };
        let weight = if is_deep { DEEP_ANALYSIS as u32 } else { 1 };
        let place = self.analyses.enter(client, weight, Instant::now())?;
        if question.format != Format::Html {
            let page = self.analyse(&form, client).await?;
            return Ok(self.whole(question, page));
        }
        Ok(self.clone().in_parts(form, &early, place, claim))
    }

    /// Once begun it is a task of its own, so that a visitor who leaves does not cost a worker.
    async fn look_up(self: Arc<Self>, form: Arc<Form>, client: Client) -> Result<Page, Refusal> {
        let turn = self.lookup_workers.turn(client).await;
        let work =
            async move { self.lookup_workers.answer(turn, &form.question, &form.file).await };
        tokio::spawn(work).await.map_err(|_| Refusal::Failed)?
    }

    async fn analyse(&self, form: &Form, client: Client) -> Result<Page, Refusal> {
        let turn = self.analysis_workers.turn(client).await;
        self.analysis_workers.answer(turn, &form.question, &form.file).await
    }

    /// Sends the top of the page and the `early` matches now, and the rest when it is made. A visitor
    /// who leaves meanwhile gives up the place, or stops the worker.
    fn in_parts(
        self: Arc<Self>,
        form: Arc<Form>,
        early: &Page,
        place: Place,
        claim: Option<Arc<LastUse>>,
    ) -> Response {
        let top = layout::top(&self.site_name, &form.question, &early.heading)
            + &layout::working(place.ahead, &early.body);
        let rest = async move {
            let page = self.analyse(&form, place.client).await;
            drop((place, claim));
            self.status.note(if page.is_ok() { Event::Page } else { Event::PageFailure });
            page.map(|page| page.body).unwrap_or_else(|refusal| {
                let (_, label, advice) = refusal.described();
                layout::failure(label, &advice)
            })
        };
        let parts = stream::iter([top]).chain(stream::once(rest)).map(Ok::<_, Infallible>);
        // Or nginx would hold the top back until it had the rest.
        let headers = [("content-type", HTML), ("x-accel-buffering", "no")];
        (headers, Body::from_stream(parts)).into_response()
    }

    fn whole(&self, question: &Question, page: Page) -> Response {
        self.status.note(Event::Page);
        let status = match page.status {
            Status::Answered | Status::Slow { .. } => StatusCode::OK,
            Status::NotUnderstood => StatusCode::BAD_REQUEST,
            Status::NoSuchEntry => StatusCode::NOT_FOUND,
        };
        (status, self.framed(question, &page.heading, page.body)).into_response()
    }

    pub fn refuse(&self, question: &Question, refusal: &Refusal) -> Response {
        let (status, label, advice) = refusal.described();
        match refusal {
            Refusal::Failed | Refusal::Unavailable => self.status.note(Event::PageFailure),
            Refusal::NoSuchPage | Refusal::Expired | Refusal::Malformed(_) => {}
            _ => self.status.note(Event::PageRefused),
        }
        let body = match question.format {
            Format::Html => layout::failure(label, &advice),
            Format::Json => serde_json::json!({ "error": advice }).to_string() + "\n",
            Format::Text | Format::BFile => format!("# {label}: {advice}\n"),
        };
        let retry = refusal.retry_after().map(|seconds| [(RETRY_AFTER, seconds)]);
        let heading = Heading { title: label.into(), retyped: None };
        (status, retry, self.framed(question, &heading, body)).into_response()
    }

    fn framed(&self, question: &Question, heading: &Heading, body: String) -> Response {
        let (media_type, body) = match question.format {
            Format::Html => (HTML, layout::top(&self.site_name, question, heading) + &body),
            Format::Json => ("application/json", body),
            Format::Text | Format::BFile => ("text/plain; charset=utf-8", body),
        };
        ([(CONTENT_TYPE, media_type)], body).into_response()
    }
}

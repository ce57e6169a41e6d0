//! Reads a question from an address and from the body of a POST.

use axum::body::Bytes;
use axum::extract::{FromRequest, Multipart, Request};
use axum::http::{StatusCode, header};

use seqmail_table::PAGE_LENGTH;

use super::refusal::Refusal;
use crate::request::Mode;
use crate::web::{Format, Question, Upload, layout};

/// Beyond the last match of any table, and far from overflow.
const LATEST_START: usize = 1 << 30;

pub struct Form {
    pub question: Question,
    pub file: Bytes,
    /// The key of an input that was kept.
    pub upload: Option<String>,
    /// The fingerprint of what the box held when its page was sent.
    shown: Option<String>,
}

impl Form {
    pub fn blank() -> Self {
        Self {
            question: Question::new(Mode::Lookup, ""),
            file: Bytes::new(),
            upload: None,
            shown: None,
        }
    }

    /// Takes out of the text what belongs to an earlier question, or to one page of the answer.
    pub fn tidy(&mut self) {
        let Question { text, file, start, .. } = &mut self.question;
        if file.is_some()
            && self.shown.take().is_some_and(|shown| shown == layout::fingerprint(text))
        {
            text.clear();
        }
        if let Some((rest, page)) = text.trim_end().rsplit_once(" page:")
            && let Ok(page @ 1..) = page.parse::<usize>()
            && !rest.contains('\n')
        {
            *start = (page - 1).saturating_mul(PAGE_LENGTH).min(LATEST_START);
            text.truncate(rest.len());
        }
    }

    pub fn len(&self) -> usize {
        self.question.text.len() + self.file.len()
    }

    pub fn read_query(&mut self, query: &[u8]) -> Result<(), Refusal> {
        url::form_urlencoded::parse(query).try_for_each(|(name, value)| self.set(&name, &value))
    }

    /// Takes the fields of a form, in either encoding. Any other body is taken for a file.
    pub async fn read_body(&mut self, request: Request, limit: u32) -> Result<(), Refusal> {
        let refusal = |status| match status {
            StatusCode::PAYLOAD_TOO_LARGE => Refusal::TooLarge { limit },
            _ => Refusal::Malformed("The form arrived damaged or incomplete."),
        };
        let media_type = request.headers().get(header::CONTENT_TYPE);
        let media_type = media_type.and_then(|value| value.to_str().ok()).unwrap_or_default();
        let media_type = media_type.split(';').next().unwrap_or_default().trim().to_lowercase();
        if media_type != "multipart/form-data" {
            let body = Bytes::from_request(request, &()).await;
            let body = body.map_err(|error| refusal(error.status()))?;
            // curl labels whatever it posts as a form.
            let is_form = media_type == "application/x-www-form-urlencoded"
                && url::form_urlencoded::parse(&body).any(|(name, _)| name == "q");
            return match is_form {
                true => self.read_query(&body),
                false => self.attach(Upload { name: String::new(), media_type }, body),
            };
        }
        let parts = Multipart::from_request(request, &()).await;
        let mut parts = parts.map_err(|error| refusal(error.status()))?;
        while let Some(part) = parts.next_field().await.map_err(|error| refusal(error.status()))? {
            let name = part.name().unwrap_or_default().to_owned();
            let upload = part.file_name().map(|name| Upload {
                name: name.into(),
                media_type: part.content_type().unwrap_or_default().into(),
            });
            let bytes = part.bytes().await.map_err(|error| refusal(error.status()))?;
            match upload {
                Some(upload) => self.attach(upload, bytes)?,
                None => self.set(&name, &String::from_utf8_lossy(&bytes))?,
            }
        }
        Ok(())
    }

    /// Other fields, such as those that trackers add to a link, are passed over.
    fn set(&mut self, name: &str, value: &str) -> Result<(), Refusal> {
        let number = |text: &str| {
            let number = text.parse::<usize>().map(|number| number.min(LATEST_START));
            number.map_err(|_| Refusal::Malformed("start, n and mark take whole numbers from 0."))
        };
        match (name, value) {
            ("q", text) => self.question.text = text.replace("\r\n", "\n"),
            ("fmt", "json") => self.question.format = Format::Json,
            ("fmt", "text") => self.question.format = Format::Text,
            ("fmt", "html" | "short" | "data") => self.question.format = Format::Html,
            ("fmt", _) => return Err(Refusal::Malformed("fmt must be html, json or text.")),
            ("start", text) => self.question.start = number(text)?,
            ("n", text) => self.question.count = Some(number(text)?),
            ("effort", "deep") => self.question.is_deep = true,
            ("mark", places) => {
                let (first, last) = places.split_once('-').unwrap_or((places, places));
                self.question.marked = number(first)?.saturating_sub(1)..number(last)?;
            }
            ("upload", key) => self.upload = Some(key.into()),
            ("shown", fingerprint) => self.shown = Some(fingerprint.into()),
            _ => {}
        }
        Ok(())
    }

    fn attach(&mut self, upload: Upload, bytes: Bytes) -> Result<(), Refusal> {
        // What a browser sends for a file field that was left alone.
        if upload.name.is_empty() && bytes.is_empty() {
            return Ok(());
        }
        if self.question.file.replace(upload).is_some() {
            return Err(Refusal::Malformed("Send one file at a time."));
        }
        self.file = bytes;
        Ok(())
    }
}

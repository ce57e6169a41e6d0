//! Keeps uploads and long inputs for a while, in memory, so that their answers have addresses.
//!
//! Nothing goes before its time. When there is no room, an input is answered but not kept.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use axum::body::Bytes;
use base64::prelude::{BASE64_URL_SAFE_NO_PAD, Engine};
use ring::rand::{self, SystemRandom};

use super::form::Form;
use crate::daemon::client::Client;
use crate::web::{Kept, Upload};

/// One client may fill this fraction of the room.
const CLIENT_SHARE: usize = 5;
/// Each input counts as at least this large, which bounds their number.
const LEAST_BYTES: usize = 4096;

pub struct Shelf {
    room: usize,
    lifetime: Duration,
    inputs: Mutex<HashMap<String, Input>>,
}

struct Input {
    text: String,
    upload: Option<Upload>,
    file: Bytes,
    client: Client,
    bytes: usize,
    expires: Instant,
}

impl Shelf {
    pub fn new(room: usize, lifetime: Duration) -> Self {
        Self { room, lifetime, inputs: Mutex::default() }
    }

    /// Keeps a form's text and file, if there is room, under a key that cannot be guessed.
    pub fn put(&self, form: &Form, client: Client, now: Instant) -> Option<Kept> {
        let (text, upload) = (&form.question.text, &form.question.file);
        let labels =
            upload.as_ref().map_or(0, |upload| upload.name.len() + upload.media_type.len());
        let bytes = LEAST_BYTES.max(form.len() + labels);
        let mut inputs = self.inputs();
        let (all, own) = inputs.values().fold((bytes, bytes), |(all, own), input| {
            (all + input.bytes, own + if input.client == client { input.bytes } else { 0 })
        });
        (all <= self.room && own <= self.room / CLIENT_SHARE).then_some(())?;
        let random: [u8; 16] = rand::generate(&SystemRandom::new()).ok()?.expose();
        let key = BASE64_URL_SAFE_NO_PAD.encode(random);
        let input = Input {
            text: text.clone(),
            upload: upload.clone(),
            // A copy, since the file may be a small part of a large buffer.
            file: Bytes::copy_from_slice(&form.file),
            client,
            bytes,
            expires: now + self.lifetime,
        };
        inputs.insert(key.clone(), input);
        Some(Kept { key, minutes_left: self.lifetime.as_secs() / 60 })
    }

    /// Gives `form` what is kept under `key`, if anything still is.
    pub fn fill(&self, form: &mut Form, key: String, now: Instant) -> Option<()> {
        let inputs = self.inputs();
        let input = inputs.get(&key)?;
        let minutes_left = input.expires.checked_duration_since(now)?.as_secs() / 60;
        form.question.text.clone_from(&input.text);
        form.question.file.clone_from(&input.upload);
        form.question.kept = Some(Kept { key, minutes_left });
        form.file = input.file.clone();
        Some(())
    }

    pub fn clear_expired(&self, now: Instant) {
        self.inputs().retain(|_, input| input.expires >= now);
    }

    fn inputs(&self) -> MutexGuard<'_, HashMap<String, Input>> {
        self.inputs.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_input_lasts_its_time_and_neither_a_client_nor_all_can_pass_their_room() {
        let (shelf, start) =
            (Shelf::new(5 * LEAST_BYTES, Duration::from_secs(120)), Instant::now());
        let mut form = Form::blank();
        form.question.text = "1 2 3".into();
        let put = |last_byte: u8| {
            let client = Client::of([192, 0, 2, last_byte].into(), &Default::default(), &[]);
            shelf.put(&form, client, start)
        };
        let key = put(1).unwrap().key;
        assert_eq!(
            [1, 2, 3, 4, 5, 6].map(|client| put(client).is_some()),
            [false, true, true, true, true, false]
        );

        let (mut later, after) = (Form::blank(), |seconds| start + Duration::from_secs(seconds));
        shelf.fill(&mut later, key.clone(), after(50)).unwrap();
        assert_eq!(
            (later.question.text.as_str(), later.question.kept.as_ref().unwrap().minutes_left),
            ("1 2 3", 1)
        );
        assert_eq!(shelf.fill(&mut later, key, after(121)), None);
        shelf.clear_expired(after(121));
        assert!(put(1).is_some());
    }
}

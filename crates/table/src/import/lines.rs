//! Bytes to lines: gzip, byte-order marks, UTF-16, Windows-1252 and every kind of line ending.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::read::MultiGzDecoder;

/// Far beyond any entry's line; it stops a file that is not text from filling the memory.
const MAX_LINE_BYTES: usize = 64 << 20;
const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];
/// Old Windows tools end a text file with this.
const END_OF_FILE: char = '\x1a';

type Stream<'a> = Box<dyn Read + 'a>;

pub struct Lines<'a> {
    stream: BufReader<Stream<'a>>,
    bytes: Vec<u8>,
    decoded: String,
    after_carriage_return: bool,
    /// The number of the line being read, from 1.
    pub number: usize,
    /// Whether the latest line had a line ending.
    pub terminated: bool,
    /// The first line that was not UTF-8, and was read as Windows-1252.
    pub first_legacy: Option<usize>,
}

impl<'a> Lines<'a> {
    pub fn new(stream: impl Read + 'a) -> io::Result<Lines<'a>> {
        let (mut start, mut stream) = peek(Box::new(stream))?;
        if start == GZIP_MAGIC {
            (start, stream) = peek(Box::new(MultiGzDecoder::new(stream)))?;
        }
        // Every file opens with ASCII, so UTF-16 shows even without a byte-order mark.
        let stream = match start[..] {
            [0xff, 0xfe] | [1..=0x7f, 0] => transcode(stream, UTF_16LE)?,
            [0xfe, 0xff] | [0, 1..=0x7f] => transcode(stream, UTF_16BE)?,
            _ => stream,
        };
        Ok(Lines {
            stream: BufReader::new(stream),
            bytes: Vec::new(),
            decoded: String::new(),
            after_carriage_return: false,
            number: 0,
            terminated: true,
            first_legacy: None,
        })
    }

    /// The next line, trimmed.
    pub fn next(&mut self) -> io::Result<Option<&str>> {
        self.number += 1;
        if !self.fill()? {
            self.number -= 1;
            return Ok(None);
        }
        if self.bytes.contains(&0) {
            return Err(io::Error::other("this is not text in UTF-8 or UTF-16, plain or gzipped"));
        }
        let line = match str::from_utf8(&self.bytes) {
            Ok(line) => line,
            Err(_) => {
                self.first_legacy.get_or_insert(self.number);
                self.decoded = WINDOWS_1252.decode_without_bom_handling(&self.bytes).0.into_owned();
                &self.decoded
            }
        };
        Ok(Some(
            line.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}' || c == END_OF_FILE),
        ))
    }

    /// Reads up to a line ending, and says whether there was a line.
    fn fill(&mut self) -> io::Result<bool> {
        self.bytes.clear();
        loop {
            let buffer = self.stream.fill_buf()?;
            if buffer.is_empty() {
                self.terminated &= self.bytes.is_empty();
                return Ok(!self.bytes.is_empty());
            }
            if std::mem::take(&mut self.after_carriage_return) && buffer[0] == b'\n' {
                self.stream.consume(1);
                continue;
            }
            let ending = memchr::memchr2(b'\n', b'\r', buffer);
            let length = ending.unwrap_or(buffer.len());
            self.bytes.extend_from_slice(&buffer[..length]);
            self.after_carriage_return = buffer.get(length) == Some(&b'\r');
            self.stream.consume(length + usize::from(ending.is_some()));
            if ending.is_some() {
                return Ok(true);
            }
            if self.bytes.len() > MAX_LINE_BYTES {
                return Err(io::Error::other("the line is longer than 64 MB"));
            }
        }
    }
}

/// The first two bytes of a stream, and the whole stream.
fn peek(mut stream: Stream<'_>) -> io::Result<(Vec<u8>, Stream<'_>)> {
    let mut start = Vec::new();
    stream.by_ref().take(2).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(stream))))
}

fn transcode<'a>(mut stream: Stream<'a>, encoding: &'static Encoding) -> io::Result<Stream<'a>> {
    let mut bytes = Vec::new();
    stream.read_to_end(&mut bytes)?;
    let text = encoding
        .decode_without_bom_handling_and_without_replacement(&bytes)
        .ok_or_else(|| io::Error::other("it begins as UTF-16 and does not go on so"))?;
    Ok(Box::new(Cursor::new(text.into_owned())))
}

//! Passwords and tokens: where they come from, and how they stay out of logs and errors.

use std::path::{Path, PathBuf};
use std::{env, fmt, fs, io};

use serde::{Deserialize, Deserializer, de};

/// Text that must not be printed.
#[derive(Clone, PartialEq, Eq)]
pub struct Secret(String);

impl Secret {
    pub fn new(text: impl Into<String>) -> Self {
        Self(text.into())
    }

    pub fn expose(&self) -> &str {
        &self.0
    }

    /// `text` without the secret, for what a server says after being sent it.
    pub fn redact(&self, text: &str) -> String {
        if self.0.is_empty() { text.into() } else { text.replace(&self.0, "[secret]") }
    }
}

impl fmt::Debug for Secret {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("[secret]")
    }
}

impl<'de> Deserialize<'de> for Secret {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        // The usual error would quote the value.
        String::deserialize(deserializer)
            .map(Self)
            .map_err(|_| de::Error::custom("a secret must be a string in quotes"))
    }
}

#[derive(Debug, thiserror::Error)]
pub enum SecretError {
    #[error("cannot read the secret in {}: {cause}", path.display())]
    File { path: PathBuf, cause: io::Error },
    #[error("the environment variable {0} is not set")]
    Variable(String),
    #[error("a secret must be one line of text, but {0} is empty or has several")]
    Shape(String),
}

/// Where a secret is kept. It is read at each use, so that a changed file needs no restart.
#[derive(Clone, Debug)]
pub enum SecretSource<'a> {
    Inline(&'a Secret),
    File(&'a Path),
    Variable(&'a str),
}

impl<'a> SecretSource<'a> {
    /// Those that are set of the keys `name`, `name_file` and `name_env`.
    pub(super) fn given(
        inline: &'a Option<Secret>,
        file: &'a Option<PathBuf>,
        variable: &'a Option<String>,
    ) -> Vec<Self> {
        let sources = [
            inline.as_ref().map(Self::Inline),
            file.as_deref().map(Self::File),
            variable.as_deref().map(Self::Variable),
        ];
        sources.into_iter().flatten().collect()
    }

    pub fn read(&self) -> Result<Secret, SecretError> {
        let (text, place) = match *self {
            Self::Inline(secret) => (secret.0.clone(), "the one in the configuration".into()),
            Self::File(path) => {
                let text = fs::read_to_string(path)
                    .map_err(|cause| SecretError::File { path: path.into(), cause })?;
                (text, path.display().to_string())
            }
            Self::Variable(name) => (
                env::var(name).map_err(|_| SecretError::Variable(name.into()))?,
                format!("${name}"),
            ),
        };
        let line = text.trim_start_matches('\u{feff}').trim_end_matches(['\r', '\n']);
        if line.is_empty() || line.contains(['\r', '\n', '\0']) {
            return Err(SecretError::Shape(place));
        }
        Ok(Secret::new(line))
    }
}

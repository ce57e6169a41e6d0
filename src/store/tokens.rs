//! OAuth2 tokens, kept because a provider may replace a refresh token each time that it is used.

use rusqlite::params;

use super::{Store, StoreError};

impl Store {
    /// The token under `key`, unless it has expired.
    pub fn token(&self, key: &[u8], now: i64) -> Result<Option<String>, StoreError> {
        self.value(
            "SELECT token FROM tokens WHERE key = ?1 AND (expires IS NULL OR expires > ?2)",
            params![key, now],
        )
    }

    pub fn keep_token(
        &self,
        key: &[u8],
        token: &str,
        expires: Option<i64>,
    ) -> Result<(), StoreError> {
        self.durable_transaction(|| {
            self.execute(
                "INSERT OR REPLACE INTO tokens VALUES (?1, ?2, ?3)",
                params![key, token, expires],
            )?;
            Ok(())
        })
    }
}

//! The configuration file: gathers the settings of each part.

#[derive(Debug, Default)]
pub struct Config {
    pub data_dir: std::path::PathBuf,
}

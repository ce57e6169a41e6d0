//! Headless Chromium, driven through ChromeDriver.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use fantoccini::elements::Element;
use fantoccini::wd::WebDriverCompatibleCommand;
use fantoccini::{Client, ClientBuilder, Locator};
use hyper_util::client::legacy::connect::HttpConnector;
use serde_json::{Value, json};
use tempfile::TempDir;
use tokio::runtime::Runtime;

use crate::support::PATIENCE;
use crate::support::servers::HOST;
use crate::support::web::{Helper, free_port};

/// These keep it off the network.
const FLAGS: [&str; 7] = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-dev-shm-usage",
    "--hide-scrollbars",
];

pub struct Browser {
    runtime: Runtime,
    client: Client,
    downloads: TempDir,
    _driver: Helper,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Scripts {
    On,
    Off,
}

impl Browser {
    pub fn start(scripts: Scripts) -> Self {
        Self::loading(scripts, "normal")
    }

    /// One whose commands do not wait for a page to arrive whole.
    pub fn impatient(scripts: Scripts) -> Self {
        Self::loading(scripts, "none")
    }

    fn loading(scripts: Scripts, strategy: &str) -> Self {
        let (port, downloads) = (free_port(), TempDir::new().unwrap());
        let driver = Helper::listening(port, &["chromedriver", &format!("--port={port}")]);
        let mut flags = FLAGS.to_vec();
        // Chromium refuses to run as root with its sandbox.
        flags.extend(rustix::process::geteuid().is_root().then_some("--no-sandbox"));
        let mut preferences = json!({ "download.default_directory": downloads.path() });
        if scripts == Scripts::Off {
            const BLOCK: u8 = 2;
            preferences["profile.managed_default_content_settings.javascript"] = BLOCK.into();
        }
        let capabilities = json!({
            "goog:chromeOptions": { "args": flags, "prefs": preferences },
            "pageLoadStrategy": strategy,
            "goog:loggingPrefs": { "browser": "WARNING" },
        });
        let runtime = Runtime::new().unwrap();
        let mut builder = ClientBuilder::new(HttpConnector::new());
        builder.capabilities(capabilities.as_object().unwrap().clone());
        let client = runtime.block_on(builder.connect(&format!("http://{HOST}:{port}"))).unwrap();
        Self { runtime, client, downloads, _driver: driver }
    }

    pub fn open(&self, url: &str) {
        self.runtime.block_on(self.client.goto(url)).unwrap();
    }

    pub fn url(&self) -> String {
        self.runtime.block_on(self.client.current_url()).unwrap().into()
    }

    pub fn type_into(&self, selector: &str, keys: &str) {
        self.runtime.block_on(self.find(selector).send_keys(keys)).unwrap();
    }

    /// Replaces what is in the box, and presses a button.
    pub fn ask(&self, text: &str, button: &str) {
        self.runtime.block_on(self.find("#q").clear()).unwrap();
        self.type_into("#q", text);
        self.click(button);
    }

    pub fn back(&self) {
        self.runtime.block_on(self.client.back()).unwrap();
    }

    pub fn follow(&self, link_text: &str) {
        let link = self.client.wait().at_most(PATIENCE).for_element(Locator::LinkText(link_text));
        self.runtime.block_on(async { link.await?.click().await }).expect(link_text);
    }

    /// Waits until `words` are to be seen on the page, and gives all that is.
    #[track_caller]
    pub fn await_sight_of(&self, words: &str) -> String {
        let (started, read) =
            (Instant::now(), async || self.client.find(Locator::Css("body")).await?.text().await);
        loop {
            let seen = self.runtime.block_on(read()).unwrap_or_default();
            if seen.contains(words) {
                return seen;
            }
            assert!(started.elapsed() < PATIENCE, "{words:?} is not to be seen in:\n{seen}");
            std::thread::sleep(Duration::from_millis(50));
        }
    }

    pub fn set_width(&self, width: u32) {
        let screen =
            json!({ "width": width, "height": 800, "deviceScaleFactor": 1, "mobile": false });
        self.devtools("Emulation.setDeviceMetricsOverride", screen);
    }

    pub fn click(&self, selector: &str) {
        self.runtime.block_on(self.find(selector).click()).unwrap();
    }

    /// What is to be seen of the first such element.
    pub fn text(&self, selector: &str) -> String {
        self.runtime.block_on(self.find(selector).text()).unwrap()
    }

    /// The value of a JavaScript expression, once it is settled.
    pub fn evaluate(&self, expression: &str) -> Value {
        self.runtime.block_on(self.client.execute(&format!("return {expression}"), vec![])).unwrap()
    }

    /// Where a download of this name arrives.
    pub fn download(&self, name: &str) -> PathBuf {
        self.downloads.path().join(name)
    }

    /// What the console has had since it was last asked: errors, and breaches of the policy.
    pub fn complaints(&self) -> Value {
        self.issue("se/log", json!({ "type": "browser" }))
    }

    /// Calls a method of the DevTools protocol.
    pub fn devtools(&self, method: &str, parameters: Value) -> Value {
        self.issue("goog/cdp/execute", json!({ "cmd": method, "params": parameters }))
    }

    fn issue(&self, path: &'static str, body: Value) -> Value {
        self.runtime.block_on(self.client.issue_cmd(Extension { path, body })).unwrap()
    }

    fn find(&self, selector: &str) -> Element {
        let wait = self.client.wait().at_most(PATIENCE);
        self.runtime.block_on(wait.for_element(Locator::Css(selector))).expect(selector)
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        let _ = self.runtime.block_on(self.client.clone().close());
    }
}

/// A command that ChromeDriver adds to the standard ones.
#[derive(Debug)]
struct Extension {
    path: &'static str,
    body: Value,
}

impl WebDriverCompatibleCommand for Extension {
    fn endpoint(
        &self,
        base: &url::Url,
        session: Option<&str>,
    ) -> Result<url::Url, url::ParseError> {
        base.join(&format!("session/{}/{}", session.unwrap_or_default(), self.path))
    }

    fn method_and_body(&self, _: &url::Url) -> (hyper::Method, Option<String>) {
        (hyper::Method::POST, Some(self.body.to_string()))
    }
}

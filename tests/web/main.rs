//! The page from outside: over plain HTTP, through nginx, and in headless Chromium.

#[path = "../support/mod.rs"]
mod support;

mod browser;
mod journeys;
mod limits;
mod oeis;
mod proxy;
mod routes;
mod visits;

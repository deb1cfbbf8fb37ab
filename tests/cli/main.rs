//! The `nerode` command, run as its users run it. Every student here is invented.

mod ci;
mod commands;
mod corpus;
mod export;
mod frozen;
mod grade;
mod hostile;
mod intake;
mod project;
mod support;

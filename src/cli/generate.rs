//! `nerode generate`.

use std::path::PathBuf;

use clap::builder::PossibleValuesParser;

use super::{Exit, Status, choice, storage};
use crate::assignment::generate::{self, Difficulty, KINDS};

#[derive(clap::Args)]
pub struct Args {
    /// The same seed always gives the same problems
    #[arg(long, default_value = "1")]
    seed: u64,
    /// The kinds of problem, which are taken in turn [default: all]
    #[arg(long, value_delimiter = ',', value_parser = PossibleValuesParser::new(KINDS.map(|(name, _)| name)))]
    kind: Vec<String>,
    /// How many problems [default: one of each kind]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1000))]
    count: Option<u16>,
    /// How large the machines are, and how many conditions a language has
    #[arg(long, default_value = "medium", value_parser = choice(&Difficulty::NAMES))]
    difficulty: Difficulty,
    /// Where to write the spec
    #[arg(long, short, value_name = "FILE", default_value = "-")]
    out: PathBuf,
}

pub fn run(args: &Args) -> Status {
    let chosen = args.kind.iter().filter_map(|wanted| KINDS.into_iter().find(|(name, _)| name == wanted));
    let kinds: Vec<_> = if args.kind.is_empty() { KINDS.into() } else { chosen.collect() };
    let spec = generate::spec(args.seed, &kinds, args.count.map_or(kinds.len(), Into::into), args.difficulty);
    storage::write(&args.out, spec.as_bytes(), &[]).map(|()| Exit::Done)
}

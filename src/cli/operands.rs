//! The regexes and machines that a command works on: files, standard input, or `-e REGEX`.

use std::path::PathBuf;

use super::{choice, console, usage};
use crate::automata::Alphabet;
use crate::diagnostic::{Diagnostic, Error};
use crate::intake::read_file;
use crate::language::{Language, Options};
use crate::limits::Limits;
use crate::regex::Dialect;
use crate::text::{quote, quote_list};

#[derive(clap::Args)]
pub struct Reading {
    /// A regex, in place of a file
    #[arg(short = 'e', long = "regex", value_name = "REGEX", allow_hyphen_values = true)]
    pub regexes: Vec<String>,
    /// What `+` means: union in `textbook`, one or more in `unix`
    #[arg(long, default_value = "textbook", value_parser = choice(&Dialect::NAMES))]
    pub dialect: Dialect,
    /// The symbols, separated by commas [default: those used]
    #[arg(long, value_name = "a,b", allow_hyphen_values = true)]
    pub alphabet: Option<String>,
}

pub enum Operand {
    Regex(String),
    File(PathBuf),
}

/// Outside a spec, a limit is lifted with a flag.
pub fn with_flag_hint(mut error: Error) -> Error {
    for notice in error.0.iter_mut().filter(|notice| notice.diagnostic.is_limit()) {
        notice.diagnostic.hint = Some("`--no-limits` lifts the limits, for input that you trust".into());
    }
    error
}

/// `a,b`, or `,,a` for an alphabet with a comma in it.
fn alphabet(list: &str) -> Alphabet {
    let items: Vec<&str> = list.split(',').collect();
    let symbols = items.chunk_by(|a, b| a.is_empty() && b.is_empty()).filter_map(|run| match run {
        [""] => None,
        [symbol] if symbol.trim().is_empty() => Some(" "),
        [symbol] => Some(symbol.trim()),
        _ => Some(","),
    });
    Alphabet::new(symbols)
}

impl Reading {
    /// The one operand of a command that takes one.
    pub fn only(&self, file: Option<&PathBuf>) -> Result<Operand, Error> {
        match (file, &self.regexes[..]) {
            (Some(file), []) => Ok(Operand::File(file.clone())),
            (None, [regex]) => Ok(Operand::Regex(regex.clone())),
            _ => Err(usage("give one file, or one regex after `-e`")),
        }
    }

    /// Reads an operand, and prints its warnings. With `needs_names` it keeps the answer as it was written.
    pub fn read(&self, operand: &Operand, limits: Limits, needs_names: bool) -> Result<Language, Error> {
        let options =
            Options { dialect: self.dialect, alphabet: self.alphabet.as_deref().map(alphabet), limits };
        let (name, read) = match operand {
            Operand::Regex(regex) => ("regex".into(), Language::from_regex(regex, &options)),
            Operand::File(path) => {
                let name = path.display().to_string();
                let bytes = read_file(path).map_err(|mut error| {
                    let hint = format!(
                        "if this is a regex, put `-e` before it, as in {}",
                        quote(format!("-e '{name}'"))
                    );
                    error.0[0].diagnostic.hint = path.extension().is_none().then_some(hint);
                    error
                })?;
                let read = Language::read_any(&name, bytes, &options, needs_names);
                (name, read)
            }
        };
        let language = read.map_err(with_flag_hint)?;
        console::notices(language.warnings());
        if self.alphabet.is_none()
            && language.answer().is_some_and(|answer| answer.machine().is_some() && answer.needs_alphabet())
        {
            let warning = Diagnostic::warning(
                "no-alphabet",
                "a label here stands for any other symbol, which was taken to mean those that are used",
            );
            console::notices(&[warning.with_hint("give the symbols with `--alphabet`").in_file(&name)]);
        }
        if let foreign @ [_, ..] = language.alphabet.foreign() {
            let message = format!("the alphabet has no {}", quote_list(foreign, "or"));
            console::notices(&[Diagnostic::warning("foreign-symbol", message).in_file(name)]);
        }
        Ok(language)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_comma_can_be_a_symbol() {
        let read =
            ["a, b", "a,,,b", ",,a", "a,", "if,then", ""].map(|list| super::alphabet(list).to_string());
        assert_eq!(read, ["{a, b}", "{a, ,, b}", "{,, a}", "{a}", "{if, then}", "{}"]);
    }
}

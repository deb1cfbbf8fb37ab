//! Results go to standard output, and everything else to standard error.

use std::io::{self, Write};

use crate::diagnostic::{Error, Notice};
use crate::report::terminal;

/// A reader that has seen enough, such as `head`, is no failure.
fn settled(written: io::Result<()>) -> Result<(), Error> {
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(super::storage::unwritable("standard output".as_ref(), &error))
        }
        _ => Ok(()),
    }
}

/// A CI runner obeys a line that begins with `::` or holds `##[`, and a student can name a state or a folder so.
fn disarmed(text: &str) -> String {
    let line = |line: &str| {
        if line.trim_start().starts_with("::") { line.replacen("::", "\\::", 1) } else { line.into() }
    };
    text.split_inclusive('\n').map(line).collect::<String>().replace("##[", "## [")
}

/// Prints text for a person. Its styles show only on a terminal.
pub fn text(text: &str) -> Result<(), Error> {
    let mut out = anstream::stdout().lock();
    settled(out.write_all(disarmed(text).as_bytes()).and_then(|()| out.flush()))
}

/// Prints a file's contents exactly.
pub fn raw(bytes: impl AsRef<[u8]>) -> Result<(), Error> {
    let mut out = io::stdout().lock();
    settled(out.write_all(bytes.as_ref()).and_then(|()| out.flush()))
}

/// There is nowhere left to report a failure to write this.
pub fn aside(text: &str) {
    _ = anstream::stderr().write_all(disarmed(text).as_bytes());
}

pub fn notices<'a>(notices: impl IntoIterator<Item = &'a Notice>) {
    notices.into_iter().for_each(|notice| aside(&terminal::notice(notice)));
}

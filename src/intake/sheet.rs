//! A sheet of text as a spreadsheet or a platform saved it, whatever its encoding and separator.

use crate::assignment::normal;
use crate::diagnostic::{Diagnostic, Error, Notice};
use crate::limits::Limits;
use crate::notation::Source;

pub struct Sheet {
    pub file: String,
    pub separator: u8,
    pub header: Row,
    /// Those below the header that are not blank.
    pub rows: Vec<Row>,
    pub warning: Option<Notice>,
    /// Whether any character beyond ASCII may have been misread.
    pub is_guessed: bool,
}

#[derive(Clone, Default)]
pub struct Row {
    pub line: u32,
    pub cells: Vec<String>,
}

/// How far down the header is looked for. What is above it is a title.
const TITLE_ROWS: usize = 20;

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell.trim())
    }

    /// The columns with one of these headings, in the order of `names`, which are in their [`normal`] form.
    pub fn columns(&self, names: &[&str]) -> Vec<usize> {
        let headings: Vec<String> = self.cells.iter().map(|cell| normal(cell)).collect();
        names
            .iter()
            .flat_map(|name| {
                headings
                    .iter()
                    .enumerate()
                    .filter(move |(_, heading)| heading == name)
                    .map(|(column, _)| column)
            })
            .collect()
    }
}

impl Sheet {
    /// The header is the row that `score` likes best, with the separator that suits it. If it likes none, the header
    /// is empty and every row is kept.
    pub fn read(file: &str, bytes: Vec<u8>, score: impl Fn(&Row) -> usize) -> Result<Sheet, Error> {
        let source = Source::decode(bytes, &Limits::lifted())
            .map_err(|error| error.with_hint("save it as CSV").in_file(file))?;
        let best = |separator| {
            let scored = rows(&source.text, separator)
                .take(TITLE_ROWS)
                .enumerate()
                .map(|(index, row)| (score(&row), std::cmp::Reverse(index), row.cells.len()));
            (scored.max(), separator)
        };
        let (found, separator) = [b'|', b'\t', b';', b',']
            .map(best)
            .into_iter()
            .max_by_key(|&(found, _)| found)
            .unwrap_or((None, b','));
        let mut rows: Vec<Row> = rows(&source.text, separator).collect();
        if let Some(last) = rows.last().filter(|last| has_open_quote(last, &source.text)) {
            let error = Diagnostic::error(
                "syntax",
                "a quotation mark in this row is never closed, so the rows below it would be lost",
            );
            return Err(Diagnostic { line: Some(last.line), ..error }.in_file(file).into());
        }
        let above = found.filter(|&(score, ..)| score > 0).map_or(0, |(_, index, _)| index.0 + 1);
        let header = rows.drain(..above).next_back().unwrap_or_default();
        rows.retain(|row| row.cells != header.cells && !row.cell(0).starts_with("```"));
        let warning = source.notices(file, source.warning().into_iter().collect()).pop();
        Ok(Sheet {
            file: file.into(),
            separator,
            header,
            rows,
            warning,
            is_guessed: source.guessed_at.is_some() && !source.is_damaged(),
        })
    }

    pub fn at(&self, row: &Row, diagnostic: Diagnostic) -> Notice {
        Diagnostic { line: Some(row.line.max(1)), ..diagnostic }.in_file(&self.file)
    }
}

fn rows(text: &str, separator: u8) -> impl Iterator<Item = Row> + '_ {
    let reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(text.as_bytes());
    let row = |record: csv::StringRecord| {
        // The reader passes over blank lines, and gives the position before them.
        let blanks = |at: &csv::Position| {
            text.bytes().skip(at.byte() as usize).take_while(|&byte| byte == b'\n').count() as u32
        };
        Row {
            line: record.position().map_or(1, |at| at.line() as u32 + blanks(at)),
            cells: record.iter().map(Into::into).collect(),
        }
    };
    reader
        .into_records()
        .flatten()
        .map(row)
        .filter(|row| row.cells.iter().any(|cell| !cell.trim().is_empty()))
}

fn has_open_quote(last: &Row, text: &str) -> bool {
    let quotes: usize = text.lines().skip(last.line as usize - 1).map(|line| line.matches('"').count()).sum();
    quotes % 2 == 1 && last.cells.last().is_some_and(|cell| cell.trim_end().contains('\n'))
}

//! Finding a table in lines of text: its heading, what separates its cells, and what each column is.

use super::markers::{Marks, flag};
use crate::notation::typed::split_outside;
use crate::notation::{Reader, latex};
use crate::regex::spelling::{self, Meaning};
use crate::text::unquoted;

/// How many lines of title may stand above the heading.
const MOST_TITLES: usize = 5;

#[derive(Clone, Copy, PartialEq)]
pub enum Column<'a> {
    Symbol(&'a str),
    Start,
    Accepting,
    /// A Moore machine's output in the row's state.
    Output,
    /// A Mealy machine's output on the symbol of the column before.
    MoveOutput,
    /// What a state stands for.
    Note,
    /// The state's name, in a table whose rows begin with what it stands for.
    Name,
}

pub struct Layout<'a> {
    /// The index of the heading's line.
    pub heading: usize,
    /// `None` for white space, which cannot leave a cell empty.
    pub separator: Option<char>,
    /// The columns after the states' names.
    pub columns: Vec<Column<'a>>,
}

pub struct Row<'a> {
    pub marks: Marks,
    pub name: &'a str,
    pub cells: Vec<&'a str>,
}

fn cells(line: &str, separator: Option<char>) -> Vec<&str> {
    let line = line
        .trim_end_matches("\\hline")
        .trim_end_matches(' ')
        .trim_end_matches("\\\\")
        .trim_start_matches("\\hline");
    let separates = |c: char| match separator {
        Some('|') => c == '|' || c == '│',
        Some(separator) => c == separator,
        None => c.is_whitespace() || c == '|' || c == '│',
    };
    let bare = split_outside(line, separates).map(|cell| unquoted(cell.trim()).trim());
    let mut cells: Vec<&str> = bare.filter(|cell| separator.is_some() || !cell.is_empty()).collect();
    while cells.last() == Some(&"") {
        cells.pop();
    }
    cells
}

/// A row: any marks, perhaps in cells of their own, then the name, then the other cells.
pub fn row(line: &str, separator: Option<char>) -> Option<Row<'_>> {
    let mut marks = Marks::default();
    let mut cells = cells(line, separator).into_iter().peekable();
    let name = cells.by_ref().map(Marks::split).find_map(|(more, name)| {
        marks.add(more);
        Some(name).filter(|name| !name.is_empty())
    })?;
    while let Some(mark) =
        cells.next_if(|cell| separator.is_none() && cell.starts_with('(') && Marks::split(cell).1.is_empty())
    {
        marks.add(Marks::split(mark).0);
    }
    Some(Row { marks, name, cells: cells.collect() })
}

fn is_corner(cell: &str) -> bool {
    let cell = latex::plain(cell).to_lowercase();
    let cell = cell.trim_matches('*');
    matches!(cell, "δ" | "δ'" | "∂" | "delta" | "q" | "from" | "name" | "current")
        || cell.contains("state")
        || (cell.len() > 2 && cell.contains(['\\', '/', '(']))
}

fn column<'a>(reader: &Reader, cell: &'a str) -> Column<'a> {
    let cell = if cell.len() > 2 { cell.trim_matches(['*', '`']) } else { cell };
    let lower = cell.to_lowercase();
    match lower.trim_end_matches('?').trim_end_matches(" state") {
        _ if reader.declares(cell) => Column::Symbol(cell),
        "accept" | "accepts" | "accepting" | "final" => Column::Accepting,
        "f" if cell == "F" => Column::Accepting,
        "start" | "initial" => Column::Start,
        "output" | "out" => Column::Output,
        "meaning" | "description" | "note" | "notes" | "remark" | "remarks" | "comment" | "comments"
        | "subset" | "nfa" | "nfa states" => Column::Note,
        "dfa" => Column::Name,
        _ => {
            let prefixed = ["input ", "on ", "read "].iter().find(|prefix| lower.starts_with(**prefix));
            let argument =
                cell.strip_suffix(')').and_then(|call| call.rsplit_once(',')).map(|(_, symbol)| symbol);
            Column::Symbol(
                prefixed
                    .and_then(|prefix| cell.get(prefix.len()..))
                    .or(argument)
                    .unwrap_or(cell)
                    .trim_matches([' ', '=', ':']),
            )
        }
    }
}

fn looks_like_symbols(reader: &Reader, heading: &str) -> bool {
    let is_symbol = |item: &str| {
        let item = item.trim();
        reader.declares(item) || item.chars().count() == 1 || spelling::whole(item) == Some(Meaning::Epsilon)
    };
    let plain = latex::plain(heading);
    is_symbol(&plain) || plain.split(',').all(is_symbol)
}

impl<'a> Layout<'a> {
    /// The layout of the table in `lines`, if they hold one.
    pub fn find(reader: &Reader, lines: &[&'a str]) -> Option<Layout<'a>> {
        let candidates: Vec<_> = (0..lines.len().min(MOST_TITLES + 1))
            .filter_map(|heading| Layout::at(reader, lines, heading))
            .collect();
        // A title can pass for a heading, but then the real heading is a row that leads only to unknown states.
        candidates.into_iter().min_by_key(|layout| (layout.faults(reader, lines), layout.heading))
    }

    fn at(reader: &Reader, lines: &[&'a str], heading: usize) -> Option<Layout<'a>> {
        let (line, first_row) = (lines[heading], lines.get(heading + 1)?);
        let is_separator = |&sign: &char| {
            let splits =
                |line| split_outside(line, |c| c == sign || (sign == '|' && c == '│')).nth(1).is_some();
            splits(line) && splits(first_row)
        };
        let separator = ['|', '\t', ';', '&', ','].into_iter().find(is_separator);
        let layouts = [separator, None]
            .into_iter()
            .filter_map(|separator| Layout::with(reader, lines, heading, separator));
        layouts.min_by_key(|layout| layout.faults(reader, lines))
    }

    fn with(
        reader: &Reader,
        lines: &[&'a str],
        heading: usize,
        separator: Option<char>,
    ) -> Option<Layout<'a>> {
        let all = cells(lines[heading], separator);
        let mut headings = &all[all.iter().take_while(|cell| cell.is_empty()).count()..];
        let first_row = row(lines[heading + 1], separator)?;
        let first = *headings.first()?;
        if Marks::split(first).0.any() && !reader.declares(first) && first.len() > 1 {
            return None;
        }
        let corner_is_blank = all.len() - headings.len()
            > usize::from(separator == Some('|') && lines[heading].starts_with(['|', '│']));
        let is_one_too_many = headings.len() == first_row.cells.len() + 1;
        let has_corner = match () {
            () if is_corner(first) && !reader.declares(first) => true,
            () if corner_is_blank => false,
            () if separator.is_some()
                && !reader.declares(first)
                && (is_one_too_many || !looks_like_symbols(reader, first)) =>
            {
                true
            }
            () => {
                is_one_too_many
                    && !reader.declares(first)
                    && !(looks_like_symbols(reader, first) && separator.is_some())
            }
        };
        headings = &headings[usize::from(has_corner)..];
        let mut columns: Vec<Column> = headings.iter().map(|cell| column(reader, cell)).collect();
        if columns.len() > 2
            && columns.chunks(2).all(|pair| matches!(pair, [Column::Symbol(_), Column::Output]))
        {
            columns.iter_mut().skip(1).step_by(2).for_each(|column| *column = Column::MoveOutput);
        }
        let has_symbol = columns.iter().any(|column| matches!(column, Column::Symbol(_)));
        (has_symbol && !columns.contains(&Column::Symbol(""))).then_some(Layout {
            heading,
            separator,
            columns,
        })
    }

    pub fn rows<'s>(&'s self, lines: &'s [&'a str]) -> impl Iterator<Item = (&'a str, Option<Row<'a>>)> + 's {
        lines[self.heading + 1..].iter().map(|&line| (line, row(line, self.separator)))
    }

    /// Whether a row has a cell for each column, and at most a yes or no after them.
    pub fn fits(&self, row: &Row) -> bool {
        match row.cells.get(self.columns.len()..) {
            Some([]) => true,
            Some([last]) => flag(last).is_some(),
            Some(_) => false,
            None => self.separator.is_some(),
        }
    }

    /// How badly this reading fits, the gravest first.
    fn faults(&self, reader: &Reader, lines: &[&'a str]) -> [usize; 3] {
        let rows: Vec<Option<Row>> = self.rows(lines).take(200).map(|(_, row)| row).collect();
        let names: Vec<&str> = rows.iter().flatten().map(|row| row.name).collect();
        let misfits = rows.iter().filter(|row| !row.as_ref().is_some_and(|row| self.fits(row))).count();
        let lost_marks = lines[..self.heading]
            .iter()
            .filter(|line| row(line, self.separator).is_some_and(|row| row.marks.any()))
            .count();
        let odd = self.columns.iter().filter(|column| matches!(column, Column::Symbol(symbol) if !looks_like_symbols(reader, symbol) || (names.contains(symbol) && !reader.declares(symbol) && symbol.parse::<u32>().is_err())));
        let is_heading = |row: &&Row| {
            !row.marks.any()
                && (is_corner(row.name) && row.name != "q" && row.name != "Q"
                    || !row.cells.is_empty()
                        && row.cells.iter().all(|cell| {
                            looks_like_symbols(reader, cell)
                                && cell.chars().all(char::is_alphanumeric)
                                && !cell.is_empty()
                                && !names.contains(cell)
                        }))
        };
        let heading_as_row = rows.iter().flatten().take(1).filter(is_heading).count();
        // A line above the heading that fits the table and is led to from it is a row, not a title.
        let is_target = |name: &str| rows.iter().flatten().any(|row| row.cells.contains(&name));
        let rows_as_titles = lines[..=self.heading]
            .iter()
            .filter_map(|line| row(line, self.separator))
            .filter(|row| self.fits(row) && is_target(row.name))
            .count();
        [lost_marks + rows_as_titles, odd.count().min(1) + heading_as_row, misfits]
    }
}

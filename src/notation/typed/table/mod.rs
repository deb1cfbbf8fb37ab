//! Transition tables, separated by spaces, tabs, commas, semicolons, bars or LaTeX's `&`.

mod layout;
mod markers;

use self::layout::{Column, Layout, Row};
use self::markers::{Marks, flag, italic};
use super::cells::Rows;
use super::facts::{Facts, skip_title};
use crate::automata::StateId;
use crate::diagnostic::{Diagnostic, Span};
use crate::notation::label::Style;
use crate::notation::sketch::{Sketch, output_text};
use crate::notation::{Answer, Place, Read, Reader, State, Transduction, latex};
use crate::regex::spelling;
use crate::text::{plural, quote};

pub fn read(reader: &mut Reader, text: &str) -> Option<Read<Answer>> {
    let mut lines = super::lines(reader, text);
    let is_ruling = |line: &str| {
        line.contains(['-', '=', '─'])
            && line.chars().all(|c| " \t-=+|:".contains(c) || ('─'..='╿').contains(&c))
    };
    let is_markup = |line: &str| {
        line.starts_with("\\begin")
            || line.starts_with("\\end")
            || line.replace("\\hline", "").trim().is_empty()
    };
    lines.retain(|line| !is_ruling(line) && !is_markup(line));
    let facts = Facts::extract(&mut lines);
    let layout = Layout::find(reader, &lines)?;

    // Lines of a regex with spaces in it can be cut into cells too, but they do not lead to one another.
    let rows: Vec<Row> = layout.rows(&lines).filter_map(|(_, row)| row).take(200).collect();
    let is_regex = |row: &Row| {
        row.name.contains(['*', '+', '=']) || row.cells.iter().any(|cell| matches!(*cell, "=" | "+" | "∪"))
    };
    let leads_to_row = rows
        .iter()
        .any(|row| row.cells.iter().any(|cell| rows.iter().any(|other| cell.contains(other.name))));
    let leads_to_bare_name =
        rows.iter().filter_map(doubtful).any(|(_, name)| rows.iter().any(|row| row.cells.contains(&name)));
    let is_marked = facts.start().is_some()
        || layout.columns.iter().any(|column| matches!(column, Column::Start | Column::Name))
        || rows.iter().any(|row| row.marks.start)
        || (leads_to_bare_name && rows.iter().any(|row| doubtful(row).is_some_and(|(marks, _)| marks.start)));
    (is_marked
        || (leads_to_row && !rows.iter().any(is_regex) && !lines[layout.heading].contains(['*', '=', '+'])))
    .then(|| build(reader, text, &lines, &layout, &facts))
}

fn doubtful<'a>(row: &Row<'a>) -> Option<(Marks, &'a str)> {
    Marks::split_doubtful(row.name, &Marks::DOUBTFUL)
}

fn build(reader: &mut Reader, text: &str, lines: &[&str], layout: &Layout, facts: &Facts) -> Read<Answer> {
    lines[..layout.heading].iter().for_each(|title| skip_title(reader, title, text));
    if layout.columns.iter().filter(|&&column| column == Column::Output).count() > 1 {
        let error = Diagnostic::error("ambiguous", "it is not clear which move each output belongs to");
        return Err(error
            .at(Span::of(lines[layout.heading], text))
            .with_hint("write a target with its output in one cell, as in `q/1`"));
    }
    let mut sketch = Sketch::default();
    for (index, column) in layout.columns.iter().enumerate() {
        let Column::Symbol(heading) = column else { continue };
        if layout.columns[..index].iter().take(1000).any(|earlier| earlier == column) {
            return Err(Diagnostic::error("duplicate", format!("two columns are headed {}", quote(heading)))
                .at(Span::of(heading, text)));
        }
        let symbol = latex::plain(heading);
        let is_plain = spelling::whole(&symbol).is_none()
            && symbol.chars().all(char::is_alphanumeric)
            && !matches!(symbol.as_str(), "e" | "E");
        sketch.list_symbol(if is_plain { &symbol } else { "" });
    }

    let mut rows = Vec::new();
    for (line, row) in layout.rows(lines) {
        let row = row.filter(|row| layout.fits(row)).ok_or_else(|| {
            let message = format!(
                "this row does not have a name and {} after it, as the heading has",
                plural(layout.columns.len(), "cell")
            );
            Diagnostic::error("syntax", message)
                .at(Span::of(line, text))
                .with_hint("write `-` for no move, and `{p,q}` for several")
        })?;
        rows.push(row);
    }
    read_other_marks(reader, &mut rows, text);
    let declared = rows.into_iter().map(|row| Ok((declare(&mut sketch, &row, layout, text)?, row)));
    let rows = declared.collect::<Read<Vec<_>>>()?;
    let (mut table, mut starred) = (Rows::new(sketch, true), Vec::new());
    if facts.accepting().is_none() && rows.iter().all(|(_, row)| !row.marks.accepting) {
        table.find_pairs(rows.iter().flat_map(|(_, row)| row.cells.iter().copied()));
    }
    for (from, row) in &rows {
        for (index, (column, &cell)) in layout.columns.iter().zip(&row.cells).enumerate() {
            if let Column::Symbol(heading) = column {
                let label = match layout.columns.get(index + 1) {
                    Some(Column::MoveOutput) => {
                        &format!("{heading}/{}", row.cells.get(index + 1).unwrap_or(&""))
                    }
                    _ => *heading,
                };
                let (span, (marks, targets)) = (Span::of(cell, text), Marks::split(cell));
                let targets = italic(targets).unwrap_or(targets);
                table.add_moves(reader, *from, (label, Place::around(span)), targets, span)?;
                starred
                    .extend(table.sketch.get(targets).filter(|_| marks.accepting).map(|state| (state, span)));
            }
        }
    }

    let [mut starts, accepting] = facts.resolve(reader, &mut table, text)?;
    accepting.iter().for_each(|&state| table.sketch.state(state).accepting = true);
    for (state, span) in starred {
        let state = table.sketch.state(state);
        if !std::mem::replace(&mut state.accepting, true) {
            let message = format!(
                "{} was read as an accepting state, since it has a star in this cell",
                quote(&state.name)
            );
            reader.warn(
                Diagnostic::warning("read-as", message).at(span).with_hint("put `*` before its row too"),
            );
        }
    }
    table.check_connected(&starts)?;
    let has_flags = layout.columns.contains(&Column::Accepting)
        || rows.iter().all(|(_, row)| row.cells.len() > layout.columns.len());
    if let Some((first, row)) = rows
        .first()
        .filter(|_| has_flags && starts.is_empty() && table.sketch.machine.starts().next().is_none())
    {
        let message = format!("no row is marked as the start, so the first, {}, was taken", quote(row.name));
        reader.warn(
            Diagnostic::warning("read-as", message)
                .at(Span::of(row.name, text))
                .with_hint("put `->` before the start state"),
        );
        starts.push(*first);
    }
    let answer = table.finish(reader, &starts, &[])?.finish(reader, Style::Typed)?;
    let none_accepts =
        answer.machine().is_some_and(|machine| machine.states.iter().all(|state| !state.accepting));
    if none_accepts && !has_flags && facts.accepting().is_none() && !answer.is_transducer() {
        let warning =
            Diagnostic::warning("no-accepting", "no row is marked as accepting, so the language is empty");
        reader.warn(warning.with_hint("put `*` before each accepting state"));
    }
    Ok(answer)
}

/// Reads the marks that could also be part of a name, if the cells do without them.
fn read_other_marks(reader: &mut Reader, rows: &mut [Row], text: &str) {
    let has_other_use = |sign: char| {
        let has_sign = |text: &str| match sign {
            '*' => italic(text).is_some(),
            _ => text.contains(sign) && text.contains(char::is_alphanumeric),
        };
        rows.iter().flat_map(|row| &row.cells).any(|cell| has_sign(cell))
            || ("(*".contains(sign) && rows.iter().all(|row| has_sign(row.name)))
    };
    let signs: Vec<char> = Marks::DOUBTFUL.into_iter().filter(|&sign| !has_other_use(sign)).collect();
    for row in rows {
        let Some((marks, name)) = Marks::split_doubtful(row.name, &signs) else { continue };
        if marks.any() {
            let message = format!("{} was read as {}", quote(row.name), marks.described());
            let warning = Diagnostic::warning("read-as", message).at(Span::of(row.name, text));
            reader.warn(warning.with_hint("put `->` before the start, and `*` before each accepting state"));
        }
        row.name = name;
        row.marks.add(marks);
    }
}

/// Adds a row's state, with what its marks and its columns other than symbols say.
fn declare(sketch: &mut Sketch, row: &Row, layout: &Layout, text: &str) -> Read<StateId> {
    let mut state = State {
        span: Span::of(row.name, text),
        ..State::new(latex::plain(row.name), row.marks.start, row.marks.accepting)
    };
    for (column, &cell) in layout.columns.iter().chain([&Column::Accepting]).zip(&row.cells) {
        let flag = || {
            flag(cell).ok_or_else(|| {
                Diagnostic::error("syntax", format!("expected `1` or `0`, but found {}", quote(cell)))
                    .at(Span::of(cell, text))
            })
        };
        match column {
            Column::Symbol(_) | Column::MoveOutput => {}
            Column::Note => state.note = latex::plain(cell).into(),
            Column::Name => {
                let (marks, name) = Marks::split(cell);
                state.note = std::mem::replace(&mut state.name, latex::plain(name).into());
                state.start |= marks.start;
                state.accepting |= marks.accepting;
            }
            Column::Start => state.start |= flag()?,
            Column::Accepting => state.accepting |= flag()?,
            Column::Output => {
                state.output = output_text(cell);
                sketch.machine.transduction = Some(Transduction::Moore);
            }
        }
    }
    sketch.declare(&state.name.clone(), state)
}

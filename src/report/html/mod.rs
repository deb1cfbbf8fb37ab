//! Pages that stand alone: no scripts, no network, and nothing that colour alone tells.
//!
//! Templates escape whatever they are given, except the [`Html`] that this module has built.

pub mod index;

use std::fmt;

use askama::Template;
use html_escape::encode_text;

use super::wording::{self, pieces, score};
use crate::diagnostic::{Diagnostic, Severity, Span};
use crate::grading::{Exhibit, Outcome, ProblemInfo, Results, Student, Verdict};
use crate::notation::write::diagram::{self, Diagram};
use crate::notation::write::{Settings, table};
use crate::text::{visible, visible_lines};

pub const STYLE: &str = include_str!("style.css");

#[derive(Default)]
pub struct Html(pub String);

impl fmt::Display for Html {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl askama::filters::HtmlSafe for Html {}

fn escape(text: &str) -> String {
    encode_text(&visible_lines(text)).into_owned()
}

/// A message, with what is between backticks as code.
pub fn message(text: &str) -> Html {
    Html(
        pieces(text)
            .map(
                |(piece, is_code)| {
                    if is_code { format!("<code>{}</code>", escape(piece)) } else { escape(piece) }
                },
            )
            .collect(),
    )
}

fn marked(text: &str, marks: &[Span]) -> String {
    let mut marks = marks.to_vec();
    marks.sort_unstable();
    let (mut html, mut done) = (String::new(), 0);
    for mark in marks {
        let [start, end] = [mark.start(), mark.end()].map(|at| text.floor_char_boundary(at).max(done));
        if start < end {
            html += &format!("{}<mark>{}</mark>", escape(&text[done..start]), escape(&text[start..end]));
            done = end;
        }
    }
    (html + &escape(&text[done..])).replace("</mark><mark>", "")
}

/// A drawing of a machine, its table if it is too large to draw, or text with its marks.
pub fn exhibit(exhibit: &Exhibit) -> Html {
    Html(match exhibit {
        Exhibit::Text { text, marks } => format!("<pre class=\"answer\">{}</pre>", marked(text, marks)),
        Exhibit::Machine { machine, alphabet, dialect, highlight } => match Settings::new(alphabet, *dialect)
        {
            settings if diagram::is_readable(machine) => {
                format!("<div class=\"scroll\">{}</div>", Diagram::new(machine, &settings).svg(highlight, ""))
            }
            settings => format!("<pre class=\"table\">{}</pre>", escape(&table::write(machine, &settings))),
        },
    })
}

/// One diagnostic.
#[derive(Template)]
#[template(path = "remark.html")]
pub struct Remark<'a> {
    pub diagnostic: &'a Diagnostic,
    pub file: Option<&'a str>,
}

/// What is said of one answer.
#[derive(Template)]
#[template(path = "feedback.html")]
pub struct Feedback<'a> {
    pub outcome: &'a Outcome,
    pub solution: Option<&'a str>,
}

#[derive(Template)]
#[template(path = "student.html")]
struct StudentPage<'a> {
    results: &'a Results,
    student: &'a Student,
}

fn remark(diagnostic: &Diagnostic) -> Html {
    rendered(&Remark { diagnostic, file: None })
}

fn notice(notice: &crate::diagnostic::Notice) -> Html {
    rendered(&Remark { diagnostic: &notice.diagnostic, file: Some(&notice.file) })
}

fn feedback(outcome: &Outcome, info: Option<&ProblemInfo>) -> Html {
    rendered(&Feedback { outcome, solution: info.and_then(|info| info.solution.as_deref()) })
}

pub fn badge(verdict: &Verdict) -> Html {
    Html(format!(
        "<span class=\"verdict {}\"><span aria-hidden=\"true\">{}</span> {}</span>",
        verdict.name(),
        verdict.sign(),
        verdict.label()
    ))
}

/// What the marks in an exhibit mean, if it has any.
fn legend(outcome: &Outcome) -> &'static str {
    match outcome.exhibit.as_deref() {
        Some(Exhibit::Machine { machine, highlight, .. })
            if !highlight.states.is_empty() && diagram::is_readable(machine) =>
        {
            "The bold path is the run that is traced below, and it ends where it is shaded."
        }
        Some(Exhibit::Text { marks, .. }) if marks.iter().any(|mark| !mark.range().is_empty()) => {
            "The marked part is where to look."
        }
        _ => "",
    }
}

/// Writing to a string cannot fail.
pub fn rendered(template: &impl Template) -> Html {
    Html(template.render().unwrap_or_default())
}

/// `student` must be limited to what they may see.
pub fn student(results: &Results, student: &Student) -> String {
    rendered(&StudentPage { results, student }).0
}

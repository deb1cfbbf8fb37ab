//! XML answers: parsing within the limits, and telling JFLAP from the others.

use roxmltree::{Document, Node};

use super::decode::not_text;
use super::{Answer, Place, Read, Reader, jflap, tools};
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::Limit;
use crate::text::{quote, visible};

pub fn read(reader: &mut Reader, text: &str) -> Option<Read<Answer>> {
    let openers = ["<?xml", "<!--", "<!DOCTYPE", "<structure", "<automaton", "<svg", "<mxfile"];
    let begins = |opener: &&str| {
        text.trim_start().get(..opener.len()).is_some_and(|head| head.eq_ignore_ascii_case(opener))
    };
    openers.iter().any(begins).then(|| parse(reader, text))
}

fn parse(reader: &mut Reader, text: &str) -> Read<Answer> {
    // XML allows nothing before its declaration, so that is blanked out along with what precedes it.
    let declaration =
        if text.trim_start().starts_with("<?xml") { text.find("?>").map_or(0, |end| end + 2) } else { 0 };
    let text = &(super::markdown::blank(&text[..declaration]) + &text[declaration..]);
    check_depth(reader, text)?;
    let document = Document::parse(text).map_err(|error| syntax_error(&error, text))?;
    let root = Element(document.root_element());
    match root.name().to_ascii_lowercase().as_str() {
        "structure" => jflap::read(reader, root),
        "automaton" if root.child("stateSet").is_some() => tools::automata_tutor::read(reader, root),
        "svg" | "mxfile" => Err(not_text("a picture (SVG or draw.io)")),
        _ => Err(Diagnostic::error(
            "unknown-format",
            format!("XML with the root {} is no known notation", quote(root.name())),
        )
        .at(root.span())),
    }
}

/// The parser recurses, so depth is measured first.
fn check_depth(reader: &Reader, text: &str) -> Read<()> {
    let mut depth = 0usize;
    let mut rest = text;
    while let Some((_, tag)) = rest.split_once('<') {
        let closer = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")]
            .into_iter()
            .find(|(opener, _)| tag.starts_with(opener));
        let mut quote = None;
        let ends_tag = |c| {
            match quote {
                Some(open) if open == c => quote = None,
                None if c == '"' || c == '\'' => quote = Some(c),
                _ => {}
            }
            c == '>' && quote.is_none()
        };
        let end =
            closer.map_or_else(|| tag.find(ends_tag), |(_, closer)| tag.find(closer)).unwrap_or(tag.len());
        if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if closer.is_none() && !tag[..end].ends_with('/') {
            depth += 1;
            reader.check(Limit::Nesting, depth, Span::of(&tag[..end], text))?;
        }
        rest = &tag[end..];
    }
    Ok(())
}

fn syntax_error(error: &roxmltree::Error, text: &str) -> Diagnostic {
    use roxmltree::Error::{DtdDetected, UnclosedRootNode, UnexpectedEndOfStream};
    let (cause, at) = match error {
        DtdDetected => {
            ("it has a DOCTYPE, whose entities are not expanded".into(), text.find("<!DOCTYPE").unwrap_or(0))
        }
        UnclosedRootNode | UnexpectedEndOfStream => ("it is cut short".into(), text.trim_end().len()),
        _ => {
            let position = error.pos();
            let line = text.split('\n').nth((position.row as usize).saturating_sub(1)).unwrap_or(text);
            let column = line
                .char_indices()
                .nth((position.col as usize).saturating_sub(1))
                .map_or(line.len(), |(at, _)| at);
            let cause = error.to_string().replace(&format!(" at {position}"), "");
            (visible(&cause).replace('`', "'"), Span::of(line, text).start() + column)
        }
    };
    Diagnostic::error("syntax", format!("this XML cannot be read: {cause}"))
        .at(Span::new(at, at + 1))
        .with_hint("save the file again from your tool")
}

/// An element, with the look-ups that the notations need. Names match in any letter case.
#[derive(Clone, Copy)]
pub struct Element<'a>(Node<'a, 'a>);

impl<'a> Element<'a> {
    pub fn name(self) -> &'a str {
        self.0.tag_name().name()
    }

    pub fn span(self) -> Span {
        self.0.range().into()
    }

    pub fn attribute(self, name: &str) -> Option<&'a str> {
        self.0
            .attributes()
            .find(|attribute| attribute.name().eq_ignore_ascii_case(name))
            .map(|attribute| attribute.value())
    }

    pub fn elements(self) -> impl Iterator<Item = Element<'a>> {
        self.0.children().filter(Node::is_element).map(Element)
    }

    pub fn comments(self) -> impl Iterator<Item = &'a str> {
        self.0.children().filter(Node::is_comment).filter_map(|comment| comment.text())
    }

    pub fn descendants(self) -> impl Iterator<Item = Element<'a>> {
        self.0.descendants().filter(Node::is_element).map(Element)
    }

    pub fn children(self, name: &'static str) -> impl Iterator<Item = Element<'a>> {
        self.elements().filter(move |child| child.name().eq_ignore_ascii_case(name))
    }

    pub fn child(self, name: &'static str) -> Option<Element<'a>> {
        self.children(name).next()
    }

    pub fn require(self, name: &'static str) -> Read<Element<'a>> {
        let message = || format!("this {} has no `{name}`", quote(self.name()));
        self.child(name).ok_or_else(|| Diagnostic::error("missing-key", message()).at(self.span()))
    }

    /// Its text, untrimmed, joined across any comments.
    pub fn text(self) -> String {
        self.0.children().filter(Node::is_text).filter_map(|node| node.text()).collect()
    }

    /// A child's trimmed text, or nothing.
    pub fn text_of(self, name: &'static str) -> String {
        self.child(name).map(|child| child.text().trim().into()).unwrap_or_default()
    }

    /// The place of its text.
    pub fn place(self) -> Place {
        let span = self.0.first_child().map_or(self.span(), |text| text.range().into());
        Place::find(&self.text(), span, self.0.document().input_text())
    }

    pub fn point(self, x: &'static str, y: &'static str) -> Option<(f32, f32)> {
        self.text_of(x).parse().ok().zip(self.text_of(y).parse().ok())
    }
}

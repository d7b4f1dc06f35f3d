//! XML as a stream of the few elements that a reader wants, so that a large file is never held as a tree.

use crate::error::{Error, Result, bail, ensure};
use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};

const MAX_DEPTH: usize = 64;
/// In one wanted element.
const MAX_DESCENDANTS: usize = 200_000;

/// Names are without their namespace's prefix.
#[derive(Default)]
pub(super) struct Element {
    pub name: String,
    pub line: usize,
    attributes: Vec<(String, String)>,
    text: String,
    pub children: Vec<Element>,
}

impl Element {
    fn of(start: &BytesStart, line: usize) -> std::result::Result<Self, quick_xml::Error> {
        let mut attributes = Vec::new();
        // The check for repeats takes time that grows with the square of their number.
        for attribute in start.attributes().with_checks(false) {
            let attribute = attribute?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0)?;
            attributes.push((attribute.key.local_name().into_inner().to_owned(), value.into_owned()));
        }
        Ok(Self { name: start.local_name().into_inner().into(), line, attributes, ..Self::default() })
    }

    pub fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(own, _)| own == name).map(|(_, value)| value.as_str())
    }

    pub fn attributes(&self) -> &[(String, String)] {
        &self.attributes
    }

    pub fn text(&self) -> &str {
        self.text.trim()
    }

    /// Its descendants of this name, in the file's order.
    pub fn all(&self, name: &str) -> Vec<&Self> {
        let mut found = Vec::new();
        for child in &self.children {
            if child.is(name) { found.push(child) } else { found.extend(child.all(name)) }
        }
        found
    }

    pub fn first(&self, name: &str) -> Option<&Self> {
        self.children.iter().find_map(|child| if child.is(name) { Some(child) } else { child.first(name) })
    }

    pub fn text_of(&self, name: &str) -> &str {
        self.first(name).map_or("", Self::text)
    }
}

/// Counts lines as the reading goes on.
struct Lines<'a> {
    text: &'a [u8],
    offset: usize,
    line: usize,
}

impl Lines<'_> {
    fn at(&mut self, offset: u64) -> usize {
        let offset = (offset as usize).clamp(self.offset, self.text.len());
        self.line += self.text[self.offset..offset].iter().filter(|&&byte| byte == b'\n').count();
        self.offset = offset;
        self.line
    }
}

fn damaged(cause: impl std::fmt::Display, line: usize) -> Error {
    Error::input(format!("the XML is damaged: {cause}")).at_line(line)
}

/// Visits each of the `whole` elements with its content, and each element outside those without any.
pub(super) fn stream(text: &str, whole: &[&str], visit: &mut dyn FnMut(Element) -> Result<()>) -> Result<()> {
    let mut reader = quick_xml::Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut lines = Lines { text: text.as_bytes(), offset: 0, line: 1 };
    let mut open: Vec<Element> = Vec::new();
    let (mut depth, mut descendants) = (0usize, 0);
    loop {
        let line = lines.at(reader.buffer_position());
        let event = reader.read_event().map_err(|cause| damaged(cause, lines.at(reader.error_position())))?;
        match (event, open.last_mut()) {
            (Event::Start(start), parent) => {
                depth += 1;
                descendants = if parent.is_some() { descendants + 1 } else { 0 };
                ensure!(depth <= MAX_DEPTH, "the XML is nested past the limit of {MAX_DEPTH} levels");
                ensure!(descendants <= MAX_DESCENDANTS, "an XML element is past the limit of 200,000 parts");
                let element = Element::of(&start, line).map_err(|cause| damaged(cause, line))?;
                if parent.is_some() || whole.iter().any(|name| element.is(name)) {
                    open.push(element);
                } else {
                    visit(element)?;
                }
            }
            (Event::End(_), _) => {
                depth = depth.saturating_sub(1);
                match (open.pop(), open.last_mut()) {
                    (Some(child), Some(parent)) => {
                        // Only the text of a paragraph's spans is of use to the paragraph.
                        if child.is("span") || child.is("a") || child.is("s") {
                            parent.text += if child.is("s") { " " } else { &child.text };
                        }
                        parent.children.push(child);
                    }
                    (Some(element), None) => visit(element)?,
                    (None, _) => {}
                }
            }
            (Event::Text(part), Some(element)) => element.text += &part,
            (Event::CData(part), Some(element)) => element.text += &part,
            (Event::GeneralRef(name), Some(element)) => {
                let entity = format!("&{};", &*name);
                element.text +=
                    &quick_xml::escape::unescape(&entity).map_err(|cause| damaged(cause, line))?;
            }
            (Event::DocType(_), _) => {
                bail!(
                    "the XML has a DOCTYPE, whose entities could expand without limit; measurements need none"
                )
            }
            (Event::Eof, _) if depth > 0 => return Err(damaged("it is cut short", line)),
            (Event::Eof, _) => return Ok(()),
            _ => {}
        }
    }
}

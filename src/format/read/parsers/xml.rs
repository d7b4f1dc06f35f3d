//! XML as a stream of the few elements that a reader wants, so that a large file is never held as a tree.

use crate::error::{Error, Result, bail, ensure};
use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};

const MAX_DEPTH: usize = 64;
/// In one wanted element.
const MAX_DESCENDANTS: usize = 200_000;
/// The largest OpenDocument sheet that is read has about so many.
const MAX_ELEMENTS: usize = 6_000_000;
/// With its attributes.
const MAX_TAG_BYTES: usize = 1 << 20;
/// OpenDocument's spans, links and spaces. Their text is their paragraph's.
const MARKUP_IN_TEXT: [&str; 3] = ["span", "a", "s"];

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

    /// Whether any attribute of this name has this value. Those of two namespaces may share a name.
    pub fn has(&self, name: &str, value: &str) -> bool {
        self.attributes.iter().any(|own| own.0 == name && own.1 == value)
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
    // For each element that has started and not ended.
    let mut is_markup: Vec<bool> = Vec::new();
    let (mut elements, mut descendants) = (0, 0);
    loop {
        let line = lines.at(reader.buffer_position());
        let event = reader.read_event().map_err(|cause| damaged(cause, lines.at(reader.error_position())))?;
        match (event, open.last_mut()) {
            (Event::Start(start), parent) => {
                elements += 1;
                descendants = if parent.is_some() { descendants + 1 } else { 0 };
                ensure!(
                    is_markup.len() < MAX_DEPTH,
                    "the XML is nested past the limit of {MAX_DEPTH} levels"
                );
                ensure!(descendants <= MAX_DESCENDANTS, "an XML element is past the limit of 200,000 parts");
                ensure!(elements <= MAX_ELEMENTS, "the XML is past the limit of 6 million elements");
                let name = start.local_name().into_inner();
                is_markup.push(parent.is_some() && MARKUP_IN_TEXT.contains(&name));
                if let Some(paragraph) = parent.filter(|_| is_markup.last() == Some(&true)) {
                    paragraph.text.extend((name == "s").then_some(' '));
                    continue;
                }
                ensure!(start.len() <= MAX_TAG_BYTES, "an XML tag is past the limit of 1 MB");
                let element = Element::of(&start, line).map_err(|cause| damaged(cause, line))?;
                if !open.is_empty() || whole.iter().any(|name| element.is(name)) {
                    open.push(element);
                } else {
                    visit(element)?;
                }
            }
            (Event::End(_), _) if is_markup.pop() == Some(true) => {}
            (Event::End(_), _) => match (open.pop(), open.last_mut()) {
                (Some(child), Some(parent)) => parent.children.push(child),
                (Some(element), None) => visit(element)?,
                (None, _) => {}
            },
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
            (Event::Eof, _) if !is_markup.is_empty() => return Err(damaged("it is cut short", line)),
            (Event::Eof, _) => return Ok(()),
            _ => {}
        }
    }
}

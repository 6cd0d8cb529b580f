//! XML as a stream of elements with their paths.

use std::io::{BufRead, BufReader, Read, Take};
use std::ops::ControlFlow;

use encoding_rs::UTF_8;
use encoding_rs_io::DecodeReaderBytesBuilder;
use quick_xml::events::{BytesStart, Event};

use super::fields::quoted;
use super::number::DecimalMark;
use super::stream::{LONGEST_LINE, Text};
use super::{number, time};
use crate::study::Time;
use crate::support::{Error, Result};

const DEEPEST: usize = 64;

pub enum XmlTag<'a> {
    Open(&'a BytesStart<'a>),
    /// The end of an element, with its text.
    Close(&'a str),
}

/// Visits each element twice. The path holds the names from the root down to it, without namespaces.
pub fn walk(text: Text, mut visit: impl FnMut(&[&str], XmlTag) -> Result<()>) -> Result<()> {
    // Only numbers and identifiers are read, so a place name in a legacy encoding may be garbled.
    let lossy = DecodeReaderBytesBuilder::new().encoding(Some(UTF_8)).build(text.reader);
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(lossy).take(0));
    reader.config_mut().expand_empty_elements = true;
    let mut walker = XmlWalker { reader, buffer: Vec::new(), content: String::new(), path: Vec::new(), line: 1 };
    loop {
        let flow = walker.advance(&mut visit).map_err(|error| error.at(format_args!("line {}", walker.line)))?;
        if flow.is_break() {
            return Ok(());
        }
    }
}

struct XmlWalker<R> {
    reader: quick_xml::Reader<Take<R>>,
    buffer: Vec<u8>,
    /// The text since the last tag.
    content: String,
    path: Vec<String>,
    line: usize,
}

impl<R: BufRead> XmlWalker<R> {
    /// Reads one tag or run of text, and breaks at the end of the file.
    fn advance(&mut self, visit: &mut impl FnMut(&[&str], XmlTag) -> Result<()>) -> Result<ControlFlow<()>> {
        self.buffer.clear();
        self.reader.get_mut().set_limit(LONGEST_LINE as u64);
        let event = self.reader.read_event_into(&mut self.buffer).map_err(|error| damaged(&error.to_string()))?;
        self.line += event.matches('\n').count();
        let has_room = self.content.len() < LONGEST_LINE;
        match event {
            Event::Start(_) if self.path.len() == DEEPEST => {
                return Err(Error::new(format!("elements are nested more than {DEEPEST} deep")));
            }
            Event::Start(element) => {
                self.path.push(element.local_name().as_ref().to_owned());
                self.content.clear();
                visit(&borrowed(&self.path), XmlTag::Open(&element))?;
            }
            Event::End(_) => {
                visit(&borrowed(&self.path), XmlTag::Close(self.content.trim()))?;
                self.content.clear();
                self.path.pop();
            }
            Event::Text(_) | Event::CData(_) if has_room => self.content.push_str(&event),
            // Left as written, which is how attributes are compared too.
            Event::GeneralRef(name) if has_room => self.content.extend(["&", &name, ";"]),
            Event::Eof => {
                return match self.path.last() {
                    Some(open) => Err(damaged(&format!("<{open}> is never closed"))),
                    None => Ok(ControlFlow::Break(())),
                };
            }
            _ => {}
        }
        if self.reader.get_ref().limit() == 0 {
            return Err(damaged("an element is too long"));
        }
        Ok(ControlFlow::Continue(()))
    }
}

fn borrowed(path: &[String]) -> Vec<&str> {
    path.iter().map(String::as_str).collect()
}

fn damaged(fault: &str) -> Error {
    Error::new(format!("the XML is cut short or damaged: {fault}")).remedy("copy or download it again")
}

pub fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    Some(element.try_get_attribute(name).ok()??.value.trim().to_owned())
}

pub fn numeric_attribute(element: &BytesStart, name: &str) -> Result<f64> {
    number(&attribute(element, name).ok_or_else(|| Error::new(format!("the attribute `{name}` is missing")))?)
}

pub fn number(text: &str) -> Result<f64> {
    let number = number::parse(text.as_bytes(), DecimalMark::Point).filter(|number| number.is_finite());
    number.ok_or_else(|| Error::new(format!("expected a number, found {}", quoted(text.as_bytes()))))
}

pub fn time(text: &str) -> Result<Time> {
    time::parse(text.as_bytes(), None).map_err(|flaw| flaw.explain(text.as_bytes()))
}

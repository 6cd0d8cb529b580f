//! XML as a stream of elements with their paths.

use std::io::{BufReader, Read};

use encoding_rs::UTF_8;
use encoding_rs_io::DecodeReaderBytesBuilder;
use quick_xml::events::{BytesStart, Event};

use super::number::{self, Mark};
use super::stream::LONGEST_LINE;
use super::{Text, quoted, time};
use crate::study::Time;
use crate::support::{Error, Result};

const DEEPEST: usize = 64;

pub enum Step<'a> {
    Open(&'a BytesStart<'a>),
    /// The end of an element, with its text.
    Close(&'a str),
}

/// Visits each element twice. The path holds the names from the root down to it, without namespaces.
pub fn walk(text: Text, mut visit: impl FnMut(&[&str], Step) -> Result<()>) -> Result<()> {
    // Only numbers and identifiers are read, so a place name in a legacy encoding may be garbled.
    let lossy = DecodeReaderBytesBuilder::new().encoding(Some(UTF_8)).build(text.reader);
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(lossy).take(0));
    reader.config_mut().expand_empty_elements = true;
    let (mut buffer, mut content, mut path, mut line) = (Vec::new(), String::new(), Vec::<String>::new(), 1);
    let mut step = |path: &[String], step: Step| visit(&path.iter().map(String::as_str).collect::<Vec<_>>(), step);
    let mut advance = |line: &mut usize| -> Result<bool> {
        buffer.clear();
        reader.get_mut().set_limit(LONGEST_LINE as u64);
        let event = reader.read_event_into(&mut buffer).map_err(|error| damaged(&error.to_string()))?;
        *line += event.matches('\n').count();
        match event {
            Event::Start(_) if path.len() == DEEPEST => {
                return Err(Error::new(format!("elements are nested more than {DEEPEST} deep")));
            }
            Event::Start(element) => {
                path.push(element.local_name().as_ref().to_owned());
                content.clear();
                step(&path, Step::Open(&element))?;
            }
            Event::End(_) => {
                step(&path, Step::Close(content.trim()))?;
                content.clear();
                path.pop();
            }
            Event::Text(_) | Event::CData(_) if content.len() < LONGEST_LINE => content.push_str(&event),
            // Left as written, which is how attributes are compared too.
            Event::GeneralRef(name) if content.len() < LONGEST_LINE => content.extend(["&", &name, ";"]),
            Event::Eof => {
                return path.last().map_or(Ok(false), |open| Err(damaged(&format!("<{open}> is never closed"))));
            }
            _ => {}
        }
        if reader.get_ref().limit() == 0 { Err(damaged("an element is too long")) } else { Ok(true) }
    };
    while advance(&mut line).map_err(|error| error.at(format_args!("line {line}")))? {}
    Ok(())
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
    let number = number::parse(text.as_bytes(), Mark::Point).filter(|number| number.is_finite());
    number.ok_or_else(|| Error::new(format!("expected a number, found {}", quoted(text.as_bytes()))))
}

pub fn time(text: &str) -> Result<Time> {
    time::parse(text.as_bytes(), None).map_err(|flaw| flaw.explain(text.as_bytes()))
}

//! The elements and attributes that a CSEP XML file has, and which of them its reader asks for.

use polars::prelude::PlIndexMap;
use quick_xml::events::BytesStart;

use crate::input::contents::FileParts;
use crate::input::text::xml;
use crate::support::Result;

/// These only hold others or describe the model, and cannot change a result.
const DESCRIPTIVE: [&str; 8] =
    ["CSEPForecast", "forecastData", "modelName", "version", "author", "issueDate", "publicID", "schemaLocation"];

/// Each name, and whether it was asked for. That of an attribute follows its element's, as in `cell lat`.
#[derive(Default)]
pub struct XmlParts {
    met: PlIndexMap<String, bool>,
    /// Spares an allocation for each of millions of bins.
    key: String,
}

impl XmlParts {
    pub fn meet(&mut self, element: &BytesStart) {
        let name = element.local_name();
        self.entry(name.as_ref(), None);
        for attribute in element.attributes().with_checks(false).flatten() {
            if attribute.key.as_namespace_binding().is_none() {
                self.entry(name.as_ref(), Some(attribute.key.local_name().as_ref()));
            }
        }
    }

    pub fn take_element(&mut self, name: &str) {
        *self.entry(name, None) = true;
    }

    pub fn take_text(&mut self, element: &BytesStart, attribute: &str) -> Option<String> {
        let text = xml::attribute(element, attribute)?;
        *self.entry(element.local_name().as_ref(), Some(attribute)) = true;
        Some(text)
    }

    pub fn take_number(&mut self, element: &BytesStart, attribute: &str) -> Result<f64> {
        *self.entry(element.local_name().as_ref(), Some(attribute)) = true;
        xml::numeric_attribute(element, attribute)
    }

    pub fn file_parts(&self) -> FileParts {
        FileParts::of_met("XML elements and attributes", &self.met)
    }

    fn entry(&mut self, element: &str, attribute: Option<&str>) -> &mut bool {
        element.clone_into(&mut self.key);
        if let Some(attribute) = attribute {
            self.key.extend([" ", attribute]);
        }
        let index = self.met.get_index_of(&self.key).unwrap_or_else(|| {
            self.met.insert(self.key.clone(), DESCRIPTIVE.contains(&attribute.unwrap_or(element)));
            self.met.len() - 1
        });
        &mut self.met[index]
    }
}

//! NumPy arrays, seen through the buffer protocol, and the other forecasts that Python hands over.

use std::slice;

use pyo3::buffer::{PyBuffer, PyUntypedBuffer};
use pyo3::exceptions::PyBufferError;
use pyo3::prelude::*;
use quakescore::unstable::{ArrayAxis, HeldForecast, HeldValues, HeldWindow, Numbers, Row};

use crate::tables::Imported;

/// An array of times x cells x bins. Its memory stays where it is for as long as this lives.
pub struct Array {
    floats: Floats,
    axes: [ArrayAxis; 3],
}

enum Floats {
    Single(PyBuffer<f32>),
    Double(PyBuffer<f64>),
}

impl FromPyObject<'_, '_> for Array {
    type Error = PyErr;

    fn extract(array: Borrowed<PyAny>) -> PyResult<Self> {
        let buffer = PyUntypedBuffer::get(&array)?;
        let axes = axes(&buffer).ok_or_else(|| PyBufferError::new_err("the array's layout cannot be read"))?;
        let floats = match buffer.item_size() {
            4 => Floats::Single(buffer.into_typed()?),
            _ => Floats::Double(buffer.into_typed()?),
        };
        Ok(Self { floats, axes })
    }
}

/// `None` unless there are three, none is empty, and each goes forward by whole values.
fn axes(buffer: &PyUntypedBuffer) -> Option<[ArrayAxis; 3]> {
    let mut axes = Vec::new();
    for (&len, &stride) in buffer.shape().iter().zip(buffer.strides()) {
        let bytes = usize::try_from(stride).ok().filter(|bytes| len > 0 && bytes.is_multiple_of(buffer.item_size()))?;
        axes.push(ArrayAxis { len, stride: bytes.checked_div(buffer.item_size())? });
    }
    axes.try_into().ok().filter(|_| buffer.suboffsets().is_none())
}

impl Array {
    fn numbers(&self) -> Numbers<'_> {
        let reach = 1 + self.axes.iter().map(|axis| (axis.len - 1) * axis.stride).sum::<usize>();
        // SAFETY: the buffer is aligned for its type, and its first and last values lie in one allocation. As with any
        // NumPy function that releases the interpreter's lock, other threads must not write to it meanwhile.
        let values = unsafe {
            match &self.floats {
                Floats::Single(buffer) => Row::F32(slice::from_raw_parts(buffer.buf_ptr().cast(), reach)),
                Floats::Double(buffer) => Row::F64(slice::from_raw_parts(buffer.buf_ptr().cast(), reach)),
            }
        };
        let [times, cells, bins] = self.axes;
        Numbers { values, times, cells, bins }
    }
}

/// The fields of `Handover` in `_handover.py`.
#[derive(FromPyObject)]
pub struct Handover {
    name: String,
    rates: Option<Array>,
    observed: Option<Array>,
    events: Option<Imported>,
    count: Option<u32>,
    magnitudes: Option<Vec<f64>>,
    cells: Option<Vec<[f64; 4]>>,
    start: Option<i64>,
    end: Option<i64>,
    position: Option<usize>,
    among: usize,
}

impl Handover {
    /// `None` if it holds nothing.
    pub fn held(&mut self) -> quakescore::Result<Option<HeldForecast<'_>>> {
        let window = self.window();
        let values = match (&self.rates, &self.observed, self.events.take()) {
            (Some(rates), ..) => HeldValues::Rates(rates.numbers()),
            (_, Some(observed), _) => HeldValues::Outcomes(observed.numbers()),
            (.., Some(events)) => HeldValues::Synthetic { events: events.into_frame()?, count: self.count },
            (None, None, None) => return Ok(None),
        };
        let name = self.name.clone();
        Ok(Some(HeldForecast { name, window, cells: self.cells.take(), magnitudes: self.magnitudes.take(), values }))
    }

    fn window(&self) -> HeldWindow {
        match (self.start, self.position) {
            (Some(start), _) => HeldWindow::Stated { start, end: self.end },
            (None, Some(position)) => HeldWindow::Listed { position, among: self.among },
            (None, None) => HeldWindow::AllListed,
        }
    }
}

//! Models' curves: how each role is drawn, the markers on them, and their key.

use itertools::Itertools;
use ratatui::layout::{Position, Rect};
use ratatui::style::Modifier;

use crate::tui::draw::canvas::dots::Dots;
use crate::tui::draw::canvas::painter::{Painter, shortened, width};
use crate::tui::theme::Glyphs;
use crate::views::page::{Chart, ChartSize, Curve, CurveRole, Ink, InkedText, Phrase, marker};

/// With more receding curves than this, their markers would be a cloud of their own.
const MOST_MARKED_OTHERS: usize = 6;

/// The characters of a model's line.
pub struct PaintedCurve {
    pub ink: Ink,
    pub role: CurveRole,
    pub characters: Vec<Position>,
}

fn ascii_stroke(role: CurveRole) -> char {
    match role {
        CurveRole::Front => '#',
        CurveRole::Reference => '+',
        CurveRole::Other => '.',
    }
}

/// A curve that recedes is grey and dotted, so that it does so without colours too.
pub fn paint(painter: &mut Painter, chart: &Chart, curve: &Curve, area: Rect) -> PaintedCurve {
    let recedes = curve.role == CurveRole::Other;
    let glyphs = if recedes && painter.theme.glyphs == Glyphs::Blocks { Glyphs::Ascii } else { painter.theme.glyphs };
    let mut dots = Dots::new(area, glyphs);
    dots.line(curve.points.iter().map(|&point| chart.shares(point)), 1);
    if recedes {
        dots.thin_out();
    }
    let characters = dots.paint(painter, if recedes { Ink::Faint } else { curve.label.ink }, ascii_stroke(curve.role));
    PaintedCurve { ink: curve.label.ink, role: curve.role, characters }
}

/// Each curve carries its model's marker here and there, so that it can be told without colour.
pub fn mark(painter: &mut Painter, curves: &[PaintedCurve], area: Rect) {
    let (others, forward): (Vec<_>, Vec<_>) = curves.iter().partition(|curve| curve.role == CurveRole::Other);
    if others.len() <= MOST_MARKED_OTHERS {
        for curve in &others {
            if let Ink::Model(model) = curve.ink
                && let Some(at) = clearest_character(curve, curves)
            {
                painter.mark(at, marker(model), curve.ink);
            }
        }
    }
    let period = (usize::from(area.width) / 3).max(28).min(area.width.into());
    for (turn, curve) in forward.iter().enumerate() {
        let Ink::Model(model) = curve.ink else { continue };
        let phase = (2 * turn + 1) * period / (2 * forward.len());
        let style = painter.theme.ink(curve.ink).add_modifier(Modifier::BOLD);
        let due = curve.characters.iter().filter(|at| usize::from(at.x - area.x) % period == phase);
        for &at in due.unique_by(|at| at.x) {
            painter.put(at, marker(model), style);
        }
    }
}

/// The middle one of the characters that a curve shares with no other.
fn clearest_character(curve: &PaintedCurve, all: &[PaintedCurve]) -> Option<Position> {
    let sharers = all.iter().flat_map(|any| &any.characters).counts();
    let own = curve.characters.iter().filter(|at| sharers[at] == 1).sorted_by_key(|at| at.x).collect_vec();
    own.get(own.len() / 2).map(|&&at| at)
}

/// Says which curves are forward. In little room the others go unnamed, and then the names shrink.
pub fn key(chart: &Chart, glyphs: Glyphs, room: u16) -> Phrase {
    // The title names a curve that is alone.
    if chart.curves().count() == 1 && !chart.title.is_empty() {
        return Phrase::default();
    }
    let mut keys = vec![Phrase::joined(key_entries(chart, glyphs, u16::MAX), "  ")];
    for label_width in [u16::MAX, 24, 16, 12] {
        keys.push(Phrase::joined(key_entries(chart, glyphs, label_width).into_iter().filter(names_a_model), "  "));
    }
    keys.push(key_entries(chart, glyphs, 12).into_iter().take(1).collect());
    keys.into_iter().find(|key| width(key) <= room).unwrap_or_default()
}

fn names_a_model(entry: &InkedText) -> bool {
    entry.ink.is_model()
}

fn key_entries(chart: &Chart, glyphs: Glyphs, label_width: u16) -> Vec<InkedText> {
    let mut entries = Vec::new();
    for curve in chart.curves().rev().dedup_by(|a, b| a.role == b.role) {
        let stroke =
            if glyphs == Glyphs::Ascii || curve.role == CurveRole::Other { ascii_stroke(curve.role) } else { '─' };
        entries.push(match curve.role {
            // Its name is the title.
            CurveRole::Front if chart.size == ChartSize::Small => continue,
            CurveRole::Other => InkedText::new(format!("{stroke}{stroke} others"), Ink::Faint),
            CurveRole::Front | CurveRole::Reference => InkedText::new(
                format!("{stroke}{stroke} {}", shortened(curve.label.text(), label_width)),
                curve.label.ink,
            ),
        });
    }
    entries
}

//! The page of maps, with the read-out of its cursor.

use std::sync::Arc;

use itertools::Itertools;

use super::quake_marks::only_large;
use super::{MapQuantity, MapVariant, MapView};
use crate::study::{Cell, Extent, LonLat, Quantity};
use crate::views::page::{Figure, InkedText, Map, Page, Phrase, Ramp, Viewpoint, number, phrase};

/// Which maps a page holds.
struct Atlas {
    quantity: MapQuantity,
    /// There is a map for each.
    models: Vec<usize>,
    front: usize,
}

impl MapView {
    pub fn page_of_maps(&self, cells: &[Cell], viewpoint: &Viewpoint) -> Page {
        let atlas = self.atlas(viewpoint);
        let unit = match viewpoint.place {
            Some(place) => cells.iter().position(|cell| cell.holds(place.lon, place.lat)),
            None => furthest_from_zero(self.values(atlas.quantity, atlas.front)),
        };
        let place = viewpoint.place.or(unit.map(|unit| cells[unit].centre()));
        let cursor = if viewpoint.compact { None } else { place };
        let readout = match unit {
            Some(unit) => self.read(&cells[unit], unit, atlas.front),
            None => self.read_nothing(),
        };
        Page {
            title: self.title(&atlas),
            caption: self.caption(&atlas),
            figure: self.maps(&atlas, cells, cursor),
            readout,
            ..Page::default()
        }
    }

    fn atlas(&self, viewpoint: &Viewpoint) -> Atlas {
        let standings = &self.standings;
        let mut variant: MapVariant = viewpoint.variant.get();
        // One model differs from nothing, so its forecast is shown.
        if standings.models.len() == 1 && variant.quantity() == MapQuantity::Difference {
            variant = MapVariant::Forecast;
        }
        if self.expected.is_empty() && variant.quantity() == MapQuantity::Forecast {
            variant = MapVariant::Observed;
        }
        let front = match variant.quantity() {
            MapQuantity::Difference | MapQuantity::Observed => standings.rival(viewpoint),
            MapQuantity::Forecast => standings.focus(viewpoint),
        };
        let models = match variant {
            MapVariant::AllDifferences => standings.rivals(),
            MapVariant::AllForecasts => standings.each().collect(),
            MapVariant::Difference | MapVariant::Forecast | MapVariant::Observed => vec![front],
        };
        Atlas { quantity: variant.quantity(), models, front }
    }

    fn values(&self, quantity: MapQuantity, model: usize) -> &Arc<[f64]> {
        match quantity {
            MapQuantity::Difference => &self.differences[model],
            MapQuantity::Forecast => &self.expected[model],
            MapQuantity::Observed => &self.observed,
        }
    }

    fn name(&self, quantity: MapQuantity, model: usize) -> Phrase {
        match quantity {
            MapQuantity::Difference => self.standings.minus_reference(model),
            MapQuantity::Forecast => phrase![&self.standings.models[model]],
            MapQuantity::Observed => phrase!["observed"],
        }
    }

    fn title(&self, atlas: &Atlas) -> Phrase {
        if atlas.models.len() > 1 {
            phrase!["Maps"]
        } else {
            phrase!["Map: "].and(self.name(atlas.quantity, atlas.front))
        }
    }

    fn caption(&self, atlas: &Atlas) -> Phrase {
        match atlas.quantity {
            MapQuantity::Difference => {
                let model = if let [model] = atlas.models[..] {
                    (&self.standings.models[model]).into()
                } else {
                    InkedText::from("the first of a pair")
                };
                phrase!["Below 0 (red): ", model, " is better. Above 0 (blue): ", self.standings.reference_model(), "."]
            }
            MapQuantity::Forecast => phrase!["Earthquakes expected in each cell, summed over the selected windows."],
            MapQuantity::Observed => phrase!["Earthquakes in each cell, counted once for each window that holds them."],
        }
    }

    fn meaning(&self, atlas: &Atlas) -> Phrase {
        let quantity = match atlas.quantity {
            MapQuantity::Difference => "score difference",
            MapQuantity::Forecast => "expected earthquakes",
            MapQuantity::Observed => return phrase!["observed earthquakes"],
        };
        match atlas.models[..] {
            [model] => phrase![quantity, ", "].and(self.name(atlas.quantity, model)),
            _ => phrase![quantity],
        }
    }

    /// One ramp for all the maps, so that their colours can be compared.
    fn ramp(&self, atlas: &Atlas) -> Ramp {
        let values = atlas.models.iter().flat_map(|&model| self.values(atlas.quantity, model).iter().copied());
        match atlas.quantity {
            MapQuantity::Difference => Ramp::diverging(values),
            MapQuantity::Forecast => Ramp::rising(values),
            MapQuantity::Observed => Ramp::counts(),
        }
    }

    fn maps(&self, atlas: &Atlas, cells: &[Cell], cursor: Option<LonLat>) -> Figure {
        let extent = Extent::of(cells);
        let cells: Arc<[Cell]> = cells.into();
        let ramp = self.ramp(atlas);
        // Log-likelihoods have an earthquake in every cell of their map.
        let colours_tell = atlas.quantity == MapQuantity::Observed || self.standings.quantity == Quantity::Likelihoods;
        let quakes = if colours_tell { only_large(&self.quakes) } else { self.quakes.clone() };
        let meaning = self.meaning(atlas);
        let mut tiles = Vec::new();
        for &model in &atlas.models {
            tiles.push(Figure::Map(Box::new(Map {
                title: if atlas.models.len() > 1 { self.name(atlas.quantity, model) } else { phrase![] },
                cells: cells.clone(),
                extent,
                values: self.values(atlas.quantity, model).clone(),
                quakes: quakes.clone(),
                ramp: ramp.clone(),
                meaning: meaning.clone(),
                cursor,
            })));
        }
        Figure::Tiles { tiles, front: atlas.models.iter().position(|&model| model == atlas.front).unwrap_or(0) }
    }

    fn read(&self, cell: &Cell, unit: usize, model: usize) -> Vec<Phrase> {
        let lon = (cell.lon * 1e4).round() / 1e4;
        let lat = (cell.lat * 1e4).round() / 1e4;
        let difference = number::signed(self.differences[model][unit], 4);
        let observed = number::count(self.observed[unit]);
        if self.expected.is_empty() {
            return vec![phrase![format!("{lon}, {lat}: diff {difference}; {}", self.earthquakes[unit])]];
        }
        let models = [model, self.standings.reference].into_iter().dedup();
        let expected = self.standings.values(models, |m| number::significant(self.expected[m][unit], 3));
        let place = format!("{lon}, {lat}: diff {difference}");
        let sums = phrase![format!("observed {observed}; expected ")].and(expected);
        if !self.standings.has_overlap() {
            return vec![phrase![place, "; "].and(sums)];
        }
        vec![phrase![format!("{place}; {}", self.earthquakes[unit])], phrase!["Over overlapping windows: "].and(sums)]
    }

    /// With as many lines as a cell's read-out, so that the map keeps its size.
    fn read_nothing(&self) -> Vec<Phrase> {
        let mut lines = vec![phrase!["No cell under the cursor."]];
        lines.extend(self.standings.has_overlap().then(|| phrase![" "]));
        lines
    }
}

fn furthest_from_zero(values: &[f64]) -> Option<usize> {
    values.iter().copied().map(number::size).position_max_by(f64::total_cmp)
}

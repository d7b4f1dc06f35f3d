//! What the last frame put where, by which a click finds its target.

use super::terms::List;
use crate::gamut::Cut;
use crossterm::event::KeyCode;
use ratatui::layout::{Position, Rect};
use std::collections::BTreeMap;

/// What a click lands on.
#[derive(Clone, Copy)]
pub(super) enum Target {
    Key(KeyCode),
    Row(List, usize),
    Place(Cut, [f64; 2]),
}

#[derive(Default)]
pub(super) struct Drawn {
    pub targets: Vec<(Rect, Target)>,
    pub slices: Vec<(Cut, Scale)>,
    /// How many lines of a notice did not fit.
    pub overflow: usize,
    /// The first row in sight of each list.
    pub tops: BTreeMap<List, usize>,
}

impl Drawn {
    pub fn at(&self, x: u16, y: u16) -> Option<Target> {
        let position = Position { x, y };
        // What was drawn last lies on top.
        if let Some((_, target)) = self.targets.iter().rev().find(|(area, _)| area.contains(position)) {
            return Some(*target);
        }
        let (cut, scale) = self.slices.iter().find(|(_, scale)| scale.area.contains(position))?;
        Some(Target::Place(*cut, scale.place_of_cell(position)))
    }
}

/// Where the places of a plane fall in an area, at one scale both ways.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    pub area: Rect,
    middle: [f64; 2],
    /// The size of a pixel, which is a cell wide and half a cell high.
    pub pixel: f64,
}

impl Scale {
    /// The largest that shows everything from `low` to `high`.
    pub fn fitting(area: Rect, low: [f64; 2], high: [f64; 2]) -> Self {
        let pixel = ((high[0] - low[0]) / f64::from(area.width.max(1)))
            .max((high[1] - low[1]) / f64::from(2 * area.height.max(1)));
        Self {
            area,
            middle: [0, 1].map(|axis| (low[axis] + high[axis]) / 2.0),
            pixel: pixel.max(LEAST_PIXEL),
        }
    }

    /// Pixels from the area's top left corner.
    pub fn pixel_of(&self, [across, up]: [f64; 2]) -> [f64; 2] {
        [
            (across - self.middle[0]) / self.pixel + f64::from(self.area.width) / 2.0,
            (self.middle[1] - up) / self.pixel + f64::from(self.area.height),
        ]
    }

    pub fn place_of(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        [
            self.middle[0] + (x - f64::from(self.area.width) / 2.0) * self.pixel,
            self.middle[1] - (y - f64::from(self.area.height)) * self.pixel,
        ]
    }

    pub fn place_of_cell(&self, cell: Position) -> [f64; 2] {
        self.place_of([f64::from(cell.x - self.area.x) + 0.5, 2.0 * f64::from(cell.y - self.area.y) + 1.0])
    }

    pub fn cell_of(&self, place: [f64; 2]) -> Option<Position> {
        let [x, y] = self.pixel_of(place);
        let within = (0.0..f64::from(self.area.width)).contains(&x)
            && (0.0..f64::from(2 * self.area.height)).contains(&y);
        within.then(|| Position { x: self.area.x + x as u16, y: self.area.y + y as u16 / 2 })
    }
}

/// Keeps the scale finite for a picture of nothing.
const LEAST_PIXEL: f64 = 1e-6;

//! Drawing in the plane's own coordinates, y upwards, to an SVG file.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use orthant::{Aabb, Segment};
use svg::node::element::{self, Rectangle, Text};
use svg::{Document, Node};

use super::Xy;

pub const GREY: &str = "#b6bdc7";
pub const INK: &str = "#27313f";
pub const BLUE: &str = "#2468c8";
pub const ORANGE: &str = "#e0620d";
pub const GREEN: &str = "#1d9158";

/// The longer side of the drawing, the space round it, and the space for the caption, in pixels.
const SIZE: f64 = 960.0;
const MARGIN: f64 = 20.0;
const CAPTION: f64 = 30.0;

/// The least window that shows the points, or any if there are none.
pub fn window<P: Into<Xy>>(points: impl IntoIterator<Item = P>) -> Aabb<f64, 2> {
    Aabb::around(points.into_iter().map(Into::into)).unwrap_or(Aabb::new([0.0; 2], [1.0; 2]))
}

/// The `svg` crate escapes markup, but passes on characters that XML forbids even when escaped.
fn printable(text: &str) -> String {
    text.replace(|it: char| it.is_control() || matches!(it, '\u{fffe}' | '\u{ffff}'), "\u{fffd}")
}

pub struct Picture {
    document: Document,
    top_left: Xy,
    /// The length that [`SIZE`] pixels stand for.
    extent: f64,
}

impl Picture {
    /// A blank picture of `window`, with a caption above it. Any text is safe as a caption.
    pub fn new(window: Aabb<f64, 2>, caption: &str) -> Self {
        let extent = window.size()[0].max(window.size()[1]);
        let extent = if extent > 0.0 { extent } else { 1.0 };
        let (width, height) =
            (SIZE + 2.0 * MARGIN, window.size()[1] / extent * SIZE + 2.0 * MARGIN + CAPTION);
        let caption =
            Text::new(printable(caption)).set("x", MARGIN).set("y", CAPTION).set("fill", INK);
        let document = Document::new()
            .set("viewBox", (0, 0, width, height.ceil()))
            .add(Rectangle::new().set("width", "100%").set("height", "100%").set("fill", "white"))
            .add(caption.set("font-family", "sans-serif").set("font-size", 16));
        Self { document, top_left: [window.min().x(), window.max().y()], extent }
    }

    /// Shifts all that is drawn from now on, to put panels side by side.
    pub fn move_origin(&mut self, by: Xy) {
        self.top_left = [self.top_left[0] - by[0], self.top_left[1] - by[1]];
    }

    /// Dots `size` pixels across.
    pub fn dots<P: Into<Xy>>(
        &mut self,
        points: impl IntoIterator<Item = P>,
        color: &str,
        size: f64,
    ) {
        let data: String = points.into_iter().map(|point| self.trace([point]) + "h0").collect();
        self.stroke(data, color, size);
    }

    /// Lines `width` pixels wide, each through a list of points.
    pub fn lines<P: Into<Xy>>(
        &mut self,
        lines: impl IntoIterator<Item = impl IntoIterator<Item = P>>,
        color: &str,
        width: f64,
    ) {
        let data: String = lines.into_iter().map(|line| self.trace(line)).collect();
        self.stroke(data, color, width);
    }

    pub fn segments(
        &mut self,
        segments: impl IntoIterator<Item = Segment<f64, 2>>,
        color: &str,
        width: f64,
    ) {
        self.lines(
            segments.into_iter().map(|segment| [segment.start(), segment.end()]),
            color,
            width,
        );
    }

    pub fn boxes(
        &mut self,
        boxes: impl IntoIterator<Item = Aabb<f64, 2>>,
        color: &str,
        width: f64,
    ) {
        self.lines(
            boxes.into_iter().map(|aabb| [0, 1, 2, 3, 0].map(|i| aabb.corners()[i])),
            color,
            width,
        );
    }

    /// The even-odd region of some rings.
    pub fn fill<P: Into<Xy>>(
        &mut self,
        rings: impl IntoIterator<Item = impl IntoIterator<Item = P>>,
        color: &str,
        opacity: f64,
    ) {
        let data: String = rings.into_iter().map(|ring| self.trace(ring)).collect();
        let path =
            element::Path::new().set("d", data).set("fill", color).set("fill-rule", "evenodd");
        self.document.append(path.set("fill-opacity", format!("{opacity:.2}")));
    }

    /// Writes the picture, unless that would overwrite one of the `inputs`.
    pub fn save(&self, path: &Path, inputs: &[&Path]) -> Result<()> {
        super::spare_inputs(path, inputs, "--svg")?;
        fs::write(path, self.document.to_string())
            .with_context(|| format!("cannot write {}", path.display()))
    }

    fn stroke(&mut self, data: String, color: &str, width: f64) {
        let path = element::Path::new().set("d", data).set("fill", "none").set("stroke", color);
        let path = path.set("stroke-linecap", "round").set("stroke-linejoin", "round");
        self.document.append(path.set("stroke-width", width));
    }

    /// Path data for a line through the points.
    fn trace<P: Into<Xy>>(&self, points: impl IntoIterator<Item = P>) -> String {
        let mut data = String::new();
        for [x, y] in points.into_iter().map(Into::into) {
            let across = MARGIN + (x - self.top_left[0]) / self.extent * SIZE;
            let down = MARGIN + CAPTION + (self.top_left[1] - y) / self.extent * SIZE;
            let command = if data.is_empty() { 'M' } else { 'L' };
            _ = write!(data, "{command}{across:.1} {down:.1}");
        }
        data
    }
}

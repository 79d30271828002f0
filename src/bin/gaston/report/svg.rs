//! The few shapes that a picture is made of, and text that stays text.

use std::fmt::{self, Write};

use super::layout::{Point, range};

/// Text from the input, as it may stand in HTML or SVG, attributes included.
pub struct Plain<'a>(pub &'a str);

impl fmt::Display for Plain<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|letter| match letter {
            '&' | '<' | '>' | '"' | '\'' => write!(f, "&#{};", u32::from(letter)),
            _ => f.write_char(letter),
        })
    }
}

/// A picture in the making. The page's style sheet says how each class of shape looks.
pub struct Canvas {
    /// Pixels for one unit of the layout.
    scale: f64,
    solid: String,
    dashed: String,
    shapes: String,
}

impl Canvas {
    pub fn new(scale: f64) -> Self {
        Self { scale, solid: String::new(), dashed: String::new(), shapes: String::new() }
    }

    pub fn line(&mut self, from: Point, to: Point, dashed: bool) {
        let (from, to) = (from * self.scale, to * self.scale);
        let path = if dashed { &mut self.dashed } else { &mut self.solid };
        let _ = write!(path, "M{:.1} {:.1}L{:.1} {:.1}", from.x, from.y, to.x, to.y);
    }

    pub fn circle(&mut self, class: &str, centre: Point, radius: f64) {
        let (Point { x, y }, radius) = (centre * self.scale, radius * self.scale);
        let _ = write!(self.shapes, r#"<circle class="{class}" cx="{x:.1}" cy="{y:.1}" r="{radius:.1}"/>"#);
    }

    /// Centres a label on a point. A long one is cut, and shown whole under the pointer.
    pub fn label(&mut self, class: &str, centre: Point, text: &str) {
        const MAX_LETTERS: usize = 10;
        let Point { x, y } = centre * self.scale;
        let _ = write!(self.shapes, r#"<text class="{class}" x="{x:.1}" y="{y:.1}">"#);
        let _ = match text.char_indices().nth(MAX_LETTERS) {
            Some((end, _)) => {
                write!(self.shapes, "{}…<title>{}</title></text>", Plain(&text[..end]), Plain(text))
            }
            None => write!(self.shapes, "{}</text>", Plain(text)),
        };
    }

    /// The picture, in a frame that holds `points` with a margin.
    pub fn finish(self, points: &[Point]) -> String {
        let extent = |axis: fn(&Point) -> f64| {
            let (low, high) = range(points.iter().map(axis));
            ((low - 0.6) * self.scale, (high - low + 1.2) * self.scale)
        };
        let ((left, width), (top, height)) = (extent(|point| point.x), extent(|point| point.y));
        let Self { solid, dashed, shapes, .. } = self;
        format!(
            r#"<svg width="{width:.0}" height="{height:.0}" viewBox="{left:.0} {top:.0} {width:.0} {height:.0}"><path d="{solid}"/><path class="dashed" d="{dashed}"/>{shapes}</svg>"#
        )
    }
}

//! Draws `docs/performance.svg`: a row for each group in the README, with a dot for each of its cells.

use std::ops::Range;

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::score::Score;
use super::tables::compared_with;
use crate::cell::Cell;
use crate::outcome::Outcome;

// The background is transparent, and these mid tones stand out from both white and near black.
const INK: RGBColor = RGBColor(0x76, 0x7e, 0x88);
const WON: RGBColor = RGBColor(0x2f, 0x81, 0xf7);
const LOST: RGBColor = RGBColor(0xe5, 0x48, 0x4d);
const MEAN: RGBColor = RGBColor(0xc9, 0x7a, 0x00);

// In pixels.
const WIDTH: i32 = 840;
const PLOT: Range<i32> = 30..790;
const TOP: i32 = 92;
const ROW: i32 = 76;
const TITLE: i32 = 42;
const BOTTOM: i32 = 36;

/// The axis ends at this ratio, so that large wins leave room for the losses. They are drawn at its end.
const HIGHEST: f64 = 8.0;

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

/// A logarithmic axis between two powers of two, which reaches the worst loss.
struct Axis {
    low: i32,
    high: i32,
}

impl Axis {
    fn spanning(ratios: impl Iterator<Item = f64>) -> Self {
        Self { low: ratios.fold(0.5, f64::min).log2().floor() as i32, high: HIGHEST.log2() as i32 }
    }

    fn x(&self, ratio: f64) -> i32 {
        let share = (ratio.min(HIGHEST).log2() - f64::from(self.low)) / f64::from(self.high - self.low);
        PLOT.start + (share * f64::from(PLOT.end - PLOT.start)).round() as i32
    }
}

pub fn draw(processor: &str, rows: &[(&Outcome, Score)]) -> Result<String> {
    let (mut svg, bottom) = (String::new(), TOP + ROW * rows.len() as i32);
    plot(
        SVGBackend::with_string(&mut svg, (WIDTH as u32, (bottom + BOTTOM) as u32)).into_drawing_area(),
        processor,
        rows,
        bottom,
    )?;
    Ok(svg)
}

fn plot(area: Area, processor: &str, rows: &[(&Outcome, Score)], bottom: i32) -> Result<()> {
    let axis = Axis::spanning(rows.iter().flat_map(|(outcome, _)| &outcome.cells).filter_map(Cell::ratio));
    heading(&area, processor)?;
    // The lines break for each row's title.
    let bands = || (TOP..bottom).step_by(ROW as usize).map(|top| (top + TITLE, top + ROW));
    for power in axis.low..=axis.high {
        let ratio = 2f64.powi(power);
        let x = axis.x(ratio);
        let line = if power == 0 { INK.stroke_width(2) } else { INK.mix(0.25).stroke_width(1) };
        bands().try_for_each(|(top, end)| area.draw(&PathElement::new([(x, top), (x, end)], line)))?;
        let name = if power < 0 { format!("1/{}×", 1.0 / ratio) } else { format!("{ratio}×") };
        let more = if power == axis.high { " or more" } else { "" };
        text(&area, &(name + more), (x, bottom + 16), HPos::Center, font(16, INK))?;
    }
    for ((outcome, score), (top, end)) in rows.iter().zip(bands()) {
        let (task, rivals) = (outcome.group.about, format!("against {}", compared_with(outcome)));
        text(&area, &task.replace('`', ""), (PLOT.start, top - 27), HPos::Left, bold(17, INK))?;
        text(&area, &rivals.replace('`', ""), (PLOT.start, top - 10), HPos::Left, font(15, INK))?;
        row(&area, &axis, &outcome.cells, score.geomean, (top + end) / 2)?;
    }
    Ok(area.present()?)
}

fn heading(area: &Area, processor: &str) -> Result<()> {
    let title = "Thimble's speed over the fastest other library's, with a dot for each input";
    text(area, title, (PLOT.start, 22), HPos::Left, bold(21, INK))?;
    let (x, y) = (PLOT.start + 4, 56);
    dot(area, (x, y), WON)?;
    dot(area, (x + 110, y), LOST)?;
    bar(area, (x + 220, y), 8)?;
    for (offset, name) in [(12, "faster"), (122, "slower"), (232, "average")] {
        text(area, name, (x + offset, y), HPos::Left, font(16, INK))?;
    }
    text(area, processor, (WIDTH - 20, y), HPos::Right, font(16, INK))
}

fn row(area: &Area, axis: &Axis, cells: &[Cell], geomean: f64, y: i32) -> Result<()> {
    // The dots take turns on five levels, so that equal ratios don't hide each other.
    let levels = [0, -10, 5, -5, 10].into_iter().cycle();
    for (ratio, level) in cells.iter().filter_map(Cell::ratio).zip(levels) {
        dot(area, (axis.x(ratio), y + level), if ratio < 1.0 { LOST } else { WON })?;
    }
    bar(area, (axis.x(geomean), y), 16)
}

fn dot(area: &Area, at: (i32, i32), colour: RGBColor) -> Result<()> {
    Ok(area.draw(&Circle::new(at, 4, colour.mix(0.7).filled()))?)
}

fn bar(area: &Area, (x, y): (i32, i32), reach: i32) -> Result<()> {
    Ok(area.draw(&PathElement::new([(x, y - reach), (x, y + reach)], MEAN.stroke_width(4)))?)
}

fn font(size: u32, colour: RGBColor) -> TextStyle<'static> {
    ("sans-serif", size).into_font().color(&colour)
}

fn bold(size: u32, colour: RGBColor) -> TextStyle<'static> {
    ("sans-serif", size, FontStyle::Bold).into_font().color(&colour)
}

fn text(area: &Area, text: &str, at: (i32, i32), anchor: HPos, style: TextStyle) -> Result<()> {
    Ok(area.draw_text(text, &style.pos(Pos::new(anchor, VPos::Center)), at)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_win_takes_no_room_from_the_losses() {
        let axis = Axis::spanning([0.2, 118.0].into_iter());
        assert_eq!([0.125, 1.0, 118.0].map(|ratio| axis.x(ratio)), [PLOT.start, (PLOT.start + PLOT.end) / 2, PLOT.end]);
    }
}

//! Every benchmark's ratios as bars from 1 on a logarithmic axis, with its floor and its goal.

use std::{fmt::Write, ops::Range};

use anyhow::Result;

use super::performance::Row;

const WIDTH: f64 = 1200.0;
/// The pixels from the first tick to the last. Cases are named on the left and peers on the right.
const ACROSS: Range<f64> = 180.0..630.0;
const TOP: f64 = 88.0;
const ROW_HEIGHT: f64 = 19.0;
const BAR_HEIGHT: f64 = 6.0;
/// The room above and below the rows of a suite.
const PADDING: f64 = 5.0;

/// From Okabe and Ito's colours, which most colour-blind readers can tell apart.
const MACHINES: [(&str, &str); 2] = [("AVX-512", "#0072b2"), ("AVX2", "#e69f00")];
const SLOWER: &str = "#d55e00";
const INK: &str = "#000000";

/// Outlines, drawn from the point that they mark.
const FLOOR: &str = "m0-7v14";
const GOAL: &str = "m0-4l4 4l-4 4l-4-4z";

/// Ticks from the series 1, 2, 5, 10 and so on, the fewest that have 1 and every value inside.
struct Axis(Vec<f64>);

impl Axis {
    fn around(values: impl Iterator<Item = f64>) -> Self {
        let (least, most) = values.fold((1.0, 1.0), |(a, b), x| (x.min(a), x.max(b)));
        let tick = |step: i32| {
            [1.0, 2.0, 5.0][step.rem_euclid(3) as usize] * libm::exp10(step.div_euclid(3).into())
        };
        let first = (-18..0).rfind(|&step| tick(step) < least).unwrap_or(-18);
        let last = (1..18).find(|&step| tick(step) > most).unwrap_or(18);
        Self((first..=last).map(tick).collect())
    }

    fn place(&self, value: f64) -> f64 {
        let (first, last) = (self.0[0], self.0[self.0.len() - 1]);
        let share = libm::log(value / first) / libm::log(last / first);
        ACROSS.start + share * (ACROSS.end - ACROSS.start)
    }
}

pub fn svg(rows: &[Row]) -> Result<String> {
    let marked = rows.iter().flat_map(marks).map(|(value, _)| value);
    let axis = Axis::around(rows.iter().flat_map(Row::ratios).chain(marked));

    let (mut bars, mut grid, mut bottom) = (String::new(), String::new(), TOP);
    for suite in rows.chunk_by(|a, b| a.target.suite() == b.target.suite()) {
        write!(grid, "M12 {bottom}H{}", WIDTH - 12.0)?;
        for (index, row) in suite.iter().enumerate() {
            bars += &bars_of(row, &axis, bottom + PADDING + (index as f64 + 0.5) * ROW_HEIGHT);
        }
        bottom += suite.len() as f64 * ROW_HEIGHT + 2.0 * PADDING;
    }
    write!(grid, "M12 {bottom}H{}", WIDTH - 12.0)?;
    let mut ticks = String::new();
    for &tick in &axis.0 {
        let x = axis.place(tick);
        write!(grid, "M{x:.1} {TOP}V{bottom}")?;
        for y in [TOP - 10.0, bottom + 12.0] {
            ticks += &text(x, y, "middle", INK, &(tick as f32).to_string());
        }
    }

    let height = bottom + 28.0;
    Ok([
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" \
             viewBox=\"0 0 {WIDTH} {height}\" font-family=\"sans-serif\" font-size=\"12\">\n"
        ),
        // A ground of its own keeps the chart legible on a dark page.
        "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n".into(),
        heading(),
        stroke(&grid, "#dddddd", 1.0),
        stroke(&format!("M{:.1} {TOP}V{bottom}", axis.place(1.0)), "#666666", 1.0),
        ticks,
        bars,
        "</svg>\n".into(),
    ]
    .concat())
}

/// The goal, and the floor if the case has one.
fn marks(row: &Row) -> impl Iterator<Item = (f64, &'static str)> {
    let marks = [(&row.target.floor, FLOOR), (&row.target.goal, GOAL)];
    marks.into_iter().filter_map(|(value, outline)| Some((value.parse().ok()?, outline)))
}

fn heading() -> String {
    let title = "The peer's time over ours, on a logarithmic scale";
    [
        format!("<g font-size=\"15\">{}</g>\n", text(WIDTH / 2.0, 22.0, "middle", INK, title)),
        stroke("M280 50h24", MACHINES[0].1, BAR_HEIGHT),
        text(310.0, 50.0, "start", INK, MACHINES[0].0),
        stroke("M400 50h24", MACHINES[1].1, BAR_HEIGHT),
        text(430.0, 50.0, "start", INK, MACHINES[1].0),
        text(column(0), TOP - 10.0, "end", INK, MACHINES[0].0),
        text(column(1), TOP - 10.0, "end", INK, MACHINES[1].0),
        stroke(&format!("M530 50{FLOOR}M600 50{GOAL}"), INK, 1.5),
        text(540.0, 50.0, "start", INK, "floor"),
        text(612.0, 50.0, "start", INK, "goal"),
    ]
    .concat()
}

/// Where the ratios of a machine end.
fn column(machine: usize) -> f64 {
    ACROSS.end + 72.0 + 44.0 * machine as f64
}

/// A narrow loss has hardly any bar, so its figure has a colour of its own.
fn bars_of(row: &Row, axis: &Axis, y: f64) -> String {
    let mut svg = text(12.0, y, "start", INK, &row.target.case);
    for (machine, result) in row.results.iter().enumerate() {
        let Some((result, ratio)) = result.as_ref().and_then(|one| Some((one, one.ratio?))) else {
            continue;
        };
        let middle = y + (machine as f64 - 0.5) * BAR_HEIGHT;
        let bar = format!("M{:.1} {middle}H{:.1}", axis.place(1.0), axis.place(ratio));
        svg += &stroke(&bar, MACHINES[machine].1, BAR_HEIGHT);
        let ink = if ratio < 1.0 { SLOWER } else { INK };
        svg += &text(column(machine), y, "end", ink, &result.figures()[2]);
    }
    let marks =
        marks(row).map(|(value, outline)| format!("M{:.1} {y}{outline}", axis.place(value)));
    svg += &stroke(&marks.collect::<String>(), INK, 1.5);
    svg + &text(column(1) + 12.0, y, "start", "#555555", &row.first().peer)
}

fn stroke(data: &str, colour: &str, width: f64) -> String {
    format!("<path d=\"{data}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\"/>\n")
}

/// `y` is the middle of the line.
fn text(x: f64, y: f64, anchor: &str, colour: &str, words: &str) -> String {
    let words = words.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    let y = y + 4.0;
    format!(
        "<text x=\"{x:.1}\" y=\"{y}\" text-anchor=\"{anchor}\" fill=\"{colour}\">{words}</text>\n"
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bench::Target;

    fn row(ratios: [Option<f64>; 2], floor: &str, goal: &str) -> Row {
        let [case, floor, goal, work] = ["a.b", floor, goal, ""].map(String::from);
        let results = ratios.map(|ratio| {
            let result =
                serde_json::json!({"case": case, "peer": "A<B> & C", "ratio": ratio?, "note": ""});
            Some(serde_json::from_value(result).unwrap())
        });
        Row { target: Target { case, floor, goal, work }, results }
    }

    #[test]
    fn bars_and_marks_land_where_the_axis_says_and_names_stay_text() {
        // The axis runs from 0.1 to 10, so 1 is at 405 and a factor of 2 is 67.7 pixels.
        let rows = [row([None, Some(0.125)], "-", "1"), row([Some(4.0), Some(2.0)], "2", "8")];
        let svg = svg(&rows).unwrap();
        assert!(svg.contains(&stroke("M405.0 105.5H201.8", MACHINES[1].1, BAR_HEIGHT)));
        assert!(svg.contains(&stroke(&format!("M405.0 102.5{GOAL}"), INK, 1.5)));
        assert!(svg.contains(&stroke("M405.0 118.5H540.5", MACHINES[0].1, BAR_HEIGHT)));
        assert!(svg.contains(&stroke("M405.0 124.5H472.7", MACHINES[1].1, BAR_HEIGHT)));
        assert!(svg.contains(&format!("M472.7 121.5{FLOOR}M608.2 121.5{GOAL}")));
        assert!(svg.contains(">A&lt;B&gt; &amp; C</text>"));
    }
}

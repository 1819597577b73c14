//! The scoreboard as a picture: a bar for each row, from a ratio of 1, on a logarithmic scale.

use svg::Document;
use svg::node::element::{Line, Rectangle, Text};

use crate::score::Score;

const WIDTH: f64 = 860.0;
const ROW_HEIGHT: f64 = 15.0;
/// Room above the rows for the title and the scale.
const TOP: f64 = 56.0;
/// Where the scale starts and ends. Rows' names are left of it, and peers' right.
const SCALE: [f64; 2] = [300.0, 670.0];
const WIN: &str = "#2b7a9b";
const LOSS: &str = "#c4552d";

pub fn draw(scores: &[Score]) -> Document {
    let decades = || scores.iter().map(|score| score.ratio().log10());
    let (low, high) = (decades().fold(0.0, f64::min).floor(), decades().fold(1.0, f64::max).ceil());
    let x =
        |decade: f64| (SCALE[0] + (decade - low) / (high - low) * (SCALE[1] - SCALE[0])).round();
    let bottom = TOP + ROW_HEIGHT * scores.len() as f64;

    let mut chart = Document::new()
        .set("viewBox", (0.0, 0.0, WIDTH, bottom + ROW_HEIGHT))
        .set("font-family", "sans-serif")
        .set("font-size", 11)
        .add(Rectangle::new().set("width", "100%").set("height", "100%").set("fill", "white"))
        .add(
            label("Times faster than the fastest other crate", [WIDTH / 2.0, 22.0], "middle")
                .set("font-size", 15),
        );
    for decade in (low as i32..=high as i32).map(f64::from) {
        let rule = Line::new()
            .set("x1", x(decade))
            .set("x2", x(decade))
            .set("y1", TOP - 4.0)
            .set("y2", bottom);
        chart = chart.add(rule.set("stroke", if decade == 0.0 { "#444" } else { "#ddd" })).add(
            label(&format!("{}×", 10f64.powf(decade) as f32), [x(decade), TOP - 10.0], "middle"),
        );
    }
    for (index, score) in scores.iter().enumerate() {
        let (y, one, end) = (TOP + ROW_HEIGHT * index as f64, x(0.0), x(score.ratio().log10()));
        let bar = Rectangle::new().set("x", one.min(end)).set("width", (end - one).abs());
        let (baseline, peer) = (y + 10.0, score.peer.split('/').next().unwrap_or_default());
        let digits = if score.ratio() < 10.0 { 2 } else { 0 };
        chart = chart
            .add(
                bar.set("y", y + 1.0)
                    .set("height", ROW_HEIGHT - 4.0)
                    .set("fill", if end < one { LOSS } else { WIN }),
            )
            .add(label(&score.row, [12.0, baseline], "start"))
            .add(label(
                &format!("{:.digits$}", score.ratio()),
                [one.max(end) + 4.0, baseline],
                "start",
            ))
            .add(label(peer, [WIDTH - 12.0, baseline], "end").set("fill", "#666"));
    }
    chart
}

fn label(text: &str, [x, y]: [f64; 2], anchor: &str) -> Text {
    Text::new(text).set("x", x).set("y", y).set("text-anchor", anchor)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_loss_has_its_own_colour_and_a_name_stays_text() {
        let score = |row: &str, peer_seconds| Score {
            row: row.into(),
            ours_seconds: 1.0,
            peer: "peer/16".into(),
            peer_seconds,
        };
        let chart =
            draw(&[score("<b>", 3.0), score("slow", 0.5), score("quick", 50.0)]).to_string();
        assert_eq!([WIN, LOSS].map(|colour| chart.matches(colour).count()), [2, 1]);
        assert!(chart.contains("&lt;b&gt;") && chart.contains("0.1×") && chart.contains("100×"));
    }
}

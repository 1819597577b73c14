//! A line of the scoreboard's CSV, and the median of several runs.

use std::fmt;
use std::path::Path;

use anyhow::{Context, Result, ensure};

pub const HEADER: &str = "row,ours_seconds,peer,peer_seconds,ratio";

/// Orthant against the fastest peer on one row.
#[derive(Clone, Debug, PartialEq)]
pub struct Score {
    pub row: String,
    pub ours_seconds: f64,
    pub peer: String,
    pub peer_seconds: f64,
}

impl Score {
    pub fn ratio(&self) -> f64 {
        self.peer_seconds / self.ours_seconds
    }
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { row, ours_seconds, peer, peer_seconds } = self;
        write!(f, "{row},{ours_seconds:.6},{peer},{peer_seconds:.6},{:.2}", self.ratio())
    }
}

/// The scores in a file that the scoreboard printed.
pub fn read(path: &Path) -> Result<Vec<Score>> {
    let read = || parse(&std::fs::read(path)?);
    read().with_context(|| format!("cannot read {}", path.display()))
}

fn parse(text: &[u8]) -> Result<Vec<Score>> {
    let mut reader = csv::Reader::from_reader(text);
    ensure!(reader.headers()?.iter().eq(HEADER.split(',')), "its first line is not {HEADER}");
    let score = |line: csv::Result<(String, f64, String, f64, f64)>| {
        let (row, ours_seconds, peer, peer_seconds, _) = line?;
        let is_time = |seconds: f64| seconds.is_normal() && seconds > 0.0;
        ensure!(is_time(ours_seconds) && is_time(peer_seconds), "a time of {row} is not positive");
        Ok(Score { row, ours_seconds, peer, peer_seconds })
    };
    reader.deserialize().map(score).collect()
}

/// For each row, in order of first mention, the score with the median ratio. Of two in the middle,
/// it is the lower.
pub fn medians(scores: &[Score]) -> Vec<Score> {
    let mut medians: Vec<Score> = Vec::new();
    for Score { row, .. } in scores {
        if medians.iter().all(|median| median.row != *row) {
            let mut runs: Vec<&Score> = scores.iter().filter(|score| score.row == *row).collect();
            runs.sort_by(|a, b| a.ratio().total_cmp(&b.ratio()));
            medians.push(runs[(runs.len() - 1) / 2].clone());
        }
    }
    medians
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parsed(lines: &str) -> Result<Vec<Score>> {
        parse(format!("{HEADER}\n{lines}").as_bytes())
    }

    #[test]
    fn a_row_keeps_its_run_with_the_median_ratio() {
        let scores = parsed("b,1,x,9,9\na,1,x,4,4\nb,2,y,6,3\na,1,x,2,2\nb,4,z,4,1\n").unwrap();
        let lines: Vec<String> = medians(&scores).iter().map(Score::to_string).collect();
        assert_eq!(lines, ["b,2.000000,y,6.000000,3.00", "a,1.000000,x,2.000000,2.00"]);
    }

    #[test]
    fn another_file_is_refused() {
        assert!(parse(b"row,target\na,2\n").unwrap_err().to_string().contains("first line"));
        assert!(parsed("a,1,x\n").unwrap_err().to_string().contains("line: 2"));
        assert_eq!(parsed("a,0,x,1,1\n").unwrap_err().to_string(), "a time of a is not positive");
    }
}

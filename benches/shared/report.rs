//! What both benchmarks share: the choice of rows, and the head of the table.

/// The table being printed.
pub struct Report {
    filters: Vec<String>,
    /// False under `cargo test`, where nothing is timed.
    pub measures: bool,
}

impl Report {
    /// Reads the command line: any words there select the rows whose name holds one.
    pub fn from_arguments() -> Self {
        let (flags, filters): (Vec<String>, Vec<String>) =
            std::env::args().skip(1).partition(|word| word.starts_with('-'));
        let measures = flags.iter().any(|flag| flag == "--bench");
        if measures {
            println!("| Benchmark | Baseline | graded | Baseline | Ratio |\n| --- | --- | --: | --: | --: |");
        }
        Self { filters, measures }
    }

    /// Whether the row `name` is to be measured.
    pub fn wants(&self, name: &str) -> bool {
        self.measures && (self.filters.is_empty() || self.filters.iter().any(|filter| name.contains(filter)))
    }
}

pub fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

//! The checks of a boundary, in words.

use crate::study::{Agreement, Bin, Method, OrderStudy, OrderedVolume, Sampling, Spread, Verification};
use crate::wording::{duration, fixed, grouped, signed_percent};

impl Spread {
    pub(super) fn width_percent(&self) -> f64 {
        self.max_percent - self.min_percent
    }

    pub(crate) fn text(&self) -> String {
        let decimals = if self.width_percent() < 0.1 { 3 } else { 2 };
        let lowest = signed_percent(self.min_percent, decimals);
        let highest = signed_percent(self.max_percent, decimals);
        format!("{lowest} to {highest}")
    }
}

impl OrderStudy {
    /// Labelled lines for the spread.
    pub(crate) fn facts(&self) -> Vec<(&'static str, String)> {
        let Self { spread, refined, method, .. } = self;
        let which = if self.complete { "all" } else { "a sample of" };
        let orders = grouped(spread.orders as f64);
        let mean = grouped(spread.mean);
        let refined_mean = grouped(refined.mean);
        let ordered = |found: &OrderedVolume| format!("{}: {}", grouped(found.volume), found.inks.join(", "));
        vec![
            ("Orders", format!("{which} {orders}, by {method}, in {}", duration(self.seconds))),
            ("Spread", format!("{} about the mean of {mean} in {}", spread.text(), self.space.title())),
            ("Refined", format!("{} about {refined_mean}, over {} orders", refined.text(), refined.orders)),
            ("Best", ordered(&self.best)),
            ("Worst", ordered(&self.worst)),
        ]
    }

    pub(crate) fn verdict(&self) -> String {
        let refined = format!(
            "Order moves the refined volume, by which sets are ranked, by {:.3} %.",
            self.refined.width_percent()
        );
        match self.method {
            Method::Pss => format!(
                "Plain PSS cannot tell apart sets that are closer than {:.1} %. {refined}",
                self.spread.width_percent()
            ),
            _ => refined,
        }
    }
}

impl Verification {
    /// Rows of a label and the figures of exhaustive sampling, PSS and `refined`. `up_to` joins a range.
    pub(crate) fn table(&self, up_to: &str) -> Vec<[String; 4]> {
        let cost = |label: &str, text: fn(&Sampling) -> String| {
            [label.into(), text(&self.exhaustive), text(&self.pss.sampling), text(&self.refined.sampling)]
        };
        let agreement = |label: &str, text: &dyn Fn(&Agreement) -> String| {
            [label.into(), String::new(), text(&self.pss), text(&self.refined)]
        };
        let saved = |method: &Agreement| match self.exhaustive.seconds / method.sampling.seconds.max(1e-9) {
            ratio if ratio >= 2.0 => format!("{} ×", grouped(ratio)),
            _ => "none".into(),
        };
        vec![
            cost("Volume", |method| grouped(method.volume)),
            cost("Samples", |method| grouped(method.samples as f64)),
            cost("Time", |method| duration(method.seconds)),
            agreement("Time saved", &saved),
            agreement("Distances", &|method| format!("{:+.2}{up_to}{:+.2}", method.min, method.max)),
            agreement("Equal or better", &|method| format!("{:.1} %", method.equal_or_better_percent)),
            agreement("Short by over 1", &|method| format!("{:.1} %", method.short_by_one_percent)),
        ]
    }
}

impl Bin {
    pub(crate) fn label(&self) -> String {
        /// Keeps a width that is a hair under a power of ten from getting one more decimal.
        const SLACK: f64 = 1.01;
        let decimals = (-(SLACK * (self.to - self.from)).log10()).ceil().max(0.0) as usize;
        let width = decimals + "-0.".len();
        format!("{} to {:>width$}", fixed(self.from, decimals), fixed(self.to, decimals))
    }
}

//! `design`.

use super::page::{BAR_WIDTH, Page, row};
use super::session::Session;
use super::shared::{Sources, range};
use crate::color::wavelength;
use crate::error::Result;
use crate::model::InkSet;
use crate::study::{self, Aim, DesignOptions, DesignedInk};
use crate::wording::{fixed, grouped, signed_percent};
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
pub(super) struct Design {
    #[command(flatten)]
    sources: Sources,
    /// Design an ink to take the place of this one
    #[arg(long, value_name = "NAME", conflicts_with = "strengths")]
    replace: Option<String>,
    /// Find each ink's best strength instead
    #[arg(long, conflicts_with = "library")]
    strengths: bool,
    /// The least and most strength, as multiples of the present one
    #[arg(long, value_name = "RANGE", default_value = "0.5..2", requires = "strengths")]
    #[arg(value_parser = range::<f64>)]
    bounds: (f64, f64),
    /// The real inks that bound the new one, besides those of the source
    #[arg(long, value_name = "SOURCE")]
    library: Vec<PathBuf>,
    /// Save the set with the change
    #[arg(short, long, value_name = "SET.toml")]
    output: Option<PathBuf>,
}

impl Design {
    pub fn run(self, session: &Session) -> Result<()> {
        let shared = &session.shared;
        let sources = &self.sources.sources;
        session.reserve_set_file(self.output.as_deref())?;
        let mut library = shared.library(sources)?;
        let set = shared.picked(&library, sources)?;
        library = library.with_candidates();
        if !self.library.is_empty() {
            library =
                library.joined(&InkSet::open(&self.library, &shared.reading_other())?.with_candidates());
        }
        let options = DesignOptions { space: shared.space, aim: self.aim(), seed: shared.seed };
        let found = study::design(&set, &library, &options, &session.control)?;
        let saved = session.save_set(&found.set, self.output.as_deref())?;
        session.show(&found, &found.warnings, |page| describe_design(page, &found, &options.aim, saved))
    }

    fn aim(&self) -> Aim {
        if self.strengths {
            let (least, most) = self.bounds;
            Aim::Strengths(least, most)
        } else {
            self.replace.clone().map(Aim::Replace).unwrap_or_default()
        }
    }
}

fn describe_design(page: &mut Page, found: &study::Design, aim: &Aim, saved: Option<String>) {
    let gain = if found.volume_before > 0.0 {
        signed_percent(found.gain_percent, 1)
    } else {
        "from no volume".into()
    };
    let volumes = format!(
        "{} → {} ({gain}) in {}, refined",
        grouped(found.volume_before),
        grouped(found.volume),
        found.space.title()
    );
    let used_for = found.basis.use_text().into();
    page.facts([("Inks", found.set.names().join(", ")), ("For", used_for), ("Volume", volumes)]);
    let strengths = found
        .strengths
        .iter()
        .map(|best| row![best.ink, format!("× {}", best.factor), signed_percent(best.gain_alone_percent, 1)]);
    page.table(&["Ink", ">Strength", ">Gain if changed alone"], strengths);
    if let Aim::Strengths(_, most) = *aim
        && found.strengths.iter().all(|best| best.factor == most)
    {
        let advice = "Every ink is best at its upper bound, since a strong ink can be thinned. \
            The last column shows which to strengthen first.";
        page.paragraphs([advice]);
    }
    if let Some(ink) = &found.ink {
        describe_ink(page, ink);
    }
    page.basis(&found.basis);
    page.paragraphs(saved);
}

/// The facts of a designed ink, and its reflectance in every other band.
fn describe_ink(page: &mut Page, ink: &DesignedInk) {
    page.facts(ink.facts());
    let rows = ink.reflectance.iter().enumerate().step_by(2).map(|(band, &reflectance)| {
        let length = (reflectance * BAR_WIDTH as f64).round() as usize;
        row![wavelength(band), fixed(reflectance, 3), "█".repeat(length)]
    });
    page.table(&[">nm", ">Reflectance", ""], rows);
}

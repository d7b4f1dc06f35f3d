//! `proof`.

use super::product::Product;
use super::session::Session;
use super::shared::Sources;
use crate::error::{Result, bail};
use crate::format::check_proof_name;
use crate::study::{self, DEFAULT_TOLERANCE, Intent, Picture, ProofOptions};
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
#[command(override_usage = "inkset proof [OPTIONS] <SOURCE>... <PICTURE>")]
pub(super) struct Proof {
    /// The source of the inks, as for `gamut`, and then the picture: a PNG or JPEG
    #[arg(value_name = "SOURCE PICTURE", required = true)]
    files: Vec<PathBuf>,
    /// Write the original, the print and a map of what is outside the gamut
    #[arg(short, long, value_name = "FILE.png")]
    output: Option<PathBuf>,
    /// The ΔE00 within which a pixel counts as printable
    #[arg(long, value_name = "DE", default_value_t = DEFAULT_TOLERANCE)]
    tolerance: f64,
    /// How the print that is shown is brought into the gamut: perceptual or relative
    #[arg(long, value_name = "NAME", default_value_t)]
    intent: Intent,
}

impl Proof {
    pub fn run(self, session: &Session) -> Result<()> {
        let Self { files: mut sources, output, tolerance, intent } = self;
        let Some(picture) = sources.pop().filter(|_| !sources.is_empty()) else {
            bail!("give the inks and then the picture, as in `inkset proof press label.png`");
        };
        output.as_deref().map_or(Ok(()), check_proof_name)?;
        session.reserve(output.as_deref())?;
        let set = session.shared.set(&Sources { sources })?;
        let made = study::proof(
            &set,
            &Picture::open(picture)?,
            &ProofOptions { tolerance, intent },
            &session.control,
        )?;
        output.iter().try_for_each(|path| made.save(path, session.shared.overwrite()))?;
        session.hand_over(|| Ok(Product::File("png", made.png()?)))?;
        session.show(&made, &made.warnings, |page| {
            page.paragraphs([made.headline()]);
            page.facts(
                made.facts()
                    .into_iter()
                    .chain(output.iter().map(|path| ("Wrote", path.display().to_string()))),
            );
            page.basis(&made.basis);
            page.paragraphs([made.note.to_owned()]);
        })
    }
}

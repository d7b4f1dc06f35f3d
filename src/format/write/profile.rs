//! An ICC profile, as a file.

use super::file::{Overwrite, by_extension, write_file};
use crate::error::Result;
use crate::study::PredictedProfile;
use std::path::Path;

pub(crate) fn check_profile_name(path: &Path) -> Result<()> {
    by_extension(path, &[("icc", ()), ("icm", ())])
}

impl PredictedProfile {
    /// Writes the profile, as .icc or .icm.
    pub fn save(&self, path: impl AsRef<Path>, overwrite: Overwrite) -> Result<()> {
        check_profile_name(path.as_ref())?;
        write_file(path.as_ref(), &self.bytes, overwrite)
    }
}

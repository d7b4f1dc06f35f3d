#![allow(missing_docs)]
use crate::*;
#[derive(serde::Serialize)]
pub struct Report {
    pub warnings: Vec<String>,
}
pub struct ReportOptions {
    pub space: Space,
    pub against: Option<Subject>,
    pub seed: u64,
}
pub fn report(_: &InkSet, _: &ReportOptions, _: &Control) -> Result<Report> {
    Err(Error::input(""))
}
impl Report {
    pub fn save(&self, _: &std::path::Path, _: Overwrite) -> Result<()> {
        Ok(())
    }
}

use crate::*;
pub struct Start {
    pub library: InkSet,
    pub picked: Option<InkSet>,
    pub sources: Vec<std::path::PathBuf>,
    pub space: Space,
    pub seed: u64,
    pub reading: ReadOptions,
}
pub fn run(_: Start) -> Result<()> {
    Ok(())
}
pub fn require_terminal() -> Result<()> {
    Ok(())
}

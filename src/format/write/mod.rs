//! Files for other programs. Each is built whole in memory, then put in place at once.

mod argyll;
mod cgats;
mod cxf;
mod delimited;
mod exact_name;
mod file;
mod mesh;
mod patches;
mod profile;
mod proof;
mod provenance;
mod pxf;
mod recipes;
mod spectra;

pub use file::Overwrite;
pub(crate) use file::{check_writable, write_file};
pub(crate) use mesh::MeshFormat;
pub(crate) use patches::PatchFormat;
pub(crate) use profile::check_profile_name;
pub(crate) use proof::check_proof_name;
pub(crate) use recipes::check_recipes_name;
pub(crate) use spectra::SpectraFormat;

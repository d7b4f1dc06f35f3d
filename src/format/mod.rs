//! Readers and writers.

mod builtin;
mod checkpoint;
pub(crate) mod held;
mod illuminant;
mod measurement_files;
mod picture;
mod read;
mod set_file;
mod source;
mod source_kind;
mod subject;
mod write;

pub(crate) use builtin::{builtin_names, builtin_substrates};
pub(crate) use checkpoint::{read_checkpoint, write_checkpoint};
pub(crate) use illuminant::read_illuminant;
pub(crate) use measurement_files::{MEASUREMENT_EXTENSIONS, open_charts};
#[cfg(feature = "python")]
pub(crate) use read::arrays::NamedCurve;
pub(crate) use read::parse_number;
pub use read::{Condition, ReadOptions, Scale};
pub(crate) use set_file::editor::SetFile;
pub(crate) use set_file::reader::neighbours_of;
pub(crate) use source::outside_substrate;
pub(crate) use source_kind::{SourceKind, source_kind};
pub use write::Overwrite;
pub(crate) use write::{
    MeshFormat, PatchFormat, SpectraFormat, check_profile_name, check_proof_name, check_recipes_name,
    check_writable, write_file,
};

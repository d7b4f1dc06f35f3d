//! Readers and writers.

mod builtin;
mod checkpoint;
mod picture;
mod read;
mod section;
mod set_editor;
mod set_process;
mod set_reader;
mod set_writer;
mod source;
mod subject;
mod write;

pub use read::{ReadOptions, Scale};
pub use write::Overwrite;

pub(crate) use checkpoint::{read_checkpoint, write_checkpoint};
pub(crate) use read::parse_number;
pub(crate) use set_editor::SetFile;
pub(crate) use set_reader::neighbours_of;
pub(crate) use write::{MeshFormat, PatchFormat, check_writable, write_file};

pub(crate) use builtin::{builtin_names, builtin_substrates};
pub(crate) use source::{
    MEASUREMENT_EXTENSIONS, SourceKind, outside_substrate, read_illuminant, source_kind,
};

//! Results in words, the same on the command line, in the workbench, in the report and in files.

mod basis;
mod checking;
mod choosing;
mod inspection;
mod measuring;
mod predicting;

pub(crate) use choosing::{ceiling_text, change_text, family_advice};
pub use inspection::inspect;
pub(crate) use inspection::inspect_set;
pub(crate) use measuring::worst_patches;

//! Results in words, the same on the command line, in the workbench, in the report and in files.

mod basis;
mod checking;
mod choosing;
mod measuring;
mod predicting;

pub(crate) use basis::opacity_text;
pub(crate) use choosing::{ceiling_text, change_text};
pub(crate) use measuring::{letter, worst_patches};

//! Where the table lies in a sheet of free cells, and which way its spectra run.

pub(super) mod find;
pub(super) mod further_tables;
pub(super) mod scan;
pub(super) mod scan_labels;
pub(super) mod side_by_side;

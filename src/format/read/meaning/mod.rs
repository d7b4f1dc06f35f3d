//! From a table to measurements: the rules that decide what its rows and columns are.

pub(super) mod backgrounds;
pub(super) mod channel_names;
pub(super) mod channels;
pub(super) mod conditions;
pub(super) mod evidence;
pub(super) mod interpret;
pub(super) mod labels;
pub(super) mod layout;
pub(super) mod resampling;
pub(super) mod row_reader;
pub(super) mod side_columns;
pub(super) mod tints;

pub(super) mod lamp;
mod srgb;
mod stored_colours;

//! The two samplers of the PSS paper, as it describes them.

pub(super) mod exhaustive;
pub(super) mod pss;
pub(super) mod sweep_memory;
pub(super) mod within_limits;

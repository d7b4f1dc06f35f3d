//! The `refined` method. `rounds` is the method itself, and `volume` its checked result.

pub(super) mod accuracy;
pub(super) mod creases;
pub(super) mod hollow;
pub(super) mod library;
pub(super) mod local_move;
pub(super) mod ridges;
pub(super) mod rounds;
pub(super) mod shared;
pub(super) mod volume;

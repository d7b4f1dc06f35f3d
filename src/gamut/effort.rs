//! The one scale of how hard a search looks at a gamut, short of refining it in full.

/// Each step costs several times as much as the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Effort {
    /// On a quarter of a screening's segments: only good for ranking the inks that join one boundary.
    Coarse,
    /// PSS with few steps: a few percent low, and good to about 0.6 % between similar sets.
    Screen,
    /// Refined on few segments: about 0.5 % low, and good to about 0.05 % between similar sets.
    Draft,
}

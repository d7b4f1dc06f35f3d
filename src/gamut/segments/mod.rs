//! Segment maxima, and the sampling that fills them.

pub(super) mod finder;
pub(super) mod frame;
pub(super) mod locator;
pub(super) mod maxima;
pub(super) mod pairs;
pub(super) mod sampler;

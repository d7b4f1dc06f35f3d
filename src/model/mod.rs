//! Inks, and how amounts of them become colours. Each folder depends only on those before it:
//!
//! 1. `inks/` has an ink and its substrate as they were measured.
//! 2. `mixing/` has the models, and the reference path that runs them in f64.
//! 3. `set/` puts inks, substrate and process together.
//! 4. `kernel/` is the fast path, in f32 on vectors.
//! 5. `forward/` goes from recipes to colours, and `inverse/` from colours to recipes.
//! 6. `trust/` says what a prediction rests on, and how far it may be off.

mod forward;
mod inks;
mod inverse;
pub(crate) mod kernel;
pub(crate) mod mixing;
mod set;
pub(crate) mod simd;
mod trust;

pub(crate) use forward::drift::{DRIFT, Drifted};
pub use forward::predictor::Predictor;
pub(crate) use forward::predictor::check_recipe;
pub(crate) use forward::sensitivity::Sensitivity;
pub(crate) use inks::columns::Columns;
pub(crate) use inks::ink::{Constants, Origin, SOLID_PERCENT, Tint};
pub use inks::ink::{Ink, Substrate};
pub(crate) use inks::layer::{Layer, Layers};
pub use inks::limits::Limits;
pub(crate) use inks::limits::{MAX_LIBRARY_INKS, MAX_SET_INKS};
pub(crate) use inks::moved::Moved;
pub(crate) use inks::parameter::{Parameter, Parameters};
pub use inks::printing::Printing;
pub(crate) use inks::process_inks::{PROCESS_INKS, TYPICAL_CMYK, TypicalInk, process_inks};
pub(crate) use inverse::equal_recipes::Wanted;
pub(crate) use inverse::invert::{Goal, Inverter, THOROUGH_TRIES, used};
pub(crate) use inverse::spectral_match::SpectralMatcher;
pub use kernel::instruction_set::instruction_set;
pub use mixing::Model;
pub(crate) use mixing::mixer::Mixer;
pub use set::ink_set::InkSet;
pub(crate) use set::process::{ChartErrors, Process, Stated, Validation};
pub use set::rules::Rules;
pub(crate) use set::rules::{Comparison, Total, is_pattern, matches_pattern};
pub use set::support::Support;
pub use trust::basis::Basis;
pub use trust::opacity::Opacity;
pub(crate) use trust::reach::{Gap, Reach};
pub use trust::track_record::TrackRecord;
pub(crate) use trust::track_record::{Untried, record_of_paints};

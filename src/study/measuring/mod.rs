//! What a print shows: its readings, the model that fits them, and its gamut beside another.

mod compare;
mod fit;
mod inspect;
mod inspection;
mod measured;
mod picture;
mod print_check;
mod printed_list;

pub use compare::*;
pub use fit::*;
pub use inspect::*;
pub use inspection::*;
pub use measured::*;
pub use print_check::PrintCheck;

mod side_by_side;
pub use picture::Picture;
pub(crate) use picture::{Image, Pixel};
pub(crate) use side_by_side::MOST_GAMUTS;
pub use side_by_side::{ComparedGamut, SideBySide, side_by_side};

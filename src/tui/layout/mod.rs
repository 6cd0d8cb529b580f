//! Where the last frame put things. Drawing writes it down, and keys and the mouse read it.

mod drawn;
mod projection;

pub use drawn::{Drawn, HitArea, Zone};
pub use projection::{Projection, Viewport};

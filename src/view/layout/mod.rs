//! What a plan means for a building: its storeys, walls, windows and style. It holds no mesh.

mod measures;
mod plan;
mod storey;
mod style;
mod threshold;

pub(super) use measures::{bays, beside, closed};
pub(super) use plan::Plan;
pub(super) use storey::{SLAB_M, Screen, Storey, Storeys, is_underground};
pub(super) use style::{BRASS, IRON, LAMP, LIMESTONE, OAK, STEEL, Style, WALNUT, WHITE};
pub(super) use threshold::Threshold;

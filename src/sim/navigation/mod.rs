//! Which exit each person makes for, and which way that lies.
//!
//! Route fields are solved once for a site. Closing an exit changes what people choose, never a field.

mod choice;
mod field;
mod heading;
mod lattice;
mod queues;
mod route;
mod routes;
mod sizes;

pub(super) use choice::choose_exits;
pub(super) use heading::set_headings;
pub(crate) use route::Route;
pub(crate) use routes::Routes;
pub(crate) use sizes::SizeClass;

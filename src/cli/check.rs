//! `muster check`.

use super::args::CheckArgs;
use super::open::{Opened, open};
use super::table::counted;
use super::{Failure, print};

pub(super) fn check(args: &CheckArgs) -> Result<(), Failure> {
    let Opened { site, warnings, .. } = open(&args.scene, &args.settings)?;
    let area_m2: f64 = site.floors().iter().map(|floor| floor.walkable.area_m2()).sum();
    print(&format!(
        "{} can run: {} on {area_m2:.0} m2, {}, {}; {}.",
        site.scene().name,
        counted(site.people() as usize, "person", "people"),
        counted(site.floors().len(), "floor", "floors"),
        counted(site.exits().len(), "exit", "exits"),
        counted(warnings, "warning", "warnings"),
    ))
}

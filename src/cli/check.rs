//! `muster check`.

use super::args::CheckArgs;
use super::open::{Opened, prepare, read, read_lesson};
use super::table::counted;
use super::{Failure, print, tell};
use crate::lesson::Lesson;

pub(super) fn check(args: &CheckArgs) -> Result<(), Failure> {
    if let Some(lesson) = read_lesson(&args.scene, &args.settings) {
        args.settings.machine.start_threads()?;
        return check_lesson(&lesson?);
    }
    let document = read(&args.scene, &args.settings)?;
    let Opened { site, warnings, .. } = prepare(&document)?;
    let area_m2: f64 = site.floors().iter().map(|floor| floor.walkable.area_m2()).sum();
    print(&format!(
        "{} can run: {} on {area_m2:.0} m2, {}, {}; {}.",
        site.scene().name,
        counted(site.people() as usize, "person", "people"),
        counted(site.floors().len(), "floor", "floors"),
        counted(site.exits().len(), "exit", "exits"),
        counted(document.warnings.len() + warnings.len(), "warning", "warnings"),
    ))
}

fn check_lesson(lesson: &Lesson) -> Result<(), Failure> {
    let trial = lesson.try_sliders()?;
    trial.warnings.iter().for_each(tell);
    print(&format!(
        "The lesson {} can run: {} tried in {} settings; {}.",
        lesson.title,
        counted(lesson.sliders.len(), "slider", "sliders"),
        trial.settings,
        counted(trial.warnings.len(), "warning", "warnings"),
    ))
}

//! Commands in which things are called by name. One that would do nothing is an error.

use super::scene::set;
use crate::scene::{Document, Growth, InputError, MOST_FIRES, Scene, Source, Tuning, parse, suggestion};
use crate::sim::{Command, DoorId, ExitId, FloorId, LiftId, Simulation, Site, StairId};

/// A floor, an exit, a door, a lift or a stair.
#[derive(Clone, Debug)]
pub enum Item {
    /// From 0, in the scene's order.
    Number(i64),
    /// As in the scene.
    Name(String),
}

impl Item {
    /// The floor that it stands for.
    pub fn floor(&self, site: &Site) -> Result<FloorId, InputError> {
        Ok(site.floors()[self.among("floor", site.floors().iter().map(|floor| &*floor.name))?].id)
    }

    /// The exit that it stands for.
    pub fn exit(&self, site: &Site) -> Result<ExitId, InputError> {
        Ok(site.exits()[self.among("exit", site.exits().iter().map(|exit| &*exit.name))?].id)
    }

    /// The door that it stands for.
    pub fn door(&self, site: &Site) -> Result<DoorId, InputError> {
        Ok(site.doors()[self.among("lockable door", site.doors().iter().map(|door| &*door.name))?].id)
    }

    /// The lift that it stands for.
    pub fn lift(&self, site: &Site) -> Result<LiftId, InputError> {
        Ok(site.lifts()[self.among("lift", site.lifts().iter().map(|lift| &*lift.lift().name))?].id)
    }

    /// The stair or escalator that it stands for.
    pub fn stair(&self, site: &Site) -> Result<StairId, InputError> {
        Ok(site.stairs()[self.among("stair", site.stairs().iter().map(|stair| &*stair.name))?].id)
    }

    fn among<'a>(&self, what: &str, names: impl Iterator<Item = &'a str>) -> Result<usize, InputError> {
        let names: Vec<&str> = names.collect();
        match self {
            &Self::Number(number) => {
                usize::try_from(number).ok().filter(|&index| index < names.len()).ok_or_else(|| {
                    let count = names.len();
                    InputError::plain(format!("there is no {what} {number}: the scene has {count}, numbered from 0"))
                })
            }
            Self::Name(name) => match (0..names.len()).filter(|&index| names[index] == name).collect::<Vec<_>>()[..] {
                [index] => Ok(index),
                [] => Err(InputError::refusal(
                    format!("there is no {what} called `{name}`"),
                    suggestion(name, names.into_iter().filter(|name| !name.is_empty())),
                )),
                ref several => Err(InputError::refusal(
                    format!("more than one {what} is called `{name}`"),
                    format!("give one of the numbers {several:?}"),
                )),
            },
        }
    }
}

pub(super) fn growth(name: &str) -> Result<Growth, InputError> {
    parse::parse(&Source::new("growth", name)).map_err(|error| (*error).into())
}

pub(super) fn check(command: Command, simulation: &Simulation) -> Result<(), InputError> {
    if let Some(missing) = command.missing_from(simulation.site()) {
        return Err(InputError::plain(format!("the command names {missing}")));
    }
    let is_a_fire = |command: &Command| matches!(command, Command::StartFire { .. });
    let own: usize = simulation.site().scene().floors.iter().map(|floor| floor.fires.len()).sum();
    let started = simulation.script().iter().filter(|logged| is_a_fire(&logged.command)).count();
    if is_a_fire(&command) && own + started >= MOST_FIRES {
        return Err(InputError::plain(format!("the run is at its limit of {MOST_FIRES} fires")));
    }
    Ok(())
}

/// The commands that give a field this value.
pub(super) fn tunings(simulation: &Simulation, path: &str, value: &str) -> Result<Vec<Command>, InputError> {
    let applied = |scene: Scene, tuning: &Tuning| tuning.applied_to(&scene);
    let due = simulation.script().iter().filter(|logged| logged.tick == simulation.tick());
    let due: Vec<Tuning> =
        due.filter_map(|logged| if let Command::Tune(tuning) = logged.command { Some(tuning) } else { None }).collect();
    let before = due.iter().try_fold(simulation.site().scene().clone(), applied)?;
    let mut after = Document::from(before.clone());
    set(&mut after, path, value)?;

    let (mut changed, unchanged) = (Tuning::all_of(&after.scene), Tuning::all_of(&before));
    changed.retain(|tuning| !unchanged.contains(tuning));
    let tuned = changed.iter().try_fold(before, applied).map_err(|problem| after.locate(problem))?;
    if tuned != after.scene || changed.iter().any(|tuning| tuning.needs_a_restart(simulation.given_site().scene())) {
        return Err(InputError::refusal(
            format!("`{path}` cannot become {value} in the middle of this run"),
            "change the scene, and start another run",
        ));
    }
    Ok(changed.into_iter().map(Command::Tune).collect())
}

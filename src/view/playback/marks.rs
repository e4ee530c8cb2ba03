//! The moments of a run that someone would want to go back to.

use crate::sim::{Closure, Command, Happening, LoggedCommand, Simulation, Site};

/// Those who fall within this time of each other share a mark.
const ONE_ACCIDENT_S: f64 = 10.0;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TimelineMark {
    pub time_s: f64,
    pub kind: MarkKind,
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MarkKind {
    Alarm,
    Exit,
    Danger,
    /// The user's doing.
    Action,
}

/// Adds what happened in the last step.
pub(super) fn note(simulation: &Simulation, marks: &mut Vec<TimelineMark>) {
    const FALL: &str = "Someone falls";
    let (site, time_s) = (simulation.site(), simulation.time_s());
    let alarm_s = site.scene().alarm;
    if alarm_s > 0.0 && time_s >= alarm_s && marks.iter().all(|mark| mark.kind != MarkKind::Alarm) {
        marks.push(TimelineMark { time_s, kind: MarkKind::Alarm, text: "The alarm sounds".to_owned() });
    }
    for event in simulation.events() {
        let mut lately = marks.iter().rev().take_while(|mark| mark.time_s > time_s - ONE_ACCIDENT_S);
        let (kind, text) = match event.what {
            Happening::ExitOpened { exit } if time_s > 0.0 => {
                (MarkKind::Exit, format!("{} opens", site.exit(exit).name))
            }
            Happening::ExitClosed { exit, why } => match why {
                Closure::Full => (MarkKind::Exit, format!("{} is full", site.exit(exit).name)),
                Closure::Fire => (MarkKind::Danger, format!("The fire reaches {}", site.exit(exit).name)),
                _ => (MarkKind::Exit, format!("{} closes", site.exit(exit).name)),
            },
            Happening::FireStarted { .. } => (MarkKind::Danger, "A fire breaks out".to_owned()),
            Happening::AreaBlocked { .. } => (MarkKind::Danger, "A way is blocked".to_owned()),
            Happening::Injured { .. } if !lately.any(|mark| mark.text == FALL) => (MarkKind::Danger, FALL.to_owned()),
            _ => continue,
        };
        marks.push(TimelineMark { time_s, kind, text });
    }
}

/// A whole walk is one mark. A command that names nothing on the site has none.
pub(super) fn of_commands(commands: &[LoggedCommand], site: &Site) -> impl Iterator<Item = TimelineMark> {
    let mut is_walking = false;
    commands.iter().filter_map(move |logged| {
        let text = match logged.command {
            Command::CloseExit(exit) => format!("Close {}", site.exits().get(exit.index())?.name),
            Command::OpenExit(exit) => format!("Open {}", site.exits().get(exit.index())?.name),
            Command::ShutDoor(door) => format!("Shut door {}", site.doors().get(door.index())?.name),
            Command::OpenDoor(door) => format!("Open door {}", site.doors().get(door.index())?.name),
            Command::StartFire { .. } => "Start a fire".to_owned(),
            Command::Tune(_) => "Change a parameter".to_owned(),
            Command::Block { .. } => "Block a way".to_owned(),
            Command::MoveVisitor { .. } if !std::mem::replace(&mut is_walking, true) => "Walk".to_owned(),
            Command::MoveVisitor { .. } => return None,
            Command::RemoveVisitor => {
                is_walking = false;
                return None;
            }
        };
        Some(TimelineMark { time_s: logged.tick as f64 * site.step_s(), kind: MarkKind::Action, text })
    })
}

//! The choice of camera.

use bevy_egui::egui::Key;

use super::controls::Controls;
use crate::scene::Arrangement;
use crate::sim::{FloorId, PersonId};
use crate::ui::paint::projection::ScreenProjection;
use crate::view::{FlyCamera, FollowCamera, FollowMode, GroundPose, Rig, Stacking, Tour, Visitor, best_pose};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CameraMode {
    Overview,
    Plan,
    Walk,
    Follow,
    Fly,
    Tour,
    /// The director, a path, or the visitor's walk seen again.
    Film,
}

pub struct Choice {
    pub mode: CameraMode,
    pub label: &'static str,
    pub key: Key,
    pub effect: &'static str,
}

pub const CHOICES: [Choice; 6] = [
    Choice { mode: CameraMode::Overview, label: "3D", key: Key::Num1, effect: "See it all from above" },
    Choice { mode: CameraMode::Plan, label: "Plan", key: Key::Num2, effect: "Look straight down" },
    Choice { mode: CameraMode::Walk, label: "Walk", key: Key::Num3, effect: "Find your own way out" },
    Choice { mode: CameraMode::Follow, label: "Follow", key: Key::Num4, effect: "Ride along with someone" },
    Choice { mode: CameraMode::Fly, label: "Fly", key: Key::Num5, effect: "Take the camera anywhere" },
    Choice { mode: CameraMode::Tour, label: "Tour", key: Key::Num6, effect: "Be shown round" },
];

impl CameraMode {
    pub fn of(controls: &Controls) -> Self {
        match &*controls.rig {
            Rig::Overview if controls.viewpoint.is_plan_view => Self::Plan,
            Rig::Overview | Rig::Orbit { .. } => Self::Overview,
            Rig::Free(_) => Self::Fly,
            Rig::Follow(_) => Self::Follow,
            Rig::Tour(tour) if !tour.is_directed() => Self::Tour,
            Rig::Tour(_) | Rig::Path(_) | Rig::RecordedWalk => Self::Film,
            Rig::Walk(_) => Self::Walk,
        }
    }

    pub fn is_from_above(self) -> bool {
        matches!(self, Self::Overview | Self::Plan)
    }

    /// Whether the camera takes no notice of the user.
    pub fn is_a_show(self) -> bool {
        matches!(self, Self::Tour | Self::Film)
    }

    pub fn enter(self, controls: &mut Controls, projection: &ScreenProjection) {
        let was = Self::of(controls);
        match self {
            Self::Overview | Self::Plan => {
                if was == self || was.is_a_show() {
                    controls.viewpoint.go_home();
                }
                // Whoever rises out of a floor goes on seeing that floor.
                if let Some(floor) = controls.vantage.inside {
                    controls.stacking.choose(floor.index());
                } else if was.is_a_show() || self == Self::Plan && hides_floors(controls) {
                    let chosen = controls.stacking.chosen;
                    controls.stacking.choose(chosen.index());
                }
                controls.viewpoint.is_plan_view = self == Self::Plan;
                *controls.rig = Rig::Overview;
            }
            Self::Film => *controls.rig = Rig::Tour(Tour::directed(&controls.playback)),
            _ if was == self => {}
            Self::Walk => {
                let floor = controls.vantage.inside.or(chosen_floor(&controls.stacking));
                walk_from(best_pose(&controls.playback, floor, 0), controls);
            }
            Self::Follow => follow(None, controls),
            Self::Fly => {
                if controls.stacking.arrangement == Arrangement::Apart {
                    controls.stacking.arrangement = Arrangement::Stacked;
                }
                *controls.rig =
                    Rig::Free(FlyCamera::new(projection.transform.translation(), *projection.transform.forward()));
            }
            Self::Tour => {
                if controls.playback.is_over() {
                    controls.restart();
                }
                (controls.playback.is_playing, controls.playback.speed) = (true, 1.0);
                *controls.rig = Rig::Tour(Tour::new(&controls.playback));
            }
        }
    }
}

/// `None` if the floors are so arranged that none stands out.
pub fn chosen_floor(stacking: &Stacking) -> Option<FloorId> {
    matches!(stacking.arrangement, Arrangement::CutAway | Arrangement::One).then_some(stacking.chosen)
}

/// Whether only the top could be seen from straight above.
fn hides_floors(controls: &Controls) -> bool {
    controls.stacking.arrangement == Arrangement::Stacked || controls.playback.site().floors().len() > 1
}

pub fn walk_from(start: GroundPose, controls: &mut Controls) {
    controls.playback.speed = 1.0;
    *controls.rig = Rig::Walk(Visitor::new(start));
}

pub fn follow(person: Option<PersonId>, controls: &mut Controls) {
    let seat = if let Rig::Follow(follow) = &*controls.rig { follow.mode } else { FollowMode::Shoulder };
    *controls.rig = Rig::following(FollowCamera::starting_with(person, seat), &controls.playback);
}

pub fn change_seat(rig: &mut Rig) {
    if let Rig::Follow(follow) = rig {
        follow.mode = if follow.mode == FollowMode::Eyes { FollowMode::Shoulder } else { FollowMode::Eyes };
    }
}

pub fn follow_another(Controls { rig, playback, .. }: &mut Controls) {
    if let Rig::Follow(follow) = &mut **rig {
        follow.find_another(playback);
    }
}

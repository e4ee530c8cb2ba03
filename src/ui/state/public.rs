//! A screen that runs all day for anyone, and goes back to the tour when nobody is there.

use std::time::Duration;

use bevy::input::InputSystems;
use bevy::input::mouse::{AccumulatedMouseMotion, AccumulatedMouseScroll};
use bevy::prelude::*;

use super::panels::PanelState;
use crate::view::{CameraSystems, OverviewCamera, Playback, Rig, Tour};

/// Someone who is looking round sees the end of a run for this long.
const RESTART_AFTER_S: f64 = 20.0;

pub fn plugin(app: &mut App) {
    let restart_when_idle = restart_when_idle.run_if(resource_exists::<PublicScreen>);
    app.add_systems(
        PreUpdate,
        (repeat_tour, restart_when_idle).chain().after(InputSystems).before(CameraSystems::Play),
    );
}

#[derive(Resource, Clone, Copy)]
pub(crate) struct PublicScreen {
    /// How long nobody may touch it before the tour starts again.
    pub idle_timeout: Duration,
}

fn repeat_tour(mut rig: ResMut<Rig>, mut playback: ResMut<Playback>) {
    if matches!(&*rig, Rig::Tour(tour) if tour.is_finished(&playback)) {
        rig.restart(&mut playback);
    }
}

#[derive(bevy::ecs::system::SystemParam)]
struct UserInput<'w> {
    keys: Res<'w, ButtonInput<KeyCode>>,
    buttons: Res<'w, ButtonInput<MouseButton>>,
    motion: Res<'w, AccumulatedMouseMotion>,
    wheel: Res<'w, AccumulatedMouseScroll>,
    touches: Res<'w, Touches>,
}

impl UserInput<'_> {
    fn is_active(&self) -> bool {
        self.keys.get_pressed().len() + self.keys.get_just_pressed().len() > 0
            || self.buttons.get_pressed().len() + self.buttons.get_just_pressed().len() > 0
            || self.motion.delta != Vec2::ZERO
            || self.wheel.delta != Vec2::ZERO
            || self.touches.iter().chain(self.touches.iter_just_pressed()).next().is_some()
    }
}

fn restart_when_idle(
    (screen, time, input): (Res<PublicScreen>, Res<Time<Real>>, UserInput),
    mut touched_at: Local<Option<Duration>>,
    (mut rig, mut playback): (ResMut<Rig>, ResMut<Playback>),
    (mut overview, mut panels): (ResMut<OverviewCamera>, ResMut<PanelState>),
) {
    if input.is_active() || touched_at.is_none() && !matches!(*rig, Rig::Tour(_)) {
        *touched_at = Some(time.elapsed());
    }
    if touched_at.take_if(|touched_at| time.elapsed() - *touched_at > screen.idle_timeout).is_some() {
        *panels = PanelState::default();
        overview.go_home();
        if !matches!(*rig, Rig::Tour(_)) {
            // Nothing that the last person did is left for the next.
            playback.restart();
            *rig = Rig::Tour(Tour::new(&playback));
        }
    }
    let is_watching = !matches!(*rig, Rig::Tour(_) | Rig::Walk(_));
    if is_watching && playback.picture_s() > playback.shown_s() + RESTART_AFTER_S {
        rig.restart(&mut playback);
    }
}

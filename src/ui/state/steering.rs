//! The keys and the mouse that move the visitor and the free camera. Keys count by their place on the keyboard.

use bevy::input::InputSystems;
use bevy::input::mouse::AccumulatedMouseMotion;
use bevy::prelude::*;
use bevy::window::{CursorGrabMode, CursorOptions};

use crate::view::{CameraSystems, LONGEST_PICTURE, MoveInput, Playback, Rig, VisitorState};

const RADIANS_PER_COUNT: f32 = 0.0022;
const TURN_PER_S: f32 = 1.8;

pub fn plugin(app: &mut App) {
    app.init_resource::<Hands>()
        .add_systems(PreUpdate, (steer, hold_the_mouse).chain().after(InputSystems).before(CameraSystems::Play));
}

/// What the panels add to the steering.
#[derive(Resource, Default)]
pub struct Hands {
    /// Then the pointer is hidden, and the mouse turns the head.
    pub holds_the_mouse: bool,
    /// Dragged since the last picture, in radians to the right and down.
    pub turn: Vec2,
    /// For a screen with no keyboard.
    pub presses_forward: bool,
}

fn steer(
    time: Res<Time<Real>>,
    (keys, mouse): (Res<ButtonInput<KeyCode>>, Res<AccumulatedMouseMotion>),
    mut hands: ResMut<Hands>,
    mut rig: ResMut<Rig>,
    mut playback: ResMut<Playback>,
) {
    use KeyCode::*;
    let duration_s = time.delta().min(LONGEST_PICTURE).as_secs_f32();
    // On a slow machine a tap may be over within one picture.
    let is_down = |any: &[KeyCode]| any.iter().any(|&key| keys.pressed(key) || keys.just_pressed(key));
    let control = [ControlLeft, ControlRight, SuperLeft, SuperRight];
    let held_control = keys.any_pressed(control) || keys.any_just_released(control);
    let down = |any: &[KeyCode]| f32::from(is_down(any) && !held_control);
    let forward = down(&[KeyW, ArrowUp]).max(std::mem::take(&mut hands.presses_forward).into());
    let by_keys = Vec2::new(down(&[ArrowRight]) - down(&[ArrowLeft]), down(&[PageDown]) - down(&[PageUp]));
    let by_mouse = if hands.holds_the_mouse { mouse.delta * RADIANS_PER_COUNT } else { Vec2::ZERO };
    let steering = MoveInput {
        way: Vec3::new(
            down(&[KeyD]) - down(&[KeyA]),
            forward - down(&[KeyS, ArrowDown]),
            down(&[KeyE]) - down(&[KeyQ]),
        ),
        turn: by_keys * TURN_PER_S * duration_s + by_mouse + std::mem::take(&mut hands.turn),
        is_running: keys.any_pressed([ShiftLeft, ShiftRight]),
        takes_stairwell: keys.any_just_pressed([KeyE, Enter]),
    };
    let mut presence = None;
    match &mut *rig {
        Rig::Walk(visitor) => {
            visitor.steer(&steering, &playback, duration_s);
            presence = visitor.move_command();
        }
        Rig::Free(flight) => flight.steer(&steering, playback.site(), duration_s),
        _ => {}
    }
    playback.place_visitor(presence);
}

fn hold_the_mouse(rig: Res<Rig>, mut hands: ResMut<Hands>, window: Single<(&Window, &mut CursorOptions)>) {
    let (window, mut cursor) = window.into_inner();
    hands.holds_the_mouse &= window.focused
        && match &*rig {
            Rig::Walk(visitor) => !matches!(visitor.state(), VisitorState::Out(_)),
            rig => matches!(rig, Rig::Free(_)),
        };
    if cursor.visible == hands.holds_the_mouse {
        cursor.visible = !hands.holds_the_mouse;
        cursor.grab_mode = if hands.holds_the_mouse { CursorGrabMode::Locked } else { CursorGrabMode::None };
    }
}

//! The keys, the mouse, the taps and the sticks that move the visitor and the free camera.
//!
//! Keys count by their place on the keyboard.

use bevy::input::InputSystems;
use bevy::input::mouse::AccumulatedMouseMotion;
use bevy::prelude::*;
use bevy::window::{CursorGrabMode, CursorOptions};

use super::device::stick;
use super::game::GamePlay;
use super::panels::PanelState;
use crate::view::{CameraSystems, LONGEST_PICTURE, MoveInput, Playback, Rig, VisitorState};

const RADIANS_PER_COUNT: f32 = 0.0022;
const TURN_PER_S: f32 = 1.8;

pub fn plugin(app: &mut App) {
    app.init_resource::<PointerSteering>()
        .add_systems(PreUpdate, (capture_mouse, steer).chain().after(InputSystems).before(CameraSystems::Play));
}

/// What the panels add to the steering.
#[derive(Resource, Default)]
pub struct PointerSteering {
    /// Then the pointer is hidden, and the mouse turns the head.
    pub is_mouse_captured: bool,
    /// Dragged since the last picture, in radians to the right and down.
    pub turn: Vec2,
    /// What was tapped on since the last picture.
    pub tapped: Option<Ray3d>,
    /// For a screen with no keyboard.
    pub keeps_running: bool,
    /// Whether the user is moving a body or a camera, and not working a card.
    pub is_on_foot: bool,
}

fn steer(
    time: Res<Time<Real>>,
    (keys, mouse): (Res<ButtonInput<KeyCode>>, Res<AccumulatedMouseMotion>),
    gamepads: Query<&Gamepad>,
    mut steering: ResMut<PointerSteering>,
    mut rig: ResMut<Rig>,
    playback: Res<Playback>,
    mut input: ResMut<MoveInput>,
) {
    use KeyCode::*;
    let duration_s = time.delta().min(LONGEST_PICTURE).as_secs_f32();
    // On a slow machine a tap may be over within one picture.
    let is_down = |any: &[KeyCode]| any.iter().any(|&key| keys.pressed(key) || keys.just_pressed(key));
    let control = [ControlLeft, ControlRight, SuperLeft, SuperRight];
    let held_control = keys.any_pressed(control) || keys.any_just_released(control);
    let down = |any: &[KeyCode]| f32::from(is_down(any) && !held_control);
    let pads = || gamepads.iter();
    let [left_stick, right_stick] =
        [Gamepad::left_stick, Gamepad::right_stick].map(|of| pads().map(of).map(stick).sum::<Vec2>());
    let rise = pads().map(|pad| pad.dpad().y).sum();
    let by_keys = Vec2::new(down(&[ArrowRight]) - down(&[ArrowLeft]), down(&[PageDown]) - down(&[PageUp]));
    let by_mouse = if steering.is_mouse_captured { mouse.delta * RADIANS_PER_COUNT } else { Vec2::ZERO };
    *input = MoveInput {
        way: Vec3::new(
            down(&[KeyD]) - down(&[KeyA]),
            down(&[KeyW, ArrowUp]) - down(&[KeyS, ArrowDown]),
            down(&[KeyE]) - down(&[KeyQ]),
        ) + left_stick.extend(rise),
        turn: (by_keys + Vec2::new(right_stick.x, -0.6 * right_stick.y)) * TURN_PER_S * duration_s
            + by_mouse
            + std::mem::take(&mut steering.turn),
        is_running: keys.any_pressed([ShiftLeft, ShiftRight])
            || steering.keeps_running
            || pads().any(|pad| pad.any_pressed([GamepadButton::RightTrigger, GamepadButton::RightTrigger2])),
        takes_connector: keys.any_just_pressed([KeyE, Enter])
            || steering.tapped.is_some()
            || pads().any(|pad| pad.just_pressed(GamepadButton::South)),
        tapped: steering.tapped.take(),
    };
    if !steering.is_on_foot {
        *input = MoveInput::default();
    }
    if let Rig::Free(camera) = &mut *rig {
        camera.steer(&input, playback.site(), duration_s);
    }
}

fn capture_mouse(
    (rig, play, panels): (Res<Rig>, Option<Res<GamePlay>>, Res<PanelState>),
    mut steering: ResMut<PointerSteering>,
    window: Single<(&Window, &mut CursorOptions)>,
) {
    let (window, mut cursor) = window.into_inner();
    let shows_card = panels.shows_games || play.is_some_and(|play| play.shows_card());
    steering.is_on_foot = !shows_card
        && match &*rig {
            Rig::Walk(visitor) => !matches!(visitor.state(), VisitorState::Out(_)),
            rig => matches!(rig, Rig::Free(_)),
        };
    steering.keeps_running &= steering.is_on_foot;
    steering.is_mouse_captured &= window.focused && steering.is_on_foot;
    if cursor.visible == steering.is_mouse_captured {
        cursor.visible = !steering.is_mouse_captured;
        cursor.grab_mode = if steering.is_mouse_captured { CursorGrabMode::Locked } else { CursorGrabMode::None };
    }
}

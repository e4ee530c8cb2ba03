//! Someone whom the user steers. The crowd makes way for them, but they are in no count and no frame.

use bevy::ecs::prelude::*;
use bevy::math::Vec2;

use crate::sim::common::{Command, DueCommands, LayerId, copied};
use crate::sim::site::Site;

#[derive(Clone, Copy, Debug)]
pub(crate) struct VisitorBody {
    pub layer: LayerId,
    pub position: Vec2,
    pub velocity: Vec2,
}

impl VisitorBody {
    pub const RADIUS_M: f32 = 0.25;
}

#[derive(Resource, Clone, Copy, Debug, Default)]
#[component(on_add = copied::<Self>)]
pub(crate) struct VisitorPresence(pub Option<VisitorBody>);

pub(crate) fn move_visitor(site: Res<Site>, due: DueCommands, mut visitor: ResMut<VisitorPresence>) {
    const FASTEST_M_S: f32 = 10.0;
    for command in due.iter() {
        match command {
            Command::MoveVisitor { footing, position, velocity, .. } => {
                let (layer, position, velocity) = (LayerId::from(footing), Vec2::from(position), Vec2::from(velocity));
                if site.spans(footing, position) && velocity.is_finite() {
                    visitor.0 = Some(VisitorBody { layer, position, velocity: velocity.clamp_length_max(FASTEST_M_S) });
                }
            }
            Command::RemoveVisitor => visitor.0 = None,
            _ => {}
        }
    }
}

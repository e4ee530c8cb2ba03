//! Furniture for an empty room whose use is known. The run knows nothing of it, so it is shallow and keeps to the
//! walls, where nobody walks.

use bevy::math::Affine2;
use bevy::prelude::*;

use super::add_piece;
use crate::geometry::{Region, Segment};
use crate::scene::{FurnitureKind, FurnitureLayout, SpaceLayout};
use crate::view::layout::{OAK, RoomUse, StoreyPlan, bays, beside};
use crate::view::mesh::{MeshLayer, MeshSet, Paint};
use crate::view::textures::random_at;

const DEPTH_M: f32 = 0.3;
const SHORTEST_BAY_M: f32 = 1.8;
const BOOKS: [u32; 5] = [0x9C3B34, 0x2F5578, 0x4F7A5A, 0xD9B45B, 0xE8E0CE];

pub(super) fn add(mesh: &mut MeshSet, plan: StoreyPlan) {
    let StoreyPlan { storey, style, furnishings, site, .. } = plan;
    let is_empty = |space: &&SpaceLayout| {
        !furnishings.furniture.iter().any(|piece| space.area.contains(piece.placement.translation))
    };
    let rooms =
        furnishings.spaces.iter().filter_map(|space| Some((RoomUse::of(space)?, Some(space).filter(is_empty)?)));
    for (room_use, space) in rooms {
        let is_free = |bay: &Segment| {
            let is_at_an_exit =
                site.exits().iter().any(|exit| exit.floor == storey.floor && bay.distance_to(exit.centre) < 1.5);
            let is_at_a_stair = storey.wells.iter().any(|well| well.bounds.grown(1.0).contains(bay.middle()));
            let is_at_a_door = furnishings.doorways.iter().any(|door| door.line.distance_to(bay.middle()) < 2.0);
            bay.span().length() > SHORTEST_BAY_M
                && !is_at_an_exit
                && !is_at_a_stair
                && !is_at_a_door
                && !plan.is_taken(*bay)
        };
        let all_bays = storey.wall_faces.iter().flat_map(|face| bays(face.line, style.bay_m));
        let own = all_bays.filter(|&bay| space.area.contains(beside(bay, 0.5)) && plan.is_indoors(bay)).filter(is_free);
        let mut has_board = false;
        for bay in own {
            let (width_m, has_window) = ((0.7 * bay.span().length()).min(2.4), plan.window_in(bay).is_some());
            let origin = beside(bay, DEPTH_M / 2.0);
            mesh.on(MeshLayer::Furniture).at(origin.extend(0.0), bay.span().normalize(), |mesh| {
                let piece = |mesh: &mut MeshSet, kind: FurnitureKind, size_m: Vec3| {
                    let (placement, footprint) = (Affine2::from_translation(origin), Region::default());
                    add_piece(
                        mesh,
                        &FurnitureLayout {
                            kind,
                            placement,
                            size_m,
                            colour: None,
                            file: None,
                            footprint,
                            given_places: None,
                        },
                        Some(storey.ceiling_m),
                    );
                };
                match room_use {
                    RoomUse::Classroom if !has_window && !std::mem::replace(&mut has_board, true) => {
                        add_board(mesh, width_m)
                    }
                    RoomUse::Classroom => add_shelves(mesh, width_m, 2, origin),
                    RoomUse::Office | RoomUse::Store => {
                        add_shelves(mesh, width_m, if has_window { 2 } else { 5 }, origin)
                    }
                    RoomUse::Kitchen => piece(mesh, FurnitureKind::Counter, vec3(width_m, DEPTH_M, 0.9)),
                    RoomUse::Lobby if random_at(origin) < 0.4 => {
                        piece(mesh, FurnitureKind::Plant, vec3(0.36, 0.36, 1.2))
                    }
                    RoomUse::Lobby | RoomUse::Bedroom => {
                        piece(mesh, FurnitureKind::Bench, vec3(0.75 * width_m, DEPTH_M, 0.45))
                    }
                }
            });
        }
    }
}

fn add_board(mesh: &mut MeshSet, width_m: f32) {
    let board = Rect::new(-width_m / 2.0, 0.95, width_m / 2.0, 2.1);
    mesh.on(MeshLayer::Interior).front(board, DEPTH_M / 2.0 - 0.04, Paint::hex(0x2F4A3E));
    mesh.front(board.inflate(0.05), DEPTH_M / 2.0 - 0.03, OAK);
}

fn add_shelves(mesh: &mut MeshSet, width_m: f32, shelves: u8, origin: Vec2) {
    const PITCH_M: f32 = 0.38;
    const BOOKS_M: f32 = 0.2;
    mesh.cuboid(Vec2::ZERO, vec2(width_m, DEPTH_M), 0.0..f32::from(shelves) * PITCH_M + 0.1, OAK);
    let across = ((width_m - 0.1) / BOOKS_M) as u8;
    mesh.detail(|mesh| {
        for (shelf, place) in
            (0..shelves).flat_map(|shelf| (0..across).map(move |place| (f32::from(shelf), f32::from(place))))
        {
            let (foot, random) = (
                vec2((place - f32::from(across) / 2.0) * BOOKS_M, 0.08 + shelf * PITCH_M),
                random_at(origin + vec2(place, shelf)),
            );
            let books = Rect::from_corners(foot, foot + vec2(BOOKS_M - 0.01, 0.22 + 0.1 * (7.0 * random).fract()));
            mesh.front(books, -DEPTH_M / 2.0 - 0.005, Paint::hex(BOOKS[(random * BOOKS.len() as f32) as usize]));
        }
    });
}

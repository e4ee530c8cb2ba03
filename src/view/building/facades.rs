//! Walls from outside, and roofs.

use bevy::math::{vec2, vec3};
use bevy::prelude::*;

use crate::geometry::{Region, Segment};
use crate::scene::Theme;
use crate::view::layout::{LIMESTONE, Plan, SLAB_M, Storey, WHITE, bays, beside, closed};
use crate::view::model::{Layer, Model, Paint, rectangle, standing};
use crate::view::patterns::Pattern;

/// How far a mansard roof rises, and how far it leans in meanwhile.
const MANSARD_M: Vec2 = Vec2::new(2.2, 3.6);
const BALCONY_M: f32 = 0.7;

pub(super) fn add(model: &mut Model, plan: Plan) {
    let Plan { storey, storeys, style, .. } = plan;
    model.on(Layer::Shell).in_daylight(|model| {
        for screen in &storey.screens {
            for bay in bays(screen.line, style.bay_m).filter(|&bay| !plan.is_indoors(bay)) {
                decorate(model, plan, bay);
                add_outer_face(model, plan, bay, 0.0);
            }
        }
        let is_next = |lower: &Storey, upper: &Storey| {
            (lower.elevation_m + lower.height_m + SLAB_M - upper.elevation_m).abs() < 0.01
        };
        let above = Region::union_of(storeys.iter().filter(|other| is_next(storey, other)).map(|other| &other.slab));
        add_roof(model, plan, &storey.envelope.union_with(&storey.walls).without(&above));
        let below: Vec<&Storey> =
            storeys.iter().filter(|other| is_next(other, storey) && !other.is_underground).collect();
        if !below.is_empty() {
            let carried = Region::union_of(below.iter().map(|other| &other.envelope).chain([&storey.floor_holes]));
            model.underside(&storey.slab.without(&carried), -SLAB_M, style.facade.dimmed(1.5));
        }
    });
}

/// From the ground, or from the top of a doorway, to the next floor.
pub(super) fn add_outer_face(model: &mut Model, Plan { storey, style, .. }: Plan, face: Segment, from_m: f32) {
    let light = [if from_m == 0.0 { 0.88 } else { 1.0 }, 1.0];
    model.on(Layer::Shell).in_daylight(|model| model.wall(face, from_m..storey.height_m, light, style.facade));
}

fn decorate(model: &mut Model, plan: Plan, bay: Segment) {
    let (Plan { storey, style, .. }, length_m) = (plan, bay.span().length());
    let Some(window) = plan.window_in(bay) else { return };
    let glass = Paint::hex(0xFFFFFF).glossy(0.95);
    model.at(beside(bay, 0.0).extend(0.0), bay.span().normalize_or(Vec2::X), |model| match style.theme {
        Theme::Museum => {
            let (top, stone) = (window.max.y, LIMESTONE.dimmed(1.1));
            model.front(window, -0.05, glass.with(Pattern::Casement));
            model.front(window.inflate(0.2), -0.03, stone);
            let eaves_m = window.max.x + 0.35;
            let gable =
                [vec3(-eaves_m, -0.12, top + 0.25), vec3(eaves_m, -0.12, top + 0.25), vec3(0.0, -0.12, top + 0.7)];
            model.face(&gable, stone.dimmed(0.8));
            model.cuboid(vec2(length_m / 2.0 - 0.3, -0.05), vec2(0.55, 0.3), 0.0..storey.height_m, stone);
            model.cuboid(vec2(0.0, -0.1), vec2(length_m, 0.6), storey.height_m - 0.2..storey.height_m + 0.15, stone);
        }
        Theme::Ship if !storey.slab.contains(beside(bay, 0.4)) && storey.floor != plan.lowest().floor => {
            add_balcony(model, length_m, storey.height_m);
            let door = Rect { min: window.min.with_y(0.1), ..window };
            model.panel(
                standing(along_x(door, -0.03), door.min.y..door.max.y),
                vec2(2.0, 1.0),
                glass.with(Pattern::Pane),
            );
        }
        Theme::Ship | Theme::Plain => {
            let corners = standing(along_x(window, -0.03), window.min.y..window.max.y);
            model.panel(corners, vec2(2.0, 1.0), glass.with(Pattern::Pane));
        }
    });
}

fn along_x(rect: Rect, y: f32) -> Segment {
    Segment::new(vec2(rect.min.x, y), vec2(rect.max.x, y))
}

fn add_balcony(model: &mut Model, length_m: f32, height_m: f32) {
    let (half_m, out) = (length_m / 2.0, -BALCONY_M);
    model.front(Rect::new(-half_m, 0.0, half_m, 0.95), out, Paint::hex(0x7DB8D4).glossy(0.9));
    model.front(Rect::new(-half_m, -SLAB_M, half_m, 0.0), out, WHITE);
    model.sheet(&rectangle(vec2(0.0, out / 2.0), vec2(length_m, BALCONY_M), -0.02), WHITE);
    model.sheet(&standing(Segment::new(vec2(half_m, out), vec2(half_m, 0.0)), -SLAB_M..height_m), WHITE);
}

fn add_roof(model: &mut Model, Plan { storey, style, .. }: Plan, roof: &Region) {
    if storey.is_underground {
        return;
    }
    model.flat(roof, storey.height_m, style.roof);
    if style.theme != Theme::Museum {
        return;
    }
    // Porches and other narrow parts stay flat.
    for wing in closed(roof, -f64::from(MANSARD_M.x) - 0.3).patches() {
        let mut ridges = Vec::new();
        for eaves in wing.rings() {
            let corner = |index: usize| eaves[index % eaves.len()];
            let lean_in = |index: usize| {
                let (before, at, after) = (corner(index + eaves.len() - 1), corner(index), corner(index + 1));
                let [a, b] = [at - before, after - at].map(|side| side.perp().normalize_or_zero());
                at + (a + b) / (1.0 + a.dot(b)).max(0.5) * MANSARD_M.x
            };
            let ridge: Vec<Vec2> = (0..eaves.len()).map(lean_in).collect();
            let raised = |ring: &[Vec2], rise_m: f32| {
                ring.iter().map(|at| at.extend(storey.height_m + rise_m)).collect::<Vec<_>>()
            };
            model.band(&raised(&eaves, 0.0), &raised(&ridge, MANSARD_M.y), 0.8, style.roof);
            ridges.push(ridge.iter().map(|at| at.as_dvec2()).collect());
        }
        let (top, top_m) = (Region::from_rings(ridges), storey.height_m + MANSARD_M.y);
        model.block(
            &top.grown(-2.6),
            top_m..top_m + 0.5,
            LIMESTONE,
            Paint::hex(0xA9CBDD).with(Pattern::Glazing).glossy(0.9),
        );
        model.flat(&top, top_m, Paint::hex(0x93A0AA).with(Pattern::Plating));
    }
}

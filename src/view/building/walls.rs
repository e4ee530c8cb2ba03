//! Walls from inside and from outside, with their windows; walls cut off low for the view from above; and roofs.

use bevy::prelude::*;

use super::pictures;
use crate::background::give_way;
use crate::geometry::{Region, Segment};
use crate::scene::Theme;
use crate::view::layout::{LIMESTONE, SLAB_M, Storey, StoreyPlan, WHITE, bays, beside};
use crate::view::mesh::{Light, MeshLayer, MeshSet, Paint, rectangle, standing};
use crate::view::textures::Pattern;

const SKIRTING_M: f32 = 0.12;
const GUIDING_LIGHT: Paint = Paint::hex(0x6BF59A).lit(Light::Glow);

pub(super) fn add_walls(mesh: &mut MeshSet, plan: StoreyPlan) {
    let StoreyPlan { storey, style, .. } = plan;
    for face in &storey.wall_faces {
        give_way();
        for bay in bays(face.line, style.bay_m).filter(|&bay| plan.is_indoors(bay)) {
            decorate_inside(mesh, plan, bay);
            add_inner_face(mesh, plan, bay, 0.0);
        }
        for piece in bays(face.line, 3.0 * style.bay_m) {
            let paint = if plan.is_indoors(piece) { plan.wall_paint(piece) } else { style.facade };
            mesh.on(MeshLayer::Cut).wall(piece, 0.0..style.cut_m, [0.72, 1.0], paint);
        }
    }
    mesh.on(MeshLayer::Cut).flat(&storey.walls, style.cut_m, style.cut_top.lit(Light::Unlit));
}

/// From the floor, or from the top of a doorway, to the ceiling.
pub(super) fn add_inner_face(mesh: &mut MeshSet, plan: StoreyPlan, face: Segment, from_m: f32) {
    let StoreyPlan { storey, style, .. } = plan;
    let (length_m, inward) = (face.span().length(), -face.span().perp().normalize_or_zero());
    let shifted = |distance_m: f32| Segment::new(face.start + inward * distance_m, face.end + inward * distance_m);
    let mut foot_m = from_m;
    mesh.on(MeshLayer::Interior);
    if from_m == 0.0 && length_m > 0.25 {
        mesh.wall(face, 0.0..SKIRTING_M, [0.7, 1.0], style.skirting);
        foot_m = SKIRTING_M;
        if let Some((paint, top_m)) = style.dado {
            mesh.panel(standing(face, foot_m..top_m), vec2((length_m / 0.9).round().max(1.0), 1.0), paint.dimmed(0.9));
            foot_m = top_m;
        }
    }
    if length_m > 0.02 {
        let size_m = 0.035 * storey.ceiling_m * if style.theme == Theme::Museum { 1.8 } else { 1.0 };
        let [foot, head] =
            [(0.01, storey.ceiling_m - size_m), (0.8 * size_m, storey.ceiling_m)].map(|(out_m, height_m)| {
                // It runs on by as much as it stands out, and so meets the next one round a corner.
                let (Segment { start, end }, beyond) = (shifted(out_m), face.span() / length_m * out_m);
                [(start - beyond).extend(height_m), (end + beyond).extend(height_m)]
            });
        mesh.shaded([foot[0], foot[1], head[1], head[0]], [1.0, 0.75], style.trim);
    }
    // Lamps shine downward. In a stair's well the wall shows above the ceiling too.
    let light_at = |height_m: f32| 1.12 - 0.38 * height_m / storey.ceiling_m;
    mesh.wall(face, foot_m..storey.ceiling_m, [light_at(foot_m), light_at(storey.ceiling_m)], plan.wall_paint(face));
    if from_m == 0.0 && length_m > 0.6 {
        mesh.on(MeshLayer::Alarm).wall(shifted(0.008), SKIRTING_M..SKIRTING_M + 0.025, [1.0; 2], GUIDING_LIGHT);
    }
}

fn decorate_inside(mesh: &mut MeshSet, plan: StoreyPlan, bay: Segment) {
    let StoreyPlan { storey, style, .. } = plan;
    mesh.on(MeshLayer::Interior).at(beside(bay, 0.0).extend(0.0), bay.span().normalize_or(Vec2::X), |mesh| {
        match plan.window_in(bay) {
            Some(window) => add_window(mesh, plan, window),
            None => pictures::hang_in_bay(mesh, plan, bay),
        }
        if style.theme == Theme::Museum && bay.span().length() > 0.7 * style.bay_m && !plan.is_taken(bay) {
            // Half a pilaster at each end, so that two bays make a whole one.
            for end_m in [-1.0, 1.0].map(|side| side * (bay.span().length() / 2.0 - 0.11)) {
                mesh.cuboid(vec2(end_m, -0.02), vec2(0.22, 0.1), 0.0..storey.ceiling_m, style.trim);
            }
        }
    });
}

fn add_window(mesh: &mut MeshSet, StoreyPlan { style, .. }: StoreyPlan, window: Rect) {
    let bar = |mesh: &mut MeshSet, bar: Rect| mesh.front(bar, -0.03, style.trim.dimmed(0.8));
    let panes = if style.theme == Theme::Museum { UVec2::new(2, 4) } else { UVec2::new(2, 1) };
    for x in (1..panes.x).map(|pane| window.min.x + window.width() * pane as f32 / panes.x as f32) {
        bar(mesh, Rect::new(x - 0.025, window.min.y, x + 0.025, window.max.y));
    }
    for z in (1..panes.y).map(|pane| window.min.y + window.height() * pane as f32 / panes.y as f32) {
        bar(mesh, Rect::new(window.min.x, z - 0.018, window.max.x, z + 0.018));
    }
    mesh.front(window, -0.02, Paint::hex(0xFFFFFF).with(style.window_view).lit(Light::Window));
    pictures::add_moulding(mesh, window, 0.08, 0.07, style.trim);
    let sill = vec3(window.width() + 0.24, 0.2, window.min.y - 0.06);
    mesh.cuboid(vec2(0.0, -0.02), sill.xy(), sill.z - 0.05..sill.z, style.trim);
}

/// How far a mansard roof rises, and how far it leans in meanwhile.
const MANSARD_M: Vec2 = Vec2::new(2.2, 3.6);
const BALCONY_M: f32 = 0.7;

/// With the roofs.
pub(super) fn add_facades(mesh: &mut MeshSet, plan: StoreyPlan) {
    let StoreyPlan { storey, storeys, style, .. } = plan;
    mesh.on(MeshLayer::Shell).in_daylight(|mesh| {
        for face in &storey.wall_faces {
            for bay in bays(face.line, style.bay_m).filter(|&bay| !plan.is_indoors(bay)) {
                decorate_outside(mesh, plan, bay);
                add_outer_face(mesh, plan, bay, 0.0);
            }
        }
        let is_next = |lower: &Storey, upper: &Storey| {
            (lower.elevation_m + lower.height_m + SLAB_M - upper.elevation_m).abs() < 0.01
        };
        let above = Region::union_of(storeys.iter().filter(|other| is_next(storey, other)).map(|other| &other.slab));
        add_roof(mesh, plan, &storey.envelope.union_with(&storey.walls).without(&above));
        let below: Vec<&Storey> =
            storeys.iter().filter(|other| is_next(other, storey) && !other.is_underground).collect();
        if !below.is_empty() {
            let carried = Region::union_of(below.iter().map(|other| &other.envelope).chain([&storey.floor_holes]));
            mesh.underside(&storey.slab.without(&carried), -SLAB_M, style.facade.dimmed(1.5));
        }
    });
}

/// From the ground, or from the top of a doorway, to the next floor.
pub(super) fn add_outer_face(mesh: &mut MeshSet, plan: StoreyPlan, face: Segment, from_m: f32) {
    let StoreyPlan { storey, style, .. } = plan;
    let light = [if from_m == 0.0 { 0.88 } else { 1.0 }, 1.0];
    mesh.on(MeshLayer::Shell).in_daylight(|mesh| mesh.wall(face, from_m..storey.height_m, light, style.facade));
}

fn decorate_outside(mesh: &mut MeshSet, plan: StoreyPlan, bay: Segment) {
    let (StoreyPlan { storey, style, .. }, length_m) = (plan, bay.span().length());
    let Some(window) = plan.window_in(bay) else { return };
    let glass = Paint::hex(0xFFFFFF).glossy(0.95);
    mesh.at(beside(bay, 0.0).extend(0.0), bay.span().normalize_or(Vec2::X), |mesh| match style.theme {
        Theme::Museum => {
            let (top, stone) = (window.max.y, LIMESTONE.dimmed(1.1));
            mesh.front(window, -0.05, glass.with(Pattern::Casement));
            mesh.front(window.inflate(0.2), -0.03, stone);
            let eaves_m = window.max.x + 0.35;
            let gable =
                [vec3(-eaves_m, -0.12, top + 0.25), vec3(eaves_m, -0.12, top + 0.25), vec3(0.0, -0.12, top + 0.7)];
            mesh.face(&gable, stone.dimmed(0.8));
            mesh.cuboid(vec2(length_m / 2.0 - 0.3, -0.05), vec2(0.55, 0.3), 0.0..storey.height_m, stone);
            mesh.cuboid(vec2(0.0, -0.1), vec2(length_m, 0.6), storey.height_m - 0.2..storey.height_m + 0.15, stone);
        }
        Theme::Ship if !storey.slab.contains(beside(bay, 0.4)) && storey.floor != plan.lowest().floor => {
            add_balcony(mesh, length_m, storey.height_m);
            let door = Rect { min: window.min.with_y(0.1), ..window };
            add_pane(mesh, door, glass);
        }
        Theme::Ship | Theme::Plain => add_pane(mesh, window, glass),
    });
}

fn add_pane(mesh: &mut MeshSet, Rect { min, max }: Rect, glass: Paint) {
    let line = Segment::new(vec2(min.x, -0.03), vec2(max.x, -0.03));
    mesh.panel(standing(line, min.y..max.y), vec2(2.0, 1.0), glass.with(Pattern::Pane));
}

fn add_balcony(mesh: &mut MeshSet, length_m: f32, height_m: f32) {
    let (half_m, out) = (length_m / 2.0, -BALCONY_M);
    mesh.front(Rect::new(-half_m, 0.0, half_m, 0.95), out, Paint::hex(0x7DB8D4).glossy(0.9));
    mesh.front(Rect::new(-half_m, -SLAB_M, half_m, 0.0), out, WHITE);
    mesh.two_sided(&rectangle(vec2(0.0, out / 2.0), vec2(length_m, BALCONY_M), -0.02), WHITE);
    mesh.two_sided(&standing(Segment::new(vec2(half_m, out), vec2(half_m, 0.0)), -SLAB_M..height_m), WHITE);
}

fn add_roof(mesh: &mut MeshSet, StoreyPlan { storey, style, .. }: StoreyPlan, roof: &Region) {
    if storey.is_underground {
        return;
    }
    mesh.flat(roof, storey.height_m, style.roof);
    if style.theme == Theme::Plain {
        let parapet = roof.grown(0.08).without(&roof.grown(-0.25));
        mesh.block(&parapet, storey.height_m - 0.1..storey.height_m + 0.35, style.trim.dimmed(0.85), style.cut_top);
    }
    if style.theme != Theme::Museum {
        return;
    }
    // Porches and other narrow parts stay flat.
    for wing in roof.closed(-f64::from(MANSARD_M.x) - 0.3).patches() {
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
            mesh.band(&raised(&eaves, 0.0), &raised(&ridge, MANSARD_M.y), 0.8, style.roof);
            ridges.push(ridge.iter().map(|at| at.as_dvec2()).collect());
        }
        let (top, top_m) = (Region::from_rings(ridges), storey.height_m + MANSARD_M.y);
        let glazing = Paint::hex(0xA9CBDD).with(Pattern::Glazing).glossy(0.9);
        mesh.block(&top.grown(-2.6), top_m..top_m + 0.5, LIMESTONE, glazing);
        mesh.flat(&top, top_m, Paint::hex(0x93A0AA).with(Pattern::Plating));
    }
}

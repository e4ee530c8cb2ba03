//! Builds small plans, and sends rays through the triangles.

use bevy::prelude::*;

use super::floor_meshes;
use super::stairs::stair_meshes;
use crate::scene::{BUNDLED, Document};
use crate::sim::Site;
use crate::view::layout::{Storeys, Style};
use crate::view::math::to_world;
use crate::view::mesh::{MeshLayer, MeshSet};

fn site(settings: &str, floors: &str) -> Site {
    let text = format!("Scene(version: 1, {settings} floors: [{floors}])");
    Site::new(&Document::from_ron("plan", &text).unwrap().scene).unwrap()
}

fn triangles(mesh: MeshSet, layers: &[MeshLayer]) -> Vec<[Vec3; 3]> {
    let chunks = mesh.into_chunks().filter(|(layer, _)| layers.contains(layer));
    chunks.flat_map(|(_, chunk)| chunk.triangles().collect::<Vec<_>>()).collect()
}

fn built(site: &Site, floor: usize, layers: &[MeshLayer]) -> Vec<[Vec3; 3]> {
    triangles(floor_meshes(Storeys::of(site).plans(site).nth(floor).unwrap(), &default()), layers)
}

/// The distance to the first face that looks at the ray, which is given in the scene's coordinates.
fn hit_m(site: &Site, triangles: &[[Vec3; 3]], from: Vec3, towards: Vec3) -> Option<f32> {
    let origin = to_world(from.xy() - site.to_scene(Vec2::ZERO).as_vec2(), from.z);
    let direction = to_world(towards.xy(), towards.z);
    let hit_m = |&[a, b, c]: &[Vec3; 3]| {
        let normal = (b - a).cross(c - a);
        let distance_m = normal.dot(a - origin) / normal.dot(direction);
        let at = origin + direction * distance_m;
        let is_inside = [(a, b), (b, c), (c, a)].iter().all(|&(p, q)| (q - p).cross(at - p).dot(normal) >= 0.0);
        (normal.dot(direction) < 0.0 && distance_m > 0.0 && is_inside).then_some(distance_m)
    };
    triangles.iter().filter_map(hit_m).reduce(f32::min)
}

#[track_caller]
fn assert_near(found_m: Option<f32>, expected_m: f32) {
    assert!(found_m.is_some_and(|found_m| (found_m - expected_m).abs() < 0.03), "{found_m:?} is not {expected_m}");
}

const TWO_ROOMS: &str = r#"Floor(
    rooms: [Room(area: Rect(0, 0, 6, 4), thickness: 0.2), Room(area: Rect(6, 0, 12, 4), thickness: 0.2)],
    doors: [Door(at: (6, 2), width: 1.2)],
    exits: [Exit(name: "Out", area: Rect(0, 1, 1, 3))],
)"#;

#[test]
fn a_wall_has_two_faces_and_its_doorway_is_open_up_to_the_lintel() {
    let site = site("", TWO_ROOMS);
    let walls = built(&site, 0, &[MeshLayer::Interior]);
    assert_near(hit_m(&site, &walls, vec3(3.0, 0.7, 1.5), Vec3::X), 2.9);
    assert_near(hit_m(&site, &walls, vec3(9.0, 0.7, 1.5), Vec3::NEG_X), 2.9);
    assert_near(hit_m(&site, &walls, vec3(3.0, 2.2, 1.5), Vec3::X), 8.9);
    assert_near(hit_m(&site, &walls, vec3(3.0, 2.2, 2.5), Vec3::X), 2.9);
    assert_eq!(hit_m(&site, &walls, vec3(3.0, 2.2, 1.5), Vec3::NEG_X), None, "the exit is a way out");
}

#[test]
fn a_ceiling_shows_from_below_and_not_from_above() {
    let site = site("", TWO_ROOMS);
    let faces = built(&site, 0, &[MeshLayer::Ceiling, MeshLayer::Flooring]);
    assert_near(hit_m(&site, &faces, vec3(3.0, 1.0, 1.0), Vec3::Z), 2.0);
    assert_near(hit_m(&site, &faces, vec3(3.0, 1.0, 10.0), Vec3::NEG_Z), 10.0);
}

#[test]
fn the_treads_lie_where_people_walk_and_the_floor_above_is_open_over_them() {
    let ground = "Floor(walkable: [Rect(0, 0, 12, 4)], stairs: [Stair(from: (3, 2), to: (8, 2))]),";
    let site = site("", &format!("{ground} Floor(walkable: [Rect(0, 0, 12, 4)])"));
    let steps = triangles(stair_meshes(&site.stairs()[0], Style::of(&site), |true_m| true_m), &[MeshLayer::Landmark]);
    let height_m = |x: f32| 10.0 - hit_m(&site, &steps, vec3(x, 2.1, 10.0), Vec3::NEG_Z).unwrap();
    let mut levels: Vec<i32> = Vec::new();
    for x in (0..100).map(|step| 3.02 + 0.05 * step as f32) {
        assert!((height_m(x) - 0.6 * (x - 3.0)).abs() < 0.09, "at {x}");
        levels.push((100.0 * height_m(x)).round() as i32);
    }
    levels.dedup();
    assert_eq!(levels.len(), 18, "3 m in risers of about 17 cm");
    let upper = built(&site, 1, &[MeshLayer::Flooring]);
    assert_eq!(hit_m(&site, &upper, vec3(6.0, 2.1, 1.0), Vec3::NEG_Z), None);
    assert_near(hit_m(&site, &upper, vec3(9.0, 2.1, 1.0), Vec3::NEG_Z), 1.0);
}

#[test]
fn a_ships_deck_is_open_outside_its_rooms_and_has_a_rail_for_a_wall() {
    let deck = "Floor(walkable: [Polygon([(0, 0), (30, 0), (41, 6.3), (30, 12), (0, 12)])], rooms: [Room(area: Rect(10, 3, 20, 9))])";
    let storey = Storeys::of(&site("theme: Ship,", deck)).0.remove(0);
    assert!(storey.envelope.contains(vec2(15.0, 6.0)) && storey.open_air.contains(vec2(5.0, 6.0)));
    assert!(storey.rim.contains(vec2(5.0, -0.1)));
    assert!(storey.walls.bounds().size().abs_diff_eq(vec2(10.1, 6.1), 0.01), "only the room has walls");
}

#[test]
fn on_a_deck_without_rooms_partitions_that_reach_the_edge_are_walls_under_a_roof() {
    let cabins = "Part(at: (20, 0), repeat: 5, step: (3, 0), mirror_y: 6, walls: [Wall(along: [(0, 0), (0, 5)])])";
    let deck = format!("Floor(walkable: [Rect(0, 0, 50, 12)], parts: [{cabins}])");
    let storey = Storeys::of(&site("theme: Ship,", &deck)).0.remove(0);
    assert!(storey.walls.contains(vec2(26.0, 3.0)) && storey.envelope.contains(vec2(27.0, 6.0)));
    assert!(storey.open_air.contains(vec2(5.0, 6.0)) && storey.rim.contains(vec2(5.0, -0.1)));
}

#[test]
fn mirrored_furniture_is_not_inside_out() {
    let beds = "Part(mirror_x: 5, furniture: [Furniture(kind: Wardrobe, at: (2, 2), size: (1, 1))])";
    let site = site("", &format!("Floor(walkable: [Rect(0, 0, 10, 4)], parts: [{beds}])"));
    let faces = built(&site, 0, &[MeshLayer::Interior]);
    for towards in [Vec3::X, Vec3::NEG_X] {
        assert_near(hit_m(&site, &faces, vec3(5.0, 2.1, 1.2), towards), 2.5);
    }
}

#[test]
fn every_small_bundled_scene_is_built_of_finite_triangles_in_every_theme() {
    use crate::scene::Theme;
    for bundled in BUNDLED.iter().filter(|bundled| bundled.text.len() < 5000) {
        let mut scene = bundled.document().unwrap().scene;
        // Routes are not needed, and take longest.
        scene.floors.iter_mut().for_each(|floor| floor.crowds.clear());
        for theme in [Theme::Plain, Theme::Ship, Theme::Museum] {
            scene.theme = Some(theme);
            let faces =
                built(&Site::new(&scene).unwrap(), 0, &[MeshLayer::Interior, MeshLayer::Outdoors, MeshLayer::Shell]);
            assert!(!faces.is_empty() && faces.as_flattened().iter().all(|at| at.is_finite()), "{}", bundled.name);
        }
    }
}

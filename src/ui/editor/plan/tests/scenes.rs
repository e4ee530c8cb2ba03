use super::*;
use crate::polling::wait_until;
use crate::scene::{Document, Layout};
use crate::ui::editor::plan::{Checks, Finding};

fn findings(plan: &EditablePlan) -> Vec<Finding> {
    let mut checks = Checks::default();
    wait_until("the checks", || {
        checks.update(plan);
        checks.is_done()
    });
    checks.findings().to_vec()
}

const CABINS: &str = r#"Part(
    at: (0, 1), repeat: 2, step: (3, 0), mirror_y: 0,
    rooms: [Room(area: Rect(0, 0, 3, 4))],
    doors: [Door(at: (1, 0))],
    furniture: [Furniture(kind: Desk, at: (2, 3), turn: 30)],
    exits: [Exit(name: "Hatch", area: Rect(0, 3, 1, 4))],
)"#;

#[test]
fn an_included_part_is_drawn_moves_as_a_whole_and_breaks_up_into_the_same_plan() {
    let folder = tempfile::tempdir().unwrap();
    let scene = r#"Scene(version: 1, floors: [Floor(parts: [Part(include: "cabins.ron", mirror_x: 7)])])"#;
    std::fs::write(folder.path().join("cabins.ron"), CABINS).unwrap();
    std::fs::write(folder.path().join("a.ron"), scene).unwrap();
    let mut plan = EditablePlan::new(Draft::open(&folder.path().join("a.ron")).unwrap());
    let before = plan.extent();
    assert_eq!(plan.drawn().of_kind(ItemKind::Room).len(), 8);

    plan.drag_along(&[(1.5, 1.5), (21.5, 11.5)]);
    let after = plan.extent();
    assert_eq!([after.min - before.min, after.max - before.max], [DVec2::new(20.0, 10.0); 2]);
    assert!(plan.draft.to_ron().contains(r#"include: "cabins.ron""#));
    plan.turn();
    assert_eq!(plan.extent().size(), DVec2::new(before.size().y, before.size().x));

    let lay_out = |plan: &EditablePlan| Layout::of(&plan.draft.document().unwrap().scene).unwrap();
    let whole = lay_out(&plan);
    plan.break_up(ItemKind::Part.at(0));
    let broken = lay_out(&plan);
    let exits = |layout: &Layout| -> Vec<_> {
        layout.marks.exits.iter().map(|exit| (exit.exit.name.clone(), (exit.area.centre() * 10.0).round())).collect()
    };
    assert!(plan.current_floor().parts.is_empty());
    assert_eq!(exits(&broken), exits(&whole));
    assert!(broken.floors[0].walkable.without(&whole.floors[0].walkable).area_m2() < 0.01);
}

#[test]
fn problems_of_shapes_and_of_routes_point_at_their_culprits() {
    let mut plan = small_room();
    assert!(findings(&plan).is_empty());
    plan.draw_with(EditorTool::Wall, &[(4.0, 0.0), (4.0, 4.0)]);
    assert!(findings(&plan).iter().any(|finding| finding.address == [ItemKind::Exit.at(0)]));
    plan.draw_with(EditorTool::Fire, &[(20.0, 20.0)]);
    let [finding] = &findings(&plan)[..] else { panic!("the fire is the only error") };
    assert!(finding.problem.is_error() && finding.is_about(&plan.drawn().of_kind(ItemKind::Fire)[0]));
}

#[test]
fn a_scene_that_cannot_run_still_opens() {
    for floors in [
        "",
        "Floor(rooms: [Room(area: Polygon([]))], walls: [Wall(along: [])], crowds: [Crowd()], doors: [Door(at: (0, 0))])",
        "Floor(walkable: [Circle((0, 0), -1), Rect(0, 0, inf, 1), Outlines([[], [(0, 0)]]), Rect(0, 0, 1e300, 1)])",
        "Floor(parts: [Part(repeat: 4000000000), Part(repeat: 9999, parts: [Part(repeat: 9999)]), Part(include: \"none\")])",
    ] {
        let scene = ron::Options::default().with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME);
        let scene: crate::scene::Scene = scene.from_str(&format!("Scene(version: 1, floors: [{floors}])")).unwrap();
        let mut plan = EditablePlan::new(Draft::of(Document::from(scene)));
        plan.select_all();
        plan.turn();
        assert!(findings(&plan)[0].problem.is_error(), "{floors}");
    }
}

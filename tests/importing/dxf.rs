//! DXF files in JuPedSim's layers, and the format's entities.

use std::f64::consts::PI;

use muster::scene::{Distribution, Shape};

use super::*;

/// `values` are group codes and their values, parted by spaces.
pub fn entity(kind: &str, layer: &str, values: &str) -> String {
    format!("0\n{kind}\n8\n{layer}\n") + &values.split_whitespace().flat_map(|word| [word, "\n"]).collect::<String>()
}

pub fn polyline(layer: &str, is_closed: bool, corners: &[(f64, f64)]) -> String {
    let corners: String = corners.iter().map(|(x, y)| format!(" 10 {x} 20 {y}")).collect();
    entity("LWPOLYLINE", layer, &format!("70 {}{corners}", u8::from(is_closed)))
}

pub fn rectangle(layer: &str, [x0, y0, x1, y1]: [f64; 4]) -> String {
    polyline(layer, true, &[(x0, y0), (x1, y0), (x1, y1), (x0, y1)])
}

pub fn line(layer: &str, [x0, y0, x1, y1]: [f64; 4]) -> String {
    entity("LINE", layer, &format!("10 {x0} 20 {y0} 11 {x1} 21 {y1}"))
}

pub fn block(name: &str, base: &str, entities: &str) -> String {
    entity("BLOCK", "0", &format!("2 {name} {base}")) + entities + &entity("ENDBLK", "0", "")
}

pub fn drawing(unit: u8, blocks: &str, entities: &str) -> String {
    let section = |name: &str, content: &str| format!("0\nSECTION\n2\n{name}\n{content}0\nENDSEC\n");
    let header = section("HEADER", &format!("9\n$INSUNITS\n70\n{unit}\n"));
    header + &section("BLOCKS", blocks) + &section("ENTITIES", entities) + "0\nEOF\n"
}

/// A hall of 10 by 6 m with a pillar, with so many units to the metre.
fn hall(units: f64) -> String {
    let at = |metres: [f64; 4]| metres.map(|value| value * units);
    [
        rectangle("jps-walkablearea", at([0.0, 0.0, 10.0, 6.0])),
        rectangle("JPS-Obstacles é", at([4.0, 2.5, 5.0, 3.5])),
        rectangle("exits", at([9.5, 2.0, 10.0, 4.0])),
        rectangle("jps-distributions", at([0.0, 0.0, 2.0, 6.0])),
    ]
    .concat()
}

/// A floor of 400 m2 round the origin.
fn with_obstacles(blocks: &str, entities: &str) -> Import {
    let floor = rectangle("walkablearea", [-10.0, -10.0, 10.0, 10.0]);
    Import::of("plan.dxf", drawing(6, blocks, &(floor + entities)), "")
}

#[test]
fn every_unit_gives_the_same_scene() {
    // JuPedSim's own layers would be in metres.
    let hall = |units| hall(units).replace("jps-walkablearea", "Walkable");
    let metres = Import::of("plan.dxf", drawing(6, "", &hall(1.0)), "");
    assert_eq!(metres.scene.floors[0].walkable, [Shape::Rect(0.0, 0.0, 10.0, 6.0)]);
    metres.assert_says("guessed", &["head count of 6"]);
    for (code, unit_m) in [(1, 0.0254), (2, 0.3048), (4, 0.001), (5, 0.01)] {
        assert_eq!(Import::of("plan.dxf", drawing(code, "", &hall(1.0 / unit_m)), "").scene, metres.scene);
    }
    assert_eq!(Import::of("plan.dxf", drawing(0, "", &hall(1000.0)), " --scale mm").scene, metres.scene);
    assert_eq!(Import::of("plan.dxf", drawing(4, "", &hall(20.0)), " --scale 5cm").scene, metres.scene);
}

#[test]
fn a_drawing_of_unknown_or_unlikely_scale_asks_for_one() {
    Import::of("plan.dxf", drawing(0, "", &hall(1.0)), "").assert_says("guessed", &["the unit is the metre"]);
    assert_refused("plan.dxf", drawing(0, "", &hall(1000.0)), "", &["10000.0 units across", "--scale mm"]);
    assert_refused("plan.dxf", drawing(0, "", &rectangle("Walls", [0.0, 0.0, 30.0, 20.0])), "", &["--scale"]);
    assert_refused(
        "plan.dxf",
        drawing(4, "", &rectangle("Walls", [0.0, 0.0, 10.0, 6.0])),
        "",
        &["0.010 m across", "$INSUNITS", "--scale"],
    );
    assert_refused("plan.dxf", drawing(6, "", &hall(1000.0)), "", &["limit of 2000 m", "--scale"]);
}

#[test]
fn a_drawing_reads_the_same_however_it_was_saved() {
    let text = drawing(6, "", &hall(1.0));
    let more = [text.replace('.', ","), text.to_lowercase(), text.replace("0\nEOF\n", ""), format!("999\nHi\n{text}")];
    assert_same_however_saved("plan.dxf", &text, &more);
}

/// The files were written by ezdxf: a room of 10 x 6 m with a half-round apse and a pillar.
#[test]
fn text_and_binary_files_of_another_writer_agree() {
    for version in ["r12", "r2018"] {
        let read = |form: &str| std::fs::read(format!("tests/fixtures/plans/apse-{version}{form}.dxf")).unwrap();
        let (text, binary) = (read(""), read("-binary"));
        let import = Import::of("plan.dxf", text, " --scale m");
        import.assert_area(60.0 + 4.5 * PI - PI, 0.05);
        assert_eq!(Import::of("plan.dxf", &binary, " --scale m").scene, import.scene);
        assert_refused("plan.dxf", &binary[..binary.len() / 2], "", &["cut short"]);
    }
}

#[test]
fn curves_cover_their_true_area_on_their_true_side() {
    let half = "10 0 20 0 40 2 50 0 51 180";
    let quarter = "71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 0.70710678 41 1 10 2 20 0 10 2 20 2 10 0 20 2";
    let radii = polyline("obstacles", false, &[(0.0, 2.0), (0.0, 0.0), (2.0, 0.0)]);
    let edges =
        "91 1 92 1 93 2 72 1 10 2 20 0 11 -2 21 0 72 2 10 0 20 0 40 2 50 180 51 360 73 0 97 0 75 0 98 1 10 9 20 9";
    let islands = "91 2 92 2 72 0 93 3 10 0 20 0 10 4 20 0 10 0 20 4 92 2 72 0 93 3 10 1 20 1 10 2 20 1 10 1 20 2 75 0";
    let obstacle = |kind: &str, values: &str| entity(kind, "obstacles", values);
    for (entities, area_m2, inside) in [
        (obstacle("LWPOLYLINE", "70 1 10 -2 20 0 42 -1 10 2 20 0"), 2.0 * PI, (0.0, 1.9)),
        (obstacle("LWPOLYLINE", "70 1 10 -2 20 0 10 2 20 0 42 -1"), 2.0 * PI, (0.0, -1.9)),
        (obstacle("ARC", half) + &line("obstacles", [-2.0, 0.0, 2.0, 0.0]), 2.0 * PI, (0.0, 1.9)),
        (obstacle("CIRCLE", "10 5 20 1 40 1 210 0 220 0 230 -1"), PI, (-5.0, 1.0)),
        (obstacle("ELLIPSE", "10 1 20 1 11 0 21 3 40 0.5 41 0 42 6.283185307179586"), 4.5 * PI, (1.0, 3.9)),
        (obstacle("SPLINE", quarter) + &radii, PI, (1.35, 1.35)),
        (obstacle("HATCH", edges), 2.0 * PI, (0.0, 1.9)),
        (obstacle("HATCH", islands), 7.5, (0.5, 0.5)),
        (obstacle("SOLID", "10 0 20 0 11 2 21 0 12 0 22 3 13 2 23 3"), 6.0, (1.9, 1.5)),
    ] {
        let import = with_obstacles("", &entities);
        import.assert_area(400.0 - area_m2, 0.05);
        import.assert_floor(&[], &[inside]);
    }
}

#[test]
fn blocks_are_nested_scaled_turned_mirrored_and_repeated() {
    let blocks = block("Desk", "10 5 20 5", &rectangle("0", [5.0, 5.0, 7.0, 6.0]))
        + &block("Corner", "", &entity("INSERT", "0", "2 DESK 10 1 20 1"));
    for (values, area_m2, inside) in [
        ("2 Corner 10 1 20 0", 2.0, (3.9, 1.9)),
        ("2 Corner 50 90 41 2 42 2", 8.0, (-3.9, 5.9)),
        ("2 Corner 41 -1", 2.0, (-2.9, 1.9)),
        ("2 Corner 10 2 230 -1", 2.0, (-4.9, 1.9)),
        ("2 Desk 50 90 70 3 71 2 44 3 45 4", 12.0, (-4.9, 7.9)),
    ] {
        let import = with_obstacles(&blocks, &entity("INSERT", "obstacles", values));
        import.assert_area(400.0 - area_m2, 1e-3);
        import.assert_floor(&[], &[inside]);
    }
}

#[test]
fn loose_and_self_touching_outlines_are_mended_and_strays_counted() {
    let clean = Import::of("plan.dxf", drawing(6, "", &hall(1.0)), "");
    let unclosed = Import::of("plan.dxf", drawing(6, "", &hall(1.0).replace("70\n1\n", "70\n0\n")), "");
    assert_eq!(unclosed.scene, clean.scene);
    unclosed.assert_says("mended", &["not closed (4)"]);

    let strays = [
        line("jps-walkablearea", [9000.0, 0.0, 9001.0, 0.0]),
        line("exits", [1.0, 1.0, 2.0, 1.0]),
        entity("IMAGE", "0", "10 0 20 0").repeat(3),
        entity("INSERT", "0", "2 Missing"),
        entity("CIRCLE", "obstacles", "67 1 10 2 20 2 40 1"),
    ];
    let untidy = Import::of("plan.dxf", drawing(6, "", &(hall(1.0) + &strays.concat())), "");
    assert_eq!(untidy.scene, clean.scene);
    untidy.assert_says("skipped", &["IMAGE entities (3)", "off the plan (1)", "no area (1)", "`Missing`"]);

    let sides =
        [[0.0, 0.0, 3.0, 0.0], [0.0, 2.0, 3.0, 2.0], [0.0, 0.01, 0.0, 2.0], [3.0, 2.0, 3.0, 0.0], [3.0, 0.0, 0.0, 0.0]];
    with_obstacles("", &sides.map(|ends| line("obstacles", ends)).concat()).assert_area(394.0, 0.03);
    let bow_tie = polyline("obstacles", true, &[(0.0, 0.0), (2.0, 2.0), (2.0, 0.0), (0.0, 2.0)]);
    with_obstacles("", &bow_tie).assert_area(398.0, 1e-3);
}

fn with_journey() -> String {
    let more = [
        rectangle("exits", [3.0, 0.0, 4.0, 0.5]),
        entity("CIRCLE", "waypoints", "10 6 20 5 40 0.8"),
        polyline("journeys", false, &[(1.0, 3.0), (6.0, 5.0), (9.7, 3.0)]),
        entity("MTEXT", "parameters", r"10 1 20 1 1 {\fArial|b0;number=4}\Pradius=0,2"),
    ];
    hall(1.0) + &more.concat()
}

#[test]
fn people_follow_the_journeys_and_the_labels() {
    let scene = Import::of("plan.dxf", drawing(6, "", &with_journey()), "").scene;
    let crowd = &scene.floors[0].crowds[0];
    assert_eq!((crowd.radius, crowd.itinerary[0].place.as_str()), (Some(Distribution::Fixed(0.2)), "Waypoint 1"));
    assert_eq!(run(&scene).counts(), [4, 0]);
}

#[test]
fn absurd_drawings_are_refused() {
    let refuse = |blocks: &str, entities: &str, phrases: &[&str]| {
        assert_refused("plan.dxf", drawing(6, blocks, &(hall(1.0) + entities)), "", phrases);
    };
    let insert = |name: &str, more: &str| entity("INSERT", "obstacles", &format!("2 {name} {more}"));
    let chain = |length: usize, copies: usize| -> String {
        (0..length)
            .map(|at| block(&format!("B{at}"), "", &insert(&format!("B{}", at + 1), "").repeat(copies)))
            .collect()
    };
    refuse(
        &(block("A", "", &insert("B", "")) + &block("B", "", &insert("A", ""))),
        &insert("A", ""),
        &["`A`", "cycle"],
    );
    refuse(&chain(5000, 1), &insert("B0", ""), &["limit of 32"]);
    refuse(&chain(30, 10), &insert("B0", ""), &["limit of 5000000"]);
    refuse(&block("A", "", ""), &insert("A", "70 32767 71 32767"), &["limit of 5000000"]);
    let arcs = block("A", "", &entity("ARC", "0", "40 900 50 0 51 359"));
    refuse(&arcs, &insert("A", "70 100 71 100"), &["vertices", "limit of 500000"]);
    refuse("", &entity("CIRCLE", "obstacles", "10 NaN 20 0 40 1"), &["CIRCLE", "`obstacles`", "finite"]);
    refuse("", &line("obstacles", [0.0, 0.0, 1e30, 0.0]), &["limit of 1e8"]);
    refuse("", &entity("LINE", "obstacles", "10 wide"), &["line 1", "`wide`"]);
    refuse("", &entity("SPLINE", "obstacles", "71 3 10 0 20 0"), &["knots"]);
    refuse("", &entity("TEXT", "0", "10 1 20 1 1 number=1e9"), &["number=1e9", "limit"]);
    assert_refused("plan.dxf", &drawing(6, "", &hall(1.0))[..300], "", &["cut short"]);
    assert_refused("plan.dxf", "AC1032\0\0", "", &["DWG"]);
    assert_refused("plan.dxf", "", "", &["ENTITIES"]);
}

#[test]
fn no_damage_brings_the_reader_down() {
    let door = block("D", "10 0 20 0", &(entity("ARC", "0", "40 1 50 0 51 90") + &line("0", [0.0, 0.0, 0.0, 1.0])));
    let more = [
        entity("INSERT", "obstacles", "2 D 10 3 20 4 41 1 50 10 70 2 44 2 230 1"),
        entity("LWPOLYLINE", "obstacles", "70 1 10 7 20 1 42 1 10 8 20 1"),
        entity("SPLINE", "obstacles", "71 1 40 0 40 0 40 1 40 1 41 1 41 1 10 2 20 0 10 2 20 2"),
    ];
    assert_survives_damage("plan.dxf", &drawing(6, &door, &(with_journey() + &more.concat())));
}

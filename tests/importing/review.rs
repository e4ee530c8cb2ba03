//! Drawings that are easy to misread, and what an import says of the doubts that are left.

use super::dxf::{block, drawing, entity, line, polyline, rectangle};
use super::*;

/// A room of 11.3 by 6.7 m, with a doorway of 1.1 m in its south wall.
fn room() -> String {
    polyline("Walls", false, &[(3.2, 0.0), (11.3, 0.0), (11.3, 6.7), (0.0, 6.7), (0.0, 0.0), (2.1, 0.0)])
}

fn with(entities: &str) -> Import {
    Import::of("plan.dxf", drawing(6, "", &(room() + entities)), "")
}

fn with_table(text: &str, layers: &str) -> String {
    format!("0\nSECTION\n2\nTABLES\n{layers}0\nENDSEC\n{text}")
}

#[track_caller]
fn assert_is_the_plain_room(import: &Import) {
    assert_eq!(import.scene.floors, with("").scene.floors);
}

#[test]
fn a_wide_entrance_does_not_lose_the_hall_behind_it() {
    let outer =
        polyline("Walls", false, &[(12.9, 0.0), (21.0, 0.0), (21.0, 13.0), (0.0, 13.0), (0.0, 0.0), (9.2, 0.0)]);
    let rooms = [[0.0, 9.0, 4.0, 9.0], [5.0, 9.0, 15.0, 9.0], [16.0, 9.0, 21.0, 9.0], [10.0, 9.0, 10.0, 13.0]];
    let import = Import::of("plan.dxf", drawing(6, "", &(outer + &rooms.map(|it| line("Walls", it)).concat())), "");
    import.assert_floor(&[(10.0, 4.0), (2.0, 11.0)], &[(10.0, 11.0)]);
    assert_eq!((&import.outcome["exits"], &import.outcome["warnings"]), (&1.into(), &Value::Array(Vec::new())));
}

#[test]
fn layers_are_known_by_whole_words_and_by_the_schemes() {
    for layer in ["S-FNDN", "A-WALL-FNDN", "E-LITE-EXIT", "Wallpaper", "Outdoor", "A-WALL-DIMS", "A-21----T-"] {
        assert_is_the_plain_room(&with(
            &(rectangle(layer, [0.0, 0.0, 11.3, 6.7]) + &rectangle(layer, [5.0, 3.0, 5.3, 3.2])),
        ));
    }
    for layer in ["Muro portante", "A-22----E-", "A-G25-M", "Innenwand", "xref|A-WALL"] {
        with(&line(layer, [6.0, 0.0, 6.0, 5.0])).assert_floor(&[(6.0, 6.0)], &[(6.0, 2.0)]);
    }
}

#[test]
fn a_lamp_on_a_layer_of_exits_gives_way_to_the_doorway() {
    assert_is_the_plain_room(&with(&rectangle("Exit", [5.0, 3.0, 5.3, 3.2])));
}

#[test]
fn a_room_with_no_way_out_is_named_with_its_area_and_marked() {
    let text = drawing(6, "", &(room() + &line("Walls", [8.3, 0.0, 8.3, 6.7])));
    Import::of("plan.dxf", &text, "").assert_says("warnings", &["no way out", "19.", "m² at (9.8, 3."]);
    // One to 10 m² of the rest, up to its walls.
    assert_eq!(Import::of("plan.dxf", &text, "").outcome["people"], 6);
    let red_pixels = |text: &str| {
        let place = holding("plan.dxf", text);
        place.run("import plan.dxf -o out.ron");
        let preview = image::open(place.path("out.preview.png")).unwrap().into_rgb8();
        preview.pixels().filter(|pixel| i32::from(pixel[0]) - i32::from(pixel[1]) > 60 && pixel[1] == pixel[2]).count()
    };
    assert!(red_pixels(&text) > red_pixels(&drawing(6, "", &room())) + 100_000);
}

#[test]
fn a_swing_among_the_walls_is_a_door() {
    let partition = line("Walls", [8.3, 0.0, 8.3, 2.0]) + &line("Walls", [8.3, 2.9, 8.3, 6.7]);
    let swing = line("Walls", [8.3, 2.0, 9.2, 2.0]) + &entity("ARC", "Walls", "10 8.3 20 2 40 0.9 50 0 51 90");
    let import = with(&(partition + &swing));
    import.assert_says("mended", &["swings of doors", "(1)"]);
    import.assert_floor(&[(8.3, 2.45), (8.94, 2.64), (8.8, 2.0)], &[(8.3, 1.0)]);
}

#[test]
fn what_is_frozen_or_off_is_left_out() {
    let blocks = block("screen", "", &line("Walls", [6.0, 0.0, 6.0, 6.7]));
    let text = drawing(6, &blocks, &(room() + &entity("INSERT", "Old", "2 screen")));
    let import = Import::of("plan.dxf", with_table(&text, "0\nLAYER\n2\nOld\n70\n1\n62\n7\n"), "");
    assert_is_the_plain_room(&import);
    import.assert_says("skipped", &["frozen"]);

    let hall = rectangle("jps-walkablearea", [0.0, 0.0, 9.0, 5.0]) + &rectangle("jps-obstacles", [3.0, 1.0, 4.0, 3.0]);
    let text = with_table(&drawing(6, "", &hall), "0\nLAYER\n2\njps-obstacles\n70\n0\n62\n-7\n");
    Import::of("plan.dxf", text, "").assert_area(45.0, 1e-3);
}

#[test]
fn a_clipped_block_ends_at_its_outline_and_a_missing_one_is_named() {
    let same = "40 1 40 0 40 0 40 0 40 0 40 1 40 0 40 0 40 0 40 0 40 1 40 0";
    let objects = [
        entity("DICTIONARY", "0", "5 B1 330 A7"),
        entity("DICTIONARY", "0", "5 B2 330 B1"),
        entity("SPATIAL_FILTER", "0", &format!("5 B3 330 B2 70 2 10 5 20 -1 10 7 20 2.6 71 1 {same} {same}")),
    ];
    let inserts = entity("INSERT", "Walls", "5 A7 2 screen") + &entity("INSERT", "Walls", "2 annex");
    let text = drawing(6, &block("screen", "", &line("Walls", [6.0, 0.0, 6.0, 6.7])), &(room() + &inserts));
    let text = text.replace("0\nEOF\n", &format!("0\nSECTION\n2\nOBJECTS\n{}0\nENDSEC\n0\nEOF\n", objects.concat()));
    let import = Import::of("plan.dxf", text, "");
    import.assert_floor(&[(6.0, 2.8), (6.0, 6.0)], &[(6.0, 2.4)]);
    import.assert_says("skipped", &["`annex`, an external reference"]);
}

#[test]
fn jupedsims_layers_are_in_metres_whatever_the_header_says() {
    let import = Import::of("plan.dxf", drawing(1, "", &rectangle("jps-walkablearea", [0.0, 0.0, 73.0, 41.0])), "");
    import.assert_area(73.0 * 41.0, 0.1);
    import.assert_says("guessed", &["whatever $INSUNITS says"]);
}

#[test]
fn names_are_read_in_the_drawings_code_page() {
    let text = drawing(6, "", &room().replace("Walls", "Перегородки"));
    let text = text.replace("HEADER\n", "HEADER\n9\n$ACADVER\n1\nAC1015\n9\n$DWGCODEPAGE\n3\nANSI_1251\n");
    let saved = encoding_rs::WINDOWS_1251.encode(&text).0;
    assert_is_the_plain_room(&Import::of("plan.dxf", saved, " --layer wall=Перегородки"));
}

#[test]
fn each_piece_of_a_polyline_has_its_own_width_and_an_empty_arc_is_nothing() {
    let import = with(&entity("LWPOLYLINE", "Walls", "10 5 20 2 40 0.9 41 0.9 10 7 20 2 40 0.1 41 0.1 10 9.5 20 2"));
    import.assert_floor(&[(8.6, 2.2)], &[(6.0, 2.4), (8.6, 2.0)]);
    assert_is_the_plain_room(&with(&entity("ARC", "Walls", "10 6 20 3 40 2 50 30 51 30")));
}

#[test]
fn a_closed_spline_through_points_closes_smoothly() {
    let points = (0..12).map(|hour| (f64::from(hour) * std::f64::consts::TAU / 12.0).sin_cos());
    let points: String = points.map(|(y, x)| format!(" 11 {} 21 {}", 4.0 * x, 4.0 * y)).collect();
    let text = drawing(6, "", &entity("SPLINE", "walkablearea", &format!("70 1 71 3{points}")));
    // The polygon through the points has 48 m2.
    Import::of("plan.dxf", text, "").assert_area(16.0 * std::f64::consts::PI, 0.15);
}

#[test]
fn an_svg_is_fitted_into_its_paper_and_keeps_hairlines_thin() {
    let text = r#"<svg xmlns="http://www.w3.org/2000/svg" width="420mm" height="150mm" viewBox="0 0 30 15" sodipodi:a="1">
        <rect id="floor" width="30" height="15"/>
        <path id="wall" d="M10 0V9" stroke="black" stroke-width="4" vector-effect="non-scaling-stroke"/></svg>"#;
    let import = Import::of("plan.svg", text, " --paper-scale 1:100");
    assert_eq!(import.outcome["size_m"], serde_json::json!([30.0, 15.0]));
    import.assert_floor(&[(10.1, 10.0)], &[(10.0, 10.0)]);
}

#[test]
fn in_wkt_a_thin_polygon_on_the_floor_is_a_wall_and_mercator_is_refused() {
    let text = "POLYGON ((0 0, 9 0, 9 7, 0 7, 0 0))\nPOLYGON ((4 0, 4.15 0, 4.15 5.5, 4 5.5, 4 0))";
    Import::of("plan.wkt", text, "").assert_floor(&[(4.07, 6.0)], &[(4.07, 3.0)]);
    let stretched = "SRID=3857;POLYGON ((950000 6000000, 950030 6000000, 950030 6000020, 950000 6000000))";
    assert_refused("plan.wkt", stretched, "", &["Mercator"]);
}

//! Well-known text.

use super::*;

const YARD: &str = "POLYGON ((0 0, 10.5 0, 10.5 6, 0 6, 0 0),\n(4 2, 5 2, 5 4, 4 4, 4 2))";

fn five_parts() -> String {
    format!(
        "GEOMETRYCOLLECTION (GEOMETRYCOLLECTION ({YARD}),
        GEOMETRYCOLLECTION (POLYGON ((10 2, 10.5 2, 10.5 4, 10 4, 10 2)), POLYGON ((3 0, 4 0, 4 0.5, 3 0.5, 3 0))),
        GEOMETRYCOLLECTION (POLYGON ((0 0, 2 0, 2 6, 0 6, 0 0))), GEOMETRYCOLLECTION (POINT (6 5)),
        GEOMETRYCOLLECTION (LINESTRING (1 3, 6 5, 10.2 3)))"
    )
}

#[test]
fn the_five_parts_of_jupedsim_run_directly() {
    let scene = open(holding("plan.wkt", five_parts()).path("plan.wkt"), &[]);
    assert_eq!(scene.floors[0].crowds[0].itinerary.len(), 1);
    assert_eq!(run(&scene).counts(), [6, 0]);

    let empty = format!("GEOMETRYCOLLECTION ({YARD}{})", ", GEOMETRYCOLLECTION EMPTY".repeat(4));
    Import::of("plan.wkt", empty, "").assert_area(61.0, 1e-3);
}

#[test]
fn every_spelling_gives_the_same_floor() {
    let with = |more: &str| {
        YARD.replace(", ", &format!(" {more}, "))
            .replace(" 0),", &format!(" 0 {more}),"))
            .replace("))", &format!(" {more}))"))
    };
    let more = [
        YARD.to_lowercase(),
        YARD.replace(' ', "\t"),
        YARD.replace(", ", ",").replace(" (", "("),
        format!("SRID=25832;{YARD};"),
        format!("\"{YARD}\""),
        format!("GEOMETRYCOLLECTION (GEOMETRYCOLLECTION ({YARD}), POINT (1 1), POLYGON EMPTY)"),
        YARD.replace("POLYGON ", "MULTIPOLYGON (") + ")",
        YARD.replace(", 0 0)", ")"),
        with("7"),
        with("7").replace("POLYGON", "POLYGON Z"),
        with("7").replace("POLYGON", "POLYGONM"),
        with("7 NaN").replace("POLYGON", "Polygon ZM"),
    ];
    assert_same_however_saved("plan.wkt", YARD, &more);
}

#[test]
fn map_coordinates_are_kept_and_run_like_small_ones() {
    let run_at = |x: f64, y: f64| {
        let corners = [(0.0, 0.0), (8.25, 0.0), (8.25, 5.0), (0.0, 4.0), (0.0, 0.0)]
            .map(|at| format!("{} {}", x + at.0, y + at.1));
        let flags = format!(" --exit {},{} --people 10", x + 8.0, y + 2.0);
        let import = Import::of("plan.wkt", format!("POLYGON (({}))", corners.join(", ")), &flags);
        import.assert_floor(&[(x + 8.24, y + 1.0)], &[(x + 8.26, y + 1.0)]);
        run(&import.scene).summary.time_s
    };
    assert_eq!(run_at(691_000.0, 5_334_000.0), run_at(-20.0, -10.0));
}

#[test]
fn invalid_polygons_give_the_floor_that_was_meant() {
    for (text, area_m2) in [
        ("POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (2 2, 5 2, 5 5, 2 5, 2 2), (4 4, 7 4, 7 7, 4 7, 4 4))", 83.0),
        ("POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (8 2, 12 2, 12 4, 8 4, 8 2))", 96.0),
        ("POLYGON ((0 0, 5 0, 3 4, 7 4, 5 0, 10 0, 10 10, 0 10, 0 0))", 92.0),
        ("POLYGON ((0 0, 10 10, 10 0, 0 10, 0 0))", 50.0),
        ("POLYGON ((0 0, 6 0, 6 5, 0 5, 0 0))\nPOLYGON ((5 0, 10 0, 10 5, 5 5, 5 0))", 50.0),
    ] {
        Import::of("plan.wkt", text, "").assert_area(area_m2, 1e-3);
    }
}

#[test]
fn bad_text_is_refused_with_its_cause() {
    let deep = "GEOMETRYCOLLECTION (".repeat(100_000);
    let long = format!("POLYGON (({}0 0))", "1 1,".repeat(500_001));
    for (text, phrase) in [
        (YARD.replace('.', ",").as_str(), "decimal points"),
        (&YARD.replace("10.5", "NaN"), "finite"),
        (&YARD.replace("10.5", "1e300"), "limit"),
        (&YARD.replace("10.5", "10500"), "--scale mm"),
        (&YARD[..30], "cut short"),
        (&format!("SRID=4326;{YARD}"), "degrees"),
        ("POLYGON ((11.571 48.13, 11.572 48.13, 11.572 48.131, 11.571 48.13))", "longitude"),
        ("POINT (1 2)", "no polygon"),
        ("", "no polygon"),
        ("Dear Sir", "POLYGON"),
        (&deep, "limit of 32"),
        (&long, "limit of 500000"),
    ] {
        assert_refused("plan.wkt", text, "", &[phrase]);
    }
}

#[test]
fn no_damage_brings_the_reader_down() {
    assert_survives_damage("plan.wkt", &five_parts());
}

//! `run --tracks`.

use crate::support::*;

#[test]
fn without_a_scene_the_set_up_is_guessed_and_a_wrong_scene_is_refused() {
    let place = Workplace::with_scene("", SMALL_ROOM);
    std::fs::write(place.path("tracks.txt"), two_way_tracks()).unwrap();
    place.assert_refuses("run scene.ron --tracks tracks.txt", &["do not fit the scene", "x = 0.5 to 11.5"]);

    let printed = place.run("run --tracks tracks.txt --json --out out");
    assert_mentions(&printed.stderr, &["the set-up was guessed"]);
    assert_eq!(place.read("out/summary.json"), printed.stdout);
    for side in ["measured", "simulated"] {
        let exits = printed.json()[side]["exits"].clone();
        assert_eq!([&exits[0]["count"], &exits[1]["count"]], [3, 3], "{side}");
    }
    assert!(place.path("out/simulated/replay.ron").exists() && !place.path("out/measured/replay.ron").exists());
    assert_mentions(&place.run("run --tracks tracks.txt --model disc").stdout, &["Measured", "and disc", "flow (1/s)"]);
}

fn measured(name: &str, content: impl AsRef<[u8]>) -> serde_json::Value {
    let place = crate::importing::holding(name, content);
    let measured = &place.run(&format!("run --json --duration 60 --tracks {name}")).json()["measured"];
    serde_json::json!([measured["people"], measured["evacuated"], measured["exits"][0]["count"], measured["time_s"]])
}

#[test]
fn columns_are_known_by_their_headings() {
    let plain = measured("a.txt", two_way_tracks());
    assert_eq!(plain[0], 6);
    let pathfinder = "\"t\",\"id\",\"name\",\"active\",\"x\",\"y\",\"z\"\n\"s\",,,,\"m\",\"m\",\"m\"\n";
    let by_time =
        two_way_text(pathfinder, |id, frame, x, y| format!("{},{id},\"0{id}\",1,{x},{y},0\n", f64::from(frame) / 10.0));
    let indexed = "# framerate: 10\n\tid\tframe\tx/m\ty/m\n";
    let indexed = two_way_text(indexed, |id, frame, x, y| format!("{}\t{id}\t{frame}\t{x}\t{y}\n", 1000 * id + frame));
    let in_feet = "# framerate: 10\n# id frame x/ft y/ft\n";
    let in_feet = two_way_text(in_feet, |id, frame, x, y| format!("{id} {frame} {} {}\n", x / 0.3048, y / 0.3048));
    for (name, text) in [("a.csv", by_time), ("a.tsv", indexed), ("a.txt", in_feet)] {
        assert_eq!(measured(name, text), plain, "{name}");
    }
    let strange =
        two_way_text("# framerate: 16\nwann,wer,ost,nord\n", |id, frame, x, y| format!("{frame},{id},{x},{y}\n"));
    crate::importing::holding("a.csv", strange).assert_refuses("run --tracks a.csv", &["not understood", "wann,wer"]);
}

/// h5py wrote the file, compressed, as the Jülich archive lays its own out: three people cross 8 m at 10 frames a second.
#[test]
fn hdf5_is_read() {
    let good = include_bytes!("fixtures/plans/tracks.h5");
    assert_eq!(measured("a.h5", good)[0], 3);
    for bad in [&good[..0], &good[..good.len() / 2]] {
        crate::importing::holding("a.h5", bad).assert_refuses("run --tracks a.h5", &["the tracks in a.h5"]);
    }
}

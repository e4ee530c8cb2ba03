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

//! Smoke, flames and overlays, judged by the pictures that `muster record` makes of them.

use image::RgbImage;

use crate::support::*;

/// Records a floor once a second from 1 s on.
fn pictures(floor: &str, count: usize, flags: &str) -> Vec<RgbImage> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("scene.ron"), scene_text("", floor)).unwrap();
    let words =
        format!("record scene.ron -o picture%02d.png --from 1 --to {} --fps 1 --size 480x270 {flags}", count + 1);
    let printed = Printed::by(muster().current_dir(folder.path()).args(words.split(' ')));
    assert_eq!(printed.code, 0, "{}", printed.stderr);
    let mut files: Vec<_> = std::fs::read_dir(folder.path()).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.retain(|file| file.extension().is_some_and(|extension| extension == "png"));
    files.sort();
    assert_eq!(files.len(), count);
    files.iter().map(|file| image::open(file).unwrap().into_rgb8()).collect()
}

/// The green of a sign is the only green in the picture, and smoke is grey.
fn shows_a_sign(picture: &RgbImage, columns: std::ops::Range<u32>) -> bool {
    let around_the_horizon = columns.flat_map(|x| (120..150).map(move |y| picture[(x, y)].0));
    around_the_horizon.filter(|&[red, green, _]| green > red.saturating_add(1)).count() >= 10
}

#[test]
#[ignore = "needs a graphics adapter"]
fn signs_are_lost_in_smoke_when_the_model_says_so() {
    // Both signs are 5 m from the camera, which looks along x: the lit one on its left, the other on its right.
    // Each second adds smoke, so that extinction times distance is 2.4, 3.2, 6.8 and 8.4.
    let smoke = [0.48, 0.16, 0.72, 0.32].iter().zip(0..).map(|(extinction, second)| {
        format!("Smoke(area: Rect(0, 0, 40, 8), extinction: {extinction}, start: {second}.2)")
    });
    let floor = format!(
        r#"walkable: [Rect(0, 0, 40, 8)], exits: [Exit(name: "End", area: Rect(39, 0, 40, 8))],
        crowds: [Crowd(at: [(0.5, 4)], delay: Fixed(60))], smoke: [{}],
        signs: [Sign(at: (7, 4.6), exit: "End"), Sign(at: (7, 3.4), exit: "End", lit: false)]"#,
        smoke.collect::<Vec<_>>().join(", ")
    );
    let pictures = pictures(&floor, 4, "--quality light --camera free:2,4,2.4:7,4,2.4");
    let seen = |columns: std::ops::Range<u32>| -> Vec<bool> {
        pictures.iter().map(|picture| shows_a_sign(picture, columns.clone())).collect()
    };
    assert_eq!(seen(180..240), [true, true, true, false], "the lit sign");
    assert_eq!(seen(240..300), [true, false, false, false], "the unlit sign");
}

#[test]
#[ignore = "needs a graphics adapter"]
fn smoke_behind_a_wall_does_not_show_in_front_of_it() {
    let picture = |extinction: f32| {
        let floor = format!(
            r#"rooms: [Room(area: Rect(0, 0, 12, 6)), Room(area: Rect(12, 0, 18, 6))],
            exits: [Exit(name: "End", area: Rect(0, 0, 1, 6))], crowds: [Crowd(at: [(1.5, 1)], delay: Fixed(60))],
            smoke: [Smoke(area: Rect(12.1, 0, 18, 6), extinction: {extinction})]"#
        );
        pictures(&floor, 1, "--quality light --camera free:3,3,1.6:12,3,1.6").remove(0)
    };
    let (clear, smoky) = (picture(0.0), picture(5.0));
    assert!(clear.iter().zip(smoky.iter()).all(|(clear, smoky)| clear.abs_diff(*smoky) <= 2));
}

#[test]
#[ignore = "needs a graphics adapter"]
fn people_have_the_colour_of_the_legend_and_flames_flicker_the_same_way_twice() {
    let floor = r#"walkable: [Rect(0, 0, 10, 6)], exits: [Exit(name: "End", area: Rect(9, 0, 10, 6))],
        crowds: [Crowd(at: [(7, 3)], delay: Fixed(60))], fires: [Fire(at: (1, 3), growth: UltraFast)]"#;
    let film = || pictures(floor, 3, "--quality light --camera plan --overlay news");
    let first = film();
    assert!(first == film());
    let has_not_heard = |pixel: &&image::Rgb<u8>| pixel.0 == [0x00, 0x72, 0xB2];
    assert!(first[0].pixels().filter(has_not_heard).count() > 20);
    let flames = |picture: &RgbImage| -> Vec<usize> {
        let is_flame = |[red, green, blue]: [u8; 3]| red > 235 && (90..215).contains(&green) && blue < 130;
        picture.pixels().enumerate().filter(|(_, pixel)| is_flame(pixel.0)).map(|(place, _)| place).collect()
    };
    assert!(flames(&first[2]).len() > 10 && flames(&first[1]) != flames(&first[2]));
}

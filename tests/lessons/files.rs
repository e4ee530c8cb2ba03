//! Lessons that teachers write, and the commands that take them.

use crate::support::*;

const LESSON: &str = r#"Lesson(
    version: 1,
    title: "Small <room>",
    text: "One line
        and more.

        A second paragraph.",
    question: "How long?",
    answer: "Not long.",
    scene: "scene.ron",
    set: ["people=4"],
    sliders: [
        Number(label: "Speed", unit: "m/s", from: 0.1, to: 2, step: 0.1, start: 0.7, contrast: 2,
            set: ["floors.0.crowds.0.speed=Fixed({})"]),
        Choice(label: "Start", options: [
            Option(label: "At once"),
            Option(label: "=Late", set: ["alarm=10"]),
        ]),
    ],
    chart: Live(PeopleOut),
    seeds: 4,
)"#;

fn place_with(changes: &[(&str, &str)]) -> Workplace {
    let place = Workplace::with_scene("", SMALL_ROOM);
    let text = changes.iter().fold(LESSON.to_owned(), |text, (old, new)| {
        assert!(text.contains(old), "{old}");
        text.replace(old, new)
    });
    std::fs::write(place.path("lesson.ron"), text).unwrap();
    place
}

#[test]
fn a_lesson_stands_for_its_scene_wherever_that_is_written() {
    let place = place_with(&[]);
    let hash = |arguments: &str| place.run(&format!("run {arguments} --json")).json()["state_hash"].clone();
    let expected = hash("scene.ron --people 4 --set floors.0.crowds.0.speed=Fixed(0.7)");
    assert_ne!(expected, hash("scene.ron --people 4"));
    assert_eq!(hash("lesson.ron"), expected);

    std::fs::create_dir(place.path("class")).unwrap();
    let (room, crowds) = SMALL_ROOM.split_once("crowds").unwrap();
    let inline = scene_text("", &format!(r#"parts: [Part(include: "room.ron")], crowds{crowds}"#));
    std::fs::write(place.path("class/room.ron"), format!("Part({room})")).unwrap();
    for scene in [r#""..\\scene.ron""#, &inline] {
        std::fs::write(place.path("class/Lesson.RON"), LESSON.replace(r#""scene.ron""#, scene)).unwrap();
        assert_eq!(hash("class/Lesson.RON"), expected);
    }
    place.run("sweep lesson.ron --seeds 2 --out sweep");
    assert_eq!(column(&place.read("sweep/runs.csv"), "people"), ["4", "4"]);
    assert_eq!(place.run("run lesson.ron --people 2 --json").json()["people"], 2);
}

#[test]
fn the_answer_is_made_of_ordinary_runs_whatever_the_threads() {
    let place = place_with(&[]);
    let [one, three] = [1, 3].map(|n| place.run(&format!("lesson lesson.ron --seed 5 --json --out {n} --threads {n}")));
    assert_eq!((&one.stdout, place.read("1/chart.csv")), (&three.stdout, place.read("3/chart.csv")));
    let report = one.json();
    assert_eq!(report["text"], "One line and more.\n\nA second paragraph.");
    let contrast = &report["variants"][1];
    let alone = place.run("run lesson.ron --seed 8 --set floors.0.crowds.0.speed=Fixed(2) --json").json();
    assert_eq!((&contrast["label"], &contrast["runs"][3]["time_to_empty"]), (&"Speed 2 m/s".into(), &alone["time_s"]));

    let series = column(&place.read("1/chart.csv"), "Series");
    assert_eq!(series.iter().filter(|name| *name == "Speed 2 m/s, seed 8").count(), 2 + 2 * 4);
    let printed = place.run("lesson lesson.ron --slider Speed=2").stdout;
    assert_mentions(&printed, &["Question: How long?", "median of 4 runs", "s higher", "Answer: Not long."]);
}

#[test]
fn a_chart_goes_across_a_number_or_a_choice_and_keeps_labels_as_text() {
    let place = place_with(&[("Live(PeopleOut)", r#"Across(slider: "Speed", at: [2, 0.3], each: "Start")"#)]);
    let report = place.run("lesson lesson.ron --json").json();
    let median_s = |variant: usize| report["variants"][variant]["median"].as_f64().unwrap();
    assert_eq!(report["variants"][2]["label"], "Speed 0.3 m/s, Start: =Late");
    assert!(median_s(0) > 3.0 * median_s(1) && (median_s(3) - median_s(1) - 10.0).abs() < 0.5, "{report}");

    let place = place_with(&[("Live(PeopleOut)", r#"Across(slider: "Start")"#), ("At once", "<b>")]);
    place.run("lesson lesson.ron --out chart");
    assert_eq!(column(&place.read("chart/chart.csv"), "Start"), ["<b>", "'=Late"].repeat(5));
    let picture = place.read("chart/chart.svg");
    assert!(picture.contains("&lt;b&gt;") && picture.contains("=Late") && !picture.contains("<b>"));
}

#[test]
fn a_mistake_is_shown_on_its_line() {
    let cases: [(&str, &str, &[&str]); 19] = [
        ("version: 1", "version: 2", &["lesson.ron:2:", "version"]),
        ("question:", "qestion:", &["lesson.ron:8:", "did you mean `question`"]),
        (r#""scene.ron""#, r#""gone.ron""#, &["lesson.ron:10:", "cannot read gone.ron"]),
        (r#""scene.ron""#, r#""one-rom""#, &["lesson.ron:10:", "did you mean `one-room`"]),
        (r#""scene.ron""#, r#""lesson.ron""#, &["lesson.ron:10:", "is a lesson, not a scene"]),
        (r#""scene.ron""#, "Scene(version: 1,\nflors: [])", &["lesson.ron:11:", "did you mean `floors`"]),
        ("people=4", "people", &["lesson.ron:11:", "PATH=VALUE"]),
        ("step: 0.1", "step: 0", &["lesson.ron:13:", "sliders[0].step"]),
        ("step: 0.1", "step: 0.3", &["lesson.ron:13:", "no whole number of steps"]),
        ("to: 2", "to: NaN", &["lesson.ron:13:", "sliders[0].to"]),
        ("start: 0.7", "start: 7", &["lesson.ron:13:", "from 0.1 to 2 in steps of 0.1"]),
        ("Fixed({})", "Fixed(1)", &["lesson.ron:14:", "nothing here takes the slider's value"]),
        ("0.speed", "0.sped", &["lesson.ron:14:", "did you mean `speed`"]),
        ("to: 2", "to: 20", &["lesson.ron:14:", "with Speed 20 m/s"]),
        ("alarm=10", "alarm=-1", &["lesson.ron:17:", "with Start: =Late"]),
        ("=Late", "At once", &["lesson.ron:17:", "two options"]),
        ("Live(PeopleOut)", r#"Across(slider: "Sped")"#, &["lesson.ron:20:", "did you mean `Speed`"]),
        ("PeopleOut", "Peopleout", &["lesson.ron:20:", "did you mean `PeopleOut`"]),
        ("seeds: 4", "seeds: 0", &["lesson.ron:21:", "1 to 1000"]),
    ];
    for (old, new, phrases) in cases {
        place_with(&[(old, new)]).assert_refuses("check lesson.ron", phrases);
    }
    let place = place_with(&[]);
    assert_mentions(&place.run("check lesson.ron").stdout, &["2 sliders tried in 5 settings; 0 warnings"]);
    place.assert_refuses("lesson scene.ron", &["not a lesson"]);
    place.assert_refuses("run lifeboat", &["did you mean `lifeboats`"]);
    place.assert_refuses("lesson lesson.ron --slider Sped=1", &["did you mean `Speed`"]);
    place.assert_refuses("lesson lesson.ron --slider Speed=9", &["from 0.1 to 2"]);
    place.assert_refuses("lesson lesson.ron --set alarm=-1", &["alarm"]);
}

#[test]
fn every_bundled_lesson_is_listed_and_runs_wherever_its_sliders_stand() {
    let place = Workplace::empty();
    let listing = place.run("scenes --json").json();
    let named = |kind| {
        let of_the_kind = listing.as_array().unwrap().iter().filter(|item| item["kind"] == kind);
        of_the_kind.map(|item| item["name"].as_str().unwrap()).collect::<Vec<_>>()
    };
    let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/scenes/lessons")).unwrap();
    assert_eq!(named("lesson").len(), files.count());
    for name in named("lesson") {
        assert!(!named("scene").contains(&name));
        assert_mentions(&place.run(&format!("check {name}")).stdout, &["; 0 warnings"]);
    }
}

#[test]
fn the_lesson_in_the_manual_runs() {
    let manual = include_str!("../../docs/lessons.md");
    let place = Workplace::empty();
    std::fs::write(place.path("lesson.ron"), manual.split("```").nth(1).unwrap().trim_start_matches("ron")).unwrap();
    assert_mentions(&place.run("check lesson.ron").stdout, &["; 0 warnings"]);
}

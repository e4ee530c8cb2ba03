//! RON as people save it gives the same scene, or a message that names the cause.

use super::refusal;
use crate::support::*;

const SAMPLE: &str = include_str!("../fixtures/version-1.ron");

#[test]
fn odd_spaces_and_an_extension_in_capitals_give_the_same_scene() {
    let place = Workplace::empty();
    for space in ["\u{A0}", "\u{202F}", "\u{3000}", " \u{200B}", "\t"] {
        let text = SAMPLE.replace(' ', space);
        std::fs::write(place.path("Mon café.RON"), &text).unwrap();
        let expected = changed(parse(SAMPLE), |scene| scene.name = format!("One{space}room"));
        assert_eq!(open(place.path("Mon café.RON"), &[]), expected);
        assert_mentions(&refusal(&text.replace("capacity", "seats")), &["plan.ron:12:", "unknown field `seats`"]);
    }
}

#[test]
fn a_slip_is_named() {
    let cases = [
        ("\"Ground\"", "“Ground”", "curly quotes"),
        ("\"Ground\"", "\"Ground”", "curly quote"),
        ("\"Ground\"", "'Ground'", "double quotes"),
        ("\"Ground\"", r#""plans\deck""#, "in a path"),
        ("7.5), 0.3", "7,5), 0,3", "decimal point"),
        ("Fixed(1.0)", "Fixed(1,0)", "decimal point"),
        ("duration: 600", "duration: 600,5", "decimal point"),
        ("count: 200", "count: 2,000", "no comma"),
        ("Rect(0, 0, 15", "Rect(−1, 0, 15", "plain minus"),
        ("seed: 1,", "seed = 1,", "with a colon"),
        ("seed: 1,", "seed: 1;", "not semicolons"),
        ("seed: 1,", "seed: 1, # lucky", "starts with //"),
        ("seed:", "Seed:", "did you mean `seed`? Letter case matters"),
        ("Rect(16", "RECT(16", "did you mean `Rect`? Letter case matters"),
        ("Scene(", "scene(", "did you mean `Scene`? Letter case matters"),
        ("seed: 1,", "crush: (injuries: True),", "lower case"),
    ];
    assert_mentions(&refusal("// To do\n"), &["plan.ron is empty"]);
    for (old, new, phrase) in cases {
        assert!(SAMPLE.contains(old), "{old}");
        assert_mentions(&refusal(&SAMPLE.replacen(old, new, 1)), &["plan.ron:", phrase]);
    }
}

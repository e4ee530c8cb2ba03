//! Random edits of the bundled scenes, also with comments and line breaks strewn between their words.

use crate::draft::Draft;
use crate::scene::{BUNDLED, Distribution, Floor, Model, News, Scene, Shape};
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::tests::support::*;

/// Removes, adds, moves or replaces an item. New ones come from another scene.
fn shuffle<T: Clone>(list: &mut Vec<T>, others: &[T], luck: &mut Luck) {
    let (index, other) = (luck.random_range(0..=list.len()), others.choose(luck).cloned());
    let taken = (index < list.len() && luck.random_bool(0.5)).then(|| list.remove(index));
    match luck.random_range(0..8) {
        0 => list.clear(),
        1 | 2 => drop(list.splice(0..0, taken)),
        3 | 4 => drop(list.splice(index..index, other)),
        5 => list.extend(others.iter().take(5).cloned()),
        _ => {}
    }
}

fn reshape(shape: &mut Shape, luck: &mut Luck) {
    let value = f64::from(luck.random_range(-400..400)) / 20.0;
    match shape {
        Shape::Rect(x, ..) | Shape::Circle(_, x) if luck.random_bool(0.7) => *x = value,
        Shape::Polygon(corners) => shuffle(corners, &[[value, 0.1 + 0.2].into(); 5], luck),
        _ => *shape = Shape::Polygon(vec![[value, 1e-9].into(); 30]),
    }
}

fn edit(scene: &mut Scene, other: &Scene, luck: &mut Luck) {
    scene.floors.extend(scene.floors.is_empty().then(Floor::default));
    let (index, from) = (luck.random_range(0..scene.floors.len()), other.floors.choose(luck).unwrap());
    let floor = &mut scene.floors[index];
    match luck.random_range(0..13) {
        0 => shuffle(&mut floor.rooms, &from.rooms, luck),
        1 => shuffle(&mut floor.walkable, &from.walkable, luck),
        2 => shuffle(&mut floor.crowds, &from.crowds, luck),
        3 => shuffle(&mut floor.exits, &from.exits, luck),
        4 => shuffle(&mut floor.parts, &from.parts, luck),
        5 => floor.parts.iter_mut().for_each(|part| shuffle(&mut part.furniture, &from.furniture, luck)),
        6 => floor.rooms.iter_mut().step_by(2).for_each(|room| reshape(&mut room.area, luck)),
        7 => floor.walkable.iter_mut().for_each(|shape| reshape(shape, luck)),
        8 => floor.crowds.iter_mut().take(2).for_each(|crowd| {
            crowd.speed = crowd.speed.xor(Some(Distribution::Uniform(1.0, 1.1)));
            (crowd.name, crowd.knows) = ("a \"b\" // c\n(1.0, d)".to_owned(), Some(Vec::new()));
        }),
        9 => shuffle(&mut scene.floors, &other.floors, luck),
        10 => (scene.model, scene.news, scene.duration) = (Model::Flow, News::WordOfMouth { range: 3.0 }, None),
        11 => (scene.fire.smoke.alpha, scene.panic.mass, scene.optimise) = (2.5, 70.1, other.optimise.clone()),
        _ => {
            for profile in &mut scene.profiles {
                profile.mix.pop_first();
                profile.mix.insert("x".to_owned(), 2.0);
            }
            let keyframes = scene.cameras.iter_mut().flat_map(|camera| &mut camera.keyframes);
            keyframes.for_each(|keyframe| keyframe.floor = keyframe.floor.take().xor(Some("Top".to_owned())));
        }
    }
}

fn strewn(text: &str, luck: &mut Luck) -> String {
    let mut result = String::new();
    for (number, line) in text.split_inclusive('\n').enumerate() {
        let (code, comment) = line.split_at(line.find("//").unwrap_or(line.len()));
        let mut is_in_a_string = false;
        for letter in code.chars() {
            is_in_a_string ^= letter == '"';
            let is_a_mark = !is_in_a_string && "()[],:".contains(letter);
            let mut strew = |result: &mut String| match luck.random_range(0..40) {
                0 if is_a_mark => *result += &format!(" // note {number}, \"(\n"),
                1 if is_a_mark => *result += &format!("/* note {number} ]\n */"),
                2 if is_a_mark => result.push('\n'),
                3 if is_a_mark => result.push('\u{A0}'),
                _ => {}
            };
            strew(&mut result);
            result.push(letter);
            strew(&mut result);
        }
        result += comment;
    }
    result
}

#[test]
fn any_edits_read_back_and_keep_every_comment() {
    let scenes: Vec<Scene> = BUNDLED.iter().take(17).map(|bundled| bundled.document().unwrap().scene).collect();
    for_each_case(30, |luck| {
        let original = BUNDLED[..17].choose(luck).unwrap().text;
        let original = if luck.random_bool(0.5) { strewn(original, luck) } else { original.to_owned() };
        let place = Workplace::empty();
        std::fs::write(place.path("scene.ron"), &original).unwrap();
        let mut draft = Draft::open(&place.path("scene.ron")).unwrap();
        assert_eq!(draft.to_ron(), original);
        for _ in 0..3 {
            (0..luck.random_range(1..5)).for_each(|_| edit(&mut draft.scene, scenes.choose(luck).unwrap(), luck));
            let notes = draft.save().unwrap().notes;
            let text = place.read("scene.ron");
            assert!(notes.iter().all(|note| note.contains("still in the file")), "{notes:?}");
            assert!(Draft::open(&place.path("scene.ron")).unwrap().scene == draft.scene, "{text}");
            assert_eq!(text.matches(" note ").count(), original.matches(" note ").count());
            for comment in original.lines().filter_map(|line| line.split_once("//")) {
                assert!(text.contains(comment.1), "{comment:?} is missing from:\n{text}");
            }
        }
    });
}

//! Capitals and figures drawn with a pen, so that a preview needs no font.

use bevy::math::Vec2;
use tiny_skia::{Path, PathBuilder};

/// Strokes, parted by spaces, through points `xy` on a grid that is 4 wide and 6 high.
fn strokes(letter: char) -> &'static str {
    match letter.to_ascii_uppercase() {
        '0' => "103041453616050110",
        '1' => "152620 1030",
        '2' => "05163645440040",
        '3' => "05163645443323 334241301001",
        '4' => "30360242",
        '5' => "460603344341301001",
        '6' => "36160501103041423303",
        '7' => "064610",
        '8' => "13040516364544331302011030414233",
        '9' => "10304145361605041343",
        'A' => "002640 1232",
        'B' => "00063645443303 3342413000",
        'C' => "4536160501103041",
        'D' => "00062644422000",
        'E' => "46060040 0333",
        'F' => "460600 0333",
        'G' => "45361605011030414323",
        'H' => "0006 4046 0343",
        'I' => "2026 1030 1636",
        'J' => "4641301001",
        'K' => "0006 4602 1340",
        'L' => "060040",
        'M' => "0006234640",
        'N' => "00064046",
        'O' => "103041453616050110",
        'P' => "00063645443303",
        'Q' => "103041453616050110 2240",
        'R' => "00063645443303 2340",
        'S' => "453616050413334241301001",
        'T' => "0646 2620",
        'U' => "060110304146",
        'V' => "062046",
        'W' => "0610243046",
        'X' => "0046 0640",
        'Y' => "062346 2320",
        'Z' => "06460040",
        '-' => "1333",
        '.' | ',' => "2021",
        ' ' => "",
        _ => "1030",
    }
}

pub(super) const HEIGHT: f32 = 12.0;
const STEP: f32 = HEIGHT / 6.0;
const ADVANCE: f32 = 5.5 * STEP;

pub(super) fn width(text: &str) -> f32 {
    text.chars().count() as f32 * ADVANCE
}

/// In pixels, with y down. `None` if there is nothing to draw.
pub(super) fn centred(text: &str, middle: Vec2) -> Option<Path> {
    let corner = (middle + Vec2::new(STEP - width(text), HEIGHT) / 2.0).round();
    let mut path = PathBuilder::new();
    for (place, letter) in text.chars().enumerate() {
        for stroke in strokes(letter).split(' ') {
            for (index, digits) in stroke.as_bytes().chunks_exact(2).enumerate() {
                let x = corner.x + place as f32 * ADVANCE + f32::from(digits[0] - b'0') * STEP;
                let y = corner.y - f32::from(digits[1] - b'0') * STEP;
                if index == 0 { path.move_to(x, y) } else { path.line_to(x, y) }
            }
        }
    }
    path.finish()
}

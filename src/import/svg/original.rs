//! The drawing's shapes in their own colours, for the preview.

use bevy::math::DVec2;
use tiny_skia::{Color, FillRule, Paint, PathBuilder, Pixmap, Stroke, Transform};

use super::shapes::{Subpath, SvgShape};
use crate::import::SourceImage;
use crate::import::datum::corners;
use crate::scene::Colour;

const SIDE: f64 = 1600.0;

pub(super) fn original(shapes: &[SvgShape], page_m: DVec2) -> Option<SourceImage> {
    // What lies far off the page is not worth shrinking the rest for.
    let points = shapes.iter().flat_map(|shape| &shape.subpaths).flat_map(|subpath| &subpath.points);
    let [min, max] = corners(points.map(|point| point.clamp(-page_m, 2.0 * page_m)))?;
    let margin = 0.02 * (max - min).max_element();
    let (corner_m, size_m) = (min - margin, max - min + 2.0 * margin);
    let per_m = SIDE / size_m.max_element();
    let mut picture = Pixmap::new((size_m.x * per_m).ceil() as u32, (size_m.y * per_m).ceil() as u32)?;
    picture.fill(Color::WHITE);

    let path_of = |subpaths: &[Subpath]| {
        let mut path = PathBuilder::new();
        for subpath in subpaths {
            for (index, &point) in subpath.points.iter().enumerate() {
                let at = (DVec2::new(point.x - corner_m.x, corner_m.y + size_m.y - point.y) * per_m).as_vec2();
                if index == 0 { path.move_to(at.x, at.y) } else { path.line_to(at.x, at.y) }
            }
            if subpath.is_closed {
                path.close();
            }
        }
        path.finish()
    };
    for (shape, path) in shapes.iter().filter_map(|shape| Some((shape, path_of(&shape.subpaths)?))) {
        if let Some(fill) = shape.fill {
            let rule = if shape.is_even_odd { FillRule::EvenOdd } else { FillRule::Winding };
            picture.fill_path(&path, &paint(fill), rule, Transform::identity(), None);
        }
        if let Some(pen) = shape.pen {
            let stroke = Stroke { width: (pen.width_m * per_m).clamp(1.0, SIDE) as f32, ..Stroke::default() };
            picture.stroke_path(&path, &paint(pen.colour), &stroke, Transform::identity(), None);
        }
    }
    Some(SourceImage { picture, corner_m, size_m })
}

fn paint(Colour([red, green, blue]): Colour) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, 255);
    paint
}

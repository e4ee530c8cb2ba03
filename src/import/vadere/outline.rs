//! The shapes of a scenario as those of a scene.

use bevy::math::DVec2;

use super::file::{VadereShape, Xy};
use crate::import::ImportReport;
use crate::import::datum::{Datum, point_of, shape_of};
use crate::import::drawing::FURTHEST_M;
use crate::scene::{InputError, Shape};

impl From<Xy> for DVec2 {
    fn from(Xy { x, y }: Xy) -> Self {
        Self::new(x, y)
    }
}

/// `None` if it covers nothing. `owner` names it in messages.
pub(super) fn shape(
    outline: &VadereShape,
    owner: &str,
    report: &mut ImportReport,
) -> Result<Option<Shape>, InputError> {
    let points = outline.points.iter().flatten().chain(&outline.center).flat_map(|at| [at.x, at.y]);
    let sizes = [outline.x, outline.y, outline.width, outline.height, outline.radius].into_iter().flatten();
    if points.chain(sizes).any(|value| value.abs() > FURTHEST_M) {
        return Err(InputError::plain(format!("{owner} has a coordinate past the limit of {FURTHEST_M:e} m")));
    }
    let corner = outline.x.zip(outline.y).map(DVec2::from);
    let shape = match (outline, outline.center.map(DVec2::from).or(corner)) {
        (VadereShape { points: Some(points), .. }, _) => shape_of(&[points.iter().copied().map(DVec2::from).collect()]),
        (&VadereShape { radius: Some(radius), .. }, Some(centre)) => {
            (radius >= 0.01).then(|| Shape::Circle(point_of(centre), radius))
        }
        (&VadereShape { width: Some(width), height: Some(height), .. }, Some(corner)) => {
            shape_of(&[[(0.0, 0.0), (width, 0.0), (width, height), (0.0, height)]
                .map(|side| corner + DVec2::from(side))
                .to_vec()])
        }
        _ => {
            return Err(InputError::plain(format!("the shape of {owner} is not a whole rectangle, polygon or circle")));
        }
    };
    let datum = Datum::around(shape.iter().flat_map(Shape::rings).flatten())?;
    let shape = shape.filter(|shape| datum.region(shape).area_m2() > 1e-6);
    report.skip("shapes that cover no area", usize::from(shape.is_none()));
    Ok(shape)
}

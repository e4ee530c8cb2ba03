//! A floor's furniture, finishes, doorways and pictures, in plan coordinates.

use std::f64::consts::TAU;
use std::path::PathBuf;

use bevy::math::{Affine2, DVec2, Vec2, Vec3};

use super::builder::LayoutBuilder;
use crate::geometry::{Region, Segment};
use crate::scene::{
    Colour, Finish, Furniture, FurnitureKind, Picture, Placed, PlacedItems, Point, Problem, Room, Shape, Usage, Zone,
    unit_vector,
};

const ELLIPSE_CORNERS: u32 = 12;
/// A picture may be drawn this far from the face of its wall.
const PICTURE_SNAP_M: f32 = 1.0;

/// What it takes to draw a floor, besides its outline.
#[derive(Debug, Default)]
pub(crate) struct Furnishings {
    /// The rooms and the zones, the smallest first.
    pub spaces: Vec<SpaceLayout>,
    /// Every opening in a wall, with or without a leaf.
    pub doorways: Vec<WallOpening>,
    /// Solid or not.
    pub furniture: Vec<FurnitureLayout>,
    /// The obstacles that are not furniture.
    pub blocks: Vec<Region>,
    /// Those that the scene names.
    pub pictures: Vec<PictureLayout>,
    /// The walls in which a `Door` can be put.
    pub partitions: Vec<CentreLine>,
}

/// A room, up to the middle of its wall, or a zone.
#[derive(Debug)]
pub(crate) struct SpaceLayout {
    /// Empty if it has none.
    pub name: String,
    pub area: Region,
    /// False for a zone.
    pub is_room: bool,
    /// A room without one looks like what is around it.
    pub finish: Option<Finish>,
    /// What it is for, if the scene says.
    pub used_as: Option<Usage>,
}

/// A straight piece of a room's wall or a free-standing one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CentreLine {
    pub segment: Segment,
    pub thickness_m: f32,
}

/// An opening in a wall.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WallOpening {
    /// From post to post, in the middle of the wall.
    pub line: Segment,
    /// The wall's thickness.
    pub depth_m: f32,
    /// As it was given, which may be above the ceiling.
    pub height_m: f32,
}

/// One copy of a piece of furniture.
#[derive(Debug)]
pub(crate) struct FurnitureLayout {
    pub kind: FurnitureKind,
    /// From its own coordinates, which start at its middle, to the plan's. It may mirror.
    pub placement: Affine2,
    /// Width, depth and height.
    pub size_m: Vec3,
    pub colour: Option<Colour>,
    /// Of a row, if the scene says.
    pub given_places: Option<u32>,
    /// The file of a model.
    pub file: Option<PathBuf>,
    /// The ground that it takes; empty unless it is solid.
    pub footprint: Region,
}

/// One copy of a picture.
#[derive(Debug)]
pub(crate) struct PictureLayout {
    /// The middle of its width, on the face of its wall.
    pub at: Vec2,
    /// A unit vector, into the room.
    pub facing: Vec2,
    /// Without the frame.
    pub width_m: f32,
    /// If the scene gives one.
    pub height_m: Option<f32>,
    /// If the scene gives one.
    pub file: Option<PathBuf>,
}

impl Furnishings {
    pub(super) fn lay_out(
        items: &PlacedItems,
        partitions: Vec<CentreLine>,
        doorways: Vec<WallOpening>,
        open: &Region,
        builder: &mut LayoutBuilder,
    ) -> Self {
        let mut spaces = Vec::new();
        for room in &items.rooms {
            let &Room { ref name, ref area, finish, used_as, .. } = room.item;
            let area = builder.region(room, area);
            spaces.push(SpaceLayout { name: name.clone(), area, is_room: true, finish, used_as });
        }
        for zone in &items.zones {
            let &Zone { ref name, ref area, finish, used_as } = zone.item;
            let area = builder.region(zone, area);
            spaces.push(SpaceLayout { name: name.clone(), area, is_room: false, finish, used_as });
        }
        spaces.sort_by(|a, b| a.area.area_m2().total_cmp(&b.area.area_m2()));
        Self {
            spaces,
            partitions,
            doorways,
            furniture: items.furniture.iter().map(|placed| piece(placed, builder)).collect(),
            blocks: items.obstacles.iter().map(|shape| builder.region(shape, shape.item)).collect(),
            pictures: items.pictures.iter().filter_map(|placed| hang(placed, open, builder)).collect(),
        }
    }

    /// All that people must walk round.
    pub(super) fn obstacles(&self) -> Vec<Region> {
        let solid = self.furniture.iter().map(|piece| &piece.footprint).filter(|ground| !ground.is_empty());
        self.blocks.iter().chain(solid).cloned().collect()
    }
}

fn piece(placed: &Placed<Furniture>, builder: &mut LayoutBuilder) -> FurnitureLayout {
    let (item, size_m) = (placed.item, placed.item.size_m());
    let across = unit_vector(item.turn.to_radians());
    let corners: Vec<DVec2> = if item.kind.is_round() {
        (0..ELLIPSE_CORNERS).map(|corner| unit_vector(TAU * f64::from(corner) / f64::from(ELLIPSE_CORNERS))).collect()
    } else {
        [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]].map(DVec2::from).to_vec()
    };
    let as_written = |corner: DVec2| DVec2::from(item.at) + across.rotate(corner * size_m.truncate() / 2.0);
    let outline = Shape::Polygon(corners.into_iter().map(|corner| as_written(corner).to_array().into()).collect());
    let axis = |axis: DVec2| placed.direction(Point::from(axis.to_array())).as_vec2();
    FurnitureLayout {
        kind: item.kind,
        placement: Affine2::from_cols(axis(across), axis(across.perp()), builder.point(placed, item.at)),
        size_m: size_m.as_vec3(),
        colour: item.colour,
        given_places: item.places,
        file: item.file.clone(),
        footprint: if item.is_solid() { builder.region(placed, &outline) } else { Region::default() },
    }
}

fn hang(placed: &Placed<Picture>, open: &Region, builder: &mut LayoutBuilder) -> Option<PictureLayout> {
    let (Picture { width, height, file, .. }, point) = (placed.item, builder.point(placed, placed.item.at));
    let nearest = open.edges().min_by(|a, b| a.distance_to(point).total_cmp(&b.distance_to(point)));
    let Some(wall) = nearest.filter(|wall| wall.distance_to(point) <= PICTURE_SNAP_M) else {
        let message = format!("there is no wall within {PICTURE_SNAP_M} m to hang the picture on; it is left out");
        builder.report(Problem::warning(placed.path.field("at"), message));
        return None;
    };
    Some(PictureLayout {
        at: wall.closest_point(point),
        facing: wall.span().perp().normalize_or(Vec2::Y),
        width_m: *width as f32,
        height_m: height.map(|height| height as f32),
        file: file.clone(),
    })
}

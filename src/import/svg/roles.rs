//! What each shape of an SVG drawing stands for: by its names, else by its colours, else by a guess.

use std::collections::{BTreeSet, HashMap};

use bevy::math::{DVec2, Vec2Swizzles};

use super::shapes::SvgShape;
use crate::import::colours::{PixelClass, levels, lightness, spelled};
use crate::import::datum::corners;
use crate::import::names::{PlanRole, listed, one_line, usual_meaning};
use crate::import::{ImportOptions, ImportReport};
use crate::scene::{Colour, InputError};

/// A fill that is darker than this is taken for masonry, and one that is lighter than the second never is.
const DARK: f32 = 100.0;
const PALE: f32 = 200.0;
const LARGEST_PATCH_M: DVec2 = DVec2::new(4.0, 0.8);
/// What drawing programs' users say, beside the names of CAD layers.
const PLAIN_WORDS: [(&str, PlanRole); 7] = [
    ("floor", PlanRole::Walkable),
    ("room", PlanRole::Walkable),
    ("corridor", PlanRole::Walkable),
    ("crowd", PlanRole::Start),
    ("people", PlanRole::Start),
    ("journey", PlanRole::Journey),
    ("waypoint", PlanRole::Waypoint),
];

/// The roles of a shape's inside and of its outline.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct ShapeRoles {
    pub inside: Option<PlanRole>,
    pub outline: Option<PlanRole>,
    /// Whether it has them by its colours, so that what is painted over it hides it.
    pub are_painted: bool,
}

impl ShapeRoles {
    fn named(role: Option<PlanRole>, shape: &SvgShape) -> Self {
        let is_closed = shape.subpaths.iter().all(|subpath| subpath.is_closed);
        let is_solid = |fill: Colour| shape.pen.is_none() || (is_closed && lightness(levels(fill)) < PALE);
        let (inside, outline) = match role {
            Some(PlanRole::Wall) => (shape.fill.is_some_and(is_solid), shape.pen.is_some()),
            Some(PlanRole::Door | PlanRole::Journey) => (false, true),
            _ => (is_closed || shape.pen.is_none(), !is_closed && shape.pen.is_some()),
        };
        Self { inside: role.filter(|_| inside), outline: role.filter(|_| outline), are_painted: false }
    }

    fn builds(self) -> bool {
        [self.inside, self.outline].iter().any(|role| matches!(role, Some(PlanRole::Wall | PlanRole::Walkable)))
    }
}

pub(super) fn roles_of(
    shapes: &[SvgShape],
    options: &ImportOptions,
    report: &mut ImportReport,
) -> Result<Vec<ShapeRoles>, InputError> {
    let names: BTreeSet<&str> = shapes.iter().flat_map(names_of).collect();
    if let Some(unused) = options.layers.iter().find(|given| !names.iter().any(|name| given.matches(name))) {
        let message = format!("--layer: nothing visible has the label, id or class `{}`", unused.pattern);
        return Err(InputError::refusal(message, help(shapes)));
    }
    let is_near = |one: Colour, other: Colour| levels(one).distance(levels(other)) <= options.picture.tolerance();
    for given in &options.picture.colours {
        if !shapes.iter().flat_map(colours_of).any(|used| given.colours.iter().any(|&colour| is_near(colour, used))) {
            let message =
                format!("nothing visible has the {} colour {}", given.class.word(), spelled(given.colours[0]));
            return Err(InputError::refusal(message, help(shapes)));
        }
    }
    let by_user: HashMap<&str, Option<PlanRole>> = (names.iter())
        .filter_map(|&name| Some((name, options.layers.iter().rfind(|given| given.matches(name))?.role)))
        .collect();
    let usual: HashMap<&str, Option<PlanRole>> =
        names.iter().filter_map(|&name| Some((name, usual_meaning(name)?))).collect();

    let mut guesses = BTreeSet::new();
    let mut decide = |shape: &SvgShape| {
        if let Some(&role) = names_of(shape).find_map(|name| by_user.get(name)) {
            return Some(ShapeRoles::named(role, shape));
        }
        let guess =
            names_of(shape).find_map(|name| Some((name, usual.get(name).copied().or_else(|| plain(name, shape))?)));
        let Some((name, role)) = guess else { return by_colour(shape, options) };
        guesses.extend(role.map(|role| format!("{}={}", role.word(), one_line(name))));
        Some(ShapeRoles::named(role, shape))
    };
    let mut roles: Vec<Option<ShapeRoles>> = shapes.iter().map(&mut decide).collect();
    if !guesses.is_empty() {
        report.guess(format!("by their names: {}; --layer ROLE=NAME says otherwise", listed(guesses.into_iter())));
    }
    if !roles.iter().flatten().any(|roles| roles.builds()) {
        report.guess("that lines and dark areas are walls; --layer and --colour say otherwise");
        for (shape, roles) in shapes.iter().zip(&mut roles).filter(|(_, roles)| roles.is_none()) {
            let is_dark = |fill: Colour| lightness(levels(fill)) < DARK;
            let named = ShapeRoles::named(Some(PlanRole::Wall), shape);
            let inside = named.inside.filter(|_| shape.fill.is_some_and(is_dark));
            let outline = named.outline.filter(|_| shape.pen.is_some_and(|pen| !is_white(pen.colour)));
            *roles = Some(ShapeRoles { inside, outline, are_painted: true });
        }
    }
    let mut roles: Vec<ShapeRoles> = roles.into_iter().map(Option::unwrap_or_default).collect();
    find_painted_doors(shapes, &mut roles);
    if !roles.iter().any(|roles| roles.builds()) {
        return Err(InputError::refusal("cannot tell which shapes are the walls or the floor", help(shapes)));
    }
    report.skip("shapes with no role", roles.iter().filter(|roles| roles.inside.or(roles.outline).is_none()).count());
    Ok(roles)
}

/// People make a door by painting over a bit of wall, in white or in the colour of the floor.
fn find_painted_doors(shapes: &[SvgShape], roles: &mut [ShapeRoles]) {
    let has_wall = |roles: &ShapeRoles| [roles.inside, roles.outline].contains(&Some(PlanRole::Wall));
    let first_wall = roles.iter().position(has_wall).unwrap_or(roles.len());
    for (shape, roles) in shapes.iter().zip(roles).skip(first_wall).filter(|(_, roles)| !has_wall(roles)) {
        let [min, max] =
            corners(shape.subpaths.iter().flat_map(|subpath| subpath.points.iter().copied())).unwrap_or_default();
        let is_small = (max - min).cmple(LARGEST_PATCH_M).all() || (max - min).yx().cmple(LARGEST_PATCH_M).all();
        let covers = match roles.inside.or(roles.outline) {
            Some(role) => roles.are_painted && role == PlanRole::Walkable,
            None => colours_of(shape).all(is_white),
        };
        if is_small && covers {
            roles.outline = Some(PlanRole::Door);
        }
    }
}

fn is_white(colour: Colour) -> bool {
    levels(colour).min_element() >= 245.0
}

fn names_of<'a>(shape: &'a SvgShape) -> impl Iterator<Item = &'a str> {
    shape.ancestry.iter().flat_map(|element_names| &element_names.names).map(String::as_str)
}

fn colours_of(shape: &SvgShape) -> impl Iterator<Item = Colour> {
    shape.fill.into_iter().chain(shape.pen.map(|pen| pen.colour))
}

/// Only the word alone counts, perhaps numbered: a layer called "Ground floor" holds walls too.
fn plain(name: &str, shape: &SvgShape) -> Option<Option<PlanRole>> {
    let word = name.trim_end_matches(|letter: char| !letter.is_alphabetic()).to_lowercase();
    let &(_, role) = PLAIN_WORDS.iter().find(|(plain, _)| word.strip_suffix('s').unwrap_or(&word) == *plain)?;
    // So may one called "Floor 1", and a room is often drawn as no more than its walls.
    let is_ground = shape.fill.is_some_and(|fill| lightness(levels(fill)) >= DARK) && shape.pen.is_none();
    (role != PlanRole::Walkable || is_ground || (word.len() == name.len() && word.starts_with("floor")))
        .then_some(Some(role))
}

fn by_colour(shape: &SvgShape, options: &ImportOptions) -> Option<ShapeRoles> {
    let role_of = |colour: Colour| {
        let misses = options.picture.named().map(|(class, named)| (class, levels(named).distance(levels(colour))));
        let (class, _) =
            misses.filter(|&(_, miss)| miss <= options.picture.tolerance()).min_by(|a, b| a.1.total_cmp(&b.1))?;
        Some(match class {
            PixelClass::Wall => PlanRole::Wall,
            PixelClass::Floor => PlanRole::Walkable,
            PixelClass::Stair => PlanRole::Stair,
            PixelClass::Exit => PlanRole::Exit,
            PixelClass::Start => PlanRole::Start,
        })
    };
    let inside = shape.fill.and_then(role_of);
    let outline =
        shape.pen.and_then(|pen| role_of(pen.colour)).filter(|&role| role == PlanRole::Wall || inside.is_none());
    inside.or(outline).map(|_| ShapeRoles { inside, outline, are_painted: true })
}

fn help(shapes: &[SvgShape]) -> String {
    let titles = shapes.iter().flat_map(|shape| &shape.ancestry).map(|element_names| one_line(&element_names.title));
    let titles: BTreeSet<String> = titles.filter(|title| !title.is_empty()).map(|title| format!("`{title}`")).collect();
    let colours: BTreeSet<String> = shapes.iter().flat_map(colours_of).map(spelled).collect();
    let [titles, colours] =
        [titles, colours].map(|all| if all.is_empty() { "none".to_owned() } else { listed(all.into_iter()) });
    format!("give `muster import` --layer wall=NAME or --colour wall=COLOUR. Names: {titles}. Colours: {colours}")
}

//! Counts what a scene would hold with its parts unfolded, so that one past a limit is refused before it takes room.

use crate::scene::floor::Contents;
use crate::scene::limits::{
    DEEPEST_PART, MOST_CAMERAS, MOST_COPIES, MOST_CROWDS, MOST_DANGERS, MOST_EXITS, MOST_FIRES, MOST_FLOORS,
    MOST_GAUGES, MOST_ITEMS, MOST_ITEMS_ON_A_FLOOR, MOST_PEOPLE, MOST_PLACES, MOST_PROFILES, MOST_STAIRS,
    MOST_VERTICES, nested_too_deep,
};
use crate::scene::{FieldPath, Floor, Problem, Role, Scene, Shape};

#[derive(Clone, Copy)]
enum Counted {
    People,
    Exits,
    Places,
    Stairs,
    Crowds,
    Gauges,
    Fires,
    Incidents,
    Vertices,
    Items,
}

/// In the order of [`Counted`].
const LIMITS: [(usize, &str); 10] = [
    (MOST_PEOPLE as usize, "people"),
    (MOST_EXITS, "exits"),
    (MOST_PLACES, "places"),
    (MOST_STAIRS, "stairs, stairwells and loops"),
    (MOST_CROWDS, "crowds"),
    (MOST_GAUGES, "measuring lines and areas"),
    (MOST_FIRES, "fires"),
    (MOST_DANGERS, "hazards and areas of smoke"),
    (MOST_VERTICES, "vertices"),
    (MOST_ITEMS, "items"),
];

#[derive(Default)]
struct Census {
    counts: [usize; LIMITS.len()],
    /// The scene's `people` replaces the counts of start areas.
    is_rescaled: bool,
}

/// The first limit that the scene is past.
pub(super) fn check(scene: &Scene) -> Result<(), Problem> {
    let lists = [
        ("floors", scene.floors.len(), MOST_FLOORS),
        ("profiles", scene.profiles.len(), MOST_PROFILES),
        ("cameras", scene.cameras.len(), MOST_CAMERAS),
    ];
    if let Some((name, count, most)) = lists.into_iter().find(|(_, count, most)| count > most) {
        return Err(Problem::error(FieldPath::of(name), format!("{count} {name} are past the limit of {most}")));
    }
    let mut census = Census { is_rescaled: scene.people.is_some(), ..Census::default() };
    for (path, floor) in FieldPath::default().items("floors", &scene.floors) {
        let before = census.counts[Counted::Items as usize];
        census.floor(floor);
        census.contents(floor.contents(), 1, 0).map_err(|message| Problem::error(path.field("parts"), message))?;
        if census.counts[Counted::Items as usize] - before > MOST_ITEMS_ON_A_FLOOR {
            let message = format!("with its repeats, the floor is past the limit of {MOST_ITEMS_ON_A_FLOOR} items");
            return Err(Problem::error(path, message));
        }
    }
    match census.counts.into_iter().zip(LIMITS).find(|(count, (most, _))| count > most) {
        Some((count, (most, what))) => {
            Err(Problem::error(FieldPath::of("floors"), format!("{count} {what} are past the limit of {most}")))
        }
        None => Ok(()),
    }
}

impl Census {
    fn add(&mut self, what: Counted, count: usize, copies: usize) {
        let total = &mut self.counts[what as usize];
        *total = total.saturating_add(count.saturating_mul(copies));
    }

    fn floor(&mut self, floor: &Floor) {
        self.add(Counted::Stairs, floor.stairwells.len() + floor.loops.len(), 1);
        self.add(Counted::Gauges, floor.lines.len() + floor.areas.len(), 1);
        self.add(Counted::Fires, floor.fires.len(), 1);
        self.add(Counted::Incidents, floor.smoke.len() + floor.hazards.len(), 1);
        self.add(Counted::Vertices, floor.own_shapes().map(Shape::vertices).sum(), 1);
    }

    fn contents(&mut self, contents: Contents, copies: usize, depth: usize) -> Result<(), String> {
        if depth > DEEPEST_PART {
            return Err(nested_too_deep());
        }
        let Contents { walls, doors, furniture, pictures, exits, crowds, stairs, places, signs, parts, .. } = contents;
        for crowd in crowds {
            // One that is too large by itself is shown at its field.
            let is_rescaled = self.is_rescaled && crowd.role != Role::Responder;
            let in_area = crowd.count.filter(|&count| !is_rescaled && count <= MOST_PEOPLE).unwrap_or(0);
            self.add(Counted::People, crowd.at.len().max(in_area as usize), copies);
            self.add(Counted::Items, crowd.itinerary.len() + crowd.knows.as_ref().map_or(0, Vec::len), copies);
        }
        self.add(Counted::Exits, exits.len(), copies);
        self.add(Counted::Places, places.len(), copies);
        self.add(Counted::Stairs, stairs.len(), copies);
        self.add(Counted::Crowds, crowds.len(), copies);
        self.add(Counted::Vertices, contents.shapes().map(Shape::vertices).sum(), copies);
        self.add(Counted::Vertices, walls.iter().map(|wall| wall.along.len()).sum(), copies);
        self.add(Counted::Vertices, 4 * (furniture.len() + doors.len()), copies);
        let built = walls.len() + doors.len() + stairs.len() + furniture.len() + pictures.len() + signs.len();
        let at_points = crowds.iter().filter(|crowd| crowd.area.is_none()).count();
        self.add(Counted::Items, 1 + built + at_points + contents.shapes().count(), copies);
        parts.iter().try_for_each(|part| {
            let mirrors = usize::from(part.mirror_x.is_some()) + usize::from(part.mirror_y.is_some());
            // One with too many copies is shown at its field.
            let repeat = if part.repeat > MOST_COPIES { 1 } else { part.repeat as usize };
            self.contents(part.contents(), copies.saturating_mul(repeat << mirrors), depth + 1)
        })
    }
}

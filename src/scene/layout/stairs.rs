//! The shapes of stairs, and where they meet their floors.

use bevy::math::Vec2;

use super::builder::LayoutBuilder;
use crate::geometry::{Region, Segment};
use crate::scene::{FieldPath, Placed, PlacedItems, Problem, Scene, Stair, StairKind};

/// The thickness of a stair's side walls, and of the divider of a switchback.
pub(crate) const STAIR_WALL_M: f32 = 0.05;
/// Steeper than this, as rise over run, is a ladder.
const STEEPEST: f32 = 1.5;

/// One straight slope of a stair or ramp, in plan coordinates.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Flight {
    /// From the middle of its foot to the middle of its head.
    pub centre_line: Segment,
    pub width_m: f32,
    pub low_m: f32,
    pub high_m: f32,
    /// False for a ramp.
    pub has_steps: bool,
}

impl Flight {
    /// The height of the slope at a point, if the point is on it.
    #[inline]
    pub fn height_at(&self, point: Vec2) -> Option<f32> {
        let (span, offset) = (self.centre_line.span(), point - self.centre_line.start);
        let share = offset.dot(span) / span.length_squared();
        ((0.0..=1.0).contains(&share) && span.perp_dot(offset).abs() <= span.length() * self.width_m / 2.0)
            .then_some(self.low_m + share * (self.high_m - self.low_m))
    }

    /// The nearest point of it.
    pub fn closest_point(&self, point: Vec2) -> Vec2 {
        let (on_the_line, across) = (self.centre_line.closest_point(point), self.centre_line.span().normalize().perp());
        on_the_line + across * across.dot(point - on_the_line).clamp(-self.width_m / 2.0, self.width_m / 2.0)
    }

    /// Whether it is a ramp of at most 1 in 12, the limit of most building codes.
    pub fn takes_wheelchairs(&self) -> bool {
        // With room for rounding, so that a ramp that is drawn to the limit passes.
        !self.has_steps && self.gradient() <= 1.001 / 12.0
    }

    /// Rise over run.
    pub fn gradient(&self) -> f32 {
        (self.high_m - self.low_m) / self.centre_line.span().length()
    }
}

/// Where a stair meets a floor.
///
/// The floor reaches a little way into the stair, and the stair a little way onto the floor. People change from one to
/// the other in the middle of that overlap, where both have the same walls.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StairEnd {
    pub at: Vec2,
    /// A unit vector, into the stair.
    pub inward: Vec2,
    pub width_m: f32,
    /// How far the floor reaches in. Under half the flight, so that stairs can be stacked.
    pub stub_m: f32,
}

impl StairEnd {
    pub const APRON_M: f32 = 2.0;

    fn new(at: Vec2, towards: Vec2, width_m: f32) -> Self {
        Self {
            at,
            inward: (towards - at).normalize(),
            width_m,
            stub_m: (at.distance(towards) / 2.0 - STAIR_WALL_M).min(2.0),
        }
    }

    /// The strip between two distances into the stair.
    pub fn stretch(&self, from_m: f32, to_m: f32) -> Region {
        Region::strip(Segment::new(self.at + self.inward * from_m, self.at + self.inward * to_m), self.width_m)
    }

    pub(super) fn stub(&self) -> Region {
        self.stretch(-2.0 * STAIR_WALL_M, self.stub_m)
    }
}

/// How an escalator runs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Belt {
    pub is_upward: bool,
    /// Along the slope; 0 if it never runs.
    pub speed_m_s: f32,
    pub stops_s: Option<f64>,
}

pub(crate) struct StairLayout {
    pub path: FieldPath,
    pub name: String,
    /// The lower floor and the upper one, and the mouth on each.
    pub floors: [usize; 2],
    pub mouths: [StairEnd; 2],
    pub flights: Vec<Flight>,
    /// Between the flights of a switchback; otherwise empty.
    pub landing: Region,
    pub footprint: Region,
    /// The footprint with its walls, which neither floor can be walked on.
    pub well: Region,
    pub belt: Option<Belt>,
}

impl StairLayout {
    /// The plan of a stair with no name and no floors. `rise` is its first flight, as if that rose all the way.
    pub fn new(rise: Flight, kind: StairKind) -> Self {
        let Flight { centre_line: Segment { start: foot, end: turn }, width_m, low_m, high_m, .. } = rise;
        let along = (turn - foot).normalize();
        let (flights, landing) = match kind {
            StairKind::SwitchbackLeft | StairKind::SwitchbackRight => {
                let side = if kind == StairKind::SwitchbackLeft { along.perp() } else { -along.perp() };
                let (aside, middle_m) = (side * (width_m + STAIR_WALL_M), low_m.midpoint(high_m));
                let second = Flight { centre_line: Segment::new(turn + aside, foot + aside), low_m: middle_m, ..rise };
                // It overlaps the flights by a hair, so that rounding cannot part them.
                let middle = turn + aside / 2.0;
                let across = Segment::new(middle - along * 0.001, middle + along * width_m);
                (vec![Flight { high_m: middle_m, ..rise }, second], Region::strip(across, 2.0 * width_m + STAIR_WALL_M))
            }
            _ => (vec![rise], Region::default()),
        };
        let last = flights[flights.len() - 1].centre_line;
        let strips: Vec<Region> = flights.iter().map(|flight| Region::strip(flight.centre_line, width_m)).collect();
        let footprint = Region::union_of(strips.iter().chain([&landing]));
        Self {
            path: FieldPath::default(),
            name: String::new(),
            floors: [0, 1],
            mouths: [StairEnd::new(foot, turn, width_m), StairEnd::new(last.end, last.start, width_m)],
            well: footprint.grown(STAIR_WALL_M.into()),
            flights,
            landing,
            footprint,
            belt: None,
        }
    }

    pub(super) fn mouth_on(&self, floor: usize) -> StairEnd {
        self.mouths[usize::from(floor == self.floors[1])]
    }
}

pub(super) fn lay_out(scene: &Scene, placed_items: &[PlacedItems], builder: &mut LayoutBuilder) -> Vec<StairLayout> {
    let mut stairs = Vec::new();
    for (lower, items) in placed_items.iter().enumerate() {
        for placed in &items.stairs {
            let name = match placed.item.name.as_str() {
                "" => format!("Stair {}", stairs.len() + 1),
                name => placed.numbered(name, &items.stairs),
            };
            let upper = match &placed.item.up_to {
                Some(floor) => builder.or_report(scene.floor_called(floor, placed.path.field("up_to"))),
                None => Some(lower + 1),
            };
            match upper.map(|upper| shape(scene, placed, name, [lower, upper], builder)) {
                Some(Ok(stair)) => stairs.push(stair),
                Some(Err(message)) => builder.report(Problem::error(placed.path.clone(), message)),
                None => {}
            }
        }
    }
    stairs
}

fn shape(
    scene: &Scene,
    placed: &Placed<Stair>,
    name: String,
    floors: [usize; 2],
    builder: &LayoutBuilder,
) -> Result<StairLayout, String> {
    if floors[1] >= scene.floors.len() || scene.elevation_m(floors[1]) <= scene.elevation_m(floors[0]) {
        return Err(format!("`{name}` has no higher floor to rise to; list a stair on the floor at its foot"));
    }
    let [low_m, high_m] = floors.map(|floor| scene.elevation_m(floor));
    let (foot, turn) = (builder.point(placed, placed.item.from), builder.point(placed, placed.item.to));
    let (width_m, has_steps) = (placed.item.width as f32, placed.item.kind != StairKind::Ramp);
    let kind = match placed.item.kind {
        StairKind::SwitchbackLeft if placed.is_mirrored() => StairKind::SwitchbackRight,
        StairKind::SwitchbackRight if placed.is_mirrored() => StairKind::SwitchbackLeft,
        kind => kind,
    };
    let plan =
        StairLayout::new(Flight { centre_line: Segment::new(foot, turn), width_m, low_m, high_m, has_steps }, kind);
    if plan.flights[0].gradient() > STEEPEST {
        let (rise_m, run_m) = (plan.flights[0].high_m - low_m, foot.distance(turn));
        return Err(format!("`{name}` rises {rise_m:.1} m in {run_m:.1} m, which is too steep to walk"));
    }
    let (is_upward, speed_m_s) = (kind == StairKind::EscalatorUp, placed.item.speed as f32);
    let belt = kind.is_an_escalator().then_some(Belt { is_upward, speed_m_s, stops_s: placed.item.stops });
    Ok(StairLayout { path: placed.path.clone(), name, floors, belt, ..plan })
}

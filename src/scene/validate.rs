//! Checks a whole scene: its limits, and each field's range. What needs the plan's geometry is left to the layout.

use std::collections::BTreeMap;

use super::limits::{
    DEEPEST_PART, ITEMS, Limit, MOST_CAMERAS, MOST_COPIES, MOST_ITEMS_ON_A_FLOOR, MOST_PROFILES, PEOPLE, VERTICES,
    nested_too_deep,
};
use super::parse::version_problem;
use super::validator::{COORDINATE_M, HEAD_COUNT, Validator, allowed};
use super::{
    CameraPath, Crowd, FieldPath, FloorItem, ItemId, ItemKind, Keyframe, MOST_FLOORS, MOST_PEOPLE, News, Part, Problem,
    Role, Scene, TIME_S,
};

impl Scene {
    /// Every field that is out of range or at odds with another.
    pub(crate) fn problems(&self) -> Vec<Problem> {
        if let Err(problem) = check_limits(self) {
            return vec![problem];
        }
        let root = FieldPath::default();
        let check = &mut Validator { problems: Vec::new(), missing_files: self.missing_files.clone() };
        check.settings(self);
        self.factors.check_ranges(&root.field("factors"), check);
        self.crush.check_ranges(&root.field("crush"), check);
        self.panic.check_ranges(&root.field("panic"), check);
        self.social_force.check_ranges(&root.field("social_force"), check);
        self.floor_field.check(&root.field("floor_field"), check);
        self.disc.check_ranges(&root.field("disc"), check);
        self.flow.check_ranges(&root.field("flow"), check);
        self.fire.check(&root.field("fire"), check);
        self.excitement.check_ranges(&root.field("excitement"), check);
        self.helping.check_ranges(&root.field("helping"), check);
        self.check_heel(check);
        check.film(self);
        self.optimise.check(&root.field("optimise"), check);
        root.items("profiles", &self.profiles).for_each(|(path, profile)| profile.check(&path, check));
        if self.floors.is_empty() {
            check.refuse(FieldPath::of("floors"), format!("a scene needs a floor, and the limit is {MOST_FLOORS}"));
        }
        root.items("floors", &self.floors).for_each(|(path, floor)| floor.check(&path, check));
        std::mem::take(&mut check.problems)
    }
}

impl Validator {
    fn settings(&mut self, scene: &Scene) {
        let at = FieldPath::of;
        self.problems.extend(version_problem(scene.version, Scene::VERSION));
        self.name(at("name"), &scene.name);
        self.optional(at("duration"), scene.duration, TIME_S);
        self.optional(at("target_time"), scene.target_time, TIME_S);
        self.number(at("time_step"), scene.time_step, allowed(0.0005, 0.1, " s"));
        self.optional(at("people"), scene.people, HEAD_COUNT);
        self.number(at("alarm"), scene.alarm, TIME_S);
        scene.wayfinding.check_ranges(&at("wayfinding"), self);
        match scene.news {
            News::Instant => {}
            News::Circle { speed } | News::ForgottenCircle { speed } => {
                self.number(at("news").field("speed"), speed, allowed(0.01, 1000.0, " m/s"))
            }
            News::WordOfMouth { range } => self.number(at("news").field("range"), range, allowed(0.5, 20.0, " m")),
        }
    }

    fn film(&mut self, scene: &Scene) {
        let root = FieldPath::default();
        for (index, (path, camera)) in root.items("cameras", &scene.cameras).enumerate() {
            self.camera(&path, camera, scene);
            if scene.cameras[..index].iter().any(|earlier| earlier.name == camera.name) {
                self.refuse(path.field("name"), "an earlier camera has this name");
            }
        }
        for (path, caption) in root.items("captions", &scene.captions) {
            self.number(path.field("from"), caption.from, TIME_S);
            self.number(path.field("to"), caption.to, TIME_S);
            if caption.to <= caption.from {
                self.refuse(path.field("to"), "a caption must end later than it begins");
            }
        }
    }

    fn camera(&mut self, path: &FieldPath, camera: &CameraPath, scene: &Scene) {
        self.name(path.field("name"), &camera.name);
        if camera.keyframes.is_empty() {
            self.refuse(path.field("keyframes"), "a camera needs a keyframe");
        }
        let mut earlier_s = f64::NEG_INFINITY;
        for (path, keyframe) in path.items("keyframes", &camera.keyframes) {
            self.keyframe(&path, keyframe, scene);
            if std::mem::replace(&mut earlier_s, keyframe.time) >= keyframe.time {
                self.refuse(path.field("time"), "a keyframe must be later than the one before it");
            }
        }
    }

    fn keyframe(&mut self, path: &FieldPath, keyframe: &Keyframe, scene: &Scene) {
        self.number(path.field("time"), keyframe.time, TIME_S);
        self.number(path.field("field_of_view"), keyframe.field_of_view, allowed(5.0, 120.0, " degrees"));
        for (field, point) in [("eye", keyframe.eye), ("look_at", keyframe.look_at)] {
            point.into_iter().for_each(|value| self.number(path.field(field), value, COORDINATE_M));
        }
        if keyframe.eye == keyframe.look_at {
            self.refuse(path.field("look_at"), "a camera cannot look at the point where it is");
        }
        if let Some(name) = &keyframe.floor {
            self.problems.extend(scene.floor_called(name, path.field("floor")).err());
        }
    }
}

/// The first limit that the scene is past. Parts are counted and not unfolded, so it is refused before it takes room.
fn check_limits(scene: &Scene) -> Result<(), Problem> {
    let lists = [
        ("floors", scene.floors.len(), MOST_FLOORS),
        ("profiles", scene.profiles.len(), MOST_PROFILES),
        ("cameras", scene.cameras.len(), MOST_CAMERAS),
    ];
    if let Some((name, count, most)) = lists.into_iter().find(|(_, count, most)| count > most) {
        return Err(Problem::error(FieldPath::of(name), format!("{count} {name} are past the limit of {most}")));
    }
    let mut counts = Counts { totals: BTreeMap::from([(ITEMS, 0)]), is_rescaled: scene.people.is_some() };
    for (path, floor) in FieldPath::default().items("floors", &scene.floors) {
        let before = counts.totals[&ITEMS];
        counts.add_items(floor.items(), &floor.crowds, 1);
        counts.add_parts(&floor.parts, 1, 1).map_err(|message| Problem::error(path.field("parts"), message))?;
        if counts.totals[&ITEMS] - before > MOST_ITEMS_ON_A_FLOOR {
            let message = format!("with its repeats, the floor is past the limit of {MOST_ITEMS_ON_A_FLOOR} items");
            return Err(Problem::error(path, message));
        }
    }
    match counts.totals.into_iter().find(|(limit, count)| *count > limit.most) {
        Some((Limit { most, what }, count)) => {
            Err(Problem::error(FieldPath::of("floors"), format!("{count} {what} are past the limit of {most}")))
        }
        None => Ok(()),
    }
}

struct Counts {
    totals: BTreeMap<Limit, usize>,
    /// The scene's `people` replaces the counts of start areas.
    is_rescaled: bool,
}

impl Counts {
    fn add(&mut self, limit: Limit, count: usize, copies: usize) {
        let total = self.totals.entry(limit).or_default();
        *total = total.saturating_add(count.saturating_mul(copies));
    }

    fn add_items(&mut self, items: Vec<(ItemId, &dyn FloorItem)>, crowds: &[Crowd], copies: usize) {
        // The floor or the part itself.
        self.add(ITEMS, 1, copies);
        for (id, item) in items.into_iter().filter(|(id, _)| id.kind != ItemKind::Part) {
            id.kind.limits().iter().chain([&ITEMS]).for_each(|&limit| self.add(limit, 1, copies));
            self.add(VERTICES, item.vertices(), copies);
        }
        for crowd in crowds {
            // One that is too large by itself is shown at its field.
            let is_rescaled = self.is_rescaled && crowd.role != Role::Responder;
            let in_area = crowd.count.filter(|&count| !is_rescaled && count <= MOST_PEOPLE).unwrap_or(0);
            self.add(PEOPLE, crowd.at.len().max(in_area as usize), copies);
            self.add(ITEMS, crowd.itinerary.len() + crowd.knows.as_ref().map_or(0, Vec::len), copies);
        }
    }

    fn add_parts(&mut self, parts: &[Part], copies: usize, depth: usize) -> Result<(), String> {
        parts.iter().try_for_each(|part| {
            if depth > DEEPEST_PART {
                return Err(nested_too_deep());
            }
            let mirrors = usize::from(part.mirror_x.is_some()) + usize::from(part.mirror_y.is_some());
            // One with too many copies is shown at its field.
            let repeat = if part.repeat > MOST_COPIES { 1 } else { part.repeat as usize };
            let copies = copies.saturating_mul(repeat << mirrors);
            self.add_items(part.items(), &part.crowds, copies);
            self.add_parts(&part.parts, copies, depth + 1)
        })
    }
}

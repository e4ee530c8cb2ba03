//! The fields of each kind of item.

use bevy::math::{DAffine2, DVec2};

use super::table::{DEGREES, METRES, PEOPLE, PropertyTable, RATE, SECONDS, unit};
use crate::scene::{
    Cover, Crowd, Distribution, Exit, ExitKind, Finish, Flooring, FurnitureKind, Growth, Item, ItemGeometry, ItemKind,
    Leads, Leaf, Lift, LiftOrder, LiftUsers, PlaceKind, Point, Role, Shape, Stair, StairKind, Usage,
};
use crate::ui::editor::plan::{EditablePlan, point, rounded};
use crate::ui::paint::text::legible;

/// A `Model` needs a file, and is written by hand.
pub(super) const FURNITURE: [FurnitureKind; 24] = {
    use FurnitureKind::*;
    [
        Desk, Table, Seats, Bench, Sofa, Counter, Bed, Wardrobe, Lounger, Stage, Piano, Rug, Chandelier, Column, Plant,
        Tree, Statue, Showcase, Fountain, Pyramid, Pool, Parasol, Funnel, Mast,
    ]
};

pub(super) fn show(table: &mut PropertyTable, item: &mut Item, plan: &EditablePlan) {
    if let Some(name) = item.name_mut() {
        table.text("Name", name);
    }
    match item {
        Item::Room(room) => table.number("Walls", &mut room.thickness, METRES),
        Item::Wall(wall) => table.number("Thickness", &mut wall.thickness, METRES),
        Item::Door(door) => {
            table.number("Width", &mut door.width, METRES.from(0.1));
            table.number("Height", &mut door.height, METRES.from(0.5));
            table.variant("Leaf", &mut door.leaf, &[Leaf::Open, Leaf::Shut, Leaf::SelfClosing]);
            table.optional("Opens at", &mut door.opens, 30.0, SECONDS, "the start");
            table.optional("Closes at", &mut door.closes, 30.0, SECONDS, "never");
        }
        Item::Exit(exit) => show_exit(table, exit),
        Item::Crowd(crowd) => show_crowd(table, crowd, plan),
        Item::Furniture(piece) if piece.kind != FurnitureKind::Model => {
            table.variant("Kind", &mut piece.kind, &FURNITURE);
            match piece.kind {
                FurnitureKind::Seats => {
                    table.optional("Places", &mut piece.places, 1, PEOPLE.from(1.0), "one to 0.55 m")
                }
                _ => piece.places = None,
            }
        }
        Item::Stair(stair) => {
            use StairKind::*;
            let was_an_escalator = stair.kind.is_an_escalator();
            table.variant(
                "Kind",
                &mut stair.kind,
                &[Straight, SwitchbackLeft, SwitchbackRight, Ramp, EscalatorUp, EscalatorDown],
            );
            if stair.kind.is_an_escalator() {
                table.number("Speed", &mut stair.speed, unit(" m/s", 0.0, 2.0, 0.01));
                table.optional("Stops at", &mut stair.stops, 60.0, SECONDS, "never");
            } else if was_an_escalator {
                (stair.speed, stair.stops) = (Stair::new(stair.from, stair.to).speed, None);
            }
            let above = plan.floor_names().split_off(plan.floor + 1);
            table.optional_name("Rises to", &mut stair.up_to, above, "The next floor");
            table.number("Width", &mut stair.width, METRES.from(0.5));
        }
        Item::Lift(lift) => show_lift(table, lift, plan),
        Item::Rake(rake) => {
            table.number("Width", &mut rake.width, METRES.from(0.5));
            table.number("Rises by", &mut rake.rise, METRES.from(0.0));
            table.number("Starts up at", &mut rake.base, METRES.from(0.0));
        }
        Item::Stairwell(stairwell) => table.variant("Leads", &mut stairwell.leads, &[Leads::Up, Leads::Down]),
        Item::Loop(ring) => table.number("Width", &mut ring.width, METRES.from(0.5)),
        Item::Picture(picture) => table.number("Width", &mut picture.width, METRES.from(0.1)),
        Item::Place(place) => {
            table.variant("Kind", &mut place.kind, &[PlaceKind::Station, PlaceKind::Sight, PlaceKind::Refuge]);
            table.optional("Serves at once", &mut place.serves, 1, unit("", 1.0, 1000.0, 0.1), "everyone");
        }
        Item::Sign(sign) => {
            table.choice("Points to", &mut sign.exit, plan.names(ItemKind::Exit), String::clone);
            table.flag("Lit", &mut sign.lit);
        }
        Item::Area(area) => table.number("From", &mut area.after, SECONDS),
        Item::Fire(fire) if !fire.curve.is_empty() => {
            table.row("Growth", |ui| _ = ui.label("By its curve"));
            table.number("Starts at", &mut fire.start, SECONDS);
        }
        Item::Sprinklers(sprinklers) => {
            table.number("Spacing", &mut sprinklers.spacing, unit(" m", 0.5, 20.0, 0.1));
            table.number("Open at", &mut sprinklers.temperature, unit(" °C", 40.0, 400.0, 1.0));
            table.number("RTI", &mut sprinklers.rti, unit("", 1.0, 1000.0, 1.0));
        }
        Item::Vent(vent) => {
            table.optional("Fan", &mut vent.extract, 10.0, unit(" m³/s", 0.0, 10_000.0, 0.2), "none");
            table.optional("Opens at", &mut vent.opens, 30.0, SECONDS, "the alarm");
        }
        Item::Fire(fire) => {
            table.variant("Growth", &mut fire.growth, &[Growth::Slow, Growth::Medium, Growth::Fast, Growth::UltraFast]);
            table.number("Starts at", &mut fire.start, SECONDS);
        }
        Item::Smoke(smoke) => {
            table.number("Extinction", &mut smoke.extinction, unit(" /m", 0.0, 1000.0, 0.02));
            table.number("Starts at", &mut smoke.start, SECONDS);
        }
        Item::Hazard(hazard) => table.number("Starts at", &mut hazard.start, SECONDS),
        Item::Part(part) => part.include.iter().for_each(|file| table.row("File", |ui| _ = ui.label(legible(file)))),
        _ => {}
    }
}

/// The use and the finish of a room or a zone.
pub(super) fn show_dressing(table: &mut PropertyTable, used_as: &mut Option<Usage>, finish: &mut Option<Finish>) {
    use Flooring::*;
    let uses = [Usage::Assembly, Usage::Classroom, Usage::PoolWater, Usage::PoolDeck, Usage::Unoccupied];
    table.optional_variant("Used as", used_as, &uses, "By its name");
    let (before, mut own) = (finish.unwrap_or_default(), finish.unwrap_or_default());
    table.optional_variant(
        "Floor",
        &mut own.floor,
        &[Tiles, Carpet, Planks, Parquet, Stone, Marble, Paving, Grass],
        "The theme's",
    );
    table.colour("Its colour", &mut own.floor_colour);
    table.colour("Wall colour", &mut own.wall_colour);
    table.optional_variant("Cover", &mut own.cover, &[Cover::Ceiling, Cover::Skylight, Cover::Sky], "The theme's");
    table.optional_flag("Paintings", &mut own.paintings, "In a museum");
    table.optional_flag("Windows", &mut own.windows, "In outer walls");
    if own != before {
        *finish = Some(own).filter(|own| *own != Finish::default());
    }
}

fn show_exit(table: &mut PropertyTable, exit: &mut Exit) {
    table.variant("Kind", &mut exit.kind, &[ExitKind::Door, ExitKind::Boat, ExitKind::Area]);
    table.optional("Seats", &mut exit.capacity, 100, PEOPLE, "no limit");
    table.optional("Lets out", &mut exit.boarding_rate, 1.0, RATE, "no limit");
    table.number("Opens at", &mut exit.opens, SECONDS);
    table.optional("Closes at", &mut exit.closes, exit.opens + 30.0, SECONDS, "never");
}

fn show_lift(table: &mut PropertyTable, lift: &mut Lift, plan: &EditablePlan) {
    table.number("Width", &mut lift.width, METRES.from(0.8));
    table.number("Holds", &mut lift.capacity, unit("", 1.0, 200.0, 0.1));
    table.number("Speed", &mut lift.speed, unit(" m/s", 0.1, 20.0, 0.02));
    table.number("Acceleration", &mut lift.acceleration, unit(" m/s²", 0.1, 10.0, 0.02));
    table.number("Doors take", &mut lift.door_time, unit(" s", 0.1, 30.0, 0.05));
    table.number("A person takes", &mut lift.transfer_time, unit(" s", 0.1, 30.0, 0.05));
    table.variant("Takes", &mut lift.takes, &[LiftUsers::Everyone, LiftUsers::Wheelchairs]);
    table.variant("Order", &mut lift.order, &[LiftOrder::FurthestFirst, LiftOrder::LongestWait]);
    table.optional("Fails at", &mut lift.fails, 60.0, SECONDS, "never");
    let (mut floors, mut serves_all) = (plan.floor_names(), lift.serves.is_none());
    table.flag("All floors above", &mut serves_all);
    if serves_all != lift.serves.is_none() {
        lift.serves = (!serves_all).then(|| floors[plan.floor + 1..].to_vec());
    }
    floors.remove(plan.floor);
    let Some(serves) = &mut lift.serves else { return };
    for floor in floors {
        let mut is_served = serves.contains(&floor);
        table.flag(&legible(&floor), &mut is_served);
        if is_served != serves.contains(&floor) {
            serves.retain(|name| *name != floor);
            serves.extend(is_served.then_some(floor));
        }
    }
}

fn show_crowd(table: &mut PropertyTable, crowd: &mut Crowd, plan: &EditablePlan) {
    if let (Some(count), Some(_)) = (&mut crowd.count, &crowd.area) {
        table.number("People", count, PEOPLE);
    }
    let profiles = plan.draft.scene.all_profiles().map(|profile| profile.name.clone());
    table.optional_name("Profile", &mut crowd.profile, profiles.filter(|name| name != "adults").collect(), "adults");
    table.distribution("Speed", &mut crowd.speed, Distribution::Normal(1.34, 0.26), unit(" m/s", 0.05, 10.0, 0.01));
    table.distribution("Pre-movement", &mut crowd.delay, Distribution::Uniform(0.0, 30.0), SECONDS);
    table.optional_flag("Notices cues", &mut crowd.notices, "As the profile does");
    table.optional_flag("Seated", &mut crowd.seated, "In rows of seats");
    table.variant("Role", &mut crowd.role, &[Role::Occupant, Role::Staff, Role::Responder]);
    match crowd.role {
        Role::Staff => table.flag("Evacuation chairs", &mut crowd.evacuation_chairs),
        _ => crowd.evacuation_chairs = false,
    }
    let exits = plan.names(ItemKind::Exit);
    table.optional_name("Heads for", &mut crowd.exit, exits.clone(), "Their own choice");
    let known = [None, Some(Vec::new())].into_iter().chain(exits.into_iter().map(|exit| Some(vec![exit])));
    table.choice("Knows", &mut crowd.knows, known, |known| match known.as_deref() {
        None => "Every exit".to_owned(),
        Some([]) => "No exit".to_owned(),
        Some(exits) => format!("Only {}", exits.join(", ")),
    });
    table.number("Herding", &mut crowd.herding, unit("", 0.0, 1.0, 0.01));
    table.number("Excitement", &mut crowd.excitement, unit("", 0.0, 1.0, 0.01));
    table.optional("Groups of", &mut crowd.group_size, 3, unit("", 1.0, 100.0, 0.05), "one");
    table.number("Enters at", &mut crowd.enter_at, SECONDS);
    table.optional("Entry rate", &mut crowd.enter_rate, 1.0, RATE, "all at once");
}

/// A longer list of corners is of no use to type in.
const MOST_CORNERS: usize = 16;

/// The fields that say exactly where it is, and how large.
pub(super) fn show_position(table: &mut PropertyTable, item: &mut Item) {
    match item {
        Item::Furniture(piece) => {
            let mut size = piece.size_m().truncate();
            table.pair("Size", [&mut size.x, &mut size.y], METRES.from(0.1));
            if size != piece.size_m().truncate() {
                piece.size = Some(size.into());
            }
            table.number("Turn", &mut piece.turn, DEGREES);
            table.point("At x, y", &mut piece.at);
            let usual_height_m = piece.size_m().z;
            table.optional("Height", &mut piece.height, usual_height_m, METRES.from(0.1), "the kind's");
            table.colour("Colour", &mut piece.colour);
        }
        Item::Part(part) => {
            table.number("Copies", &mut part.repeat, unit("", 1.0, 10_000.0, 0.05));
            table.point("Step x, y", &mut part.step);
            table.number("Turn", &mut part.turn, DEGREES);
            let (before, mut at) = (part.at, part.at);
            table.point("At x, y", &mut at);
            if at != before {
                *item = item.clone().moved(DAffine2::from_translation(DVec2::from(at) - DVec2::from(before)));
            }
        }
        other => show_geometry(table, other.geometry()),
    }
}

fn show_geometry(table: &mut PropertyTable, geometry: ItemGeometry) {
    match geometry {
        ItemGeometry::Area(Shape::Rect(x0, y0, x1, y1)) => {
            let before = (Point { x: x0.min(*x1), y: y0.min(*y1) }, DVec2::new(*x1 - *x0, *y1 - *y0).abs());
            let (mut corner, mut size) = before;
            table.pair("Size", [&mut size.x, &mut size.y], METRES);
            table.point("Corner x, y", &mut corner);
            if (corner, size) != before {
                [*x0, *y0, *x1, *y1] = [corner.x, corner.y, corner.x + size.x, corner.y + size.y].map(rounded);
            }
        }
        ItemGeometry::Area(Shape::Circle(centre, radius_m)) => {
            table.number("Radius", radius_m, METRES);
            table.point("Centre x, y", centre);
        }
        ItemGeometry::Area(Shape::Polygon(points)) | ItemGeometry::Path(points) | ItemGeometry::Points(points)
            if points.len() <= MOST_CORNERS =>
        {
            points.iter_mut().zip(1..).for_each(|(at, number)| table.point(&format!("Point {number}"), at));
        }
        ItemGeometry::Span(from, to) => {
            let span = DVec2::from(*to) - DVec2::from(*from);
            let mut length_m = span.length();
            table.number("Length", &mut length_m, METRES);
            if length_m != span.length() {
                *to = point(DVec2::from(*from) + span.normalize_or(DVec2::X) * length_m);
            }
            table.point("From x, y", from);
            table.point("To x, y", to);
        }
        ItemGeometry::Point(at) => table.point("At x, y", at),
        _ => {}
    }
}

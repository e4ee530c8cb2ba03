//! The fields of each kind of thing, besides its place.

use super::sheet::{METRES, PEOPLE, RATE, SECONDS, Sheet, unit};
use crate::scene::{Crowd, Distribution, Exit, ExitKind, FurnitureKind, Growth, Leads, PlaceKind, Role, StairKind};
use crate::ui::editor::plan::{Board, Kind, Thing};
use crate::ui::paint::text::legible;

/// A `Model` needs a file, and is written by hand.
pub(super) const FURNITURE: [FurnitureKind; 24] = {
    use FurnitureKind::*;
    [
        Desk, Table, Seats, Bench, Sofa, Counter, Bed, Wardrobe, Lounger, Stage, Piano, Rug, Chandelier, Column, Plant,
        Tree, Statue, Showcase, Fountain, Pyramid, Pool, Parasol, Funnel, Mast,
    ]
};

pub(super) fn show(sheet: &mut Sheet, thing: &mut Thing, board: &Board) {
    if let Some(name) = thing.name_mut() {
        sheet.text("Name", name);
    }
    match thing {
        Thing::Room(room) => sheet.number("Walls", &mut room.thickness, METRES),
        Thing::Wall(wall) => sheet.number("Thickness", &mut wall.thickness, METRES),
        Thing::Door(door) => {
            sheet.number("Width", &mut door.width, METRES.from(0.1));
            sheet.optional("Opens at", &mut door.opens, 30.0, SECONDS, "the start");
            sheet.optional("Closes at", &mut door.closes, 30.0, SECONDS, "never");
        }
        Thing::Exit(exit) => show_an_exit(sheet, exit),
        Thing::Crowd(crowd) => show_a_crowd(sheet, crowd, board),
        Thing::Furniture(piece) if piece.kind != FurnitureKind::Model => {
            sheet.variant("Kind", &mut piece.kind, &FURNITURE)
        }
        Thing::Stair(stair) => {
            use StairKind::*;
            sheet.variant("Kind", &mut stair.kind, &[Straight, SwitchbackLeft, SwitchbackRight, Ramp]);
            sheet.optional_name(
                "Rises to",
                &mut stair.up_to,
                board.floor_names().split_off(board.floor + 1),
                "The next floor",
            );
            sheet.number("Width", &mut stair.width, METRES.from(0.5));
        }
        Thing::Stairwell(stairwell) => sheet.variant("Leads", &mut stairwell.leads, &[Leads::Up, Leads::Down]),
        Thing::Loop(ring) => sheet.number("Width", &mut ring.width, METRES.from(0.5)),
        Thing::Picture(picture) => sheet.number("Width", &mut picture.width, METRES.from(0.1)),
        Thing::Place(place) => {
            sheet.variant("Kind", &mut place.kind, &[PlaceKind::Station, PlaceKind::Sight, PlaceKind::Refuge])
        }
        Thing::Sign(sign) => {
            sheet.choice("Points to", &mut sign.exit, board.names(Kind::Exit), String::clone);
            sheet.flag("Lit", &mut sign.lit);
        }
        Thing::Area(area) => sheet.number("From", &mut area.after, SECONDS),
        Thing::Fire(fire) => {
            sheet.variant("Growth", &mut fire.growth, &[Growth::Slow, Growth::Medium, Growth::Fast, Growth::UltraFast]);
            sheet.number("Starts at", &mut fire.start, SECONDS);
        }
        Thing::Smoke(smoke) => {
            sheet.number("Extinction", &mut smoke.extinction, unit(" /m", 0.0, 1000.0, 0.02));
            sheet.number("Starts at", &mut smoke.start, SECONDS);
        }
        Thing::Hazard(hazard) => sheet.number("Starts at", &mut hazard.start, SECONDS),
        Thing::Part(part) => part.include.iter().for_each(|file| sheet.row("File", |ui| _ = ui.label(legible(file)))),
        Thing::Ground(_) | Thing::Obstacle(_) | Thing::Zone(_) | Thing::Line(_) | Thing::Furniture(_) => {}
    }
}

fn show_an_exit(sheet: &mut Sheet, exit: &mut Exit) {
    sheet.variant("Kind", &mut exit.kind, &[ExitKind::Door, ExitKind::Boat, ExitKind::Area]);
    sheet.optional("Seats", &mut exit.capacity, 100, PEOPLE, "no limit");
    sheet.optional("Lets out", &mut exit.boarding_rate, 1.0, RATE, "no limit");
    sheet.number("Opens at", &mut exit.opens, SECONDS);
    sheet.optional("Closes at", &mut exit.closes, exit.opens + 30.0, SECONDS, "never");
}

fn show_a_crowd(sheet: &mut Sheet, crowd: &mut Crowd, board: &Board) {
    if let (Some(count), Some(_)) = (&mut crowd.count, &crowd.area) {
        sheet.number("People", count, PEOPLE);
    }
    let profiles = board.draft.scene.all_profiles().map(|profile| profile.name.clone());
    sheet.optional_name("Profile", &mut crowd.profile, profiles.filter(|name| name != "adults").collect(), "adults");
    sheet.spread("Speed", &mut crowd.speed, Distribution::Normal(1.34, 0.26), unit(" m/s", 0.05, 10.0, 0.01));
    sheet.spread("Pre-movement", &mut crowd.delay, Distribution::Uniform(0.0, 30.0), SECONDS);
    sheet.variant("Role", &mut crowd.role, &[Role::Occupant, Role::Staff, Role::Responder]);
    let exits = board.names(Kind::Exit);
    sheet.optional_name("Heads for", &mut crowd.exit, exits.clone(), "Their own choice");
    let known = [None, Some(Vec::new())].into_iter().chain(exits.into_iter().map(|exit| Some(vec![exit])));
    sheet.choice("Knows", &mut crowd.knows, known, |known| match known.as_deref() {
        None => "Every exit".to_owned(),
        Some([]) => "No exit".to_owned(),
        Some(exits) => format!("Only {}", exits.join(", ")),
    });
    sheet.number("Herding", &mut crowd.herding, unit("", 0.0, 1.0, 0.01));
    sheet.optional("Groups of", &mut crowd.group_size, 3, unit("", 1.0, 100.0, 0.05), "one");
    sheet.number("Enters at", &mut crowd.enter_at, SECONDS);
    sheet.optional("Entry rate", &mut crowd.enter_rate, 1.0, RATE, "all at once");
}

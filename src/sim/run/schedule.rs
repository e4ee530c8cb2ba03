//! The order of a step, declared once.

use bevy::ecs::prelude::*;
use bevy::ecs::schedule::{LogLevel, ScheduleBuildSettings, SingleThreadedExecutor};

use super::needs::Needs;
use super::{own_systems, termination, tuning};
use crate::sim::common::{Chain, DueCommands, RunBuilder, Slot, Stage};
use crate::sim::environment::{Atmosphere, Fuel};
use crate::sim::site::Site;
use crate::sim::{agents, common, connectors, environment, exits, measured, navigation};

/// Brings a new world to the state that the first frame shows.
pub(super) fn start(world: &World, run: &mut RunBuilder) -> Schedule {
    let needs = Needs::of(world, run);
    let systems = walls(&needs, run)
        .then_all(run.take(Slot::AfterWalls))
        .then(agents::enter_people)
        .then_all(run.take(Slot::Started))
        .then_all(run.take(Slot::Termination))
        .then(termination::check_termination)
        .when(world.resource::<Site>().is_measured(), (measured::start_tracks, measured::check_end_of_tracks));
    in_order(systems)
}

pub(super) fn step(world: &World, run: &mut RunBuilder) -> Schedule {
    if world.resource::<Site>().is_measured() {
        return measured_step(run);
    }
    let needs = Needs::of(world, run);
    let first = run.take(Slot::First);
    let doses = (environment::take_doses, agents::dose_the_visitor).chain().run_if(environment::is_a_round);
    let stages = [
        (Stage::Commands, if needs.commands { commands(run) } else { Chain::default() }),
        (Stage::Fire, if needs.air { fire(run).then(doses) } else { Chain::default() }),
        (Stage::Exits, walls(&needs, run).then_all(run.take(Slot::AfterWalls))),
        (Stage::News, news(&needs)),
        (Stage::RouteChoice, route_choice(&needs, run)),
        (Stage::Movement, movement(&needs, run)),
        (Stage::Departures, departures(&needs, run)),
        (Stage::Entries, Chain::default().when(needs.shafts, connectors::alight).then(agents::enter_people)),
        (Stage::Measurements, measurements(run)),
    ];
    in_order(stages.into_iter().fold(first, |earlier, (stage, systems)| {
        earlier.then_all(systems).when(needs.commands, own_systems::at_the_end_of(stage))
    }))
}

/// In place of all the stages, where people follow measured tracks.
fn measured_step(run: &mut RunBuilder) -> Schedule {
    let people =
        (measured::follow_tracks, exits::open_and_close, measured::start_tracks, measured::check_end_of_tracks);
    in_order(run.take(Slot::Barriers).then(common::advance_clock).then(people))
}

/// One round of the fire, with all that changes the way of the smoke, when nobody is left to move.
pub(super) fn fire_only(world: &World, run: &mut RunBuilder) -> Schedule {
    let needs = Needs::of(world, run);
    in_order(run.take(Slot::Deserted).then_all(fire(run)).then_all(walls(&needs, run)))
}

fn commands(run: &mut RunBuilder) -> Chain {
    let commands = (
        tuning::tune,
        exits::command_exits,
        environment::start_fires,
        environment::block_areas,
        agents::move_visitor,
        agents::command_drill,
        agents::order_announcements,
    );
    let commands = Chain::default().then(commands).then_all(run.take(Slot::Commands));
    commands.run_if(|due: DueCommands| due.iter().next().is_some())
}

fn fire(run: &mut RunBuilder) -> Chain {
    let round = (run.take(Slot::BeforeBurning))
        .then((environment::flash_over, environment::burn).chain().run_if(resource_exists::<Fuel>))
        .then(environment::follow_walls)
        .then_all(run.take(Slot::AfterBurning))
        .then((environment::close_burnt_exits, environment::raise_the_alarm));
    let ignition = Chain::default().then(environment::ignite.run_if(resource_exists::<Fuel>));
    ignition.then_all(round.run_if(environment::is_a_round))
}

fn walls(needs: &Needs, run: &mut RunBuilder) -> Chain {
    Chain::default()
        .then(exits::open_and_close)
        .then_all(run.take(Slot::Barriers))
        .when(needs.barriers, (environment::start_hazards, navigation::rebuild_walls))
}

fn news(needs: &Needs) -> Chain {
    Chain::default()
        .when(needs.portals, navigation::follow_plans)
        .when(needs.news, (navigation::announce, navigation::see_closed_exits))
        .when(needs.barriers, navigation::find_locks)
        .when(needs.news, (navigation::widen_circles, navigation::pass_the_word))
        .when(needs.air, (navigation::see_fires, navigation::review_routes).chain().run_if(environment::is_a_round))
        .when(
            needs.air,
            (navigation::reroute, navigation::look_for_smoke).chain().run_if(resource_exists::<Atmosphere>),
        )
        .when(needs.casualties, navigation::see_the_fallen)
        .when(needs.wayfinding, navigation::learn_exits)
        .then(agents::notice_cues)
        .when(needs.commands, agents::make_announcements)
        .when(needs.excitement, agents::spread_excitement)
        .when(needs.groups, agents::help_slower_people)
}

fn route_choice(needs: &Needs, run: &mut RunBuilder) -> Chain {
    Chain::default()
        .when(needs.seats, agents::get_up)
        .when(needs.agendas, agents::follow_agendas)
        .when(needs.wheelchairs, (agents::fetch_wheelchair_users, agents::stand_by))
        .then_all(run.take(Slot::Perception))
        .then(navigation::choose_ways)
        .then_all(run.take(Slot::BeforeHeadings))
        .then(navigation::set_headings)
        .when(needs.barriers, navigation::wait_at_shut_gates)
        .when(needs.wayfinding, navigation::search_for_exits)
        .then_all(run.take(Slot::Steering))
        .when(needs.wheelchairs, (agents::meet_head_on, agents::give_way))
        .when(needs.circling, navigation::keep_circling)
        .when(needs.groups, agents::keep_together)
        .when(needs.excitement, agents::hurry)
        .when(needs.wheelchairs, agents::slow_with_passengers)
        .when(needs.air, environment::react_to_smoke_and_heat.run_if(resource_exists::<Atmosphere>))
        .when(needs.seats, agents::slow_among_seats)
        .then_all(run.take(Slot::Halting))
}

fn movement(needs: &Needs, run: &mut RunBuilder) -> Chain {
    run.take(Slot::Movement)
        .when(needs.wheelchairs, agents::resist_pushes)
        .when(needs.seams, connectors::cross_seams)
        .then(common::advance_clock)
}

/// Exits once more after departures, so that a boat closes in the step that fills it.
fn departures(needs: &Needs, run: &mut RunBuilder) -> Chain {
    Chain::default()
        .when(needs.commands, agents::end_drill)
        .then(exits::note_arrivals)
        .when(needs.wheelchairs, agents::carry_passengers)
        .then((exits::depart, exits::open_and_close))
        .then_all(run.take(Slot::Boarding))
}

fn measurements(run: &mut RunBuilder) -> Chain {
    Chain::default()
        .then((agents::average_pressure, termination::note_progress))
        .then_all(run.take(Slot::Termination))
        .then(termination::check_termination)
}

/// Systems run one after another, and spread their own work over threads.
fn in_order(systems: Chain) -> Schedule {
    let mut schedule = Schedule::default();
    schedule.set_executor(SingleThreadedExecutor::new());
    schedule.set_build_settings(ScheduleBuildSettings { ambiguity_detection: LogLevel::Error, ..Default::default() });
    if let Some(systems) = systems.into_systems() {
        schedule.add_systems(systems);
    }
    schedule
}

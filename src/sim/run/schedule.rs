//! The order of a step, declared once.

use bevy::ecs::prelude::*;
use bevy::ecs::schedule::{LogLevel, ScheduleBuildSettings, SingleThreadedExecutor};
use bevy::ecs::system::ScheduleSystem;

use super::{own_systems, termination, tuning};
use crate::sim::common::{DueCommands, RunBuilder, Slot, Stage, Systems};
use crate::sim::environment::{Atmosphere, Fuel};
use crate::sim::site::Site;
use crate::sim::{agents, common, connectors, environment, exits, measured, navigation};

/// Brings a new world to the state that the first frame shows.
pub(super) fn start(site: &Site, run: &mut RunBuilder) -> Schedule {
    let ending = (run.take(Slot::Termination), termination::check_termination).chain();
    let tracks = (measured::start_tracks, measured::check_end_of_tracks).chain();
    let is_measured = site.is_measured();
    in_order((walls(run), run.take(Slot::AfterWalls), agents::enter_people, ending, tracks.run_if(move || is_measured)))
}

pub(super) fn step(run: &mut RunBuilder) -> Schedule {
    let commands = (
        tuning::tune,
        exits::command_exits,
        environment::start_fires,
        environment::block_areas,
        agents::move_visitor,
        agents::command_drill,
        agents::order_announcements,
        run.take(Slot::Commands),
    );
    let news = (
        navigation::follow_plans,
        navigation::announce,
        navigation::see_closed_exits,
        navigation::find_locks,
        navigation::widen_circles,
        navigation::pass_the_word,
        (navigation::see_fires, navigation::review_routes).chain().run_if(environment::is_a_round),
        navigation::reroute.run_if(resource_exists::<Atmosphere>),
        navigation::look_for_smoke.run_if(resource_exists::<Atmosphere>),
        navigation::see_the_fallen,
        navigation::learn_exits,
        agents::notice_cues,
        agents::make_announcements,
        agents::spread_excitement,
        agents::help_slower_people,
    );
    let route_choice = (
        agents::get_up.run_if(agents::has_seats),
        agents::follow_agendas,
        agents::fetch_wheelchair_users,
        run.take(Slot::Perception),
        navigation::choose_ways,
        run.take(Slot::BeforeHeadings),
        navigation::set_headings,
        navigation::wait_at_shut_gates,
        navigation::search_for_exits,
        run.take(Slot::Steering),
        (agents::meet_head_on, agents::give_way).chain(),
        navigation::keep_circling,
        (agents::keep_together, agents::hurry, agents::slow_with_passengers).chain(),
        environment::react_to_smoke_and_heat.run_if(resource_exists::<Atmosphere>),
        agents::slow_among_seats.run_if(agents::has_seats),
        run.take(Slot::Halting),
    );
    // Exits once more after departures, so that a boat closes in the step that fills it.
    let departures = (
        agents::end_drill,
        exits::note_arrivals,
        agents::carry_passengers,
        exits::depart,
        exits::open_and_close,
        run.take(Slot::Boarding),
    );
    let measurements = (
        agents::average_pressure,
        termination::note_progress,
        run.take(Slot::Termination),
        termination::check_termination,
    );
    in_order((
        run.take(Slot::First),
        stage(Stage::Commands, commands.chain().run_if(|due: DueCommands| due.iter().next().is_some())),
        stage(
            Stage::Fire,
            (fire(run), (environment::take_doses, agents::dose_the_visitor).chain().run_if(environment::is_a_round)),
        ),
        stage(Stage::Exits, (walls(run), run.take(Slot::AfterWalls))),
        stage(Stage::News, news),
        stage(Stage::RouteChoice, route_choice),
        stage(
            Stage::Movement,
            (run.take(Slot::Movement), agents::resist_pushes, connectors::cross_seams, common::advance_clock),
        ),
        stage(Stage::Departures, departures),
        stage(Stage::Entries, (connectors::alight, agents::enter_people)),
        stage(Stage::Measurements, measurements),
    ))
}

/// In place of all the stages, where people follow measured tracks.
pub(super) fn measured_step(run: &mut RunBuilder) -> Schedule {
    let people =
        (measured::follow_tracks, exits::open_and_close, measured::start_tracks, measured::check_end_of_tracks);
    in_order((run.take(Slot::Barriers), common::advance_clock, people.chain()))
}

/// One round of the fire, with all that changes the way of the smoke, when nobody is left to move.
pub(super) fn fire_only(run: &mut RunBuilder) -> Schedule {
    in_order((run.take(Slot::Deserted), fire(run), walls(run)))
}

fn fire(run: &mut RunBuilder) -> Systems {
    let round = (
        run.take(Slot::BeforeBurning),
        (environment::flash_over, environment::burn).chain().run_if(resource_exists::<Fuel>),
        environment::follow_walls,
        run.take(Slot::AfterBurning),
        environment::close_burnt_exits,
        environment::raise_the_alarm,
    );
    (environment::ignite.run_if(resource_exists::<Fuel>), round.chain().run_if(environment::is_a_round)).chain()
}

fn walls(run: &mut RunBuilder) -> Systems {
    (exits::open_and_close, run.take(Slot::Barriers), environment::start_hazards, navigation::rebuild_walls).chain()
}

fn stage<M>(stage: Stage, systems: impl IntoScheduleConfigs<ScheduleSystem, M>) -> Systems {
    (systems.chain(), own_systems::at_the_end_of(stage)).chain().in_set(stage)
}

/// Systems run one after another, and spread their own work over threads.
fn in_order<M>(systems: impl IntoScheduleConfigs<ScheduleSystem, M>) -> Schedule {
    let mut schedule = Schedule::default();
    schedule.set_executor(SingleThreadedExecutor::new());
    schedule.set_build_settings(ScheduleBuildSettings { ambiguity_detection: LogLevel::Error, ..Default::default() });
    schedule.add_systems(systems.chain());
    schedule
}

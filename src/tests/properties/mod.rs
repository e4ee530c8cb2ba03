//! What must hold on any plan, under every model. `MUSTER_CASES=0..1000` tries more plans.

mod plan;

use crate::geometry::Region;
use crate::scene::Model;
use crate::sim::{Activity, Ending, Frame, PersonFrame, Simulation, Site};
use crate::tests::support::*;
use plan::Plan;

const PLANS: u64 = 16;
/// A way with this much room on either side is open to every body here, and on every model's cells.
const AMPLE_CLEARANCE_M: f64 = 0.5;

fn holds_on_random_plans(model: Model) {
    for_each_case(PLANS, |luck| {
        // A door or a start area can land where there is no room for it.
        let attempts = std::iter::repeat_with(|| Plan::random(luck)).take(5);
        let mut usable = attempts.filter_map(|plan| {
            Some((Site::new(&changed(plan.scene.clone(), |scene| scene.model = model)).ok()?, plan))
        });
        let (site, plan) = usable.next().expect("most plans can run");
        let (mut simulation, mut before) = (Simulation::on_site(&site, plan.scene.seed), Frame::default());
        println!("{}", plan.text);
        while simulation.ending().is_none() {
            simulation.step();
            let frame = simulation.frame();
            assert_counts_add_up(&simulation, &before, &frame);
            assert_all_is_finite(&frame);
            assert_nobody_is_in_a_wall(&simulation, &frame);
            assert!(simulation.people_time_s() < 1500.0 && frame.time_s < 3600.0, "the run does not end");
            before = frame;
        }
        assert_whoever_could_leave_has_left(&simulation, &plan);
    });
}

fn assert_counts_add_up(simulation: &Simulation, before: &Frame, frame: &Frame) {
    let (count, site) = (simulation.headcount(), simulation.site());
    assert_eq!(count.evacuated + count.casualties + count.stranded + count.inside, site.people());
    assert!(frame.people.len() as u32 + count.evacuated <= site.people(), "there are more people than came");
    assert!(frame.people.is_sorted_by(|a, b| a.id < b.id), "someone is there twice");
    let gone = before.people.iter().filter(|person| frame.person(person.id).is_none()).count() as u32;
    let out_before: u32 = before.exits.iter().map(|exit| exit.count).sum();
    assert!(gone <= count.evacuated - out_before, "someone vanished at {} s", frame.time_s);
    for exit in &frame.exits {
        assert!(site.exit(exit.id).capacity.is_none_or(|seats| exit.count <= seats), "{exit:?} is overfull");
    }
}

fn assert_all_is_finite(frame: &Frame) {
    for person in &frame.people {
        let figures = [person.elevation_m, person.intended_speed_m_s, person.pressure_n_m, person.dose];
        let is_finite = person.position.is_finite() && person.velocity.is_finite();
        assert!(is_finite && figures.iter().all(|figure| figure.is_finite()), "{person:?}");
    }
}

fn assert_nobody_is_in_a_wall(simulation: &Simulation, frame: &Frame) {
    let site = simulation.site();
    for person in frame.people.iter().filter(|person| person.activity != Activity::InStairwell) {
        let floor = &site.floor(person.floor).walkable;
        let mut grounds = site.stairs().iter().map(|stair| &stair.footprint).filter(|_| person.stair.is_some());
        let has_ground = floor.contains(person.position) || grounds.any(|ground| ground.contains(person.position));
        assert!(has_ground, "at {} s, {person:?} is in a wall at {}", frame.time_s, site.to_scene(person.position));
    }
}

fn assert_whoever_could_leave_has_left(simulation: &Simulation, plan: &Plan) {
    let (site, frame, count) = (simulation.site(), simulation.frame(), simulation.headcount());
    let whereabouts = |person: &PersonFrame| {
        format!("{:?} {:?} on {:?} at {:.2}", person.id, person.activity, person.floor, site.to_scene(person.position))
    };
    // Casualties can block a door, and routes are not planned round them.
    if count.casualties > 0 {
        return;
    }
    let left: Vec<String> = frame.people.iter().map(whereabouts).collect();
    assert_ne!(simulation.ending(), Some(Ending::Stalled), "at {} s: {left:?}", frame.time_s);

    let ways_out = ample_ways_out(site, &frame, plan);
    for person in &frame.people {
        assert_eq!(person.activity, Activity::Stranded, "{}", whereabouts(person));
        let has_a_way = ways_out[person.floor.index()].iter().any(|ground| ground.contains(person.position));
        assert!(!has_a_way, "{} has a way out", whereabouts(person));
    }
}

/// By floor, the ground from which an exit that still takes people can be reached. It is found without route fields.
fn ample_ways_out(site: &Site, frame: &Frame, plan: &Plan) -> Vec<Vec<Region>> {
    let mut ways: Vec<Vec<Region>> = Vec::new();
    for floor in site.floors() {
        let shut = site.doors().iter().filter(|door| door.floor == floor.id && frame.shut_doors.contains(&door.id));
        let leaves = Region::union_of(&shut.map(|door| Region::strip(door.line, 0.1)).collect::<Vec<_>>());
        let open = frame.exits.iter().filter(|exit| exit.status == crate::sim::ExitStatus::Open);
        let exits = open.map(|exit| site.exit(exit.id)).filter(|exit| exit.floor == floor.id);
        let goals = Region::union_of(exits.map(|exit| &exit.area)).grown(AMPLE_CLEARANCE_M + 0.05);
        let stair_head = ways.last().and_then(|below| {
            let [head, foot] = plan.descents[ways.len() - 1].map(|end| site.to_plan(end));
            below.iter().any(|ground| ground.contains(foot)).then_some(head)
        });
        let leads_out =
            |patch: &Region| !patch.within(&goals).is_empty() || stair_head.is_some_and(|head| patch.contains(head));
        ways.push(floor.walkable.without(&leaves).grown(-AMPLE_CLEARANCE_M).patches().filter(leads_out).collect());
    }
    ways
}

#[test]
fn under_social_force() {
    holds_on_random_plans(Model::SocialForce);
}

#[test]
fn under_panic() {
    holds_on_random_plans(Model::Panic);
}

#[test]
fn under_the_floor_field() {
    holds_on_random_plans(Model::FloorField);
}

#[test]
fn under_discs() {
    holds_on_random_plans(Model::Disc);
}

#[test]
fn under_the_graph_flow() {
    holds_on_random_plans(Model::Flow);
}

#[test]
#[cfg(feature = "view")]
fn a_scene_survives_saving_and_loading() {
    use crate::draft::Draft;
    use crate::sim::Replay;
    for_each_case(PLANS, |luck| {
        let (scene, place) = (Plan::random(luck).scene, Workplace::empty());
        Draft::of(scene.clone().into()).save_as(&place.path("plan.ron")).unwrap();
        assert_eq!(Draft::open(&place.path("plan.ron")).unwrap().scene, scene);
        if let Ok(simulation) = Simulation::new(&changed(scene, |scene| scene.model = Model::FloorField)) {
            let replay = Replay::of(&simulation);
            assert_eq!(Replay::from_ron("replay.ron", &replay.to_ron()).unwrap(), replay);
        }
    });
}

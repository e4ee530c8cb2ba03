//! What each bundled lesson says, on other seeds than those that it shows.

use muster::Simulation;
use muster::analysis::Record;
use muster::sim::{Frame, PersonFrame, Replay, Site};
use serde_json::Value;
use statrs::distribution::{ContinuousCDF, StudentsT};
use statrs::statistics::Statistics;

use crate::support::*;

/// The result of `muster lesson`.
struct Answer {
    report: Value,
    chart: String,
}

#[derive(Debug)]
struct Interval {
    low: f64,
    high: f64,
}

impl Answer {
    fn of(lesson: &str, seeds: u32, sliders: &[&str]) -> Self {
        let place = Workplace::empty();
        let mut command = place.command(&format!("lesson {lesson} --seed 1001 --seeds {seeds} --json --out ."));
        command.args(sliders.iter().flat_map(|slider| ["--slider", slider]));
        Self { report: Printed::by(&mut command).json(), chart: place.read("chart.csv") }
    }

    /// Seed by seed. Every run must have the measure.
    fn values(&self, variant: &str, measure: &str) -> Vec<f64> {
        let variants = self.report["variants"].as_array().unwrap();
        let found = variants.iter().find(|found| found["label"] == variant).expect(variant);
        found["runs"].as_array().unwrap().iter().map(|run| run[measure].as_f64().expect(measure)).collect()
    }

    fn mean(&self, variant: &str, measure: &str) -> f64 {
        self.values(variant, measure).mean()
    }

    fn time_s(&self, variant: &str) -> f64 {
        self.mean(variant, TIME)
    }

    /// The 95 % interval of how much more the first has than the second.
    fn excess(&self, [first, second]: [&str; 2], measure: &str) -> Interval {
        let pairs = self.values(first, measure).into_iter().zip(self.values(second, measure));
        let excesses: Vec<f64> = pairs.map(|(first, second)| first - second).collect();
        let (count, mean) = (excesses.len() as f64, excesses.iter().mean());
        let margin =
            StudentsT::new(0.0, 1.0, count - 1.0).unwrap().inverse_cdf(0.975) * excesses.std_dev() / count.sqrt();
        Interval { low: mean - margin, high: mean + margin }
    }

    /// The points of one series of the chart.
    fn line(&self, series: &str) -> Vec<[f64; 2]> {
        let mut table = csv::Reader::from_reader(self.chart.as_bytes());
        let rows = table.deserialize::<(String, f64, f64)>().map(Result::unwrap);
        rows.filter(|(name, ..)| name == series).map(|(_, x, y)| [x, y]).collect()
    }
}

const TIME: &str = "time_to_empty";

#[track_caller]
fn assert_within(value: f64, range: std::ops::Range<f64>) {
    assert!(range.contains(&value), "{value} is not in {range:?}");
}

#[track_caller]
fn assert_over(value: f64, least: f64) {
    assert_within(value, least..f64::INFINITY);
}

/// Along the line through the points.
fn height_at(line: &[[f64; 2]], x: f64) -> f64 {
    let &[[x0, y0], [x1, y1]] = line.array_windows().find(|[_, right]| right[0] >= x).unwrap();
    y0 + (y1 - y0) * (x - x0) / (x1 - x0)
}

#[test]
fn pushing_makes_long_gaps_which_need_friction_and_a_narrow_door() {
    const RUSH: &str = "Desired speed 6 m/s";
    let gap_s = |answer: &Answer, variant| answer.mean(variant, "longest_gap");
    let answer = Answer::of("arching", 6, &[]);
    assert_over(gap_s(&answer, RUSH), 3.0);
    assert_within(gap_s(&answer, "Desired speed 1.5 m/s") / gap_s(&answer, RUSH), 0.25..0.65);
    assert_within(gap_s(&Answer::of("arching", 3, &["Friction=Off"]), RUSH), 0.0..1.0);
    assert_within(gap_s(&Answer::of("arching", 3, &["Door width=1.6"]), RUSH) / gap_s(&answer, RUSH), 0.0..0.65);
}

#[test]
fn in_the_longest_gap_bodies_stand_wedged_from_post_to_post() {
    let place = Workplace::empty();
    place.run("run arching --out .");
    let site = Site::new(&Replay::read(&place.path("replay.ron")).unwrap().scene).unwrap();
    for seed in 1001..1007 {
        let times_s = Record::of_whole_run(&mut Simulation::on_site(&site, seed)).departures_s();
        let gaps = times_s[..160].array_windows();
        let [from_s, to_s] = gaps.max_by(|[a, b], [c, d]| (*b - *a).total_cmp(&(*d - *c))).unwrap();
        let mut simulation = Simulation::on_site(&site, seed);
        assert!(!has_an_arch(&site, &simulation.frame()));
        // An arch shifts now and then without letting anyone through.
        let moments_s = [0.3, 0.4, 0.5, 0.6, 0.7].map(|share| from_s + share * (to_s - from_s));
        let arches = moments_s.iter().filter(|&&time_s| has_an_arch(&site, &run_until(&mut simulation, time_s)));
        assert!(arches.count() >= 3, "seed {seed}");
    }
}

/// Whether a chain of touching bodies, all but at rest, leads from one side of the door to the other.
fn has_an_arch(site: &Site, frame: &Frame) -> bool {
    let door = site.to_plan((15.0, 7.5).into());
    let is_stuck = |person: &&PersonFrame| person.position.distance(door) < 1.5 && person.velocity.length() < 0.3;
    let leans_on = |person: &PersonFrame, side: f32| {
        let offset = person.position - door;
        offset.x.hypot((0.5 - side * offset.y).max(0.0)) < person.radius_m
    };
    let (mut chain, mut rest): (Vec<&PersonFrame>, Vec<_>) =
        frame.people.iter().filter(is_stuck).partition(|person| leans_on(person, -1.0));
    while let Some(link) = chain.pop() {
        if leans_on(link, 1.0) {
            return true;
        }
        chain.extend(
            rest.extract_if(.., |other| other.position.distance(link.position) < other.radius_m + link.radius_m),
        );
    }
    false
}

#[test]
fn faster_is_slower_unless_there_is_no_friction() {
    let [slow, best, rush] = ["Desired speed 1 m/s", "Desired speed 2 m/s", "Desired speed 8 m/s"];
    let answer = Answer::of("faster-is-slower", 8, &[]);
    assert_over(answer.excess([slow, best], TIME).low, 20.0);
    assert_over(answer.excess([rush, best], TIME).low, 10.0);
    assert_over(answer.time_s("Desired speed 4 m/s"), answer.time_s(best));
    let slippery = Answer::of("faster-is-slower", 2, &["Friction=Off"]);
    assert_over(slippery.time_s(best), 1.5 * slippery.time_s(rush));
}

#[test]
fn a_column_in_line_with_the_door_gains_nothing() {
    let answer = Answer::of("column", 100, &[]);
    let times_s = answer.values("Columns: None", TIME);
    let spread_s = Statistics::max(&times_s) - Statistics::min(&times_s);
    for slower in [["One in front", "None"], ["Three in line", "None"], ["None", "Three beside"]] {
        let [first, second] = slower.map(|option| format!("Columns: {option}"));
        let excess_s = answer.excess([&first, &second], TIME);
        assert!(excess_s.low > 0.0 && excess_s.high < spread_s / 2.0, "{slower:?}: {excess_s:?} of {spread_s}");
    }
}

#[test]
fn lanes_form_within_ten_seconds_among_people_who_look_ahead() {
    let variants = ["Walkers: Look ahead", "Walkers: Push straight on"];
    let answer = Answer::of("lanes", 8, &[]);
    let order = answer.line(variants[0]);
    assert_within(order[0][1], 0.0..0.25);
    order.iter().filter(|[time_s, _]| *time_s >= 10.0).for_each(|&[_, order]| assert_over(order, 0.55));
    assert_over(answer.excess(variants, "lane_order").low, 0.1);
    assert_over(answer.excess(variants, "speed").low, 0.05);
}

#[test]
fn speed_falls_with_density_as_measured_and_the_flow_levels_off() {
    let answer = Answer::of("fundamental-diagram", 5, &[]);
    let (model, measured) = (answer.line("Desired speed 1.34 m/s"), answer.line("Measured in Jülich"));
    assert_eq!(measured.len(), 8);
    measured.iter().for_each(|&[density, speed]| assert_within(height_at(&model, density) - speed, -0.15..0.15));
    let flow = |density| density * height_at(&model, density);
    assert_over(flow(1.5), 2.0 * flow(0.5));
    for density in [2.0, 2.5, 3.0, 3.4] {
        assert_within(flow(density) / flow(1.5), 0.5..1.03);
    }
}

#[test]
fn following_helps_in_smoke_and_crowds_one_door_in_clear_air() {
    let answer = Answer::of("herding", 8, &[]);
    for following in ["Herding 0.7, Smoke: Thick", "Herding 1, Smoke: Thick"] {
        assert_over(answer.excess(["Herding 0, Smoke: Thick", following], TIME).low, 0.0);
        assert_over(answer.excess(["Herding 0, Smoke: Thick", following], "busiest_exit").low, 0.0);
    }
    assert_over(answer.excess(["Herding 1, Smoke: None", "Herding 0, Smoke: None"], TIME).low, 0.0);
    assert_over(answer.excess(["Herding 1, Smoke: None", "Herding 0, Smoke: None"], "busiest_exit").low, 0.0);
}

#[test]
fn slow_news_costs_time_and_word_of_mouth_less() {
    let [slow, loud] = ["News: Slow circle", "News: Loudspeakers"];
    let answer = Answer::of("lifeboats", 8, &[]);
    assert_within(answer.time_s(slow) / answer.time_s(loud), 1.2..1.45);
    let spreading_s = |news| {
        answer.line(&format!("{news} (Closed exit)")).iter().filter(|[_, share]| (1.0..99.0).contains(share)).count()
    };
    assert!(spreading_s(slow) > 15 && spreading_s(loud) < 3);
    let by_mouth_s = Answer::of("lifeboats", 8, &["News=Word of mouth"]).time_s("News: Word of mouth");
    assert_within(by_mouth_s, answer.time_s(loud)..0.9 * answer.time_s(slow));
}

#[test]
fn the_quickest_exit_pays_only_in_a_crowd() {
    let answer = Answer::of("quickest-exit", 6, &[]);
    let ratio = |people| {
        let [nearest_s, quickest_s] =
            ["Nearest", "Quickest"].map(|exit| answer.time_s(&format!("Exit: {exit}, People {people}")));
        quickest_s / nearest_s
    };
    assert_within(ratio(10), 0.97..1.03);
    assert_within(ratio(150), 0.5..0.667);
    assert_eq!(answer.mean("Exit: Nearest, People 150", "busiest_exit"), 100.0);
}

#[test]
fn a_wider_side_door_helps_only_those_who_weigh_the_queues() {
    let answer = Answer::of("inner-doors", 5, &[]);
    let time_s = |way: &str, width_m: f64| answer.time_s(&format!("Way: {way}, Side door {width_m} m"));
    assert_within(time_s("Shortest", 3.2) / time_s("Shortest", 0.8), 0.9..1.1);
    assert_within(time_s("Quickest", 2.4) / time_s("Shortest", 2.4), 0.2..0.5);
    let lines =
        Printed::by(muster().args(["run", "inner-doors", "--set", "routing=Quickest", "--json"])).json()["lines"]
            .take();
    assert_within(lines[1]["count"].as_f64().unwrap() / 200.0, 0.65..0.8);
}

#[test]
fn familiarity_matters_more_than_following() {
    let answer = Answer::of("familiarity", 12, &[]);
    let time_s = |k_s: f64, k_d: u8| answer.time_s(&format!("Familiarity {k_s}, Following {k_d}"));
    (0..=3).for_each(|k_d| assert!(time_s(0.75, k_d) > time_s(1.5, k_d) && time_s(1.5, k_d) > time_s(4.0, k_d)));
    assert_over(time_s(0.75, 0) / time_s(4.0, 0), 1.5);
    assert_within(time_s(0.75, 3) / time_s(0.75, 0), 1.08..1.5);
    assert_within(time_s(4.0, 3) / time_s(4.0, 0), 0.9..1.1);
}

#[test]
fn those_who_lose_contests_leave_later_but_the_hall_is_no_slower() {
    let [uneven, even] = ["Women win: 0.2", "Women win: 0.5"];
    let answer = Answer::of("contested-cell", 20, &[]);
    assert_within(answer.mean(uneven, "first_crowd_lag"), 4.0..10.0);
    assert_within(answer.mean(even, "first_crowd_lag"), -2.0..2.0);
    assert_within(answer.time_s(uneven) / answer.time_s(even), 0.95..1.05);
    let out_by_50_s = |variant, crowd| height_at(&answer.line(&format!("{variant} ({crowd})")), 50.0);
    assert!(out_by_50_s(uneven, "Women") < out_by_50_s(even, "Women"));
    assert!(out_by_50_s(uneven, "Men") > out_by_50_s(even, "Men"));
}

#[test]
fn a_late_alarm_costs_only_time_up_to_a_cliff() {
    let answer = Answer::of("fire", 4, &[]);
    let variant = |alarm_s: u32, fire: &str| format!("Alarm after {alarm_s} s, Fire: {fire}");
    let share_out = |alarm_s, fire| answer.mean(&variant(alarm_s, fire), "share_out");
    assert_within(answer.time_s(&variant(60, "Fast")) - answer.time_s(&variant(0, "Fast")), 50.0..70.0);
    assert_over(share_out(120, "Fast").min(share_out(60, "Ultra-fast")), 97.0);
    assert_eq!(share_out(120, "Ultra-fast"), 0.0);
    assert_within(share_out(180, "Fast"), 0.0..10.0);
}

#[test]
fn models_differ_by_more_than_seeds_do() {
    let answer = Answer::of("five-models", 10, &[]);
    let models = ["Social force", "Panic", "Floor field", "Discs", "Graph flow"];
    let times = models.map(|model| answer.values(&format!("Model: {model}"), TIME));
    let means_s = times.each_ref().map(|times| times.mean());
    let (least_s, greatest_s) = (Statistics::min(means_s), Statistics::max(means_s));
    assert_within(greatest_s / least_s, 2.0..3.0);
    times.iter().for_each(|times| assert_over(greatest_s - least_s, 5.0 * times.std_dev()));
}

#[test]
fn a_door_that_swings_shut_saves_everyone_after_a_late_alarm() {
    let answer = Answer::of("shut-the-door", 4, &[]);
    let share_out =
        |alarm_s: u32, door: &str| answer.mean(&format!("Door: {door}, Alarm after {alarm_s} s"), "share_out");
    assert_eq!([share_out(60, "Left open"), share_out(240, "Swings shut"), share_out(480, "Swings shut")], [100.0; 3]);
    // Only the one from the lounge.
    assert_within(share_out(240, "Left open"), 4.0..5.0);
}

#[test]
fn lifts_suit_a_few_and_stairs_a_crowd_which_does_best_with_both() {
    let answer = Answer::of("lifts", 2, &[]);
    let time_s = |people, way| answer.time_s(&format!("People {people}, Ways down: {way}"));
    assert_over(time_s(20, "Stairs"), 2.0 * time_s(20, "Lifts"));
    assert_over(time_s(190, "Lifts"), 1.3 * time_s(190, "Stairs"));
    assert_over(time_s(190, "Stairs"), 1.1 * time_s(190, "Both"));
}

#[test]
fn heel_costs_little_at_first_and_then_a_great_deal() {
    let answer = Answer::of("heel", 3, &[]);
    let slowing = |degrees| answer.time_s(&format!("Heel {degrees} degrees")) / answer.time_s("Heel 0 degrees");
    assert_within(slowing(15), 1.0..1.1);
    assert_over(slowing(25), 1.4 * slowing(20));
    assert_over(slowing(30), 2.0);
}

#[test]
fn forgetting_more_than_doubles_the_cost_of_slow_news_and_the_clip_adds_its_own() {
    let answer = Answer::of("forgotten-news", 4, &[]);
    let time_s = |news, forces| answer.time_s(&format!("News: {news}, Forces: {forces}"));
    let cost_s = |news| time_s(news, "Whole") - time_s("Loudspeakers", "Whole");
    assert_over(cost_s("Forgotten circle"), 2.0 * cost_s("Remembered circle"));
    assert_over(time_s("Loudspeakers", "Clipped"), 1.2 * time_s("Loudspeakers", "Whole"));
}

#[test]
fn a_few_in_panic_are_out_before_many_who_are_calm() {
    let answer = Answer::of("few-or-many", 4, &[]);
    let time_s = |people, mood| answer.time_s(&format!("People {people}, Mood: {mood}"));
    assert_over(time_s(200, "Calm"), 1.4 * time_s(100, "Panic"));
    assert_over(time_s(50, "Calm"), time_s(50, "Panic"));
    assert_within(time_s(150, "Panic") / time_s(200, "Calm"), 0.85..1.15);
}

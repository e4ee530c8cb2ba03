//! Tracks that Muster writes, read back.

use std::path::Path;

use crate::analysis::Summary;
use crate::disk::FileSet;
use crate::export::TrajectoryWriter;
use crate::import::read_tracks;
use crate::scene::{Model, Scene};
use crate::sim::Track;
use crate::tests::support::*;

fn write_tracks(scene: &Scene, file: &Path, frames_per_s: f64) -> Summary {
    let mut writer: Option<TrajectoryWriter> = None;
    let run = inspect(scene, |simulation| match &mut writer {
        None => writer = Some(TrajectoryWriter::create(file, frames_per_s, simulation).unwrap()),
        Some(writer) => writer.add(simulation).unwrap(),
    });
    let mut files = FileSet::default();
    writer.unwrap().finish(&mut files).unwrap();
    files.finish().unwrap();
    run.summary
}

fn tracks(file: &Path) -> Vec<Track> {
    read_tracks(file).unwrap_or_else(|error| panic!("{error}")).people
}

#[test]
fn both_formats_hold_the_same_points_and_all_lie_inside_the_plan() {
    let place = Workplace::empty();
    let site = start(&parse(TWO_FLOORS)).site().clone();
    for model in Model::ALL {
        for format in ["txt", "sqlite"] {
            let scene = changed(parse(TWO_FLOORS), |scene| scene.model = model);
            write_tracks(&scene, &place.path(&format!("trajectories.{format}")), 23.0);
        }
        let text = tracks(&place.path("trajectories.txt"));
        let mut points = 0;
        for floor in site.floors() {
            let file = place.path(&format!("trajectories-floor-{}.sqlite", floor.id.0 + 1));
            let ground = floor.walkable.union_with(&site.stairs()[0].footprint);
            for track in tracks(&file) {
                for sample in track.samples() {
                    let at = site.to_plan(sample.position);
                    let is_clear = ground.edges().all(|edge| edge.distance_to(at) > 0.0005);
                    assert!(ground.contains(at) && is_clear, "{model:?}: {at} on {}", floor.name);
                }
                let whole = text[track.id() as usize].samples();
                assert!(track.samples().iter().all(|one| whole.iter().any(|other| other.position == one.position)));
                points += track.samples().len();
            }
        }
        assert_eq!(points, text.iter().map(|track| track.samples().len()).sum::<usize>(), "{model:?}");
    }
}

#[test]
fn a_run_played_from_its_own_tracks_gives_its_own_figures() {
    let place = Workplace::empty();
    let original = write_tracks(&parse(TWO_FLOORS), &place.path("trajectories.txt"), 20.0);
    assert!(place.read("trajectories.txt").starts_with("# framerate: 20\n"));
    let tracks = read_tracks(&place.path("trajectories.txt")).unwrap();
    assert_mentions(&experiment_in(&tracks, None).err().unwrap().to_string(), &["several floors"]);
    let experiment = experiment_in(&tracks, Some(&parse(TWO_FLOORS))).unwrap();
    assert_eq!(experiment.warnings, []);

    let mut measured = experiment.measured.clone();
    let frame = run_until(&mut measured, 10.0);
    assert!(frame.people.iter().any(|person| person.stair.is_some()));
    for person in frame.people {
        let height_m = tracks.people[person.id.index()].at(10.0).height_m.unwrap();
        assert!((person.elevation_m - height_m).abs() < 0.01, "{person:?}");
    }
    let played = finish(experiment.measured);
    played.assert_everyone_left();
    assert!((played.summary.time_s - original.time_s).abs() < 0.11);
    assert!((played.summary.lines[0].flow_per_s.unwrap() - original.lines[0].flow_per_s.unwrap()).abs() < 0.005);
}

#[test]
fn a_database_brings_its_walls() {
    let place = Workplace::empty();
    write_tracks(&scene("", SMALL_ROOM), &place.path("trajectories.sqlite"), 10.0);
    let experiment = experiment_in(&read_tracks(&place.path("trajectories.sqlite")).unwrap(), None).unwrap();
    // The room's 25 m², and the 0.75 m by which its passage is too short.
    assert!((experiment.modelled.site().floors()[0].walkable.area_m2() - 25.75).abs() < 0.01);
    assert_mentions(&experiment.warnings[0].message, &["the exits were guessed"]);
    [experiment.measured, experiment.modelled].map(finish).iter().for_each(Run::assert_everyone_left);
}

#[test]
fn tracks_hold_a_wait_in_a_fire_only_if_something_ends_it() {
    let (place, freed) = (Workplace::empty(), super::fire_period::store_behind_a_brief_fire());
    let file = place.path("tracks.txt");
    for scene in [freed.clone(), changed(freed, |scene| scene.duration = Some(100.0))] {
        let summary = write_tracks(&scene, &file, 2.0);
        let text = place.read("tracks.txt");
        let frames = |id: &str| -> Vec<f64> {
            text.lines().filter_map(|line| line.strip_prefix(id)?.split(' ').next()?.parse().ok()).collect()
        };
        let frames = [frames("0 "), frames("1 ")].into_iter().max_by_key(Vec::len).unwrap();
        assert!(frames.iter().enumerate().all(|(index, &frame)| frame == index as f64), "no frame is missing");
        assert!((frames.len() as f64 / 2.0 - summary.time_s).abs() <= 0.5, "{}", summary.verdict());
        assert_eq!(summary.time_s < 50.0, scene.duration.is_some());
    }
}

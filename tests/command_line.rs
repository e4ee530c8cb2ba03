//! The commands, their output streams and their exit codes.

use crate::support::*;

fn call(arguments: &str) -> Printed {
    Printed::by(muster().args(arguments.split(' ')))
}

#[test]
fn run_prints_one_json_object_whose_counts_add_up() {
    let printed = call("run two-boats --json --people 200 --seed 3 --model panic --duration 60");
    let result = printed.json();
    let count = |field: &str| result[field].as_u64().unwrap();
    assert_eq!((count("people"), count("seed")), (200, 3));
    assert_eq!(count("evacuated") + count("casualties") + count("stranded") + count("inside"), 200);
    assert_eq!((result["time_s"].as_f64(), result["ended"].as_str()), (Some(60.0), Some("time_limit")));
    assert_eq!(result["state_hash"].as_str().unwrap().len(), 16);
    let near = &result["exits"][0];
    assert_eq!((near["name"].as_str(), near["count"].as_u64()), (Some("Near boat"), Some(30)));
    assert!(near["first_s"].as_f64().unwrap() < near["last_s"].as_f64().unwrap());
    assert_mentions(&printed.stderr, &["warning", "180 seats for 200 people"]);
}

#[test]
fn bad_input_exits_with_2_and_prints_no_result() {
    for (arguments, phrase) in [
        ("run cruise-shp", "did you mean `cruise-ship`?"),
        ("check missing.ron", "cannot read missing.ron"),
        ("view plan.odt", "cannot tell what kind of scene"),
        ("run one-room --duration -5", "--duration -5"),
        ("run one-room --duration nan", "out of range"),
        ("run one-room --threads 0", "--threads"),
        ("run one-room --set seed", "PATH=VALUE"),
        ("run one-room --trajectories txt", "--out"),
        ("run one-room --fps 5", "--trajectories"),
        ("view --tracks tracks.txt --people 5", "cannot be used with"),
    ] {
        let printed = call(arguments);
        assert_eq!((printed.code, printed.stdout.as_str()), (2, ""), "{arguments}");
        assert_mentions(&printed.stderr, &[phrase]);
    }
}

#[test]
fn check_and_scenes_describe_the_bundled_scenes() {
    assert_mentions(&call("check one-room").stdout, &["200 people", "1 exit", "0 warnings"]);
    let listed = call("scenes --json").json();
    assert_eq!((listed[0]["name"].as_str(), listed[0]["kind"].as_str()), (Some("cruise-ship"), Some("scene")));
}

#[test]
#[cfg(target_os = "linux")]
fn with_no_display_it_says_so_and_runs_the_ship_from_any_folder() {
    let printed = Printed::by(muster().current_dir(tempfile::tempdir().unwrap().path()));
    assert_eq!(printed.code, 0);
    assert_mentions(&printed.stderr, &["without a window"]);
    assert_eq!(printed.stdout, call("run cruise-ship").stdout);
}

#[test]
fn bench_measures_both_models() {
    let report = call("bench --people 100 --duration 1 --threads 1 --json").json();
    let models: Vec<_> =
        report["measurements"].as_array().unwrap().iter().map(|row| row["model"].as_str().unwrap()).collect();
    assert_eq!(models, ["social-force", "panic"]);
    assert_eq!(call("bench --people 100 --set-up").json()["people"].as_array().unwrap().len(), 100);
}

#[test]
fn bench_measures_a_scene_to_its_end_or_closes_an_exit() {
    let report = call("bench two-boats --model disc --duration 2 --threads 2 --json").json();
    let rows = report["measurements"].as_array().unwrap();
    assert_eq!(rows.iter().map(|row| row["threads"].as_u64().unwrap()).collect::<Vec<_>>(), [1, 2]);
    assert!(rows.iter().all(|row| row["model"] == "disc" && row["closing_step_ms"].is_f64()), "{report}");

    let report = call("bench rimea-1 --duration 100 --threads 1 --json").json();
    assert!((30.0..31.0).contains(&report["measurements"][0]["simulated_s"].as_f64().unwrap()), "{report}");
    assert!(report["measurements"][0]["closing_step_ms"].is_null(), "{report}");
}

#[cfg(target_os = "linux")]
#[test]
fn bash_completes_commands_flags_bundled_scenes_and_files() {
    let place = Workplace::empty();
    std::fs::write(place.path("muster.bash"), place.run("completions bash").stdout).unwrap();
    std::fs::write(place.path("two floors.ron"), "").unwrap();
    let offered = |line: &str| {
        let script = r#"source muster.bash; COMP_WORDS=(muster "$@"); COMP_CWORD=$#
            [[ $(complete -p muster) =~ -F\ ([a-z_]+) ]]
            "${BASH_REMATCH[1]}" muster "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; IFS=,; echo "${COMPREPLY[*]}""#;
        let mut bash = std::process::Command::new("bash");
        Printed::by(bash.current_dir(place.path("")).args(["-c", script, "bash"]).args(line.split(' '))).stdout
    };
    assert_eq!(offered("capa"), "capacity\n");
    assert_eq!(offered("run one-room --traj"), "--trajectories\n");
    assert_eq!(offered("run one-room --model fl"), "floor-field,flow\n");
    assert_mentions(&offered("check two"), &["two-boats,", "two-corridors,", ",two floors.ron\n"]);
    assert_mentions(&offered("lesson faster"), &["faster-is-slower"]);
}

#[test]
fn a_flag_that_cannot_apply_is_refused_before_anything_is_written() {
    let place = Workplace::empty();
    place.assert_refuses("sweep one-room --seeds 1 --imo-limit 80 --out out", &["--imo-limit", "for a ship"]);
    if cfg!(feature = "view") {
        place.assert_refuses("record one-room -o a.gif --encoder ffmpeg", &["--encoder is only for an MP4"]);
        place.assert_refuses("record one-room -o a.png --split rows", &["--split needs a second run"]);
    }
    assert_eq!(std::fs::read_dir(place.path("")).unwrap().count(), 0);
}

#[test]
fn tracks_that_an_earlier_run_left_in_the_folder_are_moved_aside() {
    let place = Workplace::with_scene("", SMALL_ROOM);
    let run = |flags: &str| place.run(&format!("run scene.ron --out out{flags}")).stderr;
    assert_eq!([run(" --trajectories txt"), run(" --trajectories txt")], ["", ""]);
    assert_mentions(&run(""), &["files of an earlier run"]);
    assert!(!place.path("out/trajectories.txt").exists() && place.path("out/earlier-1/trajectories.txt").exists());
}

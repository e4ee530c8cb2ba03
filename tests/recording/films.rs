//! Films, as ffmpeg decodes them.

use super::pictures::{colours, names_in, picture, recorded};
use super::*;

/// What ffmpeg makes of one stream of a file.
pub fn decoded(file: &Path, how: &str) -> Vec<u8> {
    let mut command = Command::new("ffmpeg");
    let output = command.args(["-v", "error", "-i"]).arg(file).args(how.split(' ')).arg("-").output().expect("ffmpeg");
    assert!(output.status.success() && output.stderr.is_empty(), "{}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

pub fn pictures_of(film: &Path) -> Vec<image::RgbImage> {
    let stream = &probed(film)["streams"][0];
    let [width, height] = ["width", "height"].map(|side| stream[side].as_u64().unwrap() as u32);
    let bytes = decoded(film, "-fps_mode passthrough -f rawvideo -pix_fmt rgb24");
    let picture = |bytes: &[u8]| image::RgbImage::from_raw(width, height, bytes.to_vec()).unwrap();
    bytes.chunks((3 * width * height) as usize).map(picture).collect()
}

fn probed(film: &Path) -> serde_json::Value {
    Printed::by(Command::new("ffprobe").args("-v error -of json -show_streams -show_format".split(' ')).arg(film))
        .json()
}

fn length_s(part: &serde_json::Value) -> f64 {
    part["duration"].as_str().unwrap().parse().unwrap()
}

/// The mean over all channels, out of 255.
fn difference(a: &image::RgbImage, b: &image::RgbImage) -> f64 {
    a.iter().zip(b.iter()).map(|(a, b)| f64::from(a.abs_diff(*b))).sum::<f64>() / a.len() as f64
}

#[test]
#[ignore = "needs a graphics adapter and ffmpeg"]
fn every_kind_of_film_holds_each_picture_once_and_is_the_same_each_time() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let flags =
        "two-boats --from 3 --to 11.5 --speed 12.5 --fps 25 --size 322x182 --camera orbit --show all --quality light";
    assert_eq!(record(folder, &format!("{flags} -o %02d.png")).code, 0);
    let stills: Vec<_> = names_in(folder).iter().map(|name| picture(folder, name)).collect();
    assert_eq!(stills.len(), 17);

    for (name, codec, has_ffmpeg) in [("x264.mp4", "h264", true), ("own.mp4", "h264", false), ("own.gif", "gif", false)]
    {
        let [first, second] = [(); 2].map(|()| {
            let mut command = recording(folder, &format!("{flags} -o {name}"));
            let printed = Printed::by(if has_ffmpeg { &mut command } else { command.env("PATH", "") });
            assert_eq!(printed.stdout, format!("{name}: 17 pictures, 0.7 s\n"), "{}", printed.stderr);
            std::fs::read(folder.join(name)).unwrap()
        });
        assert!(first == second, "{name}");
        assert_eq!(first.windows(4).any(|bytes| bytes == b"x264"), has_ffmpeg, "{name}");

        let (facts, pictures) = (probed(&folder.join(name)), pictures_of(&folder.join(name)));
        let stream = &facts["streams"][0];
        assert!(stream["codec_name"] == codec && stream["r_frame_rate"] == "25/1", "{facts}");
        assert!((length_s(&facts["format"]) - 17.0 / 25.0).abs() < 0.005, "{facts}");
        assert_eq!((pictures.len(), pictures[0].dimensions()), (17, (322, 182)), "{name}");
        assert!(colours(&pictures[0]) > 100, "{name}");
        for (number, picture) in pictures.iter().enumerate() {
            let differences: Vec<f64> = stills.iter().map(|still| difference(still, picture)).collect();
            let likest = (0..stills.len()).min_by(|&a, &b| differences[a].total_cmp(&differences[b]));
            assert!(likest == Some(number) && differences[number] < 5.0, "{name}, picture {number}: {differences:.1?}");
        }
    }
    assert!(names_in(folder).iter().all(|name| !name.contains("partial")));
}

#[test]
#[ignore = "needs a graphics adapter and ffmpeg"]
fn a_film_can_be_4k_with_nothing_installed() {
    let folder = tempfile::tempdir().unwrap();
    recorded(folder.path(), "walker.ron -o big.mp4 --size 3840x2160 --to 0.05 --encoder built-in");
    let pictures = pictures_of(&folder.path().join("big.mp4"));
    assert_eq!((pictures.len(), pictures[0].dimensions()), (2, (3840, 2160)));
}

#[test]
#[ignore = "needs a graphics adapter and ffmpeg"]
fn a_sound_track_is_as_long_as_the_film_and_holds_the_alarm_or_the_narration() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, film) = (folder.path(), folder.path().join("a.mp4"));
    let tone = Command::new("ffmpeg")
        .current_dir(folder)
        .args("-v error -f lavfi -i sine=d=1 file:-a:b.wav".split(' '))
        .status();
    assert!(tone.unwrap().success());
    for (flags, loud) in [
        ("--sound", [false, true]),
        ("--narration=-a:b.wav", [true, false]),
        ("--sound --narration=-a:b.wav", [true, true]),
    ] {
        recorded(folder, &format!("walker.ron -o a.mp4 --to 3 --fps 4 --size 64x64 --set alarm=2 {flags}"));
        let facts = probed(&film);
        assert!(
            facts["streams"][1]["codec_name"] == "aac" && (length_s(&facts["streams"][1]) - 3.0).abs() < 0.06,
            "{facts}"
        );
        assert_eq!(pictures_of(&film).len(), 12);
        let samples = decoded(&film, "-ac 1 -ar 8000 -f f32le");
        let peak = |second: usize| {
            samples.as_chunks().0[8000 * second..][..7000]
                .iter()
                .map(|&bytes| f32::from_le_bytes(bytes).abs())
                .fold(0.0, f32::max)
        };
        // Before the alarm there is a murmur at most.
        let quiet = (2.0 * peak(1)).max(0.001);
        assert_eq!([peak(0) > quiet, peak(2) > quiet], loud, "{flags}: {:?}", [0, 1, 2].map(peak));
    }
    let printed = record(folder, "walker.ron -o a.mp4 --narration walker.ron");
    assert_eq!(printed.code, 2);
    assert_mentions(&printed.stderr, &["no sound can be read from walker.ron"]);
    assert_eq!(names_in(folder), ["-a:b.wav", "a.mp4"]);
}

#[test]
#[ignore = "needs a graphics adapter"]
fn the_benchmark_of_recording_reports_its_three_figures() {
    let report = Printed::by(muster().args("bench --video one-room --pictures 1 --json".split(' '))).json();
    for figure in
        [&report["memory"][1]["film_s"], &report["encoders"][0]["recording_ms"], &report["seeks"]["longest_s"]]
    {
        assert!(figure.as_f64().unwrap() > 0.0, "{report}");
    }
}

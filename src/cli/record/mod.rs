//! `muster record`.

mod args;
mod clock;
mod output;

use bevy::math::UVec2;

use super::open::{Opened, prepare, read};
use super::{CliError, interrupt, print, progress_bar, warn};
use crate::export::{RgbPicture, counted};
use crate::sim::Simulation;
use crate::ui::{AnnotationKind, FilmAnnotations, Fonts, Pane, Split};
use crate::view::{CameraChoice, OffscreenRenderer, Playback, ViewSetup};
use clock::FilmClock;
use output::{OutputKind, RecordingFiles, RecordingSpec};

pub(super) use args::RecordArgs;

/// A film by the tour or the director goes on for this long after the run, to tell the result.
const CLOSING_S: f64 = 4.0;

pub(super) fn record(args: &RecordArgs) -> Result<(), CliError> {
    let spec = RecordingSpec::of(args)?;
    let clock = FilmClock::new(args.from, spec.format.fps, &args.speed);
    args.machine.threads.start()?;
    let runs = open_runs(args)?;
    let setups = runs.iter().map(|run| view_setup(run, args, clock.speed_at(args.from))).collect::<Result<_, _>>()?;
    let span = FilmSpan::of(args, spec.kind, &clock, &runs);
    let mut renderers = PaneRenderers::open(args, &spec, &runs, setups, span.end_s)?;

    renderers.play_to(args.from, clock.speed_at(args.from));
    let playback = renderers.first().playback();
    if playback.shown_s() < args.from && playback.is_over() {
        warn([format!("the run is over at {:.1} s, before --from", playback.shown_s())]);
    }
    if let Some(person) = renderers.first().missing_person() {
        warn([format!("person {} is not in the scene at {} s", person.0, args.from)]);
    }

    interrupt::catch();
    let mut output = RecordingFiles::create(args, &spec)?;
    let rendered = render_pictures(&mut renderers, &clock, &span, &mut output);
    if output.pictures == 0 {
        return rendered;
    }
    let mut made = counted(output.pictures as usize, "picture", "pictures");
    if let OutputKind::Film(_) = spec.kind {
        made = format!("{made}, {:.1} s", output.length_s());
    }
    // What has been drawn is worth keeping, whatever stopped the rest.
    let kept = output.finish(rendered.is_ok()).and_then(|name| print(&format!("{}: {made}", name.display())));
    rendered.and(kept)
}

struct FilmSpan {
    end_s: f64,
    pictures: u64,
    /// How far the closing pictures leap ahead, over a last stretch in which people only wait in a fire.
    skipped_s: f64,
}

impl FilmSpan {
    fn of(args: &RecordArgs, kind: OutputKind, clock: &FilmClock, runs: &[Opened]) -> Self {
        let is_open_ended = kind != OutputKind::Still && args.to.is_none();
        let simulated_first = runs.iter().filter(|run| is_open_ended || run.original().is_some());
        let ended: Vec<Simulation> = simulated_first.map(|run| simulate_to_end(run, args)).collect();
        let end_s = ended.iter().map(Simulation::people_time_s).fold(args.from, f64::max);
        if kind == OutputKind::Still {
            return Self { end_s: args.to.unwrap_or(0.0).max(args.from), pictures: 1, skipped_s: 0.0 };
        }
        if let Some(end_s) = args.to {
            return Self { end_s, pictures: clock.pictures_before(end_s).max(1), skipped_s: 0.0 };
        }
        let shows_result = matches!(args.camera.choice, Some(CameraChoice::Tour | CameraChoice::Director));
        let closing = if shows_result && kind != OutputKind::Sequence { CLOSING_S * clock.fps } else { 0.0 };
        let last_s = ended.iter().map(Simulation::time_s).fold(end_s, f64::max);
        let skipped_s = if closing > 0.0 { last_s - end_s } else { 0.0 };
        Self { end_s, pictures: clock.pictures_before(end_s) + 1 + closing as u64, skipped_s }
    }
}

/// Returns the run at its end, for the chart and the progress bar. A replay that comes out otherwise than when it was
/// saved may show that only at its end, so this is also where the user hears of it.
fn simulate_to_end(run: &Opened, args: &RecordArgs) -> Simulation {
    let progress = progress_bar(run.site.people().into(), "Rehearsing: {pos} s simulated");
    let (mut simulation, mut compare) = (run.start(args.machine.simd), run.divergence_check());
    compare(&simulation);
    while simulation.ending().is_none() {
        simulation.step();
        compare(&simulation);
        progress.set_position(simulation.time_s() as u64);
    }
    simulation
}

fn render_pictures(
    renderers: &mut PaneRenderers,
    clock: &FilmClock,
    span: &FilmSpan,
    output: &mut RecordingFiles,
) -> Result<(), CliError> {
    let &FilmSpan { end_s, pictures, skipped_s } = span;
    let progress = progress_bar(pictures, "{bar:36} {pos}/{len} pictures, at {msg}, {eta} left");
    for number in 0..pictures {
        if number > 0 && interrupt::is_interrupted() {
            return Err(CliError::RecordingInterrupted);
        }
        let time_s = clock.time_s(number) + if number >= clock.pictures_before(end_s) { skipped_s } else { 0.0 };
        renderers.play_to(time_s, clock.speed_at(time_s));
        output.add(renderers.picture()?, renderers.first())?;
        progress.set_message(format!("{time_s:.1} s"));
        progress.inc(1);
    }
    Ok(())
}

/// Opens the scene, and the second one if there is one.
fn open_runs(args: &RecordArgs) -> Result<Vec<Opened>, CliError> {
    let mut runs = vec![prepare(&read(&args.scene, &args.settings.overrides())?)?];
    if let Some((scene, changes)) = args.comparison.second(&args.scene)? {
        runs.push(prepare(&read(scene, &[args.settings.overrides(), changes].concat())?)?);
    }
    Ok(runs)
}

/// Fails if the flags name a camera or a floor that the run does not have.
fn view_setup(run: &Opened, args: &RecordArgs, speed: f64) -> Result<ViewSetup, CliError> {
    let mut playback = Playback::opening(run, args.machine.simd);
    playback.speed = speed;
    args.camera.view_setup(playback, CameraChoice::Overview)
}

/// One for each run that the recording shows.
struct PaneRenderers {
    panes: Vec<PaneRenderer>,
    size: UVec2,
}

struct PaneRenderer {
    renderer: OffscreenRenderer,
    pane: Pane,
}

impl PaneRenderers {
    fn open(
        args: &RecordArgs,
        spec: &RecordingSpec,
        runs: &[Opened],
        setups: Vec<ViewSetup>,
        end_s: f64,
    ) -> Result<Self, CliError> {
        let (size, scene) = (spec.format.size, runs[0].site.scene());
        let (layout, names) = match runs {
            [first, second] => {
                (Pane::halves(size, args.split.unwrap_or(Split::Columns)).into(), names(args, [first, second]).into())
            }
            _ => (vec![Pane::filling(size)], Vec::new()),
        };
        let title = args.annotations.title.as_ref().unwrap_or(&scene.name);
        let captions = [scene.captions.as_slice(), &args.annotations.caption].concat();
        let words = captions.iter().map(|caption| &caption.text).chain([title]).chain(&names).map(String::as_str);
        let fonts = Fonts::covering(runs.iter().map(|run| &run.site), words);
        warn(fonts.warning());

        let mut panes = Vec::new();
        for (setup, pane) in setups.into_iter().zip(layout) {
            let (items, run_name) = (items(args, spec.kind), names.get(panes.len()).cloned());
            let (title, captions, fonts) = (title.clone(), captions.clone(), fonts.clone());
            let renderer = OffscreenRenderer::open(
                setup,
                pane.size,
                FilmAnnotations { items, title, captions, end_s, pane, run_name, fonts },
            )?;
            panes.push(PaneRenderer { renderer, pane });
        }
        Ok(Self { panes, size })
    }

    fn first(&mut self) -> &mut OffscreenRenderer {
        &mut self.panes[0].renderer
    }

    fn play_to(&mut self, time_s: f64, speed: f64) {
        for PaneRenderer { renderer, .. } in &mut self.panes {
            renderer.set_speed(speed);
            renderer.play_to(time_s);
        }
    }

    fn picture(&mut self) -> Result<RgbPicture, CliError> {
        if let [only] = &mut self.panes[..] {
            return Ok(only.renderer.picture()?);
        }
        let mut picture = RgbPicture { size: self.size, pixels: vec![[0; 3]; self.size.element_product() as usize] };
        for PaneRenderer { renderer, pane } in &mut self.panes {
            picture.paste(&renderer.picture()?, pane.corner);
        }
        Ok(picture)
    }
}

/// Words that were given are shown, whatever the list says.
fn items(args: &RecordArgs, kind: OutputKind) -> Vec<AnnotationKind> {
    let mut items = match (&args.annotations.show[..], kind) {
        ([], OutputKind::Film(_)) => vec![AnnotationKind::All],
        ([], OutputKind::Still | OutputKind::Sequence) => vec![AnnotationKind::Legend, AnnotationKind::Captions],
        (listed, _) => listed.to_vec(),
    };
    items.extend(args.annotations.title.as_ref().map(|_| AnnotationKind::Title));
    items.extend(args.annotations.caption.first().map(|_| AnnotationKind::Captions));
    items
}

/// Whatever tells the two apart.
fn names(args: &RecordArgs, runs: [&Opened; 2]) -> [String; 2] {
    let scenes = runs.map(|run| run.site.scene().name.clone());
    args.comparison.given_names().unwrap_or_else(|| match &args.comparison.scene {
        Some(other) if scenes[0] == scenes[1] => [&args.scene, other].map(|file| file.display().to_string()),
        _ => scenes,
    })
}

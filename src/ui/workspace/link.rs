//! A run as the end of a link: `?scene=NAME` for what is bundled, and `#run=…` for whatever has been changed.
//!
//! What follows `#run=` is a [`SharedRun`] in RON, compressed with zlib, in Base64 for URLs. Browsers send that part of a
//! link to no server.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::inflate::TINFLStatus;
use serde::{Deserialize, Serialize};

use super::document::OpenDocument;
use crate::lesson::Setting;
use crate::scene::{Document, InputError, Model, Override, Scene, Source, Tuning, parse};
use crate::sim::{Fingerprint, LoggedCommand, Replay, Simulation};

const VERSION: u32 = 1;
/// Longer links are cut by mail and chat programs.
const MOST_LETTERS: usize = 16_000;
const MOST_TEXT_BYTES: usize = 1 << 20;
const SOURCE_NAME: &str = "Shared scene";

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SharedRun {
    version: u32,
    scene: SharedScene,
    /// The release that shared it. This and the rest are as in a replay.
    release: String,
    step_s: f64,
    fingerprint: Fingerprint,
    commands: Vec<LoggedCommand>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
enum SharedScene {
    Bundled { name: String, set: Vec<String>, sliders: Vec<usize>, model: Model, sections: Vec<Tuning> },
    Whole(Box<Scene>),
}

pub(in crate::ui) struct Link {
    /// What follows the page's address.
    pub ending: String,
    /// Whether what was done in the run would have made it too long.
    pub lacks_commands: bool,
}

impl Link {
    /// The error is for the user.
    pub fn to(open: &OpenDocument, run: &Simulation) -> Result<Self, String> {
        if run.site().is_measured() || open.tracks.is_some() {
            return Err("Measured tracks do not fit into a link.".to_owned());
        }
        let from_the_start = Replay::of(&Simulation::on_site(run.given_site(), run.seed()));
        let setting = |open: &OpenDocument| open.open_lesson.as_ref().map(|own| own.setting.clone());
        let is_the_same =
            |fresh: OpenDocument| fresh.document.scene == from_the_start.scene && setting(&fresh) == setting(open);
        let is_unchanged =
            |name: &&str| run.script().is_empty() && OpenDocument::open(name.as_ref()).is_ok_and(is_the_same);
        if let Some(name) = open.bundled_name().filter(is_unchanged) {
            return Ok(Self { ending: format!("?scene={name}"), lacks_commands: false });
        }
        let endings = [(Replay::of(run), false), (from_the_start, true)].map(|(replay, lacks_commands)| Self {
            ending: format!("#run={}", SharedRun::of(open, replay).encode()),
            lacks_commands,
        });
        let too_large = || "This scene is too large for a link. Download its replay, and hand that on.".to_owned();
        endings.into_iter().find(|link| link.ending.len() <= MOST_LETTERS).ok_or_else(too_large)
    }
}

impl OpenDocument {
    /// From what follows `#run=`.
    pub fn of_link(encoded: &str) -> Result<Self, InputError> {
        let SharedRun { scene, release, step_s, fingerprint, commands, .. } = SharedRun::decode(encoded)?;
        let is_bundled = matches!(scene, SharedScene::Bundled { .. });
        let mut open = scene.open()?;
        let scene = open.document.scene.clone();
        // As a replay it is checked like a file, and says so if it runs differently than it did.
        let replay = Replay { version: Replay::VERSION, release, step_s, fingerprint, commands, scene };
        let source = Source::new(SOURCE_NAME, &replay.to_ron());
        if !is_bundled {
            return Ok(Document::from_source(&source, None)?.into());
        }
        open.document.replay = Some(source);
        Ok(open)
    }
}

impl SharedRun {
    fn of(open: &OpenDocument, Replay { release, step_s, fingerprint, commands, scene, .. }: Replay) -> Self {
        let is_the_same = |shared: &SharedScene| shared.open().is_ok_and(|again| again.document.scene == scene);
        let bundled = SharedScene::bundled(open, &scene).filter(is_the_same);
        let scene = bundled.unwrap_or_else(|| SharedScene::Whole(Box::new(scene)));
        Self { version: VERSION, scene, release, step_s, fingerprint, commands }
    }

    fn encode(&self) -> String {
        encode(&parse::write_compactly(self))
    }

    fn decode(encoded: &str) -> Result<Self, InputError> {
        let too_large = || InputError::plain("the link holds more than a link may: ask for the scene as a file");
        let damaged = || InputError::plain("the link is damaged or cut short: ask for it again, and copy all of it");
        if encoded.len() > MOST_LETTERS {
            return Err(too_large());
        }
        // Mail programs break its line, and a sentence or a tracker's tag may follow it.
        let letters = encoded.chars().filter(|letter| !letter.is_whitespace());
        let own: String = letters.take_while(|&letter| letter.is_alphanumeric() || "-_".contains(letter)).collect();
        let packed = URL_SAFE_NO_PAD.decode(own).map_err(|_| damaged())?;
        let bytes = miniz_oxide::inflate::decompress_to_vec_zlib_with_limit(&packed, MOST_TEXT_BYTES)
            .map_err(|error| if error.status == TINFLStatus::HasMoreOutput { too_large() } else { damaged() })?;
        let source = Source::new(SOURCE_NAME, str::from_utf8(&bytes).map_err(|_| damaged())?);
        parse::expect_version(&source, VERSION)?;
        Ok(parse::parse(&source).map_err(|error| *error)?)
    }
}

fn encode(text: &str) -> String {
    URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(text.as_bytes(), 9))
}

impl SharedScene {
    fn bundled(open: &OpenDocument, scene: &Scene) -> Option<Self> {
        let name = open.bundled_name()?.to_owned();
        let set: Vec<String> = open.overrides.iter().map(Override::to_string).collect();
        let sliders = open.open_lesson.as_ref().map_or_else(Vec::new, |lesson| lesson.setting.0.clone());
        let written = Self::open_bundled(&name, &set, &sliders).ok()?.document.scene;
        let usual = Tuning::all_of(&Scene { model: scene.model, ..written });
        let sections = Tuning::all_of(scene).into_iter().filter(|section| !usual.contains(section)).collect();
        Some(Self::Bundled { name, set, sliders, model: scene.model, sections })
    }

    fn open_bundled(name: &str, set: &[String], sliders: &[usize]) -> Result<OpenDocument, InputError> {
        let overrides = set.iter().map(|change| change.parse().map_err(InputError::plain));
        let open =
            OpenDocument::open(name.as_ref())?.with_overrides(overrides.collect::<Result<Vec<Override>, _>>()?)?;
        let setting = open.open_lesson.as_ref().map(|own| own.lesson.fitted(&Setting(sliders.to_vec())));
        setting.into_iter().try_fold(open, OpenDocument::with_setting)
    }

    fn open(&self) -> Result<OpenDocument, InputError> {
        match self {
            Self::Whole(scene) => Ok(Document::from(Scene::clone(scene)).into()),
            Self::Bundled { name, set, sliders, model, sections } => {
                let open = Self::open_bundled(name, set, sliders)?;
                let scene = Scene { model: *model, ..open.document.scene.clone() };
                let scene = sections.iter().try_fold(scene, |scene, section| section.applied_to(&scene));
                Ok(open.with_scene(scene.map_err(|problem| InputError::plain(problem.to_string()))?))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sim::{Command, ExitId, Simd};

    fn bundled(name: &str) -> OpenDocument {
        OpenDocument::open(name.as_ref()).unwrap()
    }

    fn run_of(open: &OpenDocument) -> Simulation {
        open.start(Simd::Auto).unwrap().playback.simulation().clone()
    }

    fn play(run: &mut Simulation, until: u64) {
        (run.tick()..until).for_each(|_| run.step());
    }

    /// Closes an exit on the way, and checks that the link gives the same state.
    fn shared_and_opened(open: &OpenDocument) -> (String, OpenDocument) {
        let mut run = run_of(open);
        play(&mut run, 40);
        run.send(Command::CloseExit(ExitId(0)));
        play(&mut run, 120);
        let link = Link::to(open, &run).unwrap();
        let again = OpenDocument::of_link(link.ending.strip_prefix("#run=").unwrap()).unwrap();
        let mut other = run_of(&again);
        play(&mut other, 120);
        assert_eq!((other.state_hash(), link.lacks_commands), (run.state_hash(), false));
        (link.ending, again)
    }

    #[test]
    fn what_is_bundled_and_unchanged_needs_only_its_name() {
        for name in ["two-boats", "herding"] {
            assert_eq!(Link::to(&bundled(name), &run_of(&bundled(name))).unwrap().ending, format!("?scene={name}"));
        }
    }

    #[test]
    fn a_lesson_keeps_its_sliders_its_seed_and_its_parameters() {
        let open = bundled("quickest-exit").with_overrides([Override::new("seed", 77)]).unwrap();
        let own = open.open_lesson.clone().unwrap();
        let setting = own.lesson.contrast_to(&own.setting);
        let open = open.with_setting(setting.clone()).unwrap();
        let mut scene = open.document.scene.clone();
        (scene.model, scene.disc.radius, scene.factors.speed) = (Model::Disc, 0.21, 0.83);
        let (ending, again) = shared_and_opened(&open.with_scene(scene));
        assert!(ending.len() < 700, "{ending}");
        assert_eq!(again.open_lesson.unwrap().setting, setting);
    }

    #[test]
    fn a_scene_of_ones_own_goes_in_whole() {
        let mut scene = bundled("two-boats").document.scene;
        scene.name = "<b>Fähre & \"Co\"</b> #1".to_owned();
        assert_eq!(shared_and_opened(&Document::from(scene.clone()).into()).1.document.scene, scene);
    }

    #[test]
    fn too_many_commands_are_left_out_and_too_large_a_scene_is_refused() {
        let noise = |count: u64| (0..count).map(|number| xxhash_rust::xxh3::xxh3_64(&number.to_le_bytes()));
        let open = bundled("two-boats");
        let mut run = run_of(&open);
        let command = Command::OpenExit(ExitId(0));
        run.plan(&noise(3000).map(|tick| LoggedCommand { tick, command }).collect::<Vec<_>>());
        assert!(Link::to(&open, &run).unwrap().lacks_commands);

        let description = noise(3000).map(|number| number.to_string()).collect();
        let large = Document::from(Scene { description, ..open.document.scene }).into();
        assert!(Link::to(&large, &run_of(&large)).is_err_and(|why| why.contains("too large")));
    }

    #[test]
    fn links_of_version_1_open() {
        let [room, lesson] = [0, 1].map(|line| include_str!("../../../tests/fixtures/links-1.txt").lines().nth(line));
        assert_eq!(run_of(&OpenDocument::of_link(room.unwrap()).unwrap()).site().people(), 90);
        let lesson = OpenDocument::of_link(lesson.unwrap()).unwrap();
        assert_eq!((lesson.document.scene.seed, lesson.document.scene.model), (77, Model::Disc));
        assert_eq!(lesson.open_lesson.as_ref().unwrap().setting, Setting(vec![11, 2, 0]));
        // The link has it at 40 steps of 0.1 s, and discs take steps of 0.2 s.
        assert_eq!(run_of(&lesson).script(), [LoggedCommand { tick: 20, command: Command::CloseExit(ExitId(0)) }]);
    }

    #[test]
    fn a_bad_link_names_its_fault() {
        let (ending, _) = shared_and_opened(&bundled("two-boats"));
        let good = ending.strip_prefix("#run=").unwrap();
        let fault = |encoded: &str| OpenDocument::of_link(encoded).err().unwrap().to_string();
        assert!((0..good.len()).all(|length| fault(&good[..length]).contains("cut short")));
        assert!(fault(&good.replace('A', "B")).contains("damaged"));
        assert!(fault(&"A".repeat(MOST_LETTERS + 1)).contains("more than a link may"));
        assert!(fault(&encode(&" ".repeat(MOST_TEXT_BYTES + 1))).contains("more than a link may"));
        assert!(fault(&encode("(version: 2, novelty: 1)")).contains("version 1, not 2"));
        for handed_on in [format!("{good}."), format!("{good}?utm_source=x"), format!("{} {}>", &good[..9], &good[9..])]
        {
            assert!(OpenDocument::of_link(&handed_on).is_ok());
        }
    }
}

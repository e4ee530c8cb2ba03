//! In a browser, the link stands in for the command line: `?scene=museum&seed=3` is `muster view museum --seed 3`.

use clap::Parser;
use wasm_bindgen::prelude::{JsError, wasm_bindgen};

use super::ViewArgs;
use super::window::{self, PreparedWindow};
use crate::analysis::{Record, Summary};
use crate::background::{self, Urgency};
use crate::browser;
use crate::cli::CliError;
use crate::draft::Recovered;
use crate::language::Language;
use crate::sim::Simd;
use crate::ui::{Display, FirstScreen, OpenDocument, Terminal, TerminalText};

/// Other names are left alone, since course pages and social networks add their own.
const FLAGS_WITH_A_VALUE: [&str; 12] = [
    "camera",
    "duration",
    "floor",
    "floors",
    "idle",
    "model",
    "overlay",
    "people",
    "seed",
    "set",
    "versus",
    "versus-set",
];
const SWITCHES: [&str; 4] = ["mute", "paused", "projector", "public"];

const CONSOLE: Terminal = Terminal(|text| match text {
    TerminalText::Summary(_) => {}
    TerminalText::Line(text) | TerminalText::Warning(text) | TerminalText::Diagnostic(text) => browser::log(text),
});

#[derive(Parser)]
struct LinkArgs {
    #[command(flatten)]
    view: ViewArgs,
    #[arg(long)]
    run: Option<String>,
}

impl LinkArgs {
    /// From names and values in turns.
    fn read(parameters: &[String]) -> Result<Self, CliError> {
        let (mut flags, mut scene) = (vec!["muster".to_owned()], None);
        for [name, value] in parameters.as_chunks().0 {
            // A link may have been copied from a page's source, or from the end of a sentence.
            match name.to_lowercase().trim_start_matches("amp;") {
                "scene" => scene = Some(value.trim_end_matches(['.', ',', ')']).to_owned()).filter(|it| !it.is_empty()),
                // A course page may pass on its own language, which Muster need not have.
                "lang" | "language" => {
                    let known = Language::ALL.map(Language::code).into_iter();
                    flags.extend(
                        known
                            .filter(|code| value.to_lowercase().starts_with(code))
                            .map(|code| format!("--language={code}")),
                    );
                }
                name if name == "run" || FLAGS_WITH_A_VALUE.contains(&name) => flags.push(format!("--{name}={value}")),
                name if SWITCHES.contains(&name) && !["0", "false", "no"].contains(&value.as_str()) => {
                    flags.push(format!("--{name}"));
                }
                _ => {}
            }
        }
        Self::try_parse_from(flags.into_iter().chain(["--".to_owned()]).chain(scene)).map_err(|error| {
            let text = error.to_string().replace("--", "");
            let paragraphs = text.trim_start_matches("error: ").split("\n\n");
            CliError::bad_input(paragraphs.filter(|it| !it.starts_with(['U', 'F'])).collect::<Vec<_>>().join("\n"))
        })
    }

    fn document(&self) -> Result<OpenDocument, CliError> {
        Ok(self.run.as_deref().map_or_else(|| OpenDocument::open(self.view.scene()), OpenDocument::of_link)?)
    }
}

pub(in crate::cli) fn open_page() {
    std::panic::set_hook(Box::new(|panic| browser::report_failure(&panic.to_string())));
    let open = || match prepare() {
        // The window must not run on the background's stack.
        Ok(prepared) => wasm_bindgen_futures::spawn_local(async {
            let opened = Display::connect().map(|display| prepared.open(display));
            opened.err().iter().for_each(|reason| browser::report_failure(reason));
        }),
        Err(error) => browser::refuse_link(error.to_string().trim_start_matches("error: ").trim_start_matches("--")),
    };
    background::spawn(Urgency::Awaited, 1, open).ok();
}

fn prepare() -> Result<PreparedWindow, CliError> {
    let args = LinkArgs::read(&browser::link_parameters())?;
    let (mut prepared, _) = window::prepare(&args.view, args.document()?)?;
    prepared.options.terminal = CONSOLE;
    let resumed = browser::resumed_after_reload().and_then(|copy| Recovered::at(copy.into())?.open().ok());
    match resumed {
        Some(draft) if !args.view.public => prepared.options.first_screen = FirstScreen::Editor(Box::new(draft)),
        _ if args.run.is_some() => prepared.options.first_screen = FirstScreen::Run,
        _ => {}
    }
    Ok(prepared)
}

/// Runs what a link names to its end, in one go and with no picture, and returns what `muster run --json` prints.
///
/// The checks and the benchmark call it.
#[wasm_bindgen]
pub fn summary_of_link(parameters: Vec<String>) -> Result<String, JsError> {
    let args = LinkArgs::read(&parameters)?;
    let started = args.document()?.with_overrides(args.view.settings.overrides())?.start(Simd::Auto)?;
    let mut simulation = started.opened.start(Simd::Auto);
    let mut record = Record::start(&simulation);
    while simulation.ending().is_none() {
        simulation.step();
        record.observe(&simulation);
    }
    Ok(serde_json::to_string(&Summary::of(&simulation, &record))?)
}

//! `muster import`.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::{Args, value_parser};
use serde::Serialize;

use super::args::number_within;
use super::{CliError, print, print_json, print_stderr};
use crate::disk::{create_folder, write_whole};
use crate::export::counted;
use crate::import::{
    self, AreaOption, ColourRole, CompletedImport, ImportOptions, Imported, KnownDistance, LayerRole, Length,
    PaperScale, PictureOptions,
};
use crate::scene::{Diagnostic, InputError, MOST_PEOPLE, Problem, Scene};
use crate::sim::Site;

#[derive(Args)]
pub(super) struct ImportArgs {
    /// An .ifc model, a .dxf, .pdf, .svg, .wkt or Vadere .scenario plan, a PNG or JPEG map, or a .conf file. Several are floors, from the lowest up
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The scene to write. Its preview is SCENE.preview.png
    #[arg(short, long, value_name = "SCENE.ron")]
    out: PathBuf,
    /// Replace the scene and its preview if they exist
    #[arg(long)]
    force: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// The length of one unit or pixel of the plan, such as mm, ft, 5cm or 0.05
    #[arg(long, value_name = "LENGTH", alias = "unit", allow_hyphen_values = true)]
    scale: Option<Length>,
    /// What a layer of a DXF, PDF or SVG drawing holds: walkable, wall, obstacle, door, stair, exit, start, waypoint, journey or skip. * matches anything
    #[arg(long, value_name = "ROLE=NAME")]
    layer: Vec<LayerRole>,
    /// The thickness of walls that a DXF or SVG drawing shows as one line, in metres [default: 0.1]
    #[arg(long, value_name = "M", value_parser = |text: &str| number_within(text, 0.01, 5.0))]
    wall_thickness: Option<f64>,
    /// Add an exit at a point or between two corners, in metres as the preview shows them, or in pixels: 410,96px. @1 after it puts it on that floor, from 0
    #[arg(long, value_name = "[NAME=]X,Y[,X,Y]", allow_hyphen_values = true)]
    exit: Vec<AreaOption>,
    /// Add an area where people start, given like an exit
    #[arg(long, value_name = "[NAME=]X,Y[,X,Y]", allow_hyphen_values = true)]
    start: Vec<AreaOption>,
    /// The total head count, shared among the start areas
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(..=i64::from(MOST_PEOPLE)))]
    people: Option<u32>,
    /// A page of a PDF, from 1. Several are floors, from the lowest up [default: 1]
    #[arg(long, value_name = "N", value_delimiter = ',')]
    page: Vec<usize>,
    /// The layers of one floor of a DXF drawing, such as 'EG*'. Give it for each floor, from the lowest up
    #[arg(long, value_name = "PATTERN")]
    floor: Vec<String>,
    /// From one floor to the next, in metres [default: 3]
    #[arg(long, value_name = "M", value_parser = |text: &str| number_within(text, 2.0, 20.0))]
    storey_height: Option<f64>,
    #[command(flatten)]
    picture: PictureArgs,
}

#[derive(Args)]
#[command(next_help_heading = "Maps, scans, and PDF and SVG drawings")]
struct PictureArgs {
    /// The colours of wall, floor, stair, exit or start, such as floor=f0ced5,white
    #[arg(long, value_name = "ROLE=COLOUR,...", alias = "color")]
    colour: Vec<ColourRole>,
    /// How far a colour may be from a named one; black to white is 442 [default: 30]
    #[arg(long, value_name = "N", requires = "colour", value_parser = |text: &str| number_within(text, 0.0, 442.0))]
    tolerance: Option<f64>,
    /// The scale, as the length that the whole width of the picture stands for
    #[arg(long, value_name = "LENGTH", conflicts_with_all = ["scale", "distance", "paper_scale"])]
    width: Option<Length>,
    /// The scale, as two points in pixels from the upper left corner, and the length between them
    #[arg(long, value_name = "X,Y,X,Y=LENGTH", conflicts_with_all = ["scale", "paper_scale"])]
    distance: Option<KnownDistance>,
    /// The scale of a PDF or SVG drawing on its paper
    #[arg(long, value_name = "1:N", conflicts_with = "scale")]
    paper_scale: Option<PaperScale>,
    /// The height of the tallest letters to remove from a map, in metres; 0 removes none [default: 1 to 3, by the scale]
    #[arg(long, value_name = "M", value_parser = |text: &str| number_within(text, 0.0, 100.0))]
    lettering: Option<f64>,
    /// Erase a map's lines that are thinner than this many metres, such as the swings of doors
    #[arg(long, value_name = "M", value_parser = |text: &str| number_within(text, 0.0, 5.0))]
    thinnest_wall: Option<f64>,
    /// The widest opening in a map's outer wall, in metres; 0 keeps the outside as floor [default: 3]
    #[arg(long, value_name = "M", value_parser = |text: &str| number_within(text, 0.0, 50.0))]
    widest_door: Option<f64>,
}

impl PictureArgs {
    fn options(&self) -> PictureOptions {
        PictureOptions {
            colours: self.colour.clone(),
            tolerance: self.tolerance.map(|tolerance| tolerance as f32),
            width: self.width,
            distance: self.distance,
            paper_scale: self.paper_scale,
            lettering_m: self.lettering,
            thinnest_wall_m: self.thinnest_wall,
            widest_door_m: self.widest_door,
        }
    }
}

impl ImportArgs {
    fn options(&self) -> ImportOptions {
        let mut options = ImportOptions::default();
        (options.scale, options.wall_thickness_m, options.storey_height_m) =
            (self.scale, self.wall_thickness, self.storey_height);
        (options.layers, options.floors, options.pages) = (self.layer.clone(), self.floor.clone(), self.page.clone());
        (options.exits, options.starts) = (self.exit.clone(), self.start.clone());
        (options.people, options.picture) = (self.people, self.picture.options());
        options
    }
}

#[derive(Serialize)]
struct ImportSummary {
    scene: String,
    preview: String,
    floors: usize,
    size_m: [f32; 2],
    area_m2: f64,
    exits: usize,
    people: u64,
    guessed: Vec<String>,
    mended: Vec<String>,
    skipped: Vec<String>,
    /// What `check` would warn of.
    warnings: Vec<String>,
    /// It is ready to run when this is empty.
    needs: Vec<String>,
}

pub(super) fn import(args: &ImportArgs) -> Result<(), CliError> {
    let preview_path = args.out.with_extension("preview.png");
    refuse_to_overwrite(args, &preview_path)?;
    let plan = import::import(&args.files, &args.options())?;
    let CompletedImport { imported: Imported { scene, report, .. }, ground, .. } = &plan;
    let preview = import::preview(&plan).picture.encode_png();

    args.out.parent().map_or(Ok(()), create_folder)?;
    write_whole(&preview_path, |out| out.write_all(&preview.map_err(std::io::Error::other)?))?;
    write_whole(&args.out, |out| out.write_all(scene.to_ron().as_bytes()))?;

    let (mut needs, mut warnings) = (report.needed(), report.warnings());
    let (errors, notes): (Vec<Problem>, _) =
        if needs.is_empty() { review(scene) } else { Vec::new() }.into_iter().partition(Problem::is_error);
    needs.extend(errors.iter().map(|error| format!("a change at {error}")));
    warnings.extend(notes.iter().cloned().map(Diagnostic::from));
    warnings.iter().for_each(print_stderr);

    let crowds = scene.floors.iter().flat_map(|floor| &floor.crowds);
    let people = crowds.map(|crowd| crowd.count.map_or(crowd.at.len() as u64, u64::from)).sum();
    let summary = ImportSummary {
        scene: args.out.display().to_string(),
        preview: preview_path.display().to_string(),
        floors: scene.floors.len(),
        size_m: ground.bounds().size().to_array(),
        area_m2: ground.floors.iter().map(|floor| floor.area_m2()).sum(),
        exits: scene.floors.iter().map(|floor| floor.exits.len()).sum(),
        people: scene.people.map_or(people, u64::from),
        guessed: report.guessed(),
        mended: report.mended(),
        skipped: report.skipped(),
        warnings: report.located.iter().map(|found| &found.problem).chain(&notes).map(Problem::to_string).collect(),
        needs,
    };
    if args.json { print_json(&summary) } else { print(&summary.in_words()) }
}

/// What `check` would say.
fn review(scene: &Scene) -> Vec<Problem> {
    match Site::new(scene) {
        Ok(site) => site.warnings().to_vec(),
        Err(error) => error.diagnostics.into_iter().map(|found| found.problem).collect(),
    }
}

fn refuse_to_overwrite(args: &ImportArgs, preview: &Path) -> Result<(), InputError> {
    let refuse = |message: String, help: &str| Err(InputError::refusal(message, help));
    if !import::has_extension(&args.out, &["ron"]) {
        return refuse(format!("-o {} does not end in .ron", args.out.display()), "a scene is a .ron file");
    }
    for path in [&args.out, preview].into_iter().filter(|path| path.symlink_metadata().is_ok()) {
        if path
            .canonicalize()
            .is_ok_and(|path| args.files.iter().any(|file| file.canonicalize().is_ok_and(|file| file == path)))
        {
            return refuse(format!("{} is the file to import", path.display()), "give another name with -o");
        }
        if !args.force {
            return refuse(format!("{} exists already", path.display()), "give --force to replace it, or another name");
        }
    }
    Ok(())
}

impl ImportSummary {
    fn in_words(&self) -> String {
        let Self { scene, preview, size_m: [width, depth], area_m2, .. } = self;
        let mut lines = vec![
            format!(
                "Wrote {scene}: {width:.1} by {depth:.1} m, {} with {area_m2:.0} m², {}, {}.",
                counted(self.floors, "floor", "floors"),
                counted(self.exits, "exit", "exits"),
                counted(self.people as usize, "person", "people"),
            ),
            format!("Look at {preview} to see whether it was read rightly. To import it again, add --force."),
        ];
        lines.extend(self.needs.iter().map(|need| format!("It still needs {need}.")));
        lines.join("\n")
    }
}

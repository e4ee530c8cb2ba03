//! Vector PDF. A page's paths become the shapes of an SVG drawing, and are read as those are.

mod page;

use std::collections::BTreeSet;
use std::path::Path;

use bevy::math::DVec2;
use hayro_interpret::hayro_syntax::{DecryptionError, LoadPdfError, Pdf};

use super::building::FloorStack;
use super::datum::corners;
use super::svg::{Subpath, SvgShape, read_shapes};
use super::{ImportOptions, ImportReport, Imported, guarded, read_bytes};
use crate::scene::InputError;
use page::{PageContents, PaintedPath};

const POINT_M: f64 = 0.0254 / 72.0;
/// A closed box that takes so much of the page's width and height is its frame.
const FRAME_SHARE: f64 = 0.85;

pub(super) fn read(file: &Path, floors: &mut FloorStack) -> Result<(), InputError> {
    let pdf = open(file)?;
    let (count, given) = (pdf.pages().len(), floors.options().pages.clone());
    let pages = if given.is_empty() { vec![1] } else { given.clone() };
    let stem = file.file_stem().unwrap_or_default().to_string_lossy();
    for &number in &pages {
        let name = if pages.len() > 1 { format!("Page {number}") } else { stem.to_string() };
        floors.add(&name, pages.len(), |options| {
            let mut report = ImportReport::default();
            let advice = Some("--page N chooses one, and several --page are floors");
            report.skip_with_advice("the pages after the first", if given.is_empty() { count - 1 } else { 0 }, advice);
            read_page(&pdf, number, file, options, report)
        })?;
    }
    Ok(())
}

pub(super) fn layers(file: &Path) -> Result<Vec<String>, InputError> {
    let contents = contents(&open(file)?, 1, file, 100.0 * POINT_M, &mut ImportReport::default())?;
    Ok(contents.layers.into_iter().map(|layer| layer.title).collect())
}

fn refuse(file: &Path, cause: &str, help: &str) -> InputError {
    InputError::refusal(format!("cannot read {} as PDF: {cause}", file.display()), help)
}

const AGAIN: &str = "export it from the drawing program again";

fn open(file: &Path) -> Result<Pdf, InputError> {
    let bytes = read_bytes(file)?;
    if bytes.is_empty() {
        return Err(refuse(file, "it is empty", AGAIN));
    }
    // The reader would make what it can of the rest, and say nothing.
    let is_whole = bytes.windows(5).rev().take(4096).any(|five| five == b"%%EOF");
    match guarded(|| Pdf::new(bytes).inspect(|pdf| _ = pdf.pages())) {
        Some(Err(LoadPdfError::Decryption(DecryptionError::PasswordProtected))) => {
            Err(refuse(file, "it is encrypted with a password", "save a copy without the password"))
        }
        Some(Err(LoadPdfError::Decryption(_))) => Err(refuse(file, "it is encrypted", "save a copy that is not")),
        Some(Ok(pdf)) if is_whole && !pdf.pages().is_empty() => Ok(pdf),
        _ => Err(refuse(file, "it is damaged or cut short, or is no PDF", AGAIN)),
    }
}

fn contents(
    pdf: &Pdf,
    number: usize,
    file: &Path,
    point_m: f64,
    report: &mut ImportReport,
) -> Result<PageContents, InputError> {
    let count = pdf.pages().len();
    let page = number.checked_sub(1).and_then(|index| pdf.pages().get(index));
    let page =
        page.ok_or_else(|| refuse(file, &format!("it has no page {number}"), &format!("its pages are 1 to {count}")))?;
    guarded(|| PageContents::of(page, point_m, report)).ok_or_else(|| refuse(file, "the page is damaged", AGAIN))?
}

fn read_page(
    pdf: &Pdf,
    number: usize,
    file: &Path,
    options: &mut ImportOptions,
    mut report: ImportReport,
) -> Result<Imported, InputError> {
    // Curves are made straight to within a length in the building, so the scale comes first.
    let first_look = contents(pdf, number, file, POINT_M, &mut ImportReport::default())?;
    if first_look.paths.is_empty() {
        let help = "if it is a scan, save its picture as PNG or JPEG, and import that";
        return Err(refuse(file, &format!("page {number} has no lines"), help));
    }
    let size = first_look.size_m / POINT_M;
    let point_m = match (options.scale_across(size.x), options.picture.paper_scale) {
        (Some(point_m), _) => point_m,
        (None, Some(ratio)) => ratio.0 * POINT_M,
        (None, None) => stated_scale(&first_look.text, size, &mut report)? * POINT_M,
    };
    options.convert_pixels(|at| DVec2::new(at.x, size.y - at.y) * point_m);
    let PageContents { mut paths, layers, size_m, .. } = contents(pdf, number, file, point_m, &mut report)?;
    let drawn = paths.len();
    remove_frames(&mut paths, size_m);
    report.skip("the lines of the page's frame and title block", drawn - paths.len());
    let shapes: Vec<SvgShape> = paths.into_iter().map(|path| path.on(&layers)).collect();
    read_shapes(&shapes, Vec::new(), size_m, options, report)
}

/// A title block is a box in a corner of the frame.
fn remove_frames(paths: &mut Vec<PaintedPath>, page_m: DVec2) {
    let extent = |path: &PaintedPath| corners(path.subpaths.iter().flat_map(|it| it.points.iter().copied()));
    let frames = paths.extract_if(.., |path| path.subpaths.iter().all(|subpath| is_a_frame(subpath, page_m)));
    let (frames, slack_m): (Vec<[DVec2; 2]>, _) = (frames.filter_map(|it| extent(&it)).collect(), page_m.x / 500.0);
    let is_a_block = |[min, max]: &[DVec2; 2]| {
        let is_in_a_corner =
            |[low, high]: &[DVec2; 2]| (min - low).abs().min((max - high).abs()).max_element() < slack_m;
        (max - min).element_product() < page_m.element_product() / 4.0 && frames.iter().any(is_in_a_corner)
    };
    let blocks: Vec<[DVec2; 2]> = paths.iter().filter_map(extent).filter(is_a_block).collect();
    let is_in_a_block = |[min, max]: [DVec2; 2]| {
        blocks.iter().any(|[low, high]| min.cmpgt(low - slack_m).all() && max.cmplt(high + slack_m).all())
    };
    paths.retain(|path| !extent(path).is_some_and(is_in_a_block));
}

fn is_a_frame(Subpath { points, is_closed }: &Subpath, page_m: DVec2) -> bool {
    let is_wide = |[min, max]: [DVec2; 2]| (max - min).cmpgt(FRAME_SHARE * page_m).all();
    *is_closed && points.len() == 4 && corners(points.iter().copied()).is_some_and(is_wide)
}

/// The N of the "1:N" that is written on the page.
fn stated_scale(text: &str, page_points: DVec2, report: &mut ImportReport) -> Result<f64, InputError> {
    let text = text.replace(" :", ":").replace(": ", ":");
    let after_a_one = text.match_indices("1:").filter(|&(at, _)| !text[..at].ends_with(|it: char| it.is_ascii_digit()));
    let number =
        |(at, _): (usize, &str)| text[at + 2..].split(|it: char| !it.is_ascii_digit()).next()?.parse::<u32>().ok();
    // Steeper ratios are those of ramps and details.
    let ratios: BTreeSet<u32> = after_a_one.filter_map(number).filter(|ratio| (25..=2500).contains(ratio)).collect();
    let paper_mm = page_points * POINT_M * 1e3;
    if let (Some(&ratio), 1) = (ratios.first(), ratios.len()) {
        report.guess(format!(
            "a scale of 1:{ratio} on paper {:.0} mm wide, as the page says; --paper-scale says otherwise",
            paper_mm.x
        ));
        return Ok(ratio.into());
    }
    let named: Vec<String> = ratios.iter().map(|ratio| format!("1:{ratio}")).collect();
    let says = if named.is_empty() { "none".to_owned() } else { named.join(" and ") };
    Err(InputError::refusal(
        format!("the drawing needs a scale; its page is {:.0} x {:.0} mm, and names {says}", paper_mm.x, paper_mm.y),
        "give `muster import` one of --paper-scale 1:100, --width METRES or --distance X0,Y0,X1,Y1=METRES",
    ))
}

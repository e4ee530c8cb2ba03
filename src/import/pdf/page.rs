//! What is painted on a page, in metres with y up.

use bevy::math::DVec2;
use hayro_interpret::font::GlyphRun;
use hayro_interpret::hayro_cmap::BfString;
use hayro_interpret::hayro_syntax::object::{self, Dict};
use hayro_interpret::hayro_syntax::page::Page;
use hayro_interpret::kurbo::{self, Affine, BezPath, Cap, PathEl, Rect, Shape};
use hayro_interpret::{
    BlendMode, ClipPath, Context, Device, DrawMode, DrawProps, FillRule, Image, ImageDrawProps, InterpreterCache,
    InterpreterSettings, Paint, RenderContent, SoftMask, TransformExt, interpret_page,
};

use crate::disk::decode;
use crate::import::ImportReport;
use crate::import::drawing::{CURVE_TOLERANCE_M, MOST_VERTICES, too_many_vertices};
use crate::import::svg::{ElementNames, Subpath, SvgShape, SvgStroke};
use crate::scene::{Colour, InputError};

/// A hatch or a shading counts as this.
const PATTERN: Colour = Colour([64; 3]);

pub(super) struct PageContents {
    pub size_m: DVec2,
    pub paths: Vec<PaintedPath>,
    pub layers: Vec<ElementNames>,
    pub text: String,
}

pub(super) struct PaintedPath {
    pub subpaths: Vec<Subpath>,
    fill: Option<(Colour, FillRule)>,
    pen: Option<SvgStroke>,
    layer: Option<usize>,
}

impl PaintedPath {
    pub fn on(self, layers: &[ElementNames]) -> SvgShape<'_> {
        SvgShape {
            ancestry: self.layer.map(|layer| &layers[layer]).into_iter().collect(),
            subpaths: self.subpaths,
            fill: self.fill.map(|(colour, _)| colour),
            pen: self.pen,
            is_even_odd: self.fill.is_none_or(|(_, rule)| rule == FillRule::EvenOdd),
        }
    }
}

impl PageContents {
    pub fn of(page: &Page, point_m: f64, report: &mut ImportReport) -> Result<Self, InputError> {
        let (width, height) = page.render_dimensions();
        let (size, cache) = (DVec2::new(width.into(), height.into()), InterpreterCache::new());
        let settings = InterpreterSettings { render_content: RenderContent::PAGE, ..InterpreterSettings::default() };
        let (to_page, whole) = (page.initial_transform(true).to_kurbo(), Rect::new(0.0, 0.0, size.x, size.y));
        let mut reader = PageReader {
            contents: Self { size_m: size * point_m, paths: Vec::new(), layers: Vec::new(), text: String::new() },
            to_metres: Affine::new([point_m, 0.0, 0.0, -point_m, 0.0, size.y * point_m]),
            clips: vec![whole],
            marks: Vec::new(),
            vertices: 0,
            report,
        };
        interpret_page(page, &mut Context::new(to_page, whole, &cache, page.xref(), settings), &mut reader);
        if reader.vertices > MOST_VERTICES { Err(too_many_vertices()) } else { Ok(reader.contents) }
    }
}

struct PageReader<'r> {
    contents: PageContents,
    to_metres: Affine,
    /// Around each clipping path that is in force.
    clips: Vec<Rect>,
    /// The layer of each stretch of marked content that is open, if it is one.
    marks: Vec<Option<usize>>,
    vertices: usize,
    report: &'r mut ImportReport,
}

impl PageReader<'_> {
    fn flattened(&mut self, path: BezPath) -> Vec<Subpath> {
        let mut subpaths: Vec<Subpath> = Vec::new();
        kurbo::flatten(path, CURVE_TOLERANCE_M, |element| {
            self.vertices += 1;
            match (element, subpaths.last_mut()) {
                (PathEl::MoveTo(at), _) => {
                    subpaths.push(Subpath { points: vec![DVec2::new(at.x, at.y)], is_closed: false })
                }
                (PathEl::LineTo(to), Some(open)) => open.points.push(DVec2::new(to.x, to.y)),
                (PathEl::ClosePath, Some(open)) => open.is_closed = true,
                _ => {}
            }
        });
        Subpath::tidied(subpaths)
    }
}

impl<'a> Device<'a> for PageReader<'_> {
    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        let (rule, stroke) = match mode {
            DrawMode::Fill(rule) => (Some(*rule), None),
            DrawMode::Stroke(stroke) => (None, Some(stroke)),
            DrawMode::FillAndStroke(rule, stroke) => (Some(*rule), Some(stroke)),
            DrawMode::Invisible => return,
        };
        let on_page = props.transform * path;
        let (bounds, clip) = (on_page.bounding_box(), self.clips[self.clips.len() - 1]);
        if self.vertices > MOST_VERTICES || !on_page.is_finite() {
            return;
        } else if !clip.overlaps(bounds)
            || !self.clips[0].inflate(clip.width() + 1e4, clip.height() + 1e4).contains_rect(bounds)
        {
            return self.report.skip("figures that are clipped away or lie off the page", 1);
        } else if rule.is_none() && stroke.is_some_and(|stroke| !stroke.dash_array.is_empty()) {
            return self.report.skip("dashed lines, which show axes and what is overhead", 1);
        }
        self.report.skip(
            "the clipping of figures that show in part",
            usize::from(!clip.inflate(2.0, 2.0).contains_rect(bounds)),
        );
        let colour = match &props.paint {
            Paint::Color(colour) => {
                let [red, green, blue, alpha] = colour.to_rgba().to_rgba8();
                Colour([red, green, blue].map(|level| 255 - (u16::from(255 - level) * u16::from(alpha) / 255) as u8))
            }
            Paint::Pattern(_) => PATTERN,
        };
        let pen = stroke.map(|stroke| SvgStroke {
            colour,
            width_m: f64::from(stroke.line_width) * (self.to_metres * props.transform).determinant().abs().sqrt(),
            overshoots: stroke.line_cap != Cap::Butt,
        });
        let subpaths = self.flattened(self.to_metres * on_page);
        let fill = rule.filter(|_| subpaths.iter().any(|subpath| subpath.points.len() >= 3)).map(|rule| (colour, rule));
        if !subpaths.is_empty() && (fill.is_some() || pen.is_some()) {
            let layer = self.marks.iter().rev().find_map(|&layer| layer);
            self.contents.paths.push(PaintedPath { subpaths, fill, pen, layer });
        }
    }

    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, _: DrawProps<'a>, _: &DrawMode) {
        for letters in run.glyphs().iter().filter_map(|glyph| glyph.as_unicode()) {
            match letters {
                BfString::Char(letter) => self.contents.text.push(letter),
                BfString::String(letters) => self.contents.text.push_str(&letters),
            }
        }
        self.contents.text.push(' ');
        self.report.skip("texts", 1);
    }

    fn draw_image(&mut self, _: Image<'a, '_>, _: ImageDrawProps<'a>) {
        self.report.skip("images", 1);
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        self.clips.push(self.clips[self.clips.len() - 1].intersect(clip.path.bounding_box()));
    }

    fn pop_clip(&mut self) {
        self.clips.truncate((self.clips.len() - 1).max(1));
    }

    fn push_transparency_group(&mut self, _: f32, _: Option<SoftMask<'a>>, _: BlendMode, _: bool, _: bool) {}

    fn pop_transparency_group(&mut self) {}

    fn begin_marked_content(&mut self, tag: &[u8], properties: Option<&Dict<'_>>) {
        let name = properties.filter(|_| tag == b"OC").and_then(|layer| layer.get::<object::String>(b"Name"));
        let layers = &mut self.contents.layers;
        self.marks.push(name.map(|name| decode(name.as_bytes()).into_owned()).map(|title| {
            layers.iter().position(|layer| layer.title == title).unwrap_or_else(|| {
                layers.push(ElementNames { names: vec![title.clone()], title, ..ElementNames::default() });
                layers.len() - 1
            })
        }));
    }

    fn end_marked_content(&mut self) {
        self.marks.pop();
    }
}

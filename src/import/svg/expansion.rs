//! Rewrites an SVG file as a plain one that holds only groups, shapes and styles, each with an id of its own.
//!
//! usvg forgets labels and classes, and the ids within a `use`; this keeps them. Whatever could name another file, or
//! multiply unseen (images, filters, masks, markers, patterns), is never handed on.

use std::collections::{HashMap, HashSet};

use roxmltree::{Document, Node, NodeId};

use crate::import::ImportReport;
use crate::scene::InputError;

const MOST_NESTED: usize = 100;
pub(super) const MOST_ELEMENTS: usize = 400_000;
const MOST_BYTES: usize = 128 << 20;
const SVG: &str = "http://www.w3.org/2000/svg";

/// What the file calls an element.
#[derive(Clone, Debug, Default)]
pub(in crate::import) struct ElementNames {
    /// Its label, its id and its classes, in that order.
    pub names: Vec<String>,
    /// A name that a person gave it, or nothing.
    pub title: String,
    /// Set for a text, which has become a dot.
    pub words: Option<String>,
    /// Whether its stroke keeps its width on the screen at any zoom.
    pub has_fixed_pen: bool,
}

pub(super) struct ExpandedSvg {
    pub text: String,
    pub by_id: HashMap<String, ElementNames>,
}

struct Expander<'a, 'input> {
    out: ExpandedSvg,
    targets: HashMap<&'a str, Node<'a, 'input>>,
    /// The targets of the `use` elements that are being expanded.
    open: HashSet<NodeId>,
    elements: usize,
    report: &'a mut ImportReport,
}

/// The result's page is the view box, so its units are the file's own.
pub(super) fn expand(document: &Document, report: &mut ImportReport) -> Result<ExpandedSvg, InputError> {
    let root = document.root_element();
    let mut targets = HashMap::new();
    for (id, node) in root.descendants().filter_map(|node| Some((node.attribute("id")?, node))) {
        targets.entry(id).or_insert(node);
    }
    let out = ExpandedSvg { text: format!("<svg xmlns=\"{SVG}\""), by_id: HashMap::new() };
    let mut expander = Expander { out, targets, open: HashSet::new(), elements: 0, report };
    let has_view_box = root.has_attribute("viewBox");
    expander.attributes(root, |name| !(has_view_box && matches!(name, "width" | "height")));
    expander.out.text.push('>');
    for node in root.descendants().filter(is_svg) {
        match (node.tag_name().name(), node.attribute("id")) {
            ("style", _) => expander.out.text += &format!("<style>{}</style>", escaped(&words_in(node))),
            // What is painted with one of these still counts as painted.
            ("linearGradient" | "radialGradient" | "pattern", Some(id)) => {
                let stop = "<stop stop-color=\"gray\"/>";
                expander.out.text += &format!("<linearGradient id=\"{}\">{stop}</linearGradient>", escaped(id));
            }
            _ => {}
        }
        expander.check_size()?;
    }
    expander.children(root, 1)?;
    expander.out.text += "</svg>";
    Ok(expander.out)
}

impl<'a, 'input> Expander<'a, 'input> {
    fn children(&mut self, parent: Node<'a, 'input>, depth: usize) -> Result<(), InputError> {
        parent.children().filter(is_svg).try_for_each(|child| self.element(child, depth))
    }

    fn element(&mut self, node: Node<'a, 'input>, depth: usize) -> Result<(), InputError> {
        self.elements += 1;
        self.check_size()?;
        if depth > MOST_NESTED {
            return Err(InputError::plain(format!("groups and clones are nested past the limit of {MOST_NESTED}")));
        }
        let tag = node.tag_name().name();
        let is_cut = |attribute: roxmltree::Attribute| {
            matches!(attribute.name(), "clip-path" | "mask")
                || attribute.name() == "style" && attribute.value().contains("clip-path:url")
        };
        self.report.skip(
            "clipping paths and masks, so that their figures count in whole",
            usize::from(node.attributes().any(is_cut)),
        );
        if is_hidden(node) {
            self.report.skip("hidden layers and figures", 1);
            return Ok(());
        }
        match tag {
            "g" | "a" | "svg" | "switch" => {
                self.start(tag, node, |_| true);
                self.children(node, depth + 1)?;
                self.out.text += &format!("</{tag}>");
            }
            "path" | "rect" | "circle" | "ellipse" | "line" | "polyline" | "polygon" => {
                self.start(tag, node, |_| true);
                self.out.text += &format!("</{tag}>");
            }
            "use" => self.clone_of(node, depth)?,
            "text" => {
                let first = |axis: &str| {
                    let list = node.descendants().find_map(|part| part.attribute(axis)).unwrap_or_default();
                    list.split([' ', ','])
                        .find_map(|word| word.trim_end_matches("px").parse::<f32>().ok())
                        .unwrap_or(0.0)
                };
                self.start("g", node, |name| name == "transform").words = Some(words_in(node));
                self.out.text += &format!("<path stroke=\"black\" d=\"M{} {}h1\"/></g>", first("x"), first("y"));
            }
            "image" => self.report.skip("images", 1),
            "defs" | "title" | "desc" | "metadata" | "style" | "symbol" | "marker" | "pattern" | "clipPath"
            | "mask" | "filter" | "linearGradient" | "radialGradient" => {}
            _ => self.report.skip(format!("`{}` elements", crate::import::names::one_line(tag)), 1),
        }
        Ok(())
    }

    /// A `use` becomes a group with a copy of its target in it.
    fn clone_of(&mut self, node: Node<'a, 'input>, depth: usize) -> Result<(), InputError> {
        let link = node.attributes().find(|attribute| attribute.name() == "href").map_or("", |link| link.value());
        let Some(&target) = link.trim().strip_prefix('#').and_then(|id| self.targets.get(id)) else {
            self.report.skip("clones of what is not in the file", 1);
            return Ok(());
        };
        if !self.open.insert(target.id()) {
            return Err(InputError::plain("a clone (`use`) holds itself"));
        }
        self.start("g", node, |name| !matches!(name, "x" | "y" | "width" | "height"));
        self.out.text += "<svg overflow=\"visible\"";
        if target.has_tag_name("symbol") {
            self.attributes(node, |name| matches!(name, "x" | "y" | "width" | "height"));
            self.attributes(target, |name| match name {
                "width" | "height" => !node.has_attribute(name),
                _ => matches!(name, "viewBox" | "preserveAspectRatio"),
            });
            self.out.text.push('>');
            self.start("g", target, |name| name != "transform");
            self.children(target, depth + 1)?;
            self.out.text += "</g>";
        } else {
            self.attributes(node, |name| matches!(name, "x" | "y"));
            self.out.text.push('>');
            self.element(target, depth + 1)?;
        }
        self.out.text += "</svg></g>";
        self.open.remove(&target.id());
        Ok(())
    }

    /// Writes a start tag, and notes what the element is called.
    fn start(&mut self, tag: &str, node: Node, is_wanted: impl Fn(&str) -> bool) -> &mut ElementNames {
        // Style sheets may rely on the ids that the file has.
        let own = node.attribute("id").filter(|id| self.targets.get(id).is_some_and(|first| first.id() == node.id()));
        let id = own.map_or_else(|| format!("unnamed:{}", node.id().get()), str::to_owned);
        self.out.text += &format!("<{tag} id=\"{}\"", escaped(&id));
        self.attributes(node, is_wanted);
        self.out.text.push('>');
        self.out.by_id.entry(id).or_insert_with(|| element_names(node))
    }

    fn attributes(&mut self, node: Node, is_wanted: impl Fn(&str) -> bool) {
        for attribute in node.attributes().filter(|attribute| attribute.namespace().is_none()) {
            if !matches!(attribute.name(), "id" | "href") && is_wanted(attribute.name()) {
                self.out.text += &format!(" {}=\"{}\"", attribute.name(), escaped(attribute.value()));
            }
        }
    }

    fn check_size(&self) -> Result<(), InputError> {
        if self.elements <= MOST_ELEMENTS && self.out.text.len() <= MOST_BYTES {
            return Ok(());
        }
        let limit = format!("{MOST_ELEMENTS} elements or {} MB", MOST_BYTES >> 20);
        let message = format!("with its clones, the drawing is past the limit of {limit}");
        Err(InputError::refusal(message, "hide what is not the plan"))
    }
}

fn is_svg(node: &Node) -> bool {
    node.is_element() && node.tag_name().namespace().is_none_or(|namespace| namespace == SVG)
}

fn is_hidden(node: Node) -> bool {
    let mut styles = node.attribute("style").unwrap_or_default().split(';').filter_map(|style| style.split_once(':'));
    let display = styles.rfind(|(name, _)| name.trim() == "display").map(|(_, value)| value);
    display.or(node.attribute("display")).is_some_and(|value| value.trim() == "none")
}

fn element_names(node: Node) -> ElementNames {
    // Inkscape, Illustrator and Affinity each have an attribute for a layer's name.
    let label = node.attributes().find(|attribute| {
        matches!(attribute.name(), "label" | "data-name")
            || (attribute.name() == "id" && attribute.namespace().is_some())
    });
    let label = label.map(|label| label.value().to_owned());
    let label = label.or_else(|| node.children().find(|child| child.has_tag_name("title")).map(words_in));
    let is_made_up = |id: &&str| {
        let stem = id.trim_end_matches(|letter: char| !letter.is_alphabetic());
        [node.tag_name().name(), "path", "layer", "svg"].contains(&stem.to_lowercase().as_str())
    };
    let id = node.attribute("id");
    let title = label.clone().or(id.filter(|id| !is_made_up(id)).map(str::to_owned)).unwrap_or_default();
    let classes = node.attribute("class").unwrap_or_default().split_whitespace();
    let names = label.into_iter().chain(id.into_iter().chain(classes).map(str::to_owned)).collect();
    let has_fixed_pen = ["vector-effect", "style"]
        .iter()
        .any(|it| node.attribute(*it).is_some_and(|it| it.contains("non-scaling-stroke")));
    ElementNames { names, title, words: None, has_fixed_pen }
}

fn words_in(node: Node) -> String {
    node.descendants().filter(Node::is_text).filter_map(|part| part.text()).collect::<Vec<_>>().join(" ")
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

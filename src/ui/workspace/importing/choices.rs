//! What the user has told the import dialog, and the options that that comes to.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::str::FromStr;

use bevy::math::DVec2;

use crate::import::{AreaOption, ImportOptions, LayerRole, Length, PaperScale, PlanFormat, PlanRole, usual_role};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum ScaleBy {
    #[default]
    File,
    Unit,
    Width,
    Paper,
}

impl ScaleBy {
    pub fn label(self) -> &'static str {
        ["As the file says", "One unit or pixel is", "The whole width is", "On paper, 1 to"][self as usize]
    }

    /// The usual one first.
    pub fn for_format(format: PlanFormat) -> &'static [Self] {
        match format {
            PlanFormat::Dxf | PlanFormat::Wkt => &[Self::File, Self::Unit],
            PlanFormat::Pdf => &[Self::File, Self::Paper, Self::Width],
            PlanFormat::Svg => &[Self::Width, Self::Paper, Self::Unit],
            PlanFormat::Map => &[Self::Width, Self::Unit],
            PlanFormat::Ifc | PlanFormat::Vadere | PlanFormat::Conf => &[Self::File],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct ClickedExit {
    pub floor: usize,
    pub at: DVec2,
}

/// Texts are as they were typed, and an empty one gives nothing.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Choices {
    /// From the lowest floor up. There is always one.
    pub files: Vec<PathBuf>,
    pub format: PlanFormat,
    pub scale_by: ScaleBy,
    pub scale: String,
    /// By layer. `None` leaves it out.
    pub roles: BTreeMap<String, Option<PlanRole>>,
    pub wall_colours: String,
    pub floor_colours: String,
    /// A PDF's pages or patterns of a DXF's layers, with commas between them.
    pub floors: String,
    pub storey_height_m: String,
    pub people: String,
    pub exits: Vec<ClickedExit>,
}

impl Choices {
    pub fn new(file: PathBuf, format: PlanFormat) -> Self {
        Self {
            files: vec![file],
            format,
            scale_by: ScaleBy::for_format(format)[0],
            scale: String::new(),
            roles: BTreeMap::new(),
            wall_colours: String::new(),
            floor_colours: String::new(),
            floors: String::new(),
            storey_height_m: String::new(),
            people: String::new(),
            exits: Vec::new(),
        }
    }

    pub fn lacks_a_scale(&self) -> bool {
        self.scale_by != ScaleBy::File && self.scale.trim().is_empty()
    }

    /// `layers` are all that the files have.
    pub fn options(&self, layers: &[String]) -> Result<ImportOptions, String> {
        let mut options = ImportOptions::default();
        match self.scale_by {
            ScaleBy::File => {}
            ScaleBy::Unit => options.scale = typed::<Length>("Scale", &self.scale)?,
            ScaleBy::Width => options.picture.width = typed::<Length>("Scale", &self.scale)?,
            ScaleBy::Paper => options.picture.paper_scale = typed::<PaperScale>("Scale", &self.scale)?,
        }
        // A role that is given is no longer guessed, but the other layers are to stay as the dialog shows them.
        let is_given = |role: &PlanRole| self.roles.values().any(|given| *given == Some(*role));
        let role_of = |layer: &String| self.roles.get(layer).copied().or(usual_role(layer).filter(is_given).map(Some));
        let named = |layer: &String| Some(LayerRole { role: role_of(layer)?, pattern: layer.clone() });
        options.layers = layers.iter().filter_map(named).collect();
        for (class, colours) in [("wall", &self.wall_colours), ("floor", &self.floor_colours)] {
            if !colours.trim().is_empty() {
                options.picture.colours.extend(typed("Colours", &format!("{class}={colours}"))?);
            }
        }
        for floor in self.floors.split(',') {
            match self.format {
                PlanFormat::Pdf => options.pages.extend(typed::<usize>("Pages", floor)?),
                _ => options.floors.extend(typed::<String>("Floors", floor)?),
            }
        }
        options.storey_height_m = typed::<Length>("Storey height", &self.storey_height_m)?.map(|it| it.metres);
        options.people = typed("People", &self.people)?;
        options.exits = self.exits.iter().map(|exit| AreaOption::point(exit.at, exit.floor)).collect();
        Ok(options)
    }

    /// Changes the scale so that what is shown as one length becomes the other.
    pub fn stretch(&mut self, shown_m: f64, real: Length) {
        let now = match self.scale_by {
            ScaleBy::Paper => self.scale.parse().map(|PaperScale(ratio)| ratio),
            _ => self.scale.parse().map(|Length { metres }| metres),
        };
        let (Ok(now), factor) = (now, real.metres / shown_m) else { return };
        self.scale = ((now * factor) as f32).to_string();
        self.exits.iter_mut().for_each(|exit| exit.at *= factor);
    }

    /// Adds an exit, or takes away the one that is there.
    pub fn click(&mut self, clicked: ClickedExit) {
        const SAME_EXIT_M: f64 = 1.0;
        let is_there = |exit: &ClickedExit| exit.floor == clicked.floor && exit.at.distance(clicked.at) < SAME_EXIT_M;
        match self.exits.iter().position(is_there) {
            Some(index) => _ = self.exits.remove(index),
            None => self.exits.push(clicked),
        }
    }
}

fn typed<T: FromStr<Err: std::fmt::Display>>(field: &str, text: &str) -> Result<Option<T>, String> {
    let text = Some(text.trim()).filter(|text| !text.is_empty());
    text.map(|text| text.parse().map_err(|cause| format!("{field}: {cause}"))).transpose()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_role_that_is_given_to_one_layer_stays_with_the_others_that_had_it() {
        let layers = ["A-WALL", "A-DOOR", "Layer 7", "A-COLS"].map(str::to_owned);
        let mut choices = Choices::new("a.dxf".into(), PlanFormat::Dxf);
        assert!(choices.options(&layers).unwrap().layers.is_empty());
        choices.roles.extend([("Layer 7".into(), Some(PlanRole::Wall)), ("A-COLS".into(), None)]);
        let expected = ["wall=A-WALL", "wall=Layer 7", "skip=A-COLS"].map(|it| it.parse::<LayerRole>().unwrap());
        assert_eq!(choices.options(&layers).unwrap().layers, expected);
    }

    #[test]
    fn a_measured_length_scales_the_plan_with_its_exits() {
        let mut choices = Choices { scale: "4000 cm".into(), ..Choices::new("a.png".into(), PlanFormat::Map) };
        choices.click(ClickedExit { floor: 0, at: DVec2::new(8.0, 2.0) });
        choices.stretch(10.0, "12,5".parse().unwrap());
        assert_eq!(choices.options(&[]).unwrap().picture.width, Some(Length { metres: 50.0 }));
        assert_eq!(choices.exits[0].at, DVec2::new(10.0, 2.5));
        choices.click(ClickedExit { floor: 0, at: DVec2::new(10.3, 2.4) });
        assert!(choices.exits.is_empty());
        choices.people = "many".into();
        assert!(choices.options(&[]).unwrap_err().starts_with("People"));
    }
}

//! What the lines above the rows say: the frame rate, the unit and the order of the columns.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Unit {
    Metres,
    Centimetres,
    Millimetres,
}

impl Unit {
    pub fn per_metre(self) -> f64 {
        match self {
            Self::Metres => 1.0,
            Self::Centimetres => 100.0,
            Self::Millimetres => 1000.0,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Metres => "metres",
            Self::Centimetres => "centimetres",
            Self::Millimetres => "millimetres",
        }
    }

    fn called(word: &str) -> Option<Self> {
        match word {
            "m" | "metre" | "metres" | "meter" | "meters" => Some(Self::Metres),
            "cm" | "centimetre" | "centimetres" | "centimeter" | "centimeters" => Some(Self::Centimetres),
            "mm" | "millimetre" | "millimetres" | "millimeter" | "millimeters" => Some(Self::Millimetres),
            _ => None,
        }
    }
}

/// Which field of a row holds what.
#[derive(Clone, Copy)]
pub(super) struct Columns {
    pub id_frame_x_y: [usize; 4],
    pub z: Option<usize>,
}

impl Default for Columns {
    fn default() -> Self {
        Self { id_frame_x_y: [0, 1, 2, 3], z: Some(4) }
    }
}

#[derive(Default)]
pub(super) struct Header {
    pub frames_per_s: Option<f64>,
    pub columns: Columns,
    /// As in `x/cm`.
    unit_of_x: Option<Unit>,
    /// As in `in cm`, which may be said of something else.
    unit_in_passing: Option<Unit>,
}

impl Header {
    pub fn unit(&self) -> Option<Unit> {
        self.unit_of_x.or(self.unit_in_passing)
    }

    /// `fields` are those of the line, split as a row would be.
    pub fn take_note(&mut self, line: &str, fields: &[&str], is_a_comment: bool) {
        let line = line.to_lowercase();
        let words: Vec<&str> = line.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).collect();
        let unit_after =
            |word: &str| words.windows(2).filter(|pair| pair[0] == word).find_map(|pair| Unit::called(pair[1]));
        self.unit_of_x = unit_after("x").or(self.unit_of_x);
        self.unit_in_passing = self.unit_in_passing.or_else(|| unit_after("in"));
        self.frames_per_s = frame_rate(&line).or(self.frames_per_s);
        self.columns = columns(fields, is_a_comment).unwrap_or(self.columns);
    }
}

fn frame_rate(line: &str) -> Option<f64> {
    let (_, rest) =
        ["framerate", "frame rate", "frame_rate", "fps:", "fps="].iter().find_map(|key| line.split_once(key))?;
    let is_numeral = |c: char| c.is_ascii_digit() || matches!(c, '.' | ',' | '-');
    let number = rest.split(|c| !is_numeral(c)).map(|word| word.trim_matches(',')).find(|word| !word.is_empty())?;
    number.replace(',', ".").parse().ok()
}

fn columns(fields: &[&str], is_a_comment: bool) -> Option<Columns> {
    let name = |field: &&str| {
        let field = field.trim_start_matches(['#', '%', ' ']).to_lowercase();
        let name = field.trim_start_matches("pos_").split(|c: char| !c.is_alphabetic()).next().map(str::to_owned);
        // A lone `#` or `[m]` is no column, but a spreadsheet's nameless one is.
        name.filter(|name| !name.is_empty() || field.is_empty())
    };
    let names: Vec<String> = fields.iter().filter(|field| !matches!(**field, "#" | "%")).filter_map(name).collect();
    let find = |known: &[&str]| names.iter().position(|name| known.contains(&name.as_str()));
    let id = find(&["id", "persid", "person", "pedestrian", "agent"])?;
    let id_frame_x_y = [id, find(&["frame", "fr"])?, find(&["x"])?, find(&["y"])?];
    // A comment that only mentions the columns does not begin with one.
    let is_a_heading =
        !is_a_comment || id_frame_x_y.contains(&0) || ["z", "index", "time"].contains(&names[0].as_str());
    is_a_heading.then(|| Columns { id_frame_x_y, z: find(&["z"]) })
}

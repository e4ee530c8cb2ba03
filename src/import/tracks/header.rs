//! What the lines above the rows say: the frame rate, the unit and the order of the columns.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Unit {
    Metres,
    Centimetres,
    Millimetres,
    Feet,
    Inches,
}

impl Unit {
    pub fn per_metre(self) -> f64 {
        match self {
            Self::Metres => 1.0,
            Self::Centimetres => 100.0,
            Self::Millimetres => 1000.0,
            Self::Feet => 1.0 / 0.3048,
            Self::Inches => 1.0 / 0.0254,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Metres => "metres",
            Self::Centimetres => "centimetres",
            Self::Millimetres => "millimetres",
            Self::Feet => "feet",
            Self::Inches => "inches",
        }
    }

    fn called(word: &str) -> Option<Self> {
        match word {
            "m" | "metre" | "metres" | "meter" | "meters" => Some(Self::Metres),
            "cm" | "centimetre" | "centimetres" | "centimeter" | "centimeters" => Some(Self::Centimetres),
            "mm" | "millimetre" | "millimetres" | "millimeter" | "millimeters" => Some(Self::Millimetres),
            "ft" | "foot" | "feet" => Some(Self::Feet),
            "inch" | "inches" => Some(Self::Inches),
            _ => None,
        }
    }
}

/// Which field of a row holds what.
#[derive(Clone, Copy)]
pub(super) struct Columns {
    pub id_frame_x_y: [usize; 4],
    pub z: Option<usize>,
    /// Whether a time in seconds takes the place of the frame.
    pub has_times: bool,
    /// Of Pathfinder, which goes on listing those who have left.
    pub active: Option<usize>,
}

impl Default for Columns {
    fn default() -> Self {
        Self { id_frame_x_y: [0, 1, 2, 3], z: Some(4), has_times: false, active: None }
    }
}

#[derive(Default)]
pub(super) struct Header {
    pub frames_per_s: Option<f64>,
    /// `None` if no line has named them.
    pub columns: Option<Columns>,
    /// A line that names columns, but not those that are needed.
    pub strange_heading: Option<String>,
    /// The named columns that are not read.
    pub unread: Vec<String>,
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
        let names = names(fields);
        let of_x = self.columns.and_then(|columns| Unit::called(names.get(columns.id_frame_x_y[2])?));
        if let Some(columns) = columns(&names, is_a_comment) {
            let is_read = |index: usize| {
                columns.id_frame_x_y.contains(&index) || [columns.z, columns.active].contains(&Some(index))
            };
            self.unread = names
                .into_iter()
                .enumerate()
                .filter(|(index, name)| !is_read(*index) && !name.is_empty())
                .map(|it| it.1)
                .collect();
            self.columns = Some(columns);
        } else if of_x.is_some() {
            // A row of units under the heading.
            self.unit_of_x = of_x;
        } else if names.len() >= 4
            && (!is_a_comment
                || ["x", "y"].iter().all(|axis| names.contains(&axis.to_string()))
                    && names.len() <= 8
                    && is_a_name(&names[0]))
        {
            self.strange_heading = Some(line.trim().to_owned());
        }
    }
}

fn frame_rate(line: &str) -> Option<f64> {
    let (_, rest) =
        ["framerate", "frame rate", "frame_rate", "fps:", "fps="].iter().find_map(|key| line.split_once(key))?;
    let is_numeral = |c: char| c.is_ascii_digit() || matches!(c, '.' | ',' | '-');
    let number = rest.split(|c| !is_numeral(c)).map(|word| word.trim_matches(',')).find(|word| !word.is_empty())?;
    number.replace(',', ".").parse().ok()
}

const IDS: [&str; 9] = ["id", "persid", "person", "pedestrian", "agent", "ped", "pid", "pedestrianid", "occupant"];
const FRAMES: [&str; 4] = ["frame", "fr", "step", "timestep"];
const TIMES: [&str; 4] = ["t", "time", "simtime", "seconds"];

fn is_a_name(word: &str) -> bool {
    [&IDS[..], &FRAMES, &TIMES, &["x", "y", "z", "index"]].concat().contains(&word)
}

fn names(fields: &[&str]) -> Vec<String> {
    let name = |field: &&str| {
        let field = field.trim_start_matches(['#', '%', ' ']).to_lowercase();
        let name = field.trim_start_matches("pos_").split(|c: char| !c.is_alphabetic()).next().map(str::to_owned);
        // A lone `#` or `[m]` is no column, but a spreadsheet's nameless one is.
        name.filter(|name| !name.is_empty() || field.is_empty())
    };
    fields.iter().filter(|field| !matches!(**field, "#" | "%")).filter_map(name).collect()
}

fn columns(names: &[String], is_a_comment: bool) -> Option<Columns> {
    let find = |known: &[&str]| names.iter().position(|name| known.contains(&name.as_str()));
    let id_frame_x_y = [find(&IDS)?, find(&FRAMES).or(find(&TIMES))?, find(&["x"])?, find(&["y"])?];
    // A comment that only mentions the columns does not begin with one.
    (!is_a_comment || is_a_name(&names[0])).then(|| Columns {
        id_frame_x_y,
        z: find(&["z"]),
        has_times: find(&FRAMES).is_none(),
        active: find(&["active"]),
    })
}

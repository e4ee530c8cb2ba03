//! A DXF file as records of group codes and values, from its text or its binary form.

use std::path::Path;

use bevy::math::DVec3;
use encoding_rs::Encoding;

use crate::disk::decode;
use crate::import::format::dwg_refusal;
use crate::import::names::one_line;
use crate::import::text::{read_bytes, source_of};
use crate::scene::InputError;

const BINARY_MARK: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";
/// On all layers, including those that are left out.
const MOST_ITEMS: usize = 4_000_000;

/// A group code and its value.
pub(super) type GroupValue = (u16, f64);

/// All from one group code 0 to the next; in the header, from one variable to the next.
#[derive(Debug, Default)]
pub(super) struct DxfRecord {
    /// In capitals: `LINE`, `$INSUNITS`.
    pub kind: String,
    pub layer: String,
    /// Of a block, a layer or a section.
    pub name: String,
    pub text: String,
    /// Its own and its owner's, by which a clipping outline is tied to its block.
    pub handle: String,
    pub owner: String,
    /// In the file's order.
    pub numbers: Vec<GroupValue>,
    /// Of a POLYLINE.
    pub vertices: Vec<Self>,
}

/// Looks up group codes.
pub(super) trait GroupValues {
    fn number(&self, code: u16) -> Option<f64>;

    fn flags(&self, code: u16) -> u32 {
        self.number(code).unwrap_or(0.0) as u32
    }

    /// The code is that of x. A coordinate that is left out is zero.
    fn point(&self, code: u16) -> DVec3 {
        [code, code + 10, code + 20].map(|code| self.number(code).unwrap_or(0.0)).into()
    }
}

impl GroupValues for [GroupValue] {
    fn number(&self, code: u16) -> Option<f64> {
        self.iter().find(|number| number.0 == code).map(|number| number.1)
    }
}

/// The runs that each start with this code.
pub(super) fn runs(numbers: &[GroupValue], code: u16) -> impl Iterator<Item = &[GroupValue]> {
    numbers.chunk_by(move |_, next| next.0 != code).filter(move |run| run[0].0 == code)
}

/// The records of the sections that a plan needs.
#[derive(Default)]
pub(super) struct Sections {
    pub header: Vec<DxfRecord>,
    pub tables: Vec<DxfRecord>,
    pub blocks: Vec<DxfRecord>,
    pub entities: Vec<DxfRecord>,
    /// Dictionaries and clipping outlines.
    pub objects: Vec<DxfRecord>,
    /// Of a file that is older than UTF-8.
    code_page: Option<&'static Encoding>,
    current: DxfRecord,
    /// The name of the section that is being read.
    open: Option<String>,
    points: usize,
    has_entities: bool,
}

impl Sections {
    pub fn read(file: &Path) -> Result<Self, InputError> {
        let (bytes, mut sections) = (read_bytes(file)?, Self::default());
        if bytes.starts_with(b"AC10") {
            return Err(dwg_refusal(file));
        }
        sections.code_page = code_page(&bytes);
        let outcome = match (bytes.strip_prefix(BINARY_MARK), sections.code_page) {
            (Some(rest), _) => sections.read_binary(rest),
            (None, Some(page)) if str::from_utf8(&bytes).is_err() => {
                sections.read_text(&source_of(file, page.decode(&bytes).0.as_bytes())?.text)
            }
            (None, _) => sections.read_text(&source_of(file, &bytes)?.text),
        };
        if sections.is_too_large() {
            return Err(InputError::plain(format!(
                "the file has more entities and points than the limit of {MOST_ITEMS}"
            )));
        }
        sections.start("EOF");
        let fault = match outcome {
            Err(fault) => fault,
            Ok(()) if sections.open.is_some() => "it ends within a section, so it has been cut short".to_owned(),
            Ok(()) if !sections.has_entities => "it has no ENTITIES section".to_owned(),
            Ok(()) => return Ok(sections),
        };
        Err(InputError::refusal(
            format!("cannot read {} as DXF: {fault}", file.display()),
            "export it from the drawing program again",
        ))
    }

    fn read_text(&mut self, text: &str) -> Result<(), String> {
        let mut lines = text.lines().map(str::trim).zip(1..).skip_while(|(line, _)| line.is_empty()).peekable();
        // Line ends that were converted twice leave an empty line after each.
        let is_spaced = lines.clone().nth(1).is_some_and(|(line, _)| line.is_empty());
        while let Some((code, number)) = lines.find(|(line, _)| !line.is_empty()).filter(|_| !self.is_done()) {
            let code = code.parse().map_err(|_| format!("line {number} has `{}` for a group code", one_line(code)))?;
            let Some((value, number)) = lines.nth(usize::from(is_spaced)) else { break };
            if is_text(code) {
                self.add_text(code, value);
            } else if is_wanted(code)
                && self.open.as_deref().is_some_and(|name| name != "OBJECTS" || self.current.kind == "SPATIAL_FILTER")
            {
                match value.parse().or_else(|_| value.replace(',', ".").parse()) {
                    Ok(value) => self.add_number(code, value),
                    Err(_) if matches!(self.open.as_deref(), Some("HEADER" | "TABLES")) => {}
                    Err(_) => return Err(format!("line {number} has `{}` for a number", one_line(value))),
                }
            }
        }
        Ok(())
    }

    fn read_binary(&mut self, mut rest: &[u8]) -> Result<(), String> {
        fn take<const N: usize>(rest: &mut &[u8]) -> Result<[u8; N], String> {
            let (bytes, after) = rest.split_first_chunk().ok_or("it has been cut short")?;
            *rest = after;
            Ok(*bytes)
        }
        // Up to release 12 a code takes one byte.
        let has_short_codes = rest.get(1) != Some(&0);
        while !rest.is_empty() && !self.is_done() {
            let short = if has_short_codes { take::<1>(&mut rest)?[0] } else { u8::MAX };
            let code = if short == u8::MAX { u16::from_le_bytes(take(&mut rest)?) } else { short.into() };
            let value = match code {
                10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => f64::from_le_bytes(take(&mut rest)?),
                290..=299 if !has_short_codes => take::<1>(&mut rest)?[0].into(),
                60..=79 | 170..=179 | 270..=299 | 370..=389 | 400..=409 | 1060..=1070 => {
                    i16::from_le_bytes(take(&mut rest)?).into()
                }
                90..=99 | 420..=429 | 440..=459 | 1071 => i32::from_le_bytes(take(&mut rest)?).into(),
                160..=169 => i64::from_le_bytes(take(&mut rest)?) as f64,
                310..=319 | 1004 => {
                    let [length] = take(&mut rest)?;
                    rest = rest.get(length.into()..).ok_or("it has been cut short")?;
                    continue;
                }
                _ => {
                    let length = rest.iter().position(|&byte| byte == 0).ok_or("it has been cut short")?;
                    let page = self.code_page.filter(|_| str::from_utf8(&rest[..length]).is_err());
                    self.add_text(
                        code,
                        page.map_or_else(|| decode(&rest[..length]), |it| it.decode(&rest[..length]).0).trim(),
                    );
                    rest = &rest[length + 1..];
                    continue;
                }
            };
            if is_wanted(code) {
                self.add_number(code, value);
            }
        }
        Ok(())
    }

    fn is_too_large(&self) -> bool {
        self.points
            + self.entities.len()
            + self.blocks.len()
            + self.tables.len()
            + self.header.len()
            + self.objects.len()
            > MOST_ITEMS
    }

    fn is_done(&self) -> bool {
        self.current.kind == "EOF" || self.is_too_large()
    }

    fn add_number(&mut self, code: u16, value: f64) {
        self.points += usize::from(code == 10);
        self.current.numbers.push((code, value));
    }

    fn add_text(&mut self, code: u16, value: &str) {
        match code {
            0 | 9 if code == 0 || self.open.as_deref() == Some("HEADER") => self.start(value),
            1 | 3 => self.current.text.push_str(value),
            2 if self.current.kind == "SECTION" && self.open.is_none() => self.open = Some(value.to_ascii_uppercase()),
            2 if self.current.name.is_empty() => self.current.name = unescaped(value),
            5 => self.current.handle = value.to_owned(),
            330 => self.current.owner = value.to_owned(),
            8 if self.current.layer.is_empty() => self.current.layer = unescaped(value),
            _ => {}
        }
    }

    fn start(&mut self, kind: &str) {
        let next = DxfRecord { kind: kind.to_ascii_uppercase(), ..DxfRecord::default() };
        let record = std::mem::replace(&mut self.current, next);
        self.has_entities |= self.open.as_deref() == Some("ENTITIES");
        let list = match (record.kind.as_str(), self.open.as_deref()) {
            ("ENDSEC", _) => return self.open = None,
            ("SECTION" | "SEQEND" | "EOF", _) => return,
            (_, Some("HEADER")) => &mut self.header,
            ("LAYER", Some("TABLES")) => &mut self.tables,
            (_, Some("BLOCKS")) => &mut self.blocks,
            (_, Some("ENTITIES")) => &mut self.entities,
            ("DICTIONARY" | "SPATIAL_FILTER", Some("OBJECTS")) => &mut self.objects,
            _ => return,
        };
        match list.last_mut() {
            Some(polyline) if record.kind == "VERTEX" && polyline.kind == "POLYLINE" => polyline.vertices.push(record),
            _ => list.push(record),
        }
    }
}

/// The one that `$DWGCODEPAGE` names.
fn code_page(bytes: &[u8]) -> Option<&'static Encoding> {
    const HEADER_BYTES: usize = 4096;
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(HEADER_BYTES)]).to_uppercase();
    let number =
        head.split_once("$DWGCODEPAGE")?.1.split_once("ANSI_")?.1.split(|it: char| !it.is_ascii_digit()).next()?;
    let eastern = [("932", "shift_jis"), ("936", "gbk"), ("949", "euc-kr"), ("950", "big5")];
    let label = eastern.iter().find(|it| it.0 == number).map_or(format!("windows-{number}"), |it| it.1.to_owned());
    Encoding::for_label(label.as_bytes())
}

fn is_text(code: u16) -> bool {
    code <= 9 || code == 330
}

fn is_wanted(code: u16) -> bool {
    matches!(code, 10..=99 | 210..=239)
}

/// With `\U+00E9` turned into `é`.
fn unescaped(text: &str) -> String {
    let mut pieces = text.split("\\U+");
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.get(..4).and_then(|digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?)) {
            Some(letter) => plain.extend([letter].into_iter().chain(piece[4..].chars())),
            None => plain.push_str(piece),
        }
    }
    plain
}

/// The words of an MTEXT, with a line for each paragraph.
pub(super) fn unformatted(text: &str) -> String {
    let (text, mut plain) = (unescaped(text), String::new());
    let mut letters = text.chars();
    while let Some(letter) = letters.next() {
        match (letter, (letter == '\\').then(|| letters.next()).flatten()) {
            (_, Some('P')) => plain.push('\n'),
            (_, Some('~')) => plain.push(' '),
            (_, Some('A' | 'C' | 'c' | 'F' | 'f' | 'H' | 'p' | 'Q' | 'T' | 'W')) => {
                letters.find(|&letter| letter == ';');
            }
            ('{' | '}' | '\\', _) => {}
            _ => plain.push(letter),
        }
    }
    plain
}

//! Trajectories as text: a header, if there is one, and then rows of `id frame x y z`.

use std::path::Path;

use super::header::{Columns, Header};
use super::rows::{MOST_ROWS, Row, Table};
use crate::import::text::read_source;
use crate::scene::{Diagnostic, FieldPath, InputError, Problem};
use crate::sim::Tracks;

pub(super) fn read(path: &Path) -> Result<Tracks, InputError> {
    let source = read_source(path)?;
    if source.text.bytes().filter(|&byte| byte == b'\n').count() > MOST_ROWS {
        return Err(InputError::plain(format!("{} is past the limit of {MOST_ROWS} rows", source.name)));
    }
    let (mut header, mut rows, mut end) = (Header::default(), Vec::new(), 0);
    let mut usual_fields = None;
    for line in source.text.split_inclusive('\n') {
        let span = end..end + line.len();
        end = span.end;
        let is_a_comment = line.trim_start_matches([' ', '\t', '"']).starts_with(['#', '%']);
        let fields = fields(if is_a_comment { line } else { line.split("# ").next().unwrap_or(line) });
        if rows.is_empty() && (is_a_comment || fields.iter().filter_map(|field| number(field)).count() < 3) {
            header.take_note(line, &fields, is_a_comment);
        } else if !is_a_comment && fields.iter().any(|field| !field.is_empty()) {
            let refusal = |cause: String| {
                let problem = Problem::error(FieldPath::default(), cause);
                Diagnostic::at(source.place(span), problem.with_help("a row is `id frame x y`, and may go on with z"))
            };
            // Where spaces or tabs part the fields, an empty one would move the next into its column.
            let usual = *usual_fields.get_or_insert(fields.len());
            let uneven = || format!("this row has {} fields, and the first has {usual}", fields.len());
            let row = if fields.len() != usual { Err(uneven()) } else { row(&fields, header.columns) };
            rows.push(row.map_err(refusal)?);
        }
    }
    Table { rows, frames_per_s: header.frames_per_s, unit: header.unit() }.into_tracks(path)
}

/// A comma parts the fields only if nothing else does: otherwise it is a decimal comma.
fn fields<'a>(line: &'a str) -> Vec<&'a str> {
    let bare = |field: &'a str| field.trim().trim_matches(['"', ',']).trim();
    let parted_by = |mark: char| {
        let mut is_quoted = false;
        let parts = |c: char| {
            is_quoted ^= c == '"';
            c == mark && !is_quoted
        };
        line.split(parts).map(bare).collect()
    };
    let words: Vec<&str> = line.split_whitespace().map(bare).filter(|word| !word.is_empty()).collect();
    if line.contains(';') {
        parted_by(';')
    } else if words.len() < 4 || words[0].contains(',') && number(words[0]).is_none() {
        parted_by(',')
    } else {
        words
    }
}

fn number(field: &str) -> Option<f64> {
    field.parse().ok().or_else(|| field.replace(',', ".").replace('\u{2212}', "-").parse().ok())
}

fn row(fields: &[&str], columns: Columns) -> Result<Row, String> {
    let field = |column: usize| fields.get(column).copied().filter(|field| !field.is_empty());
    let read = |field: &str| number(field).ok_or_else(|| format!("`{field:.40}` is not a number"));
    let mut numbers = [0.0; 4];
    for ((number, column), name) in numbers.iter_mut().zip(columns.id_frame_x_y).zip(["id", "frame", "x", "y"]) {
        *number = read(field(column).ok_or_else(|| format!("this row has no {name}"))?)?;
    }
    Row::new(numbers, columns.z.and_then(field).map(read).transpose()?)
}

//! Trajectories as text: a header, if there is one, and then rows of `id frame x y z`.

use std::path::Path;

use super::header::{Columns, Header};
use super::rows::{MOST_ROWS, Row, Table};
use crate::import::imported::warning;
use crate::import::names::{listed, one_line};
use crate::import::text::read_source;
use crate::scene::{Diagnostic, FieldPath, InputError, Problem};
use crate::sim::Tracks;

/// Times are counted as frames of a millisecond.
const FRAMES_PER_S_OF_TIMES: f64 = 1000.0;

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
        let mut fields = fields(if is_a_comment { line } else { line.split("# ").next().unwrap_or(line) });
        if rows.is_empty() && (is_a_comment || fields.iter().filter_map(|field| number(field)).count() < 3) {
            // A table's index has no name.
            if line.starts_with('\t') && !line.contains([',', ';']) && !is_a_comment {
                fields.insert(0, "");
            }
            header.take_note(line, &fields, is_a_comment);
        } else if !is_a_comment && fields.iter().any(|field| !field.is_empty()) {
            let refusal = |cause: String| {
                let problem = Problem::error(FieldPath::default(), cause);
                Diagnostic::at(source.place(span), problem.with_help("a row is `id frame x y`, and may go on with z"))
            };
            // Where spaces or tabs part the fields, an empty one would move the next into its column.
            let usual = *usual_fields.get_or_insert(fields.len());
            let uneven = || format!("this row has {} fields, and the first has {usual}", fields.len());
            let columns = header.columns.unwrap_or_default();
            if let Some(heading) = header.strange_heading.as_ref().filter(|_| header.columns.is_none()) {
                let cause = format!("the heading of {} is not understood: `{}`", source.name, one_line(heading));
                return Err(InputError::refusal(cause, "call its columns id, frame or time, x and y"));
            }
            if columns
                .active
                .and_then(|column| fields.get(column))
                .is_none_or(|&active| !["0", "false"].contains(&active))
            {
                rows.push(if fields.len() != usual { Err(uneven()) } else { row(&fields, columns) }.map_err(refusal)?);
            }
        }
    }
    let frames_per_s =
        if header.columns.is_some_and(|it| it.has_times) { Some(FRAMES_PER_S_OF_TIMES) } else { header.frames_per_s };
    let mut tracks = Table { rows, frames_per_s, unit: header.unit() }.into_tracks(path)?;
    let unread = || {
        warning(
            format!("{}: skipped the columns {}", source.name, listed(header.unread.iter().map(|it| one_line(it)))),
            None,
        )
    };
    tracks.warnings.extend((!header.unread.is_empty()).then(unread));
    Ok(tracks)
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
    if columns.has_times {
        numbers[1] = (numbers[1] * FRAMES_PER_S_OF_TIMES).round();
    }
    Row::new(numbers, columns.z.and_then(field).map(read).transpose()?)
}

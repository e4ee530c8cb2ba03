//! The list of the fields that are outside their ranges.

use crate::scene::allowed::Allowed;
use crate::scene::limits::LONGEST_NAME;
use crate::scene::{FieldPath, Problem};

#[derive(Default)]
pub(super) struct Checker {
    pub problems: Vec<Problem>,
}

impl Checker {
    pub fn refuse(&mut self, path: FieldPath, message: impl Into<String>) {
        self.problems.push(Problem::error(path, message));
    }

    pub fn number<T: Into<f64> + std::fmt::Display + Copy>(&mut self, path: FieldPath, value: T, allowed: Allowed) {
        let Allowed { least, greatest, unit } = allowed;
        // In single precision, where a field of that type meets its limits exactly.
        if !(least as f32..=greatest as f32).contains(&(value.into() as f32)) {
            // Otherwise 1e300 would be spelled with all its digits.
            let value = if value.into().abs() < 1e15 { value.to_string() } else { format!("{:.3e}", value.into()) };
            self.refuse(path, format!("{value} is out of range; the limits are {least} to {greatest}{unit}"));
        }
    }

    pub fn optional<T: Into<f64> + std::fmt::Display + Copy>(
        &mut self,
        path: FieldPath,
        value: Option<T>,
        allowed: Allowed,
    ) {
        if let Some(value) = value {
            self.number(path, value, allowed);
        }
    }

    /// Names reach terminals and tables, where a control character would act rather than show.
    pub fn name(&mut self, path: FieldPath, name: &str) {
        if name.contains(char::is_control) {
            self.refuse(path, "a name must be one line, with no control characters");
        } else if name.chars().count() > LONGEST_NAME {
            self.refuse(path, format!("the name is past the limit of {LONGEST_NAME} characters"));
        }
    }
}

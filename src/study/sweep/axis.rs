//! A field of the scene, with the values that a sweep tries for it.

use std::fmt;
use std::str::FromStr;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Axis {
    pub path: String,
    /// As a scene file spells them. There is at least one.
    pub(super) values: Vec<String>,
}

impl Axis {
    /// `None` without values.
    pub fn of(path: &str, values: impl IntoIterator<Item = impl fmt::Debug>) -> Option<Self> {
        let values: Vec<String> = values.into_iter().map(|value| format!("{value:?}")).collect();
        (!values.is_empty()).then(|| Self { path: path.to_owned(), values })
    }

    /// One axis for each path, with each of its values once.
    pub(super) fn gathered(axes: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let mut gathered: Vec<Self> = Vec::new();
        for Self { path, values } in axes {
            let index = gathered.iter().position(|axis| axis.path == path).unwrap_or_else(|| {
                gathered.push(Self { path, values: Vec::new() });
                gathered.len() - 1
            });
            for value in values {
                if !gathered[index].values.contains(&value) {
                    gathered[index].values.push(value);
                }
            }
        }
        gathered
    }

    pub(super) fn varies(&self) -> bool {
        self.values.len() > 1
    }
}

/// `PATH=VALUE,VALUE`. A comma within brackets or double quotes is part of its value.
impl FromStr for Axis {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (path, list) = text.split_once('=').ok_or("expected PATH=VALUE,VALUE, such as routing=Nearest,Quickest")?;
        let (mut depth, mut is_quoted, mut is_escaped) = (0, false, false);
        let is_separator = |letter: char| {
            match letter {
                '"' if !is_escaped => is_quoted = !is_quoted,
                '(' | '[' | '{' if !is_quoted => depth += 1,
                ')' | ']' | '}' if !is_quoted => depth -= 1,
                _ => {}
            }
            is_escaped = letter == '\\' && !is_escaped;
            letter == ',' && depth == 0 && !is_quoted
        };
        let values: Vec<String> = list.split(is_separator).map(|value| value.trim().to_owned()).collect();
        if values.len() > 1 && values.iter().any(String::is_empty) {
            return Err("a value is missing beside a comma".to_owned());
        }
        Ok(Self { path: path.trim().to_owned(), values })
    }
}

impl fmt::Display for Axis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.path, self.values.join(","))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_comma_outside_brackets_and_quotes_parts_values() {
        let values = |text: &str| text.parse::<Axis>().map(|axis| axis.values);
        assert_eq!(values("speed=Fixed(1), Uniform(1, 2)").unwrap(), ["Fixed(1)", "Uniform(1, 2)"]);
        assert_eq!(values(r#"name="a\",(",b=c"#).unwrap(), [r#""a\",(""#, "b=c"]);
        assert!(values("people=1,,2").is_err() && values("people").is_err());
    }
}

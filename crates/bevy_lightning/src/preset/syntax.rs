//! Reads and writes RON for presets and effect files, and says in plain words what is wrong with a file.

use ron::{Options, error::SpannedError, extensions::Extensions, ser::PrettyConfig};
use serde::{Deserialize, Serialize};

/// The dialect of RON that one kind of file has.
pub struct Syntax {
    /// What the file is called in an error.
    pub name: &'static str,
    pub extensions: Extensions,
    pub max_nesting: usize,
}

/// Lines and columns are counted from 1.
pub struct SyntaxError {
    pub line: usize,
    pub column: usize,
    pub message: String,
}

impl Syntax {
    fn options(&self) -> Options {
        Options::default()
            .with_default_extension(self.extensions)
            .with_recursion_limit(self.max_nesting)
    }

    pub fn write(&self, value: &impl Serialize, layout: PrettyConfig) -> String {
        let text = self.options().to_string_pretty(value, layout);
        text.expect("numbers, names and strings can always be written as RON")
    }

    pub fn parse<'a, T: Deserialize<'a>>(&self, text: &'a str) -> Result<T, SyntaxError> {
        let mut parser = ron::Deserializer::from_str_with_options(text, &self.options())
            .map_err(|error| self.describe(text, "", error))?;
        let value: T = serde_path_to_error::deserialize(&mut parser).map_err(|error| {
            let field = error.path().to_string();
            self.describe(
                text,
                field.trim_matches(['.', '?']),
                parser.span_error(error.into_inner()),
            )
        })?;
        parser.end().map_err(|error| self.describe(text, "", parser.span_error(error)))?;
        Ok(value)
    }

    fn describe(&self, text: &str, field: &str, error: SpannedError) -> SyntaxError {
        let Self { name, max_nesting, .. } = self;
        let (line, column) = (error.span.end.line, error.span.end.col);
        let mut message = if field.is_empty() { String::new() } else { format!("in `{field}`: ") };
        let source: &str = text.lines().nth(line.saturating_sub(1)).unwrap_or_default();
        message += &match (&error.code, decimal_comma(source)) {
            _ if text.trim().is_empty() => {
                format!("the file is empty; the shortest {name} is `()`")
            }
            (ron::Error::ExpectedNamedStructLike(_), None) if field.is_empty() => {
                let start: String = source.trim().chars().take(20).collect();
                format!("every {name} starts with `(`, but this starts with {start:?}")
            }
            (ron::Error::ExceededRecursionLimit, _) => {
                format!("nested deeper than the limit of {max_nesting}")
            }
            (ron::Error::NoSuchStructField { .. } | ron::Error::NoSuchEnumVariant { .. }, _)
            | (_, None) => error.code.to_string(),
            (_, Some(number)) => {
                format!("`{number}` has a decimal comma; write `{}`", number.replace(',', "."))
            }
        };
        SyntaxError { line, column, message }
    }
}

/// The first value on a line that is written like `0,15`. A pair such as `(0,1)` is not one.
fn decimal_comma(line: &str) -> Option<&str> {
    let code = line.split("//").next()?;
    let follows_name = |at: usize| code[..at].ends_with(char::is_alphanumeric);
    let starts = code.match_indices([':', '(']).filter(|(at, _)| follows_name(*at));
    let mut numbers = starts.filter_map(|(at, _)| {
        let value = code[at + 1..].trim_start().trim_start_matches('-');
        value.split(|next: char| !next.is_ascii_digit() && next != ',').next()
    });
    numbers.find_map(|number| Some(number.trim_matches(',')).filter(|it| it.contains(',')))
}

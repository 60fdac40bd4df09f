//! Translates the WESL in our shaders to the preprocessor directives of Bevy 0.19.
//!
//! The shaders keep to the part of WESL that this understands:
//!
//! - An `import` takes one line.
//! - `@if(NAME)` or `@if(!NAME)` starts a line, and applies to the rest of that line. If the line ends with
//!   `{`, it applies up to the next line that has only a `}` with the same indentation.

/// Returns `wesl` with `#import`, `#ifdef` and `#ifndef` in place of `import` and `@if`.
pub fn to_directives(wesl: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    // The closing line of each conditional block that is open, the innermost last.
    let mut open_blocks: Vec<String> = Vec::new();
    for line in wesl.lines() {
        let code = line.trim_start();
        let indent = &line[..line.len() - code.len()];
        let Some((flag, guarded)) = code.strip_prefix("@if(").and_then(|it| it.split_once(") "))
        else {
            lines.push(translate_import(line));
            lines.extend(open_blocks.pop_if(|closing| closing == line).map(|_| "#endif".into()));
            continue;
        };
        lines.push(match flag.strip_prefix('!') {
            Some(name) => format!("#ifndef {name}"),
            None => format!("#ifdef {flag}"),
        });
        lines.push(translate_import(guarded));
        if guarded.ends_with('{') {
            open_blocks.push(format!("{indent}}}"));
        } else {
            lines.push("#endif".into());
        }
    }
    lines.join("\n")
}

fn translate_import(line: &str) -> String {
    match line.strip_prefix("import ") {
        Some(path) => format!("#import {}", path.trim_end_matches(';')),
        None => line.into(),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn imports_and_nested_conditions_become_directives_with_any_line_ending() {
        let wesl =
            "@if(A) import a::b;\nfn f() {\n  @if(!B) if x {\n    @if(C) y();\n  } else {\n  }\n}";
        let expected = "#ifdef A\n#import a::b\n#endif\nfn f() {\n#ifndef B\nif x {\n#ifdef C\ny();\n#endif\n  } else {\n  }\n#endif\n}";
        assert_eq!(super::to_directives(wesl), expected);
        assert_eq!(super::to_directives(&wesl.replace('\n', "\r\n")), expected);
    }
}

//! Doxygen comments, as OpenCV's bindings copy them from C++: each line behind a dot.

use std::borrow::Cow;

use super::lines::{is_word, split_run};

/// The text in reStructuredText, or as it was if it has no such margin.
pub fn translated(text: &str) -> Cow<'_, str> {
    if !text.contains("\n.   ") || !text.contains('@') {
        return Cow::Borrowed(text);
    }
    let mut out = String::new();
    let (mut is_in_code, mut is_in_command) = (false, false);
    for line in text.lines() {
        let Some(line) =
            line.strip_prefix('.').filter(|rest| rest.is_empty() || rest.starts_with(' '))
        else {
            out.extend([line, "\n\n"]);
            continue;
        };
        // Some comments keep the stars of their own margin.
        let bare = line.trim_start();
        let bare = bare.strip_prefix("* @").map_or(bare, |_| bare.trim_start_matches(['*', ' ']));
        let command = bare.strip_prefix('@').map(|rest| split_run(rest, is_word));
        let written = match command {
            Some((name @ ("code" | "endcode"), _)) => {
                is_in_code = name == "code";
                if is_in_code { "\n```text" } else { "```\n" }.to_owned()
            }
            _ if is_in_code => line.get(3..).unwrap_or_default().to_owned(),
            Some((name, rest)) => opening(name, &inline(rest.trim())),
            None if is_in_command && !bare.is_empty() => format!("    {}", inline(bare)),
            None => inline(bare),
        };
        is_in_command = written.starts_with("\n:")
            || written.starts_with("\n..")
            || is_in_command && written.starts_with(' ');
        out.extend([&written, "\n"]);
    }
    Cow::Owned(out)
}

fn opening(command: &str, text: &str) -> String {
    match command {
        "brief" | "details" => text.to_owned(),
        "anchor" | "overload" | "ingroup" | "snippet" | "include" => String::new(),
        "param" => {
            let direction = text.strip_prefix('[').and_then(|rest| rest.split_once(']'));
            let (name, text) =
                split_run(direction.map_or(text, |(_, rest)| rest.trim_start()), is_word);
            format!("\n:param {name}:{text}")
        }
        "return" | "returns" => format!("\n:returns: {text}"),
        "sa" | "see" => format!("\n.. seealso:: {text}"),
        "note" | "warning" | "attention" => format!("\n.. {command}:: {text}"),
        _ => format!("{command} {text}"),
    }
}

/// Formulas, and names that are marked with `#`.
fn inline(text: &str) -> String {
    let text = text.replace("\\f[", "\\f$").replace("\\f]", "\\f$").replace("@ref ", "");
    let has_pairs = text.matches("\\f$").count().is_multiple_of(2);
    let piece = |(index, piece): (usize, &str)| match index % 2 == 1 && has_pairs {
        true => format!(":math:`{}`", piece.trim()),
        false => piece.replace(" #", " "),
    };
    text.split("\\f$").enumerate().map(piece).collect()
}

//! Reads a whole file at once, which hovers never do, so that tests can compare it with Python.

use super::{Node, Parts, StatementKind, Tree};

/// A line for each definition, and one for each expression that could not be parsed.
pub fn outline(text: String) -> Vec<String> {
    let tree = Tree::new(text);
    let mut lines = Vec::new();
    for id in tree.descendants(None) {
        let line = || tree.line_of(tree.statement(id).span.start());
        let parts = tree.parts(id);
        if tree.kind(id).opens_scope() {
            let scopes = std::iter::successors(Some(id), |&inner| tree.scope_of(inner));
            let mut names: Vec<_> = scopes.map(|scope| tree.defined_name(scope)).collect();
            names.reverse();
            let parameters = match parts {
                Parts::Function(function) => {
                    function.parameters.iter().map(|own| tree.slice(own.name)).collect()
                }
                _ => Vec::new(),
            };
            lines.push(format!("{} {}({})", line(), names.join("."), parameters.join(",")));
        }
        let is_invalid = |part| tree.expression(part).node == Node::Invalid;
        // `del` and `global` take lists of names that need not be expressions.
        let has_values = !matches!(tree.kind(id), StatementKind::Del | StatementKind::Global);
        let is_pass = tree.slice(tree.statement(id).span) == "pass";
        if has_values
            && !is_pass
            && parts.values().into_iter().any(is_invalid)
            && tree.refusal(id).is_none()
        {
            lines.push(format!("{} unparsed", line()));
        }
    }
    lines
}

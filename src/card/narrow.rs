//! A card about one parameter alone.

use super::render::prose_about;
use super::{Card, Docs, Entry, Parameter, ParameterKind, Signature};

impl Card {
    /// Each once, with its stars.
    pub fn parameter_names(&self) -> Vec<String> {
        let declared = self.signatures.iter().flat_map(|signature| &signature.parameters);
        let described = self.docs.parameters.iter().flat_map(Entry::names).map(str::to_owned);
        let mut names: Vec<String> = Vec::new();
        for name in declared.map(Parameter::starred_name).chain(described) {
            let is_same = |other: &String| other.trim_matches('*') == name.trim_matches('*');
            if !names.iter().any(is_same) {
                names.push(name);
            }
        }
        names
    }

    /// All that is said of a parameter, with its place in a signature and the callable's summary.
    /// None where there is no such parameter.
    pub fn narrowed_to(&self, name: &str) -> Option<Self> {
        let places = self.signatures.iter().filter_map(|signature| {
            Some((signature, signature.parameters.iter().position(|own| own.name == name)?))
        });
        // An overload for `key=None` tells nothing of `key`.
        let place = places
            .min_by_key(|(own, at)| own.parameters[*at].annotation.as_deref() == Some("None"));
        let listed = self.docs.parameters.iter().find(|entry| entry.describes(name));
        let mut entry =
            listed.cloned().unwrap_or_else(|| Entry { name: name.to_owned(), ..Entry::default() });
        if entry.description.is_empty() {
            entry.description = prose_about(self, name).unwrap_or_default();
        }
        let mut declared = self.signatures.iter().flat_map(|signature| &signature.parameters);
        let is_passed_on =
            !entry.description.is_empty() && declared.any(|it| it.kind == ParameterKind::Keywords);
        (place.is_some() || listed.is_some() || is_passed_on).then(|| Self {
            focus: Some(name.to_owned()),
            signatures: Vec::from_iter(place.map(|(signature, at)| only(signature, at))),
            declaration: None,
            docs: Docs {
                body: self.docs.body.iter().take(1).cloned().collect(),
                parameters: vec![entry],
                deprecation: self.docs.deprecation.clone(),
                ..Docs::default()
            },
            ..self.clone()
        })
    }
}

/// `merge(…, how="inner", …)`
fn only(signature: &Signature, at: usize) -> Signature {
    let parameter = signature.parameters[at].clone();
    let default = parameter.default.as_ref().map(|value| format!("={value}")).unwrap_or_default();
    let before = if at > 0 { "…, " } else { "" };
    let after = if at + 1 < signature.parameters.len() { ", …" } else { "" };
    let verbatim = Some(format!("{before}{}{default}{after}", parameter.starred_name()));
    Signature { verbatim, parameters: vec![parameter], ..signature.clone() }
}

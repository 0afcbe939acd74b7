//! Decides which references and addresses become links.

use std::fmt::Write;

use rustc_hash::FxHashSet;

use crate::card::{Card, Linker, Reference, Target};

/// Marks a reference whose target is the name of a page. No markup can write a role with a space.
pub const PAGE_ROLE: &str = "whole page";

pub struct Links<'a> {
    card: &'a Card,
    linker: &'a dyn Linker,
    parameters: FxHashSet<&'a str>,
}

impl<'a> Links<'a> {
    pub fn new(card: &'a Card, linker: &'a dyn Linker) -> Self {
        let declared = card.signatures.first().into_iter().flat_map(|own| &own.parameters);
        let documented = card.docs.parameters.iter().flat_map(|entry| entry.names());
        Self {
            card,
            linker,
            parameters: declared.map(|own| own.name.as_str()).chain(documented).collect(),
        }
    }

    pub fn is_parameter(&self, name: &str) -> bool {
        self.parameters.contains(name)
    }

    pub fn target(&self, reference: &Reference) -> Option<Target> {
        if reference.role == PAGE_ROLE {
            let (url, name) = (page_address(&reference.target), Some(reference.target.clone()));
            return Some(Target { url, name });
        }
        if let Some(url) = standard(reference) {
            return Some(Target { url, name: None });
        }
        let root = reference.target.split('.').next()?;
        if reference.role == "obj" && self.is_parameter(root) {
            return None;
        }
        let target = self.linker.target(reference)?;
        let is_this_card = target.name.as_ref() == Some(&self.card.name);
        let url = own_address(&target.url).filter(|_| !is_this_card)?;
        Some(Target { url, ..target })
    }
}

/// An address that a docstring or a page gave, if it leads to the web.
pub fn web_address(url: &str) -> Option<String> {
    (url.starts_with("https://") || url.starts_with("http://")).then(|| encoded(url))
}

/// An address that hoverdoc found itself, which may also lead to a file.
pub fn own_address(url: &str) -> Option<String> {
    web_address(url).or_else(|| url.starts_with("file://").then(|| encoded(url)))
}

pub fn page_address(name: &str) -> String {
    format!("hoverdoc:{}", encoded(&name.replace('%', "%25")))
}

/// Percent-encodes whatever could end the address early in Markdown or HTML.
fn encoded(url: &str) -> String {
    let mut safe = String::with_capacity(url.len());
    for byte in url.bytes() {
        if byte.is_ascii_graphic() && !b"<>()[]\"`\\|".contains(&byte) {
            safe.push(char::from(byte));
        } else {
            let _ = write!(safe, "%{byte:02X}");
        }
    }
    safe
}

/// The address of a PEP or an RFC.
fn standard(reference: &Reference) -> Option<String> {
    let target = reference.target.as_str();
    let (number, anchor) = target.split_at_checked(target.find('#').unwrap_or(target.len()))?;
    let number: u32 = number.trim().parse().ok()?;
    match reference.role.as_str() {
        "pep" => web_address(&format!("https://peps.python.org/pep-{number:04}/{anchor}")),
        "rfc" => web_address(&format!("https://datatracker.ietf.org/doc/html/rfc{number}{anchor}")),
        _ => None,
    }
}

//! Sorts a docstring's top level into the parts of a card, whichever style marks them.

use super::blocks::{interrupts, take_continuation, take_title};
use super::directives::{Directive, take_directive};
use super::entries::{Group, Layout};
use super::fields::{Described, Field, take_field};
use super::lines::{self, Line, Lines, capitalized, is_identifier, peek, take, take_deeper};
use super::{Reader, plain};
use crate::card::{Block, Deprecation, Docs, Entry, Section, VersionNote};

pub fn read(reader: Reader, mut lines: Lines) -> Docs {
    let mut sorter = Sorter {
        reader,
        docs: Docs::default(),
        described: Described::default(),
        open: Topic::Description,
    };
    while peek(&mut lines).is_some() {
        sorter.next(&mut lines);
    }
    sorter.docs
}

/// Whether the line is only a section's name with a colon, such as `Args:`.
pub fn is_label(text: &str) -> bool {
    text.ends_with([':', '*'])
        && text.starts_with(|c: char| c.is_uppercase() || c == '*')
        && label(text).is_some_and(|(_, _, rest)| rest.is_empty())
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Topic {
    Description,
    Entries(Group),
    Examples,
    SeeAlso,
    Deprecated,
    /// A note or a warning, which belongs with the description.
    Notice,
    /// The last of the titled sections.
    Titled,
}

impl Topic {
    fn named(title: &str) -> Option<Self> {
        (title.len() <= 28).then_some(())?;
        Some(match title.to_ascii_lowercase().as_str() {
            "args"
            | "arguments"
            | "parameters"
            | "params"
            | "parameter"
            | "argument"
            | "keyword args"
            | "keyword arguments"
            | "keyword parameters"
            | "kwargs"
            | "other parameters"
            | "other params"
            | "other arguments"
            | "optional arguments"
            | "optional parameters"
            | "required arguments"
            | "positional arguments"
            | "optional keyword arguments"
            | "optional keyword parameters" => Self::Entries(Group::Parameters),
            "returns" | "return" | "return value" => Self::Entries(Group::Returns),
            "yields" | "yield" => Self::Entries(Group::Yields),
            "raises" | "raise" | "throws" => Self::Entries(Group::Raises),
            "warns" => Self::Entries(Group::Warns),
            "attributes" | "instance attributes" | "class attributes" => {
                Self::Entries(Group::Attributes)
            }
            "example" | "examples" | "usage" | "example usage" | "basic usage"
            | "usage example" | "typical usage" | "sample usage" => Self::Examples,
            "see also" | "seealso" => Self::SeeAlso,
            "deprecated" => Self::Deprecated,
            "note" | "warning" | "warnings" | "caution" | "attention" | "danger" | "important"
            | "tip" | "hint" => Self::Notice,
            "notes" | "references" | "todo" | "methods" => Self::Titled,
            _ => return None,
        })
    }
}

/// Splits `Args:`, `**Args:**`, `**Args**`, `Usage::` or `Note: text`.
fn label(text: &str) -> Option<(Topic, &str, &str)> {
    let bold = text.strip_prefix("**").and_then(|rest| rest.strip_suffix("**"));
    if let Some((topic, title)) = bold.and_then(|title| Some((Topic::named(title)?, title))) {
        return Some((topic, title, ""));
    }
    let colon = text.bytes().take(34).position(|byte| byte == b':')?;
    let (title, rest) = text.split_at_checked(colon)?;
    let title = title.trim_matches('*').trim_end();
    let rest = rest.trim_start_matches(':');
    let rest = rest.strip_prefix("**").unwrap_or(rest);
    (rest.is_empty() || rest.starts_with(' ')).then_some(())?;
    Some((Topic::named(title)?, title, rest.trim_start()))
}

struct Sorter<'a> {
    reader: Reader<'a>,
    docs: Docs,
    described: Described,
    /// The section that the last underlined title opened. It lasts until the next.
    open: Topic,
}

impl Sorter<'_> {
    fn next(&mut self, lines: &mut Lines) {
        if let Some(title) = take_title(lines) {
            self.title(title);
        } else if let Some(field) = take_field(lines) {
            self.field(&field);
        } else if let Some(directive) = take_directive(lines) {
            self.directive(&directive);
        } else if self.labelled(lines).or_else(|| self.clinic_parameters(lines)).is_none() {
            self.content(lines, self.open, Layout::NumPy);
        }
    }

    fn title(&mut self, title: &str) {
        let title = title.trim_end_matches(':');
        let topic = Topic::named(title);
        // A title above everything, or one within the examples, starts no section of its own.
        if topic.is_none() && (self.docs.is_empty() || self.open == Topic::Examples) {
            let heading = Block::Heading(self.reader.inlines(title));
            return self.blocks_of(self.open).push(heading);
        }
        self.open = topic.unwrap_or(Topic::Titled);
        self.begin(self.open, title);
    }

    fn begin(&mut self, topic: Topic, title: &str) {
        let (title, body) = (self.reader.plain(title), Vec::new());
        match topic {
            Topic::Titled => self.docs.sections.push(Section { title, body }),
            Topic::Notice => {
                let title = capitalized(title.to_lowercase().trim_end_matches('s'));
                self.docs.body.push(Block::Admonition { title, body });
            }
            _ => {}
        }
    }

    /// Where the running text of a topic goes.
    fn blocks_of(&mut self, topic: Topic) -> &mut Vec<Block> {
        let docs = &mut self.docs;
        match topic {
            Topic::Examples => &mut docs.examples,
            Topic::SeeAlso => &mut docs.see_also,
            Topic::Deprecated => &mut docs.deprecation.get_or_insert_default().advice,
            Topic::Titled => match docs.sections.last_mut() {
                Some(section) => &mut section.body,
                None => &mut docs.body,
            },
            _ => &mut docs.body,
        }
    }

    fn add(&mut self, topic: Topic, blocks: Vec<Block>) {
        if let Topic::Entries(group) = topic {
            let entries = group.of(&mut self.docs);
            if entries.is_empty() && !matches!(group, Group::Parameters | Group::Attributes) {
                entries.push(Entry::default());
            }
            if let Some(entry) = entries.last_mut() {
                return entry.description.extend(blocks);
            }
        }
        match (topic, self.docs.body.last_mut()) {
            (Topic::Notice, Some(Block::Admonition { body, .. })) => body.extend(blocks),
            _ => self.blocks_of(topic).extend(blocks),
        }
    }

    /// Reads one entry or block of a section.
    fn content(&mut self, lines: &mut Lines, topic: Topic, layout: Layout) {
        if let Topic::Entries(group) = topic
            && let Some(entry) = self.reader.entry(lines, group, layout)
        {
            return group.of(&mut self.docs).push(entry);
        }
        if topic == Topic::SeeAlso
            && let Some(item) = self.reader.related(lines)
        {
            return match self.docs.see_also.last_mut() {
                Some(Block::Definitions(items)) => items.push(item),
                _ => self.docs.see_also.push(Block::Definitions(vec![item])),
            };
        }
        let mut blocks = Vec::new();
        self.reader.block(lines, &mut blocks);
        self.add(topic, blocks);
    }

    fn section(&mut self, mut lines: Lines, topic: Topic, title: &str) {
        self.begin(topic, title);
        if topic == Topic::Examples {
            if plain::is_transcript(lines) && !plain::is_code(lines) {
                return self.docs.examples.push(super::blocks::code(Some("text"), lines));
            }
            return self.docs.examples.extend(self.reader.inset(lines));
        }
        while peek(&mut lines).is_some() {
            self.content(&mut lines, topic, Layout::Google);
        }
    }

    /// Google's sections, and their looser kin whose content is not indented.
    fn labelled(&mut self, lines: &mut Lines) -> Option<()> {
        let (line, mut rest) = lines.split_first()?;
        let (topic, title, text) = label(line.text)?;
        let is_in_entries = matches!(self.open, Topic::Entries(_));
        (title.starts_with(char::is_uppercase) || !is_in_entries && text.is_empty())
            .then_some(())?;
        let names_entries = matches!(topic, Topic::Entries(Group::Parameters | Group::Attributes));
        if !text.is_empty() {
            // As the first words they are the summary, and a list of names needs its own lines.
            let is_prose = self.docs.is_empty() && topic != Topic::Deprecated;
            (!is_prose && !names_entries && topic != Topic::Examples).then_some(())?;
            let body = take_continuation(&mut rest, line.indent, |_| true);
            self.section(&lines::hanging(text, body), topic, title);
        } else if let body @ [_, ..] = take_deeper(&mut rest, line.indent) {
            if topic == Topic::Examples && line.text.ends_with("::") {
                self.docs.examples.push(super::blocks::code(None, body));
            } else {
                self.section(body, topic, title);
            }
        } else {
            self.unindented(&mut rest, topic, title)?;
        }
        *lines = rest;
        Some(())
    }

    /// A section with nothing to show where it ends: it lasts while its content is of its kind.
    fn unindented(&mut self, lines: &mut Lines, topic: Topic, title: &str) -> Option<()> {
        let first = peek(lines)?;
        match topic {
            Topic::Entries(group @ (Group::Parameters | Group::Attributes)) => {
                let before = lines.len();
                let mut is_spaced = None;
                while peek(lines).is_some_and(|line| line.indent == first.indent)
                    && !interrupts(lines)
                    && let Some(entry) = self.reader.entry(lines, group, Layout::Google)
                {
                    group.of(&mut self.docs).push(entry);
                    // A blank line ends the list, unless its entries are all set apart so.
                    let meets_blank = lines.first().is_some_and(Line::is_blank);
                    if !*is_spaced.get_or_insert(meets_blank) && meets_blank {
                        break;
                    }
                }
                (lines.len() < before).then_some(())
            }
            Topic::Examples => {
                let opens_code =
                    |line: Line| line.text.starts_with(">>>") || line.text.starts_with("```");
                opens_code(first).then_some(())?;
                while peek(lines).is_some_and(opens_code) {
                    self.reader.block(lines, &mut self.docs.examples);
                }
                Some(())
            }
            _ if interrupts(lines) => None,
            _ => {
                let mut rest = lines.get(1..)?;
                take_continuation(&mut rest, first.indent, |_| true);
                self.section(take(lines, lines.len() - rest.len()), topic, title);
                Some(())
            }
        }
    }

    /// CPython's compiled functions describe each parameter under its bare name, two spaces in.
    fn clinic_parameters(&mut self, lines: &mut Lines) -> Option<()> {
        let [name, below, ..] = lines else {
            return None;
        };
        let is_announced = match self.docs.body.last() {
            Some(Block::Paragraph(text)) => crate::card::ends_with_colon(text),
            _ => true,
        };
        let is_parameter = self.open == Topic::Description
            && below.indent == name.indent + 2
            && !below.is_blank()
            && !is_announced
            && is_identifier(name.text.trim_start_matches('*'))
            && !name.text.starts_with(char::is_uppercase);
        is_parameter.then_some(())?;
        let entry = self.reader.entry(lines, Group::Parameters, Layout::NumPy)?;
        self.docs.parameters.push(entry);
        Some(())
    }

    fn field(&mut self, field: &Field) {
        let (reader, docs) = (self.reader, &mut self.docs);
        if reader.entry_field(field, docs, &mut self.described).is_some() {
            return;
        }
        let as_directive = |name: &str| Directive {
            name: name.to_owned(),
            argument: field.text,
            body: field.body,
        };
        match (field.name, Topic::named(field.name)) {
            ("meta", _) => {}
            ("since", _) => self.directive(&as_directive("versionadded")),
            ("deprecated", _) => self.directive(&as_directive("deprecated")),
            ("see", _) => self.directive(&as_directive("seealso")),
            ("brief" | "summary", _) => docs.body.extend(reader.hanging(field.text, field.body)),
            (title, Some(topic)) if field.argument.is_empty() => {
                self.section(&lines::hanging(field.text, field.body), topic, title);
            }
            _ => docs.body.push(reader.titled_field(field)),
        }
    }

    fn directive(&mut self, directive: &Directive) {
        let (version, text) = directive.version();
        let is_about_entry = matches!(self.open, Topic::Entries(Group::Parameters));
        match directive.name.as_str() {
            "deprecated" if self.docs.deprecation.is_none() && !is_about_entry => {
                self.docs.deprecation = Some(Deprecation {
                    since: (!version.is_empty()).then(|| version.to_owned()),
                    advice: self.reader.hanging(text, directive.body),
                });
            }
            name @ ("versionadded" | "versionchanged") if !version.is_empty() => {
                let mut blocks = self.reader.hanging(text, directive.body);
                let text = match blocks.as_mut_slice() {
                    [] => Vec::new(),
                    [Block::Paragraph(text)] => std::mem::take(text),
                    _ => return self.other_directive(directive),
                };
                self.docs.versions.push(VersionNote {
                    added: name == "versionadded",
                    version: version.to_owned(),
                    text,
                });
            }
            "seealso" => {
                let blocks = self.reader.hanging(directive.argument, directive.body);
                self.docs.see_also.extend(blocks);
            }
            "example" => self.docs.examples.extend(self.reader.inset(directive.body)),
            _ => self.other_directive(directive),
        }
    }

    fn other_directive(&mut self, directive: &Directive) {
        let mut blocks = Vec::new();
        self.reader.directive(directive, &mut blocks);
        self.add(self.open, blocks);
    }
}

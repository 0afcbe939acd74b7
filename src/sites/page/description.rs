//! Sorts the description of one symbol into a card's parts.

use scraper::ElementRef;

use super::fields;
use crate::card::{Block, Deprecation, Docs, Inline, Section, VersionNote, plain_text};
use crate::sites::html::{self, Converter, Piece, has_class, tag};

/// How a notice starts that deprecates the symbol itself, rather than one way to use it.
const WHOLE_DEPRECATIONS: [&str; 10] = [
    "use ",
    "please use",
    "deprecated in favo",
    "will be removed",
    "calls to this function",
    "this function",
    "this method",
    "this class",
    "this module",
    "this attribute",
];
const BOILERPLATE: [&str; 3] = ["Source code:", "Bases:", "Raises an auditing event"];

pub fn read<'a>(pieces: impl Iterator<Item = Piece<'a>>, converter: Converter) -> Docs {
    let mut reader = Reader::default();
    let mut run = Vec::new();
    for piece in pieces {
        if let Piece::Element(element) = piece
            && let Some(part) = Part::of(element)
        {
            reader.blocks.extend(converter.blocks(run.drain(..)));
            reader.read_part(part, element, converter);
        } else {
            run.push(piece);
        }
    }
    reader.blocks.extend(converter.blocks(run));
    reader.start(None);
    reader.docs
}

/// Whether this describes a symbol of its own, such as a class's method.
pub fn is_definition(element: ElementRef<'_>) -> bool {
    let has_anchor =
        || element.child_elements().any(|term| tag(term) == "dt" && term.attr("id").is_some());
    tag(element) == "dl"
        && (has_class(element, "py") || has_class(element, "describe") || has_anchor())
}

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Member,
    /// A summary with signatures under it, as pygame starts each description.
    Synopsis,
    Contents,
    Title,
    Fields,
    /// A section in the `spacy` style of mkdocstrings, whose title is the head of a column.
    TitledTable,
    SeeAlso,
    Added,
    Changed,
    Deprecated,
}

impl Part {
    fn of(element: ElementRef<'_>) -> Option<Self> {
        if is_definition(element) {
            return Some(Self::Member);
        }
        if element.child_elements().any(|child| has_class(child, "doc-section-title")) {
            return Some(Self::Title);
        }
        if tag(element) == "table" && fields::column_title(element).is_some() {
            return Some(Self::TitledTable);
        }
        if has_class(element, "line-block") && summary_line(element).is_some() {
            return Some(Self::Synopsis);
        }
        element.value().classes().find_map(|class| match class {
            "toc" => Some(Self::Contents),
            "rubric" => Some(Self::Title),
            "field-list" => Some(Self::Fields),
            "seealso" | "see-also" => Some(Self::SeeAlso),
            "versionadded" => Some(Self::Added),
            "versionchanged" => Some(Self::Changed),
            "deprecated" | "deprecated-removed" => Some(Self::Deprecated),
            _ => None,
        })
    }
}

#[derive(Default)]
struct Reader {
    docs: Docs,
    /// The heading that `blocks` stand under.
    title: Option<String>,
    blocks: Vec<Block>,
}

impl Reader {
    fn read_part(&mut self, part: Part, element: ElementRef<'_>, converter: Converter) {
        match part {
            Part::Member => {
                // What leads up to the members makes no sense without them.
                if self.blocks.len() > 1 {
                    self.blocks.pop_if(|last| paragraph_text(last).ends_with(':'));
                }
            }
            Part::Synopsis => {
                self.blocks
                    .extend(summary_line(element).into_iter().flat_map(|it| converter.content(it)));
            }
            Part::Contents => {}
            Part::Title => self.start(Some(plain_text(&converter.inlines(html::pieces(element))))),
            Part::Fields => {
                for block in converter.blocks([Piece::Element(element)]) {
                    let Block::Definitions(fields) = block else {
                        continue;
                    };
                    for (title, blocks) in fields {
                        fields::add(&mut self.docs, &plain_text(&title), blocks);
                    }
                }
            }
            Part::TitledTable => fields::add_titled_table(&mut self.docs, element, converter),
            Part::SeeAlso => self.docs.see_also.extend(converter.content(element)),
            Part::Added | Part::Changed | Part::Deprecated => {
                self.read_note(part, converter.inlines(html::pieces(element)));
            }
        }
    }

    /// `Changed in version 3.2: text`
    fn read_note(&mut self, part: Part, mut text: Vec<Inline>) {
        let Some(Inline::Text(first)) = text.first_mut() else {
            return;
        };
        let (label, rest) = first.split_once(':').unwrap_or((first, ""));
        let label = label.trim_end_matches('.').to_owned();
        *first = rest.trim_start().to_owned();
        if first.is_empty() {
            text.remove(0);
        }
        let version =
            label.split([' ', ',']).find(|word| word.starts_with(|c: char| c.is_ascii_digit()));
        let version = version.map(str::to_owned);
        let said = plain_text(&text).to_lowercase();

        if part == Part::Deprecated {
            let is_first = self.blocks.is_empty() && self.docs.body.is_empty();
            let is_whole =
                said.is_empty() || WHOLE_DEPRECATIONS.iter().any(|start| said.starts_with(start));
            let advice = Vec::from_iter((!text.is_empty()).then_some(Block::Paragraph(text)));
            if (is_first || is_whole) && self.docs.deprecation.is_none() {
                self.docs.deprecation = Some(Deprecation { since: version, advice });
            } else {
                self.blocks.push(Block::Admonition { title: label, body: advice });
            }
            return;
        }
        // With a text, "Added in" is about a parameter or the like.
        let added = part == Part::Added && text.is_empty();
        if part == Part::Added && !added && !said.contains("add") {
            text.insert(0, Inline::Text("Added: ".to_owned()));
        }
        self.docs.versions.extend(version.map(|version| VersionNote { added, version, text }));
    }

    /// Files the blocks read so far under their heading.
    fn start(&mut self, next_title: Option<String>) {
        let mut blocks = std::mem::take(&mut self.blocks);
        let Some(title) = std::mem::replace(&mut self.title, next_title) else {
            blocks.retain(|block| {
                let text = paragraph_text(block);
                !BOILERPLATE.iter().any(|start| text.starts_with(start))
            });
            return self.docs.body.extend(blocks);
        };
        let title = title.trim_end_matches(':');
        match title.to_lowercase().as_str() {
            "example" | "examples" => self.docs.examples.extend(blocks),
            "see also" => self.docs.see_also.extend(blocks),
            "methods" | "classes" | "functions" | "modules" | "footnotes" => {}
            _ if fields::is_field(title) => {
                // A section of mkdocstrings is one table or list, and the description goes on.
                let rest = blocks.split_off(blocks.len().min(1));
                fields::add(&mut self.docs, title, blocks);
                self.docs.body.extend(rest);
            }
            _ => self.docs.sections.push(Section { title: title.to_owned(), body: blocks }),
        }
    }
}

fn summary_line(synopsis: ElementRef<'_>) -> Option<ElementRef<'_>> {
    synopsis.child_elements().next()?.child_elements().find(|it| has_class(*it, "summaryline"))
}

fn paragraph_text(block: &Block) -> String {
    match block {
        Block::Paragraph(text) => plain_text(text),
        _ => String::new(),
    }
}

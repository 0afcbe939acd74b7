//! The bundled table of the engine's names and their anchors in the manual.

use std::sync::LazyLock;

use crate::card::Kind;

/// Sorted by topic and name.
static ROWS: LazyLock<Vec<Row>> = LazyLock::new(|| {
    let lines = crate::embedded!("renpy/names.tsv").lines();
    let mut rows: Vec<_> = lines.filter_map(Row::read).collect();
    rows.sort_by_key(|row| (row.topic, row.name));
    rows
});

/// Names of different topics never meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Topic {
    Python,
    StyleProperty,
    TransformProperty,
    ScreenProperty,
    TextTag,
    /// A labelled section of the manual.
    Section,
}

/// What a Python name stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Function,
    Type,
    Action,
    Transition,
    Transform,
    Other,
}

pub struct Row {
    pub topic: Topic,
    pub class: Class,
    pub name: &'static str,
    /// The page and anchor. A final `$` stands for the name.
    pub location: &'static str,
    /// The parameters in their parentheses, or a property's type.
    pub form: &'static str,
    /// The `:doc:` tag of its docstring in the SDK.
    pub tag: &'static str,
}

impl Topic {
    pub const ALL: [Self; 6] = [
        Self::Python,
        Self::StyleProperty,
        Self::TransformProperty,
        Self::ScreenProperty,
        Self::TextTag,
        Self::Section,
    ];

    /// The roles of the cross-references that find it in an inventory.
    pub fn roles(self) -> &'static [&'static str] {
        match self {
            Self::Python => &["func", "var"],
            Self::StyleProperty => &["style-property"],
            Self::TransformProperty => &["transform-property"],
            Self::ScreenProperty => &["screen-property"],
            Self::TextTag => &["text-tag"],
            Self::Section => &["ref"],
        }
    }

    /// The name that finds a card again.
    pub fn full_name(self, name: &str) -> String {
        match self {
            Self::Python => name.to_owned(),
            _ => format!("{} {name}", self.roles().concat()),
        }
    }

    pub fn nature(self) -> (Kind, &'static str) {
        match self {
            Self::Python | Self::Section => (Kind::Variable, "Ren'Py"),
            Self::StyleProperty => (Kind::Property, "style property"),
            Self::TransformProperty => (Kind::Property, "transform property"),
            Self::ScreenProperty => (Kind::Property, "screen property"),
            Self::TextTag => (Kind::Property, "text tag"),
        }
    }
}

impl Row {
    pub fn full_name(&self) -> String {
        self.topic.full_name(self.name)
    }

    pub fn nature(&self) -> (Kind, &'static str) {
        let kind = if self.form.is_empty() { Kind::Constant } else { Kind::Function };
        match self.class {
            Class::Function => (Kind::Function, "Ren'Py"),
            Class::Type => (Kind::Class, "Ren'Py"),
            Class::Action => (kind, "action"),
            Class::Transition => (kind, "transition"),
            Class::Transform => (kind, "transform"),
            Class::Other => self.topic.nature(),
        }
    }

    fn read(line: &'static str) -> Option<Self> {
        let mut cells = line.split('\t');
        let (topic, class) = match cells.next()? {
            "function" => (Topic::Python, Class::Function),
            "class" => (Topic::Python, Class::Type),
            "action" => (Topic::Python, Class::Action),
            "transition" => (Topic::Python, Class::Transition),
            "transform" => (Topic::Python, Class::Transform),
            "variable" => (Topic::Python, Class::Other),
            role => (Topic::ALL.into_iter().find(|topic| topic.roles() == [role])?, Class::Other),
        };
        Some(Self {
            topic,
            class,
            name: cells.next()?,
            location: cells.next()?,
            form: cells.next().unwrap_or_default(),
            tag: cells.next().unwrap_or_default(),
        })
    }
}

/// The rows of a topic from `name` on.
pub fn from(topic: Topic, name: &str) -> impl Iterator<Item = &'static Row> + use<> {
    let start = ROWS.partition_point(|row| (row.topic, row.name) < (topic, name));
    ROWS.iter().skip(start).take_while(move |row| row.topic == topic)
}

pub fn find(topic: Topic, name: &str) -> Option<&'static Row> {
    from(topic, name).next().filter(|row| row.name == name)
}

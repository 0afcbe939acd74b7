//! What follows the code in a field of an f-string.

use super::languages::{Language, Subject};
use super::literal::{Literal, field_end};
use super::{Finding, Meaning, Question};
use crate::python::infer::{Inference, Type};
use crate::python::reference;
use crate::python::syntax::{Quoted, Span};

/// `{code!conversion:spec}`.
pub struct Field {
    code: Span,
    /// From the end of the code to the closing brace.
    options: Span,
}

/// The innermost field whose conversion or format spec holds `offset`.
pub fn field_at(text: &str, string: &Quoted, offset: usize) -> Option<Field> {
    let codes = string.fields(text);
    codes.iter().rev().filter(|code| code.end() <= offset).find_map(|&code| {
        let end = field_end(text, &codes, code.start() - 1, string.content.end());
        let is_closed = text[..end].ends_with('}') && end > code.end();
        let options = Span::new(code.end(), end - usize::from(is_closed));
        options.contains(offset).then_some(Field { code, options })
    })
}

pub fn explain<'a>(
    question: Question<'_, 'a>,
    string: &Quoted,
    field: &Field,
) -> Option<Finding<'a>> {
    let Question { describer, file, offset } = question;
    let colon = file.slice(field.options).find(':').map(|at| field.options.start() + at);
    let Some(colon) = colon.filter(|&colon| colon < offset) else {
        let (range, topic) = reference::topic_at(file.tree, offset)?;
        let is_wanted = describer.semantics.settings().keywords;
        return is_wanted
            .then(|| (range, Meaning::Explained(Box::new(describer.topic_card(topic)))));
    };
    let mut spec = Literal::default();
    spec.push_content(file.tree.text(), string, Span::new(colon + 1, field.options.end()));
    let subject = if string.is_template {
        // Whatever processes a t-string decides what its specs mean.
        Subject::Custom
    } else if colon > field.options.start() {
        Subject::Text
    } else {
        let resolver = describer.semantics.inference().without_helper();
        let code = file.slice(field.code).trim_end().trim_end_matches('=');
        let code = Span::new(field.code.start(), field.code.start() + code.len());
        subject(resolver, resolver.infer(file, resolver.parse(file, code)))
    };
    question.explain(&spec, &Language::FormatSpec(subject).read(&spec.value)?)
}

fn subject<'a>(resolver: &Inference<'a>, value: Type<'a>) -> Subject {
    const CLASSES: [(&str, &str, Subject); 7] = [
        ("datetime", "date", Subject::Date),
        ("datetime", "time", Subject::Date),
        ("builtins", "str", Subject::Text),
        ("builtins", "int", Subject::Integer),
        ("builtins", "float", Subject::Float),
        ("decimal", "Decimal", Subject::Float),
        ("builtins", "object", Subject::Custom),
    ];
    let of_member = |member: Type<'a>| {
        let class = resolver.as_instance(member)?.class;
        let known = CLASSES.iter().find(|(module, name, _)| resolver.inherits(class, module, name));
        let formatter = resolver.members(member, "__format__").first()?.owner?;
        // A class that cannot be formatted at all was most likely inferred wrongly.
        known.filter(|_| !formatter.class.is("builtins", "object")).map(|(.., subject)| *subject)
    };
    let mut subjects = value.members().filter(|member| *member != Type::None).map(of_member);
    let first = subjects.next().flatten();
    first.filter(|_| subjects.all(|other| other == first)).unwrap_or(Subject::Unknown)
}

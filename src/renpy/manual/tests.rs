//! The bundled table and texts.

use super::{Place, Topic, rows, table, vocabulary, without_prefixes};
use crate::docstring::parse_signature;

#[test]
fn every_line_of_the_table_is_a_row() {
    let lines = crate::embedded!("renpy/names.tsv").lines();
    let read: usize = Topic::ALL.map(|topic| rows(topic).count()).iter().sum();
    assert_eq!(read, lines.filter(|line| !line.starts_with('#')).count());
}

#[test]
fn every_parameter_list_is_readable() {
    let callables = rows(Topic::Python).filter(|row| !row.form.is_empty());
    let unread = callables.filter(|row| parse_signature(row.name, row.form).is_none());
    assert_eq!(unread.map(|row| row.name).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn one_name_may_have_several_topics() {
    let location = |topic| table::find(topic, "xalign").map(|row| row.location);
    assert_eq!(location(Topic::StyleProperty), Some("style_properties.html#style-property-$"));
    assert_eq!(
        location(Topic::TransformProperty),
        Some("transform_properties.html#transform-property-$")
    );
    assert_eq!(location(Topic::Python), None);
}

#[test]
fn every_entry_of_the_vocabulary_is_read_and_no_word_has_two() {
    let heads =
        vocabulary::FILES.map(|file| file.lines().filter(|line| line.starts_with("===")).count());
    assert_eq!(vocabulary::entries().count(), heads.iter().sum::<usize>());
    for entry in vocabulary::entries() {
        for word in &entry.words {
            assert!(std::ptr::eq(vocabulary::find(entry.place, word).unwrap(), entry), "{word}");
        }
    }
    assert!(vocabulary::find(Place::Clause, "jump").is_none());
}

#[test]
fn prefixes_come_off_one_by_one() {
    let names: Vec<_> = without_prefixes("text_selected_hover_color").collect();
    assert_eq!(names[1..], ["selected_hover_color", "hover_color", "color"]);
}

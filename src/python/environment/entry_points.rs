//! The modules that installed distributions register as plugins.

use super::Environment;
use super::files::read_small;

/// One line of a distribution's `entry_points.txt`.
#[derive(Debug)]
pub struct EntryPoint {
    group: String,
    module: String,
}

impl Environment {
    /// The modules in a group of entry points, such as `pytest11`.
    pub fn entry_points(&self, group: &str) -> impl Iterator<Item = &str> {
        let all = self.entry_points.get_or_init(|| self.read_entry_points());
        all.iter().filter(move |entry| entry.group == group).map(|entry| &*entry.module)
    }

    fn read_entry_points(&self) -> Vec<EntryPoint> {
        let records = self.libraries.sites.iter().flat_map(|site| {
            let names = site.names.iter();
            let records =
                names.filter(|it| it.ends_with(".dist-info") || it.ends_with(".egg-info"));
            records.map(|record| site.folder.join(record).join("entry_points.txt"))
        });
        let mut entries = Vec::new();
        for text in records.filter_map(|path| read_small(&path)) {
            let mut group = "";
            for line in text.lines().map(str::trim) {
                if let Some(header) = line.strip_prefix('[') {
                    group = header.trim_end_matches(']');
                } else if let Some((_, target)) = line.split_once('=') {
                    let module = target.trim().split([':', ' ', '[']).next().unwrap_or_default();
                    entries.push(EntryPoint { group: group.to_owned(), module: module.to_owned() });
                }
            }
        }
        entries
    }
}

//! A table in a file answers as a scan of its rows does.

use super::Table;

fn rows() -> Vec<String> {
    let row =
        |n: usize| format!("päckage.Class{}.{}\t{n}", n % 300, ["get", "Get", "widget"][n % 7 % 3]);
    (0..3000).map(row).collect()
}

fn saved(text: &str) -> Option<Table> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    Table::open::<String>(file.path()).map(|(_, table)| table)
}

fn sorted<'a>(rows: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut rows: Vec<_> = rows.collect();
    rows.sort_unstable();
    rows
}

#[test]
fn lookups_equal_a_scan() {
    let rows = rows();
    let in_memory = Table::from_rows(rows.clone());
    let in_file = saved(&in_memory.encode(&"header").unwrap()).unwrap();
    let scan = |fits: &dyn Fn(&str) -> bool| {
        sorted(rows.iter().map(String::as_str).filter(|row| fits(&super::key(row).to_lowercase())))
    };
    for table in [in_memory, in_file] {
        for text in [
            "",
            ".get",
            "get",
            "class7.widget",
            "päckage.class0.get",
            "päckage.class299.widget",
            "zzz",
            "!",
        ] {
            assert_eq!(sorted(table.named(text).lines()), scan(&|key| key == text));
            assert_eq!(sorted(table.ending_with(text).lines()), scan(&|key| key.ends_with(text)));
        }
    }
}

#[test]
fn damage_is_noticed() {
    let text = Table::from_rows(rows()).encode(&"header").unwrap();
    assert!(saved(&text.replacen("header", "HEADER", 1)).is_none());
    assert!(saved(&text[..text.len() - 1]).is_none());
    let table = saved(&text.replace("\t2999\n", "\t9999\n")).unwrap();
    assert_eq!(table.all(), "");
    assert!(table.is_damaged());
}

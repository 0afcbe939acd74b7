//! The JSON files from which botocore and boto3 build their clients and resources.

use std::any::Any;
use std::collections::BTreeMap;
use std::fmt;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use flate2::read::GzDecoder;
use serde::de::{DeserializeOwned, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use crate::files::{Memo, Recorder};
use crate::limits::Limit;

/// The largest, EC2's, has about 6 MiB.
const MAX_BYTES: Limit = Limit::new(64 << 20, "bytes of one of boto3's service files");
const MAX_LOADED: usize = 8;

/// A [`Service`] or [`Resources`]. None for a broken file.
type Contents = Option<Arc<dyn Any + Send + Sync>>;

static LOADED: LazyLock<Memo<PathBuf, Contents>> = LazyLock::new(|| Memo::new(MAX_LOADED));

/// `service-2.json`.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Service {
    pub operations: BTreeMap<String, Operation>,
    pub shapes: BTreeMap<String, Shape>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Operation {
    pub input: Option<Field>,
    pub output: Option<Field>,
    pub errors: Vec<Field>,
    /// HTML, as all texts here.
    pub documentation: String,
}

/// A use of a shape.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Field {
    pub shape: String,
    pub documentation: String,
    pub streaming: bool,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Shape {
    #[serde(rename = "type")]
    pub kind: String,
    #[serde(deserialize_with = "in_order")]
    pub members: Vec<(String, Field)>,
    pub required: Vec<String>,
    /// The items of a list, or the values of a map.
    #[serde(alias = "value")]
    pub member: Option<Field>,
    #[serde(rename = "enum")]
    pub choices: Vec<String>,
    pub documentation: String,
    pub streaming: bool,
    pub exception: bool,
}

/// `resources-1.json`.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Resources {
    pub service: Resource,
    pub resources: BTreeMap<String, Resource>,
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Resource {
    pub identifiers: Vec<Identifier>,
    /// The shape whose members are the resource's attributes.
    pub shape: String,
    pub actions: BTreeMap<String, Action>,
    pub has: BTreeMap<String, Action>,
    pub has_many: BTreeMap<String, Action>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Identifier {
    pub name: String,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Action {
    pub request: Request,
    pub resource: Option<Target>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Request {
    pub operation: String,
    /// The parameters that the resource fills itself.
    pub params: Vec<Filled>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Target {
    #[serde(rename = "type")]
    pub name: String,
    pub identifiers: Vec<Filled>,
    pub path: String,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Filled {
    pub target: String,
    pub source: String,
}

/// A service's file in its latest version, under a package's `data` folder.
pub fn locate(package: &Path, service: &str, name: &str) -> Option<PathBuf> {
    let versions =
        is_service_name(service).then(|| package.join("data").join(service))?.read_dir().ok()?;
    let files = versions
        .flatten()
        .flat_map(|version| [".gz", ""].map(|end| version.path().join(format!("{name}{end}"))));
    files.filter(|path| path.is_file()).max()
}

pub fn services(botocore: &Path) -> Vec<String> {
    let folders = botocore.join("data").read_dir().into_iter().flatten().flatten();
    let mut names: Vec<_> =
        folders.filter_map(|folder| folder.file_name().into_string().ok()).collect();
    names.sort_unstable();
    names
}

pub fn is_service_name(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')
}

pub fn cached<T: DeserializeOwned + Send + Sync + 'static>(
    path: PathBuf,
    recorder: &Recorder,
) -> Option<Arc<T>> {
    let contents = LOADED.get_or_compute(path.clone(), recorder, |recorder| {
        recorder.watch(&path);
        let read = read::<T>(&path)
            .inspect_err(|error| tracing::warn!("cannot read {}: {error}", path.display()));
        read.ok().map(|contents| Arc::new(contents) as _)
    });
    contents?.downcast().ok()
}

fn read<T: DeserializeOwned>(path: &Path) -> anyhow::Result<T> {
    let file = std::fs::File::open(path)?;
    let is_packed = path.extension().is_some_and(|extension| extension == "gz");
    let reader: Box<dyn Read> =
        if is_packed { Box::new(GzDecoder::new(file)) } else { Box::new(file) };
    let mut text = String::new();
    let length = reader.take(MAX_BYTES.most as u64 + 1).read_to_string(&mut text)?;
    anyhow::ensure!(!MAX_BYTES.is_exceeded_by(length), "it is over the limit of {MAX_BYTES}");
    Ok(serde_json::from_str(&text)?)
}

/// The entry that Python spells `name`, as `get_object` for `GetObject`. Underscores are not
/// compared, since botocore places them by a long list of exceptions.
pub fn spelled<'m, T>(
    entries: impl IntoIterator<Item = (&'m String, T)>,
    name: &str,
) -> Option<(&'m str, T)> {
    let letters = || name.bytes().filter(|byte| *byte != b'_');
    let is_it = |own: &str| own.bytes().map(|byte| byte.to_ascii_lowercase()).eq(letters());
    entries.into_iter().find(|(own, _)| is_it(own)).map(|(own, entry)| (own.as_str(), entry))
}

pub fn snake_case(name: &str) -> String {
    let mut snake = String::new();
    for (before, letter) in std::iter::once('A').chain(name.chars()).zip(name.chars()) {
        snake.extend((letter.is_uppercase() && !before.is_uppercase()).then_some('_'));
        snake.push(letter.to_ascii_lowercase());
    }
    snake
}

/// The order of a structure's members is that of the documentation.
fn in_order<'de, D: Deserializer<'de>>(members: D) -> Result<Vec<(String, Field)>, D::Error> {
    struct Members;
    impl<'de> Visitor<'de> for Members {
        type Value = Vec<(String, Field)>;

        fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
            out.write_str("a table of members")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut table: A) -> Result<Self::Value, A::Error> {
            std::iter::from_fn(|| table.next_entry().transpose()).collect()
        }
    }
    members.deserialize_map(Members)
}

//! The setting `docScraping`, which is a boolean or `"auto"`.

use std::borrow::Cow;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Serialize};
use serde_json::Value;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "Value", into = "Value")]
pub enum DocScraping {
    /// Only for what has no text of its own.
    #[default]
    Auto,
    Always,
    Never,
}

impl TryFrom<Value> for DocScraping {
    type Error = String;

    fn try_from(value: Value) -> Result<Self, String> {
        match value {
            Value::Bool(true) => Ok(Self::Always),
            Value::Bool(false) => Ok(Self::Never),
            _ if value == "auto" => Ok(Self::Auto),
            _ => Err(format!("found {value}, expected `true`, `false` or `auto`")),
        }
    }
}

impl From<DocScraping> for Value {
    fn from(scraping: DocScraping) -> Self {
        match scraping {
            DocScraping::Auto => "auto".into(),
            other => (other == DocScraping::Always).into(),
        }
    }
}

impl JsonSchema for DocScraping {
    fn schema_name() -> Cow<'static, str> {
        "DocScraping".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({ "type": ["string", "boolean"], "enum": ["auto", true, false] })
    }
}

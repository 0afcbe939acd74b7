//! What the project's own sweeps and fuzz targets call. Not an interface: it changes freely.

pub use crate::python::reference::entries as reference_entries;
pub use crate::sites::inventory;

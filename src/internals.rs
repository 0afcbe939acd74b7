//! What the project's own sweeps and fuzz targets call. Not an interface: it changes freely.

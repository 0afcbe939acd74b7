//! Text to statements. The only caller of rustpython-parser.

pub struct Tree;

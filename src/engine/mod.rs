//! Open documents, and the way from a position to a rendered card.

"""Evidence as data, and its file format (see proofs/format.md)."""

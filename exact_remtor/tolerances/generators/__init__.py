"""δmax by the support rule and the degenerate bound (proofs/generators.md)."""

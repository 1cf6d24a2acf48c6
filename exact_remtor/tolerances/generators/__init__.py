"""δmax by the support rule and the degenerate bound, on generators of the tangent cone (proofs/generators.md)."""

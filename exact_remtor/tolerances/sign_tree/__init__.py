"""δmax by the sign tree, on the whole tableau of a dense basis (proofs/tolerance.md)."""

"""Floats propose pivots, weights and inverses. Nothing in this folder can affect an answer."""

"""Theorem 1 and the engine, tested on random instances."""

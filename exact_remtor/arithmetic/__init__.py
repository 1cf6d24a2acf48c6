"""Exact numbers: from user input, algebraic, and ordered polynomial rings."""

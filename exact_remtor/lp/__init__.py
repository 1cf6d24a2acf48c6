"""Exact linear programming: bases, tableaux and pivot rules."""

"""Exact multi-objective linear programming."""

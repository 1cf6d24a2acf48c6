"""Deadlines, atomic files and worker processes."""

"""The problem, its radii, and builders for common models."""

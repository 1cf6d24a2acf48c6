"""Seeded models, and the reference corpus of their exact answers."""

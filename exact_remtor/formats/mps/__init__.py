"""MPS, and MOP, its form with several objectives."""

"""Floats propose trees, multipliers and directions. Nothing in this folder can affect an answer."""

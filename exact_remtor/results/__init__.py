"""Frozen result objects. How they are shown is up to `report`."""

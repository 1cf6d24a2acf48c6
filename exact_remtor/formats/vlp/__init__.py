"""VLP, the format of Bensolve and inner."""

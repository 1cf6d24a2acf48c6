"""Measuring many points: the tasks, where they run, and the checkpoint."""

"""The frontier in objective space, and hulls."""

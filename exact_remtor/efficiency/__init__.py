"""Efficient bases, rays and the frontier in objective space."""

"""`frontier`: the nondominated set in objective space."""

from exact_remtor.listing import Listing


class OutcomeListing(Listing):
    """One extreme point for each vertex of the frontier."""

    claim = "distinct_outcomes"

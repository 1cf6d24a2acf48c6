"""`verify --formal`: a bracket around each δmax of a certificate, by the checker that is proved in Coq.

`brackets`, `edges`, `evidence` and `facets` are untrusted: a fault there cannot make a bracket false.
"""

from exact_remtor.formal.checking import check_formally
from exact_remtor.formal.result import FormalVerification

__all__ = ["FormalVerification", "check_formally"]

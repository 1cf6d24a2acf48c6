"""`verify --formal`: a bracket around each δmax of a certificate, by the checker that is proved in Coq.

`brackets`, `edges` and `evidence` are untrusted: a fault in them cannot make a reported bracket false.
"""

from exact_remtor.formal.checking import check_formally
from exact_remtor.formal.result import FormalVerification

__all__ = ["FormalVerification", "check_formally"]

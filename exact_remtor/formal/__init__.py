"""`verify --formal`: a bracket around each δmax of a certificate, by the checker that is proved in Coq.

Only `reading` and the statement in `program` have to be right. The other modules prepare evidence, and a
fault in them can only make the proved checker reject.
"""

from exact_remtor.formal.checking import check_formally
from exact_remtor.formal.result import FormalVerification

__all__ = ["FormalVerification", "check_formally"]

"""The certificate checker. It uses the standard library alone, searches for nothing and solves no LP.

proofs/format.md defines what it reads, and the other pages of proofs/ show why each rule is sound.
"""

from .certificate import verify
from .reading import Rejected

__all__ = ["Rejected", "verify"]

"""What a user may say about how a model is to be read."""

from dataclasses import dataclass

from exact_remtor.formats.dialects import Dialect


@dataclass(frozen=True)
class Options:
    """The keywords of `read`, checked."""

    relax: bool = False
    rationalize: bool = False
    sheets: tuple[str, ...] = ()
    dialect: Dialect | None = None

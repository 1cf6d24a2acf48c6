"""The one way in which a guide may fail: by proposing nothing."""

from types import TracebackType

import numpy as np

from exact_remtor.runtime.deadlines import Stopped


class guarded:
    """Silences floating-point warnings, and swallows any failure of the block but a stop."""

    def __enter__(self) -> None:
        self._state = np.seterr(all="ignore")

    def __exit__(self, kind: type[BaseException] | None, error: object, trace: TracebackType | None) -> bool:
        np.seterr(**self._state)
        return isinstance(error, Exception) and not isinstance(error, Stopped)

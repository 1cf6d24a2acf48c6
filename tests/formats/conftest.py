import warnings

import pytest

from exact_remtor.errors import RemtorWarning
from exact_remtor.formats import read


@pytest.fixture(autouse=True)
def _unexpected_warnings_fail():
    with warnings.catch_warnings():
        warnings.simplefilter("error", RemtorWarning)
        yield


@pytest.fixture
def parse(tmp_path):
    """Read text or bytes as a file with this extension."""

    def parse(content, suffix, **options):
        path = tmp_path / f"model.{suffix}"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read(path, **options)

    return parse

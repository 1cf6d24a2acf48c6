import pytest


@pytest.fixture(scope="package", autouse=True)
def cache(tmp_path_factory):
    """The checker is built once, from this checkout's proofs, and not into the user's cache."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.getbasetemp() / "cache"))
        yield

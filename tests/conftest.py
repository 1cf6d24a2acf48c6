"""Fixtures that every test folder may use."""

import json
import os
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture
def command(capfd):
    """Run `exact-remtor` in this process. The result has `code`, `out`, `err` and `json()`."""
    from exact_remtor.cli import main

    def run(*words):
        code = main([str(word) for word in words])
        out, err = capfd.readouterr()
        return SimpleNamespace(code=code, out=out, err=err, json=lambda: json.loads(out))

    return run


@pytest.fixture
def certified(tmp_path):
    """Call `rank`, `vertices`, `tolerance` or `intervals`, and have the checker accept the certificate."""
    from exact_remtor import verify

    def call(function, problem, *arguments, **options):
        path = tmp_path / "certificate.json"
        answer = function(problem, *arguments, certificate=path, **options)
        verdict = verify(path, problem)
        assert verdict.valid, verdict.reason
        return answer

    return call


@pytest.fixture(scope="session")
def shared():
    """The folder of large and third-party models beside the checkout. Tests that need it skip without."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip("../shared is absent")
    return folder

from typing import NamedTuple

import pytest

import exact_remtor
from exact_remtor.cli import main
from tests.report.support import MODELS


class Outcome(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def words(self):
        """Standard output without its line breaks and padding."""
        return " ".join(self.out.split())


@pytest.fixture
def command(capsys, monkeypatch, tmp_path):
    """Runs a command in a scratch folder. A word that names one of `MODELS` stands for its file."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")

    def run(*words):
        for name in MODELS.keys() & set(words):
            exact_remtor.write(MODELS[name], f"{name}.json")
        code = main([f"{word}.json" if word in MODELS else str(word) for word in words])
        return Outcome(code, *capsys.readouterr())

    return run

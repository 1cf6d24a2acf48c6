"""`convert` and `new`."""

import os
import subprocess
import sys

import pytest

from exact_remtor.cli import main
from exact_remtor.formats import FORMATS, read
from tests.formats.support import PLAN, SAMPLES, sample


def test_a_chain_of_conversions_keeps_the_model(tmp_path, capsys):
    source = str(SAMPLES / "plan.csv")
    for name in ("a.lp", "b.mps.gz", "c.xlsx", "d.json"):
        assert main(["convert", source, source := str(tmp_path / name)]) == 0
    assert read(source) == PLAN
    assert capsys.readouterr() == ("", "")


def test_pipes_carry_utf8_in_any_locale():
    done = subprocess.run(
        [sys.executable, "-m", "exact_remtor", "convert", "-", "-", "--output-format", "csv"],
        input=sample("lp").encode("utf-16"),
        capture_output=True,
        env={**os.environ, "PYTHONIOENCODING": "ascii"},
        cwd=SAMPLES.parents[2],
    )
    assert (done.returncode, done.stdout.decode(), done.stderr) == (0, sample("csv"), b"")


def test_convert_says_what_it_changed(tmp_path, capsys):
    assert main(["new", str(tmp_path / "a.csv")]) == 0
    assert main(["convert", str(tmp_path / "a.csv"), str(tmp_path / "a.vlp")]) == 0
    assert "negated: waste" in capsys.readouterr().err


@pytest.mark.parametrize("suffix", FORMATS)
def test_the_template_is_a_model(tmp_path, suffix):
    assert main(["new", str(tmp_path / f"a.{suffix}")]) == 0
    assert read(tmp_path / f"a.{suffix}").outcome([1, 0, 0])[0] == 30


def test_the_template_goes_to_standard_output_as_csv(capsys):
    assert main(["new"]) == 0
    assert capsys.readouterr().out.startswith("name,chairs,tables,shelves,relation,rhs\n")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["new", "mine.csv"], "give --force"),
        (["convert", "mine.csv", "./mine.csv"], "would overwrite the model"),
        (["convert", "missing.lp", "mine.csv"], "cannot read missing.lp"),
        (["convert", str(SAMPLES / "version-1.json"), "mine.csv"], "ordering cone"),
        (["convert", "mine.csv", "-"], "give --output-format"),
        (["convert", "mine.csv", "nowhere/a.lp"], "does not exist"),
    ],
)
def test_a_refusal_loses_nothing(tmp_path, monkeypatch, capsys, words, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.csv").write_text(sample("csv"), encoding="utf-8")
    assert main(words) == 2
    assert message in capsys.readouterr().err
    assert [read(path) for path in tmp_path.iterdir()] == [PLAN]

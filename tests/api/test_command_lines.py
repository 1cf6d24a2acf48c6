"""Slips on the command line, and the streams and files that commands share."""

import json
import os
import shlex
import subprocess
import sys

import pytest


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("verify - --model -", "only one of the certificate and the model can come from standard input"),
        ("rank - --radii -", "only one of the model and the radii"),
        ("validate example:market - --radii -", "only one of the result and the radii"),
        ("rank example:market --certificate -", "give the name of a file"),
        ("rank example:market --checkpoint -", "give the name of a file"),
        ("rank example:market --certificate proofs/", "it is a folder"),
        ("rank example:market --certificate a --checkpoint ./a", "would overwrite the checkpoint"),
        ("rank example:market --top 0", "--top: expected a whole number, 1 or more, not '0'"),
        ("vertices example:market --top 1", "(see exact-remtor vertices --help)"),
        ("--json rank example:market", "the command comes first"),
    ],
)
def test_a_slip_gets_one_message_and_writes_nothing(command, line, cause, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run = command(*shlex.split(line))
    assert (run.code, run.out, run.err.count("\n")) == (2, "", 1)
    assert cause in run.err
    assert not list(tmp_path.iterdir())


def test_an_x_of_the_json_is_a_point(command):
    last = command("rank", "example:market", "--json").json()["points"][-1]
    asked = ["example:market", "--point", json.dumps(last["x"]), "--json"]
    assert command("tolerance", *asked).json()["tolerance"] == last["tolerance"]
    assert command("intervals", *asked, "--additive").json() == command("intervals", *asked).json()


@pytest.mark.parametrize("words", [["new"], ["convert", "example:market", "-", "--output-format", "lp"]])
def test_a_closed_pipe_ends_a_model_quietly(words):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "wb") as pipe:
        run = subprocess.run(
            [sys.executable, "-m", "exact_remtor", *words], stdout=pipe, stderr=subprocess.PIPE, timeout=120
        )
    assert (run.returncode, run.stderr) == (0, b"")


def test_an_endless_gain_is_told_in_the_order_of_the_cone(command, tmp_path):
    """The second objective gets worse along the ray, which the cone counts as a gain."""
    path = tmp_path / "cone.vlp"
    path.write_text(
        "p vlp min 0 1 0 2 2 cone 2 3\nj 1 l 0\no 1 1 -1\no 2 1 1\nk 1 1 1\nk 2 1 -1\nk 2 2 1\ne\n"
    )
    assert "in the order of its cone" in " ".join(command("frontier", path).out.split())

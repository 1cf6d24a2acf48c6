"""The seeded families and the corpus that `generate` writes."""

import hashlib
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import exact_remtor
from exact_remtor.cli import main
from exact_remtor.model.parts import dense
from exact_remtor.research.corpus import families
from exact_remtor.research.corpus.writing import recipes

FROZEN = json.loads((Path(__file__).parent / "frozen.json").read_text())


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.glob("*/*")}


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    folder = tmp_path_factory.mktemp("corpus")
    assert main(["generate", "--output", str(folder)]) == 0
    return folder


@pytest.mark.parametrize("recipe", recipes([], None, [0], None), ids=lambda recipe: recipe.family)
def test_the_models_never_change(recipe):
    problem = recipe.problem()
    rows = [dense(row.terms, len(problem.variables)) for row in problem.objectives + problem.constraints]
    rows += [(part.lower, part.upper) for part in problem.variables + problem.constraints]
    text = ";".join(",".join(map(str, row)) for row in rows)
    assert hashlib.sha256(text.encode()).hexdigest() == FROZEN["models"][recipe.name]


def test_the_manifest_keeps_its_form(corpus):
    folder = corpus / FROZEN["manifest"]["name"]
    manifest = json.loads((folder / "manifest.json").read_text())
    assert manifest | {"files": list(manifest["files"])} == FROZEN["manifest"]
    for name, digest in manifest["files"].items():
        assert hashlib.sha256((folder / name).read_bytes()).hexdigest() == digest


def test_another_process_writes_the_same_bytes(corpus, tmp_path):
    command = [sys.executable, "-m", "exact_remtor", "generate", "-o", str(tmp_path)]
    subprocess.run(command, check=True, timeout=300, env=os.environ | {"PYTHONHASHSEED": "17"})
    assert contents(tmp_path) == contents(corpus) and len(contents(corpus)) == 36


@pytest.mark.parametrize("name", FROZEN["models"])
@pytest.mark.parametrize("command", ["frontier", "rank"])
def test_the_answers_are_proved(corpus, name, command):
    problem = exact_remtor.read(corpus / name / "model.vlp")
    assert exact_remtor.verify(corpus / name / f"{command}.certificate.json", problem).reason is None
    assert exact_remtor.validate(problem, corpus / name / f"{command}.json", precision=0).valid


def test_seeds_sizes_and_costs(tmp_path, capsys):
    words = [
        "assignment",
        "--size",
        "2,3",
        "--costs",
        "-1,1",
        "--seed",
        "5",
        "--count",
        "2",
        "--frontier-only",
    ]
    assert main(["generate", *words, "-o", str(tmp_path / "new" / "folder"), "--json"]) == 0
    names = [model["name"] for model in json.loads(capsys.readouterr().out)["models"]]
    assert names == ["assignment-2-3-costs-1to1-seed5", "assignment-2-3-costs-1to1-seed6"]
    first, second = (exact_remtor.read(tmp_path / "new" / "folder" / name / "model.vlp") for name in names)
    assert first != second and len(first.variables) == 9
    assert {value for objective in first.objectives for _, value in objective.terms} == {-1, 1}
    assert not list(tmp_path.rglob("rank*"))


def test_transportation_is_balanced_even_with_many_sinks():
    rows = families.transportation(1, 1, 150).constraints
    assert all(row.lower == row.upper > 0 for row in rows) and rows[0].upper == sum(r.upper for r in rows[1:])


def test_an_edited_file_is_kept_unless_forced(tmp_path):
    words = ["generate", "market", "--size", "2,2", "-o", str(tmp_path)]
    assert main(words) == main(words) == 0
    model = tmp_path / "market-2-2-seed0" / "model.vlp"
    model.write_text("mine")
    assert main(words) == 2 and model.read_text() == "mine"
    assert main([*words, "--force"]) == 0 and model.read_text() != "mine"


def test_a_stopped_run_leaves_no_half_model(tmp_path):
    assert main(["generate", "-o", str(tmp_path), "--time-limit", "0"]) == 3
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["sparse"], "no family"),
        (["market", "--size", "1,2,3"], "AGENTS,GOODS"),
        (["dense", "--size", "0,2,3"], "1 or more"),
        (["dense", "--size", "3,x"], "whole numbers"),
        (["dense", "--size", "3,100000,100000"], "limit"),
        (["--costs", "3,1"], "least"),
        (["--costs", "3"], "least"),
        (["market", "-o", __file__], "cannot write"),
    ],
)
def test_bad_arguments(tmp_path, capsys, words, cause):
    assert main(["generate", "-o", str(tmp_path), *words]) == 2
    assert cause in capsys.readouterr().err

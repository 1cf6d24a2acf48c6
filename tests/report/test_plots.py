"""`--plot`."""

import json
from pathlib import Path

import pytest

import exact_remtor
from exact_remtor.report.blocks import View
from exact_remtor.report.scenes import scene_of
from tests.report.support import FLAWED_RESULT, MODELS, stopped_ranking

plots = pytest.importorskip("exact_remtor.report.plots", exc_type=ImportError)


def axes_of(result):
    with plots.drawing():
        return plots.Chart(scene_of(result, View())).figure.axes


@pytest.mark.parametrize(("ending", "start"), [("png", b"\x89PNG"), ("SVG", b"<?xml"), ("pdf", b"%PDF")])
def test_each_file_type_is_reproducible(command, ending, start):
    for name in "ab":
        assert command("rank", "example:market", "--plot", f"{name}.{ending}").code == 0
    content = Path(f"a.{ending}").read_bytes()
    assert content.startswith(start)
    assert content == Path(f"b.{ending}").read_bytes()


@pytest.mark.parametrize(
    "words",
    [f"rank {model}" for model in sorted(MODELS.keys() - {"wide"})]
    + ["frontier ray", "vertices ray", "compare arc", "compare infeasible", "rank arc --top 2"],
)
def test_awkward_answers_are_drawn(command, words):
    code, out, err = command(*words.split(), "--json", "--plot", "a.svg")
    assert (code, err) == (0, "")
    assert "status" in json.loads(out)
    assert "nan" not in Path("a.svg").read_text("utf-8").split()


def test_missing_glyphs_are_one_warning(command):
    code, _, err = command("rank", "wide", "--plot", "a.png", "--report", "a.html")
    assert (code, err) == (0, "exact-remtor: warning: the plot's font lacks some characters of the names\n")


def test_two_objectives_are_coloured_by_tolerance():
    plane, bar = axes_of(exact_remtor.rank(exact_remtor.read("example:market")))
    points, winners = plane.collections
    shades = dict(zip(map(tuple, points.get_offsets().tolist()), points.get_array().round(1), strict=True))
    assert shades == {(4, 7): 100, (11, 0): 100, (7, 6): 26.8, (9, 4): 17.2}
    assert winners.get_offsets().tolist() == [[4, 7], [11, 0]]
    assert (plane.get_xlabel(), bar.get_ylabel()) == ("utility_A (max)", "tolerance δmax (%)")


def test_more_objectives_get_parallel_coordinates():
    _, lines, _ = axes_of(exact_remtor.rank(MODELS["many"]))[0].collections
    assert [len(segment) for segment in lines.get_segments()] == [12, 12, 12]


@pytest.mark.parametrize(("model", "count"), [("close", 2), ("huge", 3)])
def test_values_beyond_floats_stay_apart(model, count):
    (plane,) = axes_of(exact_remtor.vertices(MODELS[model]))
    assert len({x for x, _ in plane.collections[0].get_offsets()}) == count
    assert "in units of 1e" in plane.get_xlabel()


def test_a_stopped_run_draws_no_frontier():
    plane, _ = axes_of(stopped_ranking())
    assert plane.get_title("left") == "incomplete"
    assert not plane.lines


def test_a_validation_marks_its_findings(tmp_path):
    (path := tmp_path / "result.csv").write_text(FLAWED_RESULT)
    (plane,) = axes_of(exact_remtor.validate(exact_remtor.read("example:transportation"), path))
    marks = {each.get_label(): each.get_offsets().tolist() for each in plane.collections}
    assert (marks["reported, with a finding"], marks["missing"]) == ([[160, 230]], [[156, 200]])

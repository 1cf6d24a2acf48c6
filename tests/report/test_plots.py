"""`--plot`."""

import json
from itertools import pairwise
from pathlib import Path

import pytest

import exact_remtor
from exact_remtor.api.compare import compare
from tests.report.support import CASES, FLAWED_RESULT, MODELS, stopped_ranking


def axes_of(result):
    return result.plot().axes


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


def test_labels_of_five_objectives_do_not_overlap():
    figure = exact_remtor.rank(exact_remtor.read(CASES / "five.csv")).plot()
    figure.draw_without_rendering()
    labels = figure.axes[0].get_xticklabels()
    assert "Import dependence (min)" in [" ".join(label.get_text().split()) for label in labels]
    assert all(a.x1 < b.x0 for a, b in pairwise(label.get_window_extent() for label in labels))


def test_the_legend_of_a_comparison_is_whole():
    figure = compare(exact_remtor.read(CASES / "five.csv"), "1:*").plot()
    figure.draw_without_rendering()
    (legend,) = figure.legends
    assert all(figure.bbox.contains(*corner) for corner in legend.get_window_extent().corners())
    assert all("dependence" in text.get_text() and "…" not in text.get_text() for text in legend.get_texts())


def test_no_mark_of_a_legend_passes_for_a_winner():
    figure = exact_remtor.rank(exact_remtor.read("example:market")).plot()
    assert (figure.legends, figure.axes[0].get_title("left")) == ([], "Red rings mark rank 1")

"""The examples in docs/formats.md are valid."""

import re

from exact_remtor.cli import main
from exact_remtor.formats import read_radii
from tests.formats.support import SAMPLES

MANUAL = (SAMPLES.parents[2] / "docs" / "formats.md").read_text(encoding="utf-8")


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", MANUAL, re.DOTALL)


def test_the_table_is_the_template_and_the_radii_fit_it(parse, tmp_path, capsys):
    template, radii = blocks("csv")
    main(["new"])
    assert capsys.readouterr().out == template
    (tmp_path / "radii.csv").write_text(radii)
    assert read_radii(tmp_path / "radii.csv", parse(template, "csv")) == ((5, 8, 0), (1, 1, 0.5))


def test_the_other_models(parse):
    assert parse(blocks("json")[0], "json").outcome([10, 0]) == (-6,)
    assert [objective.sense for objective in parse(blocks("lp")[0], "lp").objectives] == ["max", "min"]


def test_the_python_example():
    imports, _, *calls = blocks("python")[0].splitlines()
    scope = {}
    exec(f"{imports}\nproblems = [{', '.join(calls)}]", scope)
    assert [len(problem.variables) for problem in scope["problems"]] == [2, 4, 4]

from fractions import Fraction as F
from pathlib import Path

import cobra
import pytest

from exact_remtor import RemtorError, RemtorWarning, frontier
from exact_remtor.formats.libraries import from_model
from tests.formats.libraries.plan import senses


def cell():
    """Food comes in through a negative flux, and goes to growth or through a reversible step to a product."""
    model, (food, good) = cobra.Model(), map(cobra.Metabolite, ("food", "good"))
    for name, bounds, metabolites in (
        ("uptake", (-10, 0), {food: -1}),
        ("growth", (0, float("inf")), {food: -0.1}),
        ("step", (-3, 8), {food: -1, good: 1}),
        ("export", (-2, 1000), {good: -1}),
    ):
        model.add_reactions([reaction := cobra.Reaction(name, "", "", *bounds)])
        reaction.add_metabolites(metabolites)
    model.objective = "growth"
    return model


def optimum(model):
    return float(frontier(from_model(model)).points[0].objectives[0])


def test_each_reaction_is_one_variable():
    problem = from_model(cell())
    assert [(each.name, each.lower, each.upper) for each in problem.variables] == [
        ("uptake", -10, 0),
        ("growth", 0, None),
        ("step", -3, 8),
        ("export", -2, 1000),
    ]
    assert (problem.constraints[0].name, problem.constraints[0].terms) == (
        "food",
        ((0, -1), (1, F(-1, 10)), (2, -1)),
    )
    assert problem.objectives[0].terms == ((1, 1),)


def test_the_ways_to_give_an_objective():
    model = cell()
    export = model.reactions.export
    least = model.problem.Objective(export.flux_expression, direction="min")
    problem = from_model(
        model, ["growth", export, {export: 2, "uptake": 1}, 3 * (export.flux_expression + 0.5), least]
    )
    assert senses(problem) == [
        ("growth", "max"),
        ("export", "max"),
        ("f3", "max"),
        ("f4", "max"),
        ("f5", "min"),
    ]
    assert problem.outcome([-1, 10, 0, 100]) == (10, 100, 199, F("301.5"), 100)
    assert [each.objectives for each in frontier(from_model(model, ["growth", "export"])).points] == [
        (20, 8),
        (120, -2),
    ]


def test_added_rows_count_and_split_only_the_fluxes_that_they_must():
    model = cell()
    parts = [
        each
        for reaction in model.reactions[:3]
        for each in (reaction.forward_variable, reaction.reverse_variable)
    ]
    spare = model.problem.Variable("spare", lb=1, ub=2)
    model.add_cons_vars([spare, model.problem.Constraint(sum(parts) + spare, ub=60, name="enzymes")])
    names = [each.name for each in from_model(model).variables]
    assert names == ["uptake", "growth", "step", model.reactions.step.reverse_id, "export", "spare"]
    assert optimum(model) == pytest.approx(model.slim_optimize()) != 120


def test_the_textbook_model_has_the_optimum_that_cobrapy_finds():
    model = cobra.io.read_sbml_model(Path(cobra.__file__).parent / "data" / "textbook.xml.gz")
    assert len(from_model(model).variables) == 95
    assert optimum(model) == pytest.approx(model.slim_optimize())


def test_refusals():
    model = cell()
    flux = model.reactions.step.flux_expression
    for wrong, cause in (
        (flux**2, "nonlinear objectives: bad"),
        ("none", "no reaction 'none'"),
        (3, "but int"),
    ):
        with pytest.raises(RemtorError, match=cause):
            from_model(model, {"bad": wrong})
    model.add_cons_vars([model.problem.Variable("open", type="binary")])
    with pytest.raises(RemtorError, match="integer variables are not supported: open"):
        from_model(model)
    with pytest.warns(RemtorWarning, match="continuous: open"):
        assert from_model(model, relax=True).variables[-1].upper == 1

"""Takes each check out of the checker in turn, or weakens it, and sees that a flawed certificate notices.

A check is a `raise Rejected`, or a call made for its effect whose name `CHECK` matches. A new check fails
here until one of the flawed*.py has a certificate that only this check rejects.
"""

import ast
import re
import sys
from functools import cache
from graphlib import TopologicalSorter
from types import ModuleType

import pytest

from tests.checker import (
    flawed,
    flawed_faces,
    flawed_frontiers,
    flawed_measures,
    flawed_sensitivity,
    flawed_variants,
)
from tests.checker.support import CHECKER, encode, refusal

CHECK = re.compile(r"_?(require|check_|at_most|tight_limits|point$)")
SOURCES = {path.stem: path.read_text(encoding="utf-8") for path in sorted(CHECKER.glob("[a-z]*.py"))}
IMPORTS = {name: re.findall(r"^from \.(\w+)", text, re.MULTILINE) for name, text in SOURCES.items()}
MODULES = list(TopologicalSorter(IMPORTS).static_order())
FIRST = {"hull": "frontiers", "frontier": "frontiers", "cover": "measures", "listing": "measures"}
FIRST |= {"faces": "faces", "box": "variants"}
FIRST |= dict.fromkeys(["duality", "weights", "ranging"], "sensitivity")
"""The forgeries to try first, which only saves time."""
SMALL_LIMITS = {
    "MAX_DIGITS": 700,
    "MAX_DEGREE": 4,
    "MAX_RECORD": 5_000,
    "MAX_OBJECTIVES": 3,
    "MAX_VARIABLES": 8,
    "MAX_INVERSE": 2,
    "MAX_GENERATORS": 8,
    "MAX_WORK": 1_000,
}
ONLY_EXPLAIN = ("the tree has a node too many", "record {body.position}")
"""Without these the certificate still fails, on an exception that does not say why."""


@cache
def _tree(module):
    return ast.parse(SOURCES[module])


@cache
def _compiled(module):
    return compile(_tree(module), module, "exec")


def _load(changed=None, tree=None):
    """A private copy of the checker with small limits, in which one module is replaced."""
    loaded = {}
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(sys.modules, "mutant", ModuleType("mutant"))
        for name in MODULES:
            module = loaded[name] = ModuleType(f"mutant.{name}")
            module.__package__ = "mutant"
            patch.setitem(sys.modules, module.__name__, module)
            exec(compile(tree, name, "exec") if name == changed else _compiled(name), vars(module))
            if name == "reading":
                vars(module).update(SMALL_LIMITS)
    return loaded["certificate"], loaded["reading"]


@cache
def _corpus():
    """Each flawed certificate, with the model to compare and the intact checker's reason."""
    intact, limits = _load()
    long_name = flawed.model([1], variables=[{"name": "x" * 2**17, "lower": 0, "upper": 1}])
    beyond = [*flawed.oversized(limits).values(), flawed.efficient(about=long_name)]
    beyond.append(flawed_measures.too_many_generators(limits.MAX_GENERATORS))
    kinds = {
        "plain": [flaw[1:] for flaw in flawed.FLAWED.values()] + [(each, None) for each in beyond],
        "measures": [flaw[1:] for flaw in flawed_measures.FLAWED.values()],
        "faces": [(records, None) for records, _ in flawed_faces.FALSE],
        "variants": [flaw[1:] for flaw in flawed_variants.FLAWED.values()],
        "frontiers": [(records, None) for records, _ in flawed_frontiers.FALSE.values()],
        "sensitivity": [(records, None) for records, _ in flawed_sensitivity.FALSE.values()],
    }
    return [(kind, encode(r), m, refusal(r, m, intact)) for kind, cases in kinds.items() for r, m in cases]


def _name(call):
    return getattr(call.func, "attr", None) or getattr(call.func, "id", "")


def _is_check(node):
    if isinstance(node, ast.Raise):
        return isinstance(node.exc, ast.Call) and _name(node.exc) == "Rejected"
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Call) and CHECK.match(_name(node.value))


def _weakenings(condition):
    """The condition without one operand of `and`, or with one strict comparison made loose."""
    if isinstance(condition, ast.BoolOp) and isinstance(condition.op, ast.And):
        for dropped in condition.values:
            yield " and ".join(f"({ast.unparse(kept)})" for kept in condition.values if kept is not dropped)
    text = ast.unparse(condition)
    for strict in re.finditer(r" [<>](?= )", text):
        yield f"{text[: strict.end()]}={text[strict.end() :]}"


def _mutants(weakened):
    """workers.py only passes rejections on, as test_workers.py shows."""
    for module in MODULES:
        for node in filter(_is_check, ast.walk(_tree(module)) if module != "workers" else ()):
            changes = ["pass"]
            if weakened:
                plain = isinstance(node, ast.Expr) and _name(node.value) == "require"
                condition, message = node.value.args if plain else (ast.Constant(True), None)
                changes = [f"require({weaker}, {ast.unparse(message)})" for weaker in _weakenings(condition)]
            for change in changes:
                yield pytest.param(module, node, change, id=f"{module}:{node.lineno}")


def _verdicts(module, node, change):
    """The intact and the changed checker's reasons, for each flawed certificate."""

    class Replace(ast.NodeTransformer):
        def visit(self, other):
            same = type(other) is type(node) and other.lineno == node.lineno
            return ast.parse(change).body[0] if same else self.generic_visit(other)

    mutant = _load(module, Replace().visit(ast.parse(SOURCES[module])))[0]
    for _, records, model, reason in sorted(_corpus(), key=lambda case: case[0] != FIRST.get(module)):
        try:
            yield reason, refusal(records, model, mutant)
        except Exception as error:
            yield reason, repr(error)


def test_the_intact_copy_rejects_the_corpus_and_accepts_sound_certificates():
    assert all(reason for *_, reason in _corpus())
    assert not any(refusal(records, None, _load()[0]) for records in flawed.SOUND + flawed_measures.SOUND)
    assert all(_load()[0].verify(path) for path in flawed_frontiers.SAMPLES.iterdir())


@pytest.mark.parametrize(("module", "node", "change"), list(_mutants(weakened=False)))
def test_without_a_check_a_flawed_certificate_is_accepted(module, node, change):
    source = ast.unparse(node)
    if any(words in source for words in ONLY_EXPLAIN):
        assert any(before != after for before, after in _verdicts(module, node, change)), source
    else:
        assert any(after is None for _, after in _verdicts(module, node, change)), source


@pytest.mark.parametrize(("module", "node", "change"), list(_mutants(weakened=True)))
def test_a_weaker_check_changes_a_verdict(module, node, change):
    assert any(before != after for before, after in _verdicts(module, node, change)), change

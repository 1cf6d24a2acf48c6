"""The written proofs name real functions, cover every rule, and show a certificate that verifies."""

import ast
import re

import pytest

from exact_remtor.checker import reading
from tests.checker.support import CHECKER, ROOT, claims

PAGES = [*sorted((ROOT / "proofs").rglob("*.md")), ROOT / "docs" / "certificates.md"]
LINK = re.compile(r"\[([^\[\]]+)\]\(([^()#\s]+)(?:#[\w-]+)?\)")


def _definitions(path):
    for node in ast.parse(path.read_text(encoding="utf-8")).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            yield node.name
            yield from (f"{node.name}.{each.name}" for each in node.body if isinstance(each, ast.FunctionDef))


def _links(page):
    found = LINK.findall(page.read_text(encoding="utf-8"))
    return [(text, (page.parent / target).resolve()) for text, target in found if "://" not in target]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_to_real_files_and_functions(page):
    assert _links(page)
    for text, target in _links(page):
        assert target.exists(), target
        if target.suffix == ".py" and re.fullmatch(r"`[\w.]+(?<!\.py)`", text):
            assert any(f".{name}".endswith("." + text.strip("`")) for name in _definitions(target)), text


def test_every_rule_has_a_proof():
    linked = {(text.strip("`"), target) for page in PAGES for text, target in _links(page)}
    for path in CHECKER.resolve().glob("*.py"):
        rules = [name for name in _definitions(path) if re.search(r"(^|\.)_?(check|require)_(?!sides)", name)]
        assert [name for name in rules if (name, path) not in linked] == []


def test_the_example_in_the_format_verifies():
    page = (ROOT / "proofs" / "format.md").read_text(encoding="utf-8")
    (example,) = re.findall(r"```json\n(.*?)```", page, re.DOTALL)
    assert "exactly as stated" in claims(example.encode())[1]


def test_the_manual_states_every_limit():
    page = (ROOT / "docs" / "certificates.md").read_text(encoding="utf-8")
    for name, value in vars(reading).items():
        assert not name.startswith("MAX_") or f"| {value:,} | `{name}` |" in page

"""The build: what it says without Coq, and that it refuses an unproved assumption."""

import shutil

import pytest

from exact_remtor import RemtorError
from exact_remtor.formal import building


@pytest.fixture(autouse=True)
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))


def test_without_coq_the_message_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(RemtorError, match=r"coqc is not installed.*apt install coq libzarith-ocaml-dev"):
        building.proved_checker()


def test_the_package_holds_the_proofs():
    assert {"Spec.v", "Soundness.v", "main.ml", "build.sh"} <= {
        path.name for path in building.SOURCES.iterdir()
    }


@pytest.mark.coq
def test_a_cache_that_cannot_be_written_is_named(tmp_path):
    (tmp_path / "cache").write_text("a file")
    with pytest.raises(RemtorError, match=r"cannot build the proved checker in .*XDG_CACHE_HOME"):
        building.proved_checker()


@pytest.mark.coq
@pytest.mark.parametrize(
    "gap",
    [
        "Theorem t : False. Admitted.",
        "Require Import Classical_Prop. Definition t := classic.",
        "Unset Guard Checking. Fixpoint t (n : nat) : False := t n.",
    ],
)
def test_an_assumption_stops_the_build(gap, tmp_path, monkeypatch):
    sources = shutil.copytree(building.SOURCES, tmp_path / "sources")
    for path in sources.glob("*.v"):
        path.write_text("")
    (sources / "Program.v").write_text(f'{gap} Redirect "assumptions" Print Assumptions t.')
    monkeypatch.setattr(building, "SOURCES", sources)
    with pytest.raises(RemtorError, match="assume more than the axioms of the real numbers"):
        building.proved_checker()
    assert list((tmp_path / "cache" / "exact-remtor").iterdir()) == []

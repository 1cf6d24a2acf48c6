"""Damaged files give a model or a RemtorError that names the file, and nothing else."""

import os
import random
import re

import pytest

from exact_remtor.errors import RemtorError
from exact_remtor.formats import read, read_radii, write
from tests.formats.support import PLAN, SAMPLES, recorded, rewritten

ROUNDS = int(os.environ.get("MUTATION_ROUNDS", "500"))
PIECES = (
    "0|-1|99|1e999999|1/0|1,5|1.234|nan|inf|-inf|1e30|.|-|+|/|(|)|%|$|*|#|:|;|,|=|<=|≥|[|]|{|}|\"|'|\\|²|٣|"
    "é|ß|İ|max|min|free|End|Bounds|RHS|RANGES|ENDATA|'MARKER'|FR|SC|N|cone|k|e|null|true|[]|between|name|"
    "relation|| |\t|\n|\r|\x00|\x0c|\u2028|\u200b|\\ud800|sep=|lower|" + "9" * 5000
).split("|")


def mutated(text, generator):
    parts = re.findall(generator.choice([r"[\w.]+|[^\w.]", r".*\n", r"(?s)."]), text) or [""]
    at = generator.randrange(len(parts))
    match generator.randrange(6):
        case 0:
            del parts[at : at + generator.choice([1, 1, 3])]
        case 1:
            parts.insert(at, generator.choice(parts))
        case 2:
            parts[at] = generator.choice(parts)
        case 3:
            parts.insert(at, generator.choice(PIECES))
        case 4:
            parts[at] = generator.choice(PIECES)
        case 5:
            parts = parts[:at] if generator.random() < 0.5 else parts[at:]
    return "".join(parts)


def outcomes(path, contents, reader):
    seen = set()
    for content in contents:
        path.write_bytes(content)
        try:
            with recorded():
                reader(path)
            seen.add("read")
        except RemtorError as error:
            assert str(error).count(str(path)) == 1, content
            assert "\n" not in str(error), content
            seen.add("refused")
    return seen


@pytest.mark.parametrize("name", sorted(path.name for path in SAMPLES.iterdir()))
def test_text_files(tmp_path, name):
    generator = random.Random(name)

    def contents():
        for _ in range(ROUNDS):
            text = (SAMPLES / name).read_text(encoding="utf-8")
            for _ in range(generator.randint(1, 4)):
                text = mutated(text, generator)
            yield text.encode(generator.choice(["utf-8"] * 8 + ["utf-16", "cp1252"]), "replace")

    reader = (lambda path: read_radii(path, PLAN)) if name == "radii.csv" else read
    assert outcomes(tmp_path / name, contents(), reader) == {"read", "refused"}


def test_workbooks(tmp_path):
    generator = random.Random(1)
    write(PLAN, tmp_path / "plan.xlsx")
    whole = (tmp_path / "plan.xlsx").read_bytes()

    def contents():
        for _ in range(ROUNDS // 20):
            at = generator.randrange(len(whole))
            yield whole[:at] + bytes([generator.randrange(256)]) + whole[at + 1 :]
            member = generator.choice(["xl/worksheets/sheet1.xml", "xl/workbook.xml", "xl/styles.xml"])
            yield rewritten(
                whole, member, rb"(?s).+", lambda old: mutated(old[0].decode(), generator).encode()
            )

    assert outcomes(tmp_path / "plan.xlsx", contents(), read) == {"read", "refused"}

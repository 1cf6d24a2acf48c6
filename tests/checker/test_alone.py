"""The checker as a program of its own: isolation, streaming, compression, long numbers and limits."""

import ast
import gzip
import io
import json
import shutil
import subprocess
import sys
import tracemalloc

import pytest

import exact_remtor as remtor
from exact_remtor import checker
from exact_remtor.checker import reading
from tests.checker import flawed, flawed_measures
from tests.checker.support import CHECKER, ROOT, claims, encode, refusal

MARKET = ROOT / "proofs" / "results" / "market.json"


@pytest.fixture
def alone(tmp_path):
    """Runs a renamed copy of the folder, with no site packages and an ASCII console."""
    shutil.copytree(CHECKER, tmp_path / "copy-1", ignore=shutil.ignore_patterns("__pycache__"))

    def run(*arguments, given=b""):
        command = [sys.executable, "-I", "-S", "-X", "utf8=0", "copy-1", *map(str, arguments)]
        done = subprocess.run(
            command, cwd=tmp_path, input=given, capture_output=True, timeout=60, env={"LC_ALL": "C"}
        )
        assert b"Traceback" not in done.stderr
        return done.returncode, (done.stdout + done.stderr).decode(errors="replace")

    return run


def test_a_copy_runs_alone(alone):
    code, printed = alone(MARKET)
    assert (code, printed.splitlines()[0]) == (0, "VERIFIED")
    assert "No efficient extreme point or efficient ray is missing." in printed
    assert alone("-", given=gzip.compress(MARKET.read_bytes())) == (code, printed)


def test_its_exit_codes(alone):
    code, printed = alone("-", given=MARKET.read_bytes()[:-3])
    assert (code, printed[:18]) == (1, "REJECTED: record 6")
    assert [alone(*arguments)[0] for arguments in ([], ["absent.json"], ["."], ["--help"])] == [2] * 4


def test_it_imports_the_standard_library_alone_and_relies_on_no_assert_or_float():
    for path in CHECKER.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
            if isinstance(node, ast.ImportFrom):
                assert node.level <= 1
                names = [] if node.level else [node.module]
            assert {name.split(".")[0] for name in names} <= sys.stdlib_module_names
            assert not isinstance(node, ast.Assert)
            assert not (isinstance(node, ast.Name) and node.id == "float")
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "zip":
                assert [ast.unparse(keyword) for keyword in node.keywords] == ["strict=True"], path


def test_memory_does_not_grow_with_the_trees_already_checked(tmp_path):
    def peak_and_size(count):
        rows, limits = [[2 * i + 1, 1] for i in range(40)], [i * (i + 1) + 1600 for i in range(40)]
        path = tmp_path / "certificate.json"
        remtor.rank(remtor.Problem([[1, 0], [0, 1]], rows, limits, sense="max"), certificate=path)
        header, shifts, *points = json.loads(path.read_text())
        for point in points:
            point["rank"] = None
            leaf = point["evidence"]["tree"]["nodes"][-1]
            leaf[2] += [[2 * (2 + point["basis"][0][0]) + 1, "0" * 500]] * 200
        path.write_bytes(encode([header | flawed.STOPPED, shifts, *points[:count]]))
        tracemalloc.start()
        try:
            assert f"({count} checked)" in checker.verify(path)[0]
            return tracemalloc.get_traced_memory()[1], path.stat().st_size
        finally:
            tracemalloc.stop()

    (short_peak, short_size), (long_peak, long_size) = peak_and_size(8), peak_and_size(40)
    assert long_size - short_size > 3_000_000
    assert long_peak - short_peak < 300_000


def test_the_layout_of_the_file_does_not_matter():
    records = flawed.interval()
    spaced = json.dumps(records, indent=300).replace("\n", "\r\n")
    named = flawed.efficient(
        about=flawed.model([1], variables=[{"name": "δ" * 70_000, "lower": 0, "upper": 1}])
    )
    assert claims(b"\xef\xbb\xbf" + spaced.encode() + b" " * 200_000) == claims(records)
    assert claims(json.dumps(named, ensure_ascii=False).encode())


def test_the_callers_stream_stays_open():
    stream = io.BytesIO(encode(flawed.efficient()))
    checker.verify(stream)
    assert not stream.closed


@pytest.mark.parametrize("quote", ['"', ""])
def test_integers_of_more_than_4300_digits(quote):
    def written(objective):
        records = flawed.efficient()
        records[0]["model"] = flawed.model([-1], "BIG", None)
        records[1] |= {"x": ["BIG"], "objectives": ["OUTCOME"]}
        text = json.dumps(records).replace('"BIG"', f"{quote}-{'7' * 9_000}{quote}")
        return text.replace('"OUTCOME"', f"{quote}{objective}{quote}").encode()

    assert claims(written("7" * 9_000))
    assert "wrong objective values" in refusal(written("7" * 4_500 + "8" + "7" * 4_499))


def test_the_engines_certificate_with_very_long_numbers(tmp_path):
    big, path = 10**4400, tmp_path / "long.json.gz"
    costs = [[3 * big + 1, big], [big - 1, 2 * big + 7]]
    problem = remtor.Problem(costs, [[1, 2], [3, 1], [1, 1]], [8, 9, "9/2"], sense="max")
    remtor.rank(problem, certificate=path)
    assert path.read_bytes()[:2] == b"\x1f\x8b"
    assert remtor.verify(path, problem).valid


def test_each_limit_gives_its_own_reason(monkeypatch):
    for what, records in flawed.oversized(reading).items():
        assert f"{what} is " in refusal(records)
    assert "generators is " in refusal(flawed_measures.too_many_generators(reading.MAX_GENERATORS))
    monkeypatch.setattr(reading, "MAX_RECORD", 2**18)
    assert "a record's length so far" in refusal(b'[{"format": "' + b"x" * 2**20)


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"", "cut short"),
        (b"[]", "not one JSON array"),
        (b"{}", "not one JSON array"),
        (b"[{}]", "not a certificate"),
        (b"[" * 100_000, "not one JSON array"),
        (b'[{"a":' + b"[" * 200_000, "nested too deeply"),
        (b"[" + b'{"a":' * 200_000, "nested too deeply"),
        (b'[{"a":' + b"9" * 2_000_000 + b"}]", "a number's length"),
        (b"\xff\xfe[\x00", "not UTF-8"),
        (b"\x1f\x8b not gzip", "gzip"),
        (gzip.compress(encode(flawed.efficient()))[:-5] + b"wrong", "gzip"),
        (encode(flawed.efficient()) + b"[]", "not one JSON array"),
        (encode(flawed.efficient())[:-1] + b",]", "not one JSON array"),
        *(
            (encode(flawed.efficient(objectives=[x])), "expected an integer")
            for x in (float("nan"), "1e9999", "١")
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_is_no_certificate_gets_a_reason(data, reason):
    assert reason in refusal(data)

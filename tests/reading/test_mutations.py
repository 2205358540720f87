"""Bad input gets one message with file, place and cause, and never another exception."""

import gzip
import io
import json
import re
import shutil
import zipfile
from contextlib import suppress

import pytest
from helpers import INSTANCES, briefly, command, saved
from hypothesis import given, settings
from hypothesis import strategies as st

import cpsched

pytestmark = pytest.mark.thorough

ODD_VALUES = [None, True, -1, 0, 1, 3, 999, 10**9, 10**30, 0.5, float("nan"), "", "x", "\ud800", [], [[]], {}, [0, 0]]
ODD_TEXT = [b"", b"0", b"-1", b"99999", b"9" * 30, b'"', b",", b"\n", b"\0", b"\xff", b"<", b"&", b"1/2/3", b"\xc2\xb2"]


def mutated_json(data, chance):
    def places(node):
        for key in node if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else ():
            yield node, key
            yield from places(node[key])

    document = json.loads(data)
    by_key = {}  # so that rare keys are hit as often as common ones
    for node, key in places(document):
        by_key.setdefault(key if isinstance(key, str) else "", []).append((node, key))
    node, key = chance.choice(chance.choice(list(by_key.values())))
    if chance.random() < 0.15:
        del node[key]
    else:
        node[key] = chance.choice(ODD_VALUES)
    return json.dumps(document).encode()


def mutated_text(data, chance):
    words = re.split(rb"(\W)", data)
    for _ in range(chance.randint(1, 3)):
        words[chance.randrange(len(words))] = chance.choice(chance.choice([ODD_TEXT, words]))
    return b"".join(words)[: chance.randrange(len(data)) if chance.random() < 0.1 else None]


def mutated(path, chance):
    data = path.read_bytes()
    if path.suffix == ".json" and chance.random() < 0.9:
        return mutated_json(data, chance)
    if path.suffix != ".xlsx" or chance.random() < 0.2:
        return mutated_text(data, chance)
    with zipfile.ZipFile(path) as book, zipfile.ZipFile(out := io.BytesIO(), "w") as copy:
        chosen = chance.choice([name for name in book.namelist() if name.startswith("xl/")])
        for name in book.namelist():
            copy.writestr(name, mutated_text(book.read(name), chance) if name == chosen else book.read(name))
    return out.getvalue()


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    folder = shutil.copytree(INSTANCES, tmp_path_factory.mktemp("mutation") / "instances")
    saved(folder / "toronto.stu", "0001 0002\n0002 0003 0004\n\n0001\n")
    saved(folder / "toronto.crs", "0001 2\n0002 2\n0003 1\n0004 1\n")
    saved(folder / "guide.xml.gz", gzip.compress((folder / "tv/guide.xml").read_bytes(), mtime=0))
    command("generate", "exam", "-o", folder / "polito.stu", "--exams", 5, "--students", 5)
    return folder


def with_mutation(path, chance, action):
    original = path.read_bytes()
    try:
        path.write_bytes(mutated(path, chance))
        with suppress(cpsched.InputError):
            action()
    finally:
        path.write_bytes(original)


@pytest.mark.parametrize(
    ("name", "victims"),
    [
        ("tv/cafe.json", "tv/cafe.json"),
        ("tv/guide.xml", "tv/[gv][ue][in]*"),
        ("guide.xml.gz", "guide.xml.gz"),
        ("conference/meetup.json", "conference/meetup.json"),
        ("conference/weekend", "conference/weekend/*"),
        ("conference/garden-days", "conference/garden-days/*"),
        ("conference/weekend.xlsx", "conference/weekend.xlsx"),
        ("exam/small.in", "exam/small.in"),
        ("exam/office", "exam/office/*"),
        ("exam/office.xlsx", "exam/office.xlsx"),
        ("toronto.stu", "toronto.*"),
        ("polito.stu", "polito.*"),
    ],
)
@settings(max_examples=25)
@given(chance=st.randoms(use_true_random=True))
def test_mutated_instances(samples, name, victims, chance):
    rules = {"toronto.stu": {"slots": 4}, "tv/guide.xml": {"settings": samples / "tv/venue.toml"}}.get(name, {})

    def solve_and_write():
        instance = cpsched.read(samples / name, **rules)
        result = briefly(instance, 0.01, method=chance.choice(["auto", "auto", "cpsat"]))
        if result.solution is not None:
            assert cpsched.check(instance, result.solution).valid
            cpsched.write(
                instance, result.solution, samples / chance.choice(["out", "out.csv", "out.html", "out.xlsx"])
            )

    with_mutation(chance.choice(sorted(samples.glob(victims))), chance, solve_and_write)


@pytest.mark.parametrize("suffix", [".json", ".sol", ".csv", ".xlsx"])
@pytest.mark.parametrize("name", ["tv/guide.xml", "conference/weekend", "exam/office"])
def test_mutated_plans(tmp_path, name, suffix):
    instance, plan = cpsched.read(INSTANCES / name), tmp_path / f"plan{suffix}"
    cpsched.write(instance, briefly(instance).solution, plan)

    def use():
        solution = cpsched.read_solution(instance, plan)
        cpsched.write(instance, solution, tmp_path / "report.html")
        result = briefly(instance, 0.02, initial=solution, keep=not name.startswith("tv"))
        assert result.status != "infeasible"

    @settings(max_examples=20)
    @given(chance=st.randoms(use_true_random=True))
    def mutate(chance):
        with_mutation(plan, chance, use)

    mutate()

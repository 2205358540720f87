"""Bad input gets one message with file, place and cause, and never another exception."""

import gzip
import io
import json
import re
import shutil
import zipfile
from contextlib import suppress

import pytest
from helpers import BRIEFLY, INSTANCES, answer, briefly, command, edited, refusal, saved
from hypothesis import given, settings
from hypothesis import strategies as st

import cpsched
from cpsched.core import limits

TV, CONFERENCE, EXAMS = INSTANCES / "tv/cafe.json", INSTANCES / "conference/meetup.json", INSTANCES / "exam/small.in"


@pytest.mark.parametrize(
    ("source", "change", "message"),
    [
        (TV, lambda d: d.pop("min_duration"), "top level: the key 'min_duration' is missing"),
        (TV, lambda d: d["channels"][1]["programs"][2].update(score="high"), "channels[1].programs[2].score: expected"),
        (TV, lambda d: d["priority_blocks"][0].update(allowed_channels=[99]), "there is no channel 99"),
        (TV, lambda d: d.update(switch_penalty=10**30), "switch_penalty must be from 0 to 1,000,000,000"),
        (CONFERENCE, lambda d: d["aks"][2].update(duration=-1), "aks[2]: duration must be from 1"),
        (CONFERENCE, lambda d: d["participants"][0]["preferences"][0].update(ak_id=77), "there is no session 77"),
        (CONFERENCE, lambda d: d["rooms"].append(d["rooms"][0]), "is used 2 times"),
    ],
)
def test_a_bad_value(tmp_path, source, change, message):
    output = saved(tmp_path / "out.json", "precious")
    printed = refusal("solve", edited(source, tmp_path / "bad.json", change), "-o", output)
    assert printed.startswith(f"error: {tmp_path / 'bad.json'}: ")
    assert message in printed
    assert output.read_text() == "precious"


@pytest.mark.parametrize("source", [TV, CONFERENCE, EXAMS, INSTANCES / "tv/guide.xml"], ids=lambda path: path.name)
def test_a_cut_off_file(tmp_path, source):
    lines = source.read_bytes().splitlines(keepends=True)
    printed = refusal("solve", saved(tmp_path / source.name, b"".join(lines[: len(lines) // 2])))
    assert re.search(rf"{source.name}: line \d+.*cut off", printed)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((TV, "--slots", 3), "--slots does not apply to tv"),
        ((EXAMS, "--partial"), "--partial does not apply to exam"),
        ((CONFERENCE, "--method", "relaxed"), "does not apply to conference"),
        ((TV, "--epsilon", 3), "needs --lexicographic"),
        ((TV, "--require", "nothing"), "there is no programme"),
        ((EXAMS, "--keep"), "needs --initial"),
        ((EXAMS, "--max-per-day", 1), "needs each slot's day"),
        ((EXAMS, "-o", EXAMS), "is an input"),
        ((EXAMS, "-o", INSTANCES / "absent" / "plan.sol"), "cannot be written"),
        ((INSTANCES / "absent.json",), "cannot be read"),
    ],
)
def test_bad_usage(arguments, message):
    assert message in refusal("solve", *arguments)


def test_toronto_needs_slots(tmp_path):
    assert "give --slots N" in refusal("solve", saved(tmp_path / "t.stu", "1 2\n"))


def test_limits(tmp_path, monkeypatch):
    assert "nested more deeply" in refusal("solve", saved(tmp_path / "deep.json", '{"channels":' + "[" * 100_000))
    assert "1,000" in refusal("solve", EXAMS, "--slots", 10**9)
    monkeypatch.setattr(limits, "FILE_BYTES", limits.MIB)
    packed = saved(tmp_path / "big.json.gz", gzip.compress(b"{" + b" " * 2 * limits.MIB))
    assert "larger than the limit of 1 MiB" in refusal("solve", packed)
    monkeypatch.setattr(limits, "WORKBOOK_BYTES", 1000)
    assert "once unpacked" in refusal("solve", INSTANCES / "exam/office.xlsx")


def test_a_model_that_is_too_large(monkeypatch):
    large = (INSTANCES / "exam/faculty.csv", "--slots", 1000, "--method", "cpsat")
    assert "s to build" in refusal("solve", *large, "-t", 10)
    monkeypatch.setattr("psutil.virtual_memory", lambda: type("Memory", (), {"available": 100 * limits.MIB}))
    assert "100 MiB are free" in refusal("solve", *large, "-t", 10_000)


@pytest.mark.parametrize("method", ["auto", "cpsat"])
def test_empty_cases(tmp_path, method):
    for path in (
        edited(TV, tmp_path / "a.json", lambda d: d.update(channels=[], priority_blocks=[])),
        edited(TV, tmp_path / "b.json", lambda d: [channel.update(programs=[]) for channel in d["channels"]]),
        saved(tmp_path / "c.xml", "<tv/>"),
        edited(CONFERENCE, tmp_path / "d.json", lambda d: [p.update(preferences=[]) for p in d["participants"]]),
        edited(CONFERENCE, tmp_path / "e.json", lambda d: d.update(participants=[])),
        edited(CONFERENCE, tmp_path / "f.json", lambda d: d.update(participants=[], aks=[], rooms=[])),
        saved(tmp_path / "g.in", "1 1 1\n1 1\ns1 1\n"),
        saved(tmp_path / "h.in", "0 0 3\n"),
    ):
        for output in ("plan.out", "plan.xlsx", "plan.html"):
            result = answer("solve", path, "--method", method, "-o", tmp_path / output)
            assert (result["exit"], result["status"], result["objective"]) == (0, "optimal", 0), path.name
        assert command("solve", path, *BRIEFLY).exit_code == 0
        assert command("check", path, tmp_path / "plan.xlsx").exit_code == 0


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
        ("conference/weekend.xlsx", "conference/weekend.xlsx"),
        ("exam/small.in", "exam/small.in"),
        ("exam/office", "exam/office/*"),
        ("exam/office.xlsx", "exam/office.xlsx"),
        ("toronto.stu", "toronto.*"),
        ("polito.stu", "polito.*"),
    ],
)
@settings(max_examples=40)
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

"""Bad input gets one message with file, place and cause, and never another exception."""

import gzip
import re

import pytest
from helpers import BRIEFLY, INSTANCES, answer, command, edited, refusal, saved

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

"""What programs rely on: the released names, the types, and arguments as Python users pass them."""

import inspect
import json
import re
import subprocess
import sys
from importlib import import_module

import click
import numpy as np
import pytest
from helpers import INSTANCES, ROOT, saved

import cpsched
from cpsched import conference, exam, tv
from cpsched.cli import cli

RELEASED = json.loads((ROOT / "tests/released_interface.json").read_text())


@pytest.mark.parametrize("name", RELEASED["callables"])
def test_released_names_take_their_arguments_in_the_same_places(name):
    module, _, attribute = name.rpartition(".")
    thing, released = getattr(import_module(module), attribute), RELEASED["callables"][name]
    signature = inspect.signature(thing)
    positional = [p.name for p in signature.parameters.values() if p.kind == p.POSITIONAL_OR_KEYWORD]
    assert positional[: len(released["positional"])] == released["positional"]
    signature.bind(**dict.fromkeys(released["positional"] + released["keywords"]))
    signature.bind(**dict.fromkeys(released["required"]))
    assert [member for member in released["members"] if not hasattr(thing, member)] == []


@pytest.mark.parametrize("name", RELEASED["flags"])
def test_released_flags(name):
    flags = {flag for p in cli.commands[name].params if isinstance(p, click.Option) for flag in p.opts}
    assert set(RELEASED["flags"][name]) <= flags


PROGRAM = """\
import cpsched
from cpsched.exam import Exam, Instance, Student

instance = Instance(exams=[Exam("A")], students=[Student("s", ["A"])], slots=2)
result = cpsched.solve(instance, method="cpsat")
slots: dict[str, int] = result.solution.slots
showings = cpsched.solve(cpsched.read("guide.json", "tv")).solution.showings
cpsched.write(instance, cpsched.read_solution(instance, "a.csv"), "b.csv")
wrong: str = result.solution.slots  # error
result.solution.placements  # error
cpsched.solve("exams.csv")  # error
cpsched.solve(instance, method="cp-sat")  # error
cpsched.check(instance, cpsched.tv.Solution())  # error
"""


@pytest.mark.thorough
def test_mypy_follows_an_instance_to_its_solution(tmp_path):
    options = [
        "--config-file",
        ROOT / "pyproject.toml",
        "--follow-imports",
        "silent",
        saved(tmp_path / "program.py", PROGRAM),
    ]
    printed = subprocess.run([sys.executable, "-m", "mypy", *options], capture_output=True, text=True, cwd=ROOT).stdout
    expected = {number for number, line in enumerate(PROGRAM.splitlines(), 1) if line.endswith("# error")}
    assert set(map(int, re.findall(r"program.py:(\d+): error", printed))) == expected, printed


def test_numpy_integers_are_whole_numbers(tmp_path):
    one, two = np.int64(1), np.uint8(2)
    instances = [
        exam.Instance(exams=[exam.Exam(np.str_("A"), np.array([2]))], students=[], slots=two),
        conference.Instance(
            sessions=[conference.Session(one, one)],
            rooms=[conference.Room(one, two)],
            blocks=[[conference.Slot(two)]],
            mu=two,
        ),
        tv.Instance(channels=[tv.Channel(one, [tv.Programme(two, one, np.int32(60), "news", two)])], partial=np.True_),
        cpsched.read(INSTANCES / "exam/small.in", slots=np.int64(9)),
    ]
    for instance in instances:
        result = cpsched.solve(instance, np.int64(30), workers=one, seed=two)
        cpsched.write(instance, result.solution, tmp_path / "plan.json")
        assert cpsched.read_solution(instance, tmp_path / "plan.json") == result.solution


def test_one_item_stands_for_a_list_of_it():
    assert conference.Session(1, room_needs="piano") == conference.Session(1, room_needs=["piano"])
    assert exam.Student("s", "Algebra").exams == ("Algebra",)
    assert exam.Exam("A", 3).allowed == {3}
    assert tv.PriorityBlock(0, 1, "news").allowed_channels == {"news"}


@pytest.mark.parametrize(
    "make",
    [
        lambda: exam.Exam(1),
        lambda: exam.Instance(exams=["A"], students=[], slots=1),
        lambda: exam.Instance(exams=[], students=[], slots="3"),
        lambda: conference.Person(1, ["Kites"]),
        lambda: conference.Wish(1, required="no"),
        lambda: tv.Instance(channels=[], partial="no"),
        lambda: cpsched.read(INSTANCES / "tv/cafe.json", partial="no"),
        lambda: cpsched.read(INSTANCES / "conference/meetup.json", allow_unscheduled="no"),
        lambda: cpsched.solve(tv.Instance(channels=[]), keep="no"),
    ],
)
def test_what_cannot_be_meant_raises_at_once(make):
    with pytest.raises(cpsched.InputError):
        make()

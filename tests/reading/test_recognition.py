"""Recognition is pure, and it can say why."""

import ast
import copy
import graphlib
import re

import pytest
from attrs import evolve
from helpers import CASES, ROOT, answer, command, saved, tables

import cpsched
from cpsched.conference.formats.recognition import layouts as conference
from cpsched.exam.formats.recognition import layouts as exam
from cpsched.reading.source import Source
from cpsched.reading.tables.choices import parse_choices
from cpsched.reading.tables.description import describe
from cpsched.reading.tables.recognition.sheets import recognise

FOLDERS = sorted({path.parent for path in CASES.rglob("*.csv")})


def backwards(vocabulary):
    layouts = [evolve(own, rounds=[list(reversed(rules)) for rules in own.rounds]) for own in vocabulary.layouts]
    return evolve(vocabulary, layouts=layouts)


@pytest.mark.parametrize("vocabulary", [exam.VOCABULARY, conference.VOCABULARY], ids=["exam", "conference"])
def test_it_changes_nothing_says_nothing_and_needs_no_order(caplog, vocabulary):
    for folder in FOLDERS:
        sheets = Source(folder).sheets
        before = copy.deepcopy([sheet.rows for sheet in sheets])
        caplog.clear()
        one = recognise(sheets, vocabulary)
        other = recognise(sheets[::-1], backwards(vocabulary))
        assert [describe(one[sheet]) for sheet in sheets] == [describe(other[sheet]) for sheet in sheets], folder
        assert ([sheet.rows for sheet in sheets], caplog.text) == (before, "")


@pytest.mark.parametrize("layout", [*exam.VOCABULARY.layouts, *conference.VOCABULARY.layouts], ids=lambda own: own.name)
def test_each_role_can_be_chosen(layout):
    roles = [role for role in layout.roles if role != "votes"]  # which --column takes for `preference`
    assert [layout.role_of(choice) for choice in parse_choices("--column", [f"{role}=X" for role in roles])] == roles


def test_inspect_says_why_and_what_else(tmp_path):
    path = saved(tmp_path / "e.csv", "Roll No,Name,Course,Module code\nR1,Kim,BSc,B1\nR1,Kim,BSc,B2\n")
    (table,) = answer("inspect", path)["tables"]
    assert (table["shape"], table["otherwise"]) == ("students and their exams", ["exams"])
    assert [(c["role"], c["holds"], c["rules"], c["otherwise"]) for c in table["columns"]] == [
        ("student", "ids", ["student id"], []),
        ("student name", "text", ["student name"], ["student"]),
        (None, "text", ["programme of study"], ["exam"]),
        ("exam", "ids", ["exam header"], []),
    ]
    assert "a programme of study; could also be: exam" in " ".join(command("inspect", path).stdout.split())


@pytest.mark.parametrize(("option", "problem"), [({"seats": 9}, "exam"), ({"changeover": 5}, "conference")])
def test_an_option_is_evidence_for_its_problem(tmp_path, option, problem):
    texts = {"a": "Name,Course\nKim,Art\nKim,Law\n", "b": "Workshop\nKites\n", "rooms": "Room,Seats\nHall,9\n"}
    folder = tables(tmp_path, slots="Date,Start,End\n2027-05-10,9:00,10:00\n", **texts)
    assert cpsched.inspect(folder, **option).problem == problem


def test_the_manual_s_new_shape_takes_one_rule(tmp_path, monkeypatch):
    (example,) = re.findall(r"```py\n(.*?)```", (ROOT / "docs/architecture.md").read_text("utf-8"), re.DOTALL)
    exec(example, names := {})
    who, *later = exam.ENROLMENTS.rounds
    enrolments = evolve(exam.ENROLMENTS, rounds=[[*who, names["addresses_name_students"]], *later])
    vocabulary = evolve(exam.VOCABULARY, layouts=[enrolments, *exam.VOCABULARY.layouts[1:]])
    path = saved(tmp_path / "e.csv", "Contact,Exam\nkim@example.org,Art\nkim@example.org,Law\n")
    with pytest.raises(cpsched.InputError):
        cpsched.read(path, slots=2)
    monkeypatch.setattr("cpsched.exam.formats.VOCABULARY", vocabulary)
    assert [(s.name, s.exams) for s in cpsched.read(path, slots=2).students] == [("kim@example.org", ("Art", "Law"))]


def test_imports_run_one_way():
    """Not even for type checking does a module import itself by way of others, or a folder one above it."""
    graph = {}
    for path in (ROOT / "cpsched/reading").rglob("*.py"):
        imports = (node for node in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(node, ast.ImportFrom))
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts)
        graph[module] = {
            name for node in imports for alias in node.names for name in (node.module, f"{node.module}.{alias.name}")
        }
    graphlib.TopologicalSorter(graph).prepare()
    levels = {"files": 1, "tables": 2, "times": 3, "source": 4, "plans": 5}

    def level(module):
        return levels.get(module.removeprefix("cpsched.reading.").partition(".")[0], 0)

    assert [(one, other) for one, others in graph.items() for other in others if level(other) > level(one)] == []

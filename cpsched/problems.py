"""The problems that cpsched knows."""

from collections.abc import Collection
from inspect import signature
from typing import Any, TypeVar

from cpsched.academic.problem import ACADEMIC
from cpsched.conference.problem import CONFERENCE
from cpsched.core.errors import InputError
from cpsched.core.solvable import Solvable
from cpsched.core.words import listing, shown
from cpsched.exam.problem import EXAM
from cpsched.problem import Problem
from cpsched.reading.source import Source
from cpsched.reading.tables.recognition.terms import Strength
from cpsched.tv.problem import TV

S = TypeVar("S")

_IN_ORDER: tuple[Problem[Any, Any], ...] = (TV, CONFERENCE, EXAM, ACADEMIC)
PROBLEMS = {problem.name: problem for problem in _IN_ORDER}


def named(name: str) -> Problem[Any, Any]:
    if name not in PROBLEMS:
        raise InputError(f"unknown problem {name!r}; there are {listing(PROBLEMS)}")
    return PROBLEMS[name]


def of_instance(instance: Solvable[S]) -> Problem[Solvable[S], S]:
    for problem in PROBLEMS.values():
        if isinstance(instance, problem.instance_type):
            return problem
    raise TypeError(f"expected an instance from cpsched.read, not {type(instance).__name__}")


def of_solution(instance: Solvable[S], solution: S) -> Problem[Solvable[S], S]:
    problem = of_instance(instance)
    if not isinstance(solution, problem.solution_type):
        raise TypeError(f"expected a cpsched.{problem.name}.Solution, not {type(solution).__name__}")
    return problem


def require_known_xml(source: Source) -> None:
    known = {root: name for problem in PROBLEMS.values() for root, name in problem.formats.reads_xml.items()}
    if source.xml_root not in ("", *known):
        formats = listing(f"{name} ({root!r})" for root, name in known.items())
        cause = f"the outermost element is {shown(source.xml_root)}, and the XML formats that are read are {formats}"
        raise source.error(f"{cause}; export tables as CSV or XLSX instead")


def takes(problem: Problem[Any, Any], options: Collection[str]) -> bool:
    return bool(options) and signature(problem.formats.read).parameters.keys() >= set(options)


def of_source(source: Source, options: Collection[str] = ()) -> Problem[Any, Any]:
    """The problem with the strongest evidence, to which `options` that it takes add. Of equals, the last."""
    best, most = None, 0
    for problem in PROBLEMS.values():
        if evidence := problem.formats.recognises(source):
            if not source.is_tables:
                return problem
            evidence += Strength.WEAK * takes(problem, options)
            best, most = (problem, evidence) if evidence >= most else (best, most)
    if best:
        return best
    if not source.path.is_dir() and not source.head:
        raise source.error("the file is empty")
    raise source.error(
        "cannot tell the problem: expected a TV guide (JSON with 'channels', or XMLTV), a conference "
        "(JSON with 'aks', a frab schedule, or tables of sessions, rooms and slots) or exams (.stu, .in, .exam, or a "
        "table with the columns student and exam); --problem gives a more exact message"
    )

"""The problems that cpsched knows."""

from typing import Any, TypeVar

from cpsched.conference.problem import CONFERENCE
from cpsched.core.errors import InputError
from cpsched.core.problem import Problem, Solvable
from cpsched.core.words import listing
from cpsched.exam.problem import EXAM
from cpsched.reading.source import Source
from cpsched.tv.problem import TV

S = TypeVar("S")

_IN_ORDER: tuple[Problem[Any, Any], ...] = (TV, CONFERENCE, EXAM)  # in which they are asked to recognise a file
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


def of_source(source: Source) -> Problem[Any, Any]:
    for problem in PROBLEMS.values():
        if problem.formats.recognises(source):
            return problem
    if not source.path.is_dir() and not source.head:
        raise source.error("the file is empty")
    raise source.error(
        "cannot tell the problem: expected a TV guide (JSON with 'channels', or XMLTV), a conference "
        "(JSON with 'aks', a frab schedule, or tables of sessions, rooms and slots) or exams (.stu, .in, .exam, or a "
        "table with the columns student and exam); --problem gives a more exact message"
    )

"""The problems that cpsched knows."""

from cpsched.core.errors import InputError
from cpsched.core.problem import Problem
from cpsched.core.source import Source
from cpsched.core.words import listing

PROBLEMS = {
    problem.name: problem
    for problem in (
        Problem("tv", maximise=True, methods=("auto", "cpsat", "relaxed"), can_keep=False),
        Problem("conference", maximise=True),
        Problem("exam", maximise=False),
    )
}


def named(name: str) -> Problem:
    if name not in PROBLEMS:
        raise InputError(f"unknown problem {name!r}; there are {listing(PROBLEMS)}")
    return PROBLEMS[name]


def of_instance(instance: object) -> Problem:
    for problem in PROBLEMS.values():
        if isinstance(instance, problem.part("instance").Instance):
            return problem
    raise TypeError(f"expected an instance from cpsched.read, not {type(instance).__name__}")


def of_source(source: Source) -> Problem:
    for problem in PROBLEMS.values():
        if problem.part("formats").recognises(source):
            return problem
    if not source.path.is_dir() and not source.first_character:
        raise source.error("the file is empty")
    raise source.error(
        "cannot tell the problem: expected a TV guide (JSON with 'channels', or XMLTV), a conference "
        "(JSON with 'aks', or tables of sessions, rooms, slots and preferences) or exams (.stu, .in, or a "
        "table with the columns student and exam); --problem gives a more exact message"
    )

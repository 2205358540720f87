"""The library's functions. They never print or exit; warnings go to the logger `cpsched`."""

import inspect
import threading
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from cpsched import problems
from cpsched.core.errors import InputError, blame
from cpsched.core.files import PathLike, require_writable, write_atomically
from cpsched.core.options import Options, usable_cores
from cpsched.core.problem import Problem
from cpsched.core.result import Progress, Result, Verdict
from cpsched.core.run import Run
from cpsched.core.source import Source
from cpsched.core.supervise import supervise


def read(path: PathLike, problem: str | None = None, *, encoding: str | None = None, **rules: Any) -> Any:
    """Read an instance. `rules` are the command's options, such as `slots=18` or `partial=True`."""
    return read_source(Source(path, encoding), problem, rules)


def read_source(source: Source, problem: str | None, rules: dict[str, Any]) -> Any:
    with blame(source.name):
        kind = problems.named(problem) if problem else problems.of_source(source)
        reader = kind.part("formats").read
        return reader(source, **_given(kind, reader, rules))


def _given(problem: Problem, function: Callable[..., Any], options: dict[str, Any]) -> dict[str, Any]:
    """The options that are set. One that the problem's function does not take is an error, never ignored."""
    given = {name: value for name, value in options.items() if value is not None}
    for name in sorted(given.keys() - inspect.signature(function).parameters.keys()):
        raise InputError(f"--{name.replace('_', '-')} does not apply to {problem.name} problems")
    return given


def read_solution(instance: Any, path: PathLike, *, encoding: str | None = None, date_order: str | None = None) -> Any:
    """Read a schedule in the native format, CSV or XLSX. It may break rules: `check` tells."""
    formats = problems.of_instance(instance).part("formats")
    with blame(path):
        return formats.read_solution(instance, Source(path, encoding), date_order)


def _problem_of(instance: Any, solution: Any) -> Problem:
    problem = problems.of_instance(instance)
    if not isinstance(solution, problem.part("instance").Solution):
        raise TypeError(f"expected a cpsched.{problem.name}.Solution, not {type(solution).__name__}")
    return problem


def check(instance: Any, solution: Any) -> Verdict:
    """Hold a schedule against every rule, and score it."""
    return _problem_of(instance, solution).part("check").check(instance, solution)


def solve(
    instance: Any,
    time_limit: float | None = None,
    *,
    workers: int | None = None,
    seed: int = 0,
    method: str = "auto",
    initial: Any = None,
    keep: bool = False,
    work_limit: float | None = None,
    on_progress: Callable[[Progress], object] | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Find the best schedule within `time_limit` seconds: 60, unless there is a `work_limit`.

    Setting `stop`, or a KeyboardInterrupt, ends the run with the best schedule so far. `on_progress` is
    called in the caller's thread, several times a second.
    """
    problem = problems.of_instance(instance) if initial is None else _problem_of(instance, initial)
    if method not in problem.methods:
        raise InputError(f"--method {method} does not apply to {problem.name} problems")
    if keep and not problem.can_keep:
        raise InputError(f"--keep does not apply to {problem.name} problems")
    if keep and initial is None:
        raise InputError("--keep needs --initial, the plan to keep to")
    options = Options(
        time_limit=time_limit,
        work_limit=work_limit,
        workers=usable_cores() if workers is None else workers,
        seed=seed,
        method=method,
        initial=initial,
        keep=keep,
    )
    run = Run(partial(problem.part("check").check, instance), problem.maximise, options)
    result = supervise(problem.name, lambda: problem.part("solve").solve(instance, run), run, on_progress, stop)
    if keep and result.solution is not None:
        result.details["moved"] = problem.part("present").moves(instance, initial, result.solution)
    return result


def write(instance: Any, solution: Any, path: PathLike, *, timezone: str | None = None) -> None:
    """Write a schedule atomically: as CSV, TSV, XLSX, HTML or iCalendar by the suffix, else natively."""
    from cpsched.report.output import render

    problem = _problem_of(instance, solution)
    with blame(path):
        write_atomically(Path(path), render(problem, instance, solution, Path(path), timezone))


def generate_files(problem: str, path: Path, seed: int, sizes: dict[str, int | None]) -> list[Path]:
    kind = problems.named(problem)
    make = kind.part("generate").generate
    with blame(path):
        require_writable(path)
        contents = kind.part("formats").dump_instance(make(seed, **_given(kind, make, sizes)), path)
        for target, data in contents.items():
            write_atomically(target, data)
    return list(contents)

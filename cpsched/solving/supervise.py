"""Runs a strategy in a thread, so that the caller keeps the time limit whatever the strategy is doing."""

import concurrent.futures.process
import concurrent.futures.thread  # noqa: F401  pandas needs these, and they cannot be loaded once the main thread has ended
import threading
import time
from collections.abc import Callable

from cpsched.core.result import Progress, Result, Status
from cpsched.core.words import count
from cpsched.solving.run import TOLERANCE, Run, Stopped

TICK = 0.1  # seconds between progress calls, at most
GRACE = 1.0  # seconds for a stopped strategy to hand in what it has


def supervise(
    problem: str,
    strategy: Callable[[], None],
    run: Run,
    on_progress: Callable[[Progress], object] | None,
    stop: threading.Event | None,
) -> Result:
    failures: list[BaseException] = []
    finished = threading.Event()

    def work() -> None:
        try:
            strategy()
        except Stopped:
            pass
        except BaseException as error:
            failures.append(error)
        finally:
            finished.set()

    def report() -> None:
        if on_progress:
            began, best = time.monotonic(), run.best
            objective, solution = (best.verdict.objective, best.solution) if best else (None, None)
            on_progress(Progress(run.seconds, run.phase, objective, run.bound, solution))
            run.reserve = max(run.reserve, time.monotonic() - began)

    interrupted = bool(stop and stop.is_set())
    try:
        # Not a daemon: a thread left inside the compiler must not be torn down with the interpreter.
        threading.Thread(target=work, name="cpsched-solve").start()
        while not (interrupted or finished.wait(TICK) or run.seconds >= run.options.seconds):
            report()
            interrupted = bool(stop and stop.is_set())
    except KeyboardInterrupt:
        interrupted = True
    finally:
        run.stop.set()
    try:
        finished.wait(GRACE)
        report()  # after a failure too, so that the caller has the best schedule so far
    except KeyboardInterrupt:
        interrupted = True
    if failures:
        raise failures[0]
    return _result(problem, run, interrupted)


def _result(problem: str, run: Run, interrupted: bool) -> Result:
    best, bound, bound_by, optimal = run.best, run.bound, run.bound_by, run.optimal
    optimal |= run.objective_proven and not run.goals.proves_after
    if best is None:
        status: Status = "infeasible" if run.explanation else "unknown"
        return Result(
            problem,
            status,
            bound=None if run.explanation else bound,
            seconds=run.seconds,
            explanation=run.explanation or _no_verdict(run, interrupted),
            bound_by=bound_by,
            interrupted=interrupted,
        )
    objective = best.verdict.objective
    if bound is not None and run.sign * (objective - bound) > TOLERANCE:
        bound, bound_by, optimal = None, None, False  # a checked schedule outranks a solver's word
    elif bound is not None and abs(objective - bound) <= TOLERANCE:
        bound = objective
    return Result(
        problem,
        "optimal" if optimal else "feasible",
        objective=objective,
        bound=bound,
        solution=best.solution,
        seconds=run.seconds,
        found_by=best.engine,
        bound_by=bound_by,
        interrupted=interrupted,
        details=best.verdict.details
        | run.details
        | ({"agreeing_searches": run.agreeing} if run.settled and not optimal else {}),
    )


def _no_verdict(run: Run, interrupted: bool) -> list[str]:
    ending = "The run was stopped" if interrupted else "Time ran out"
    sentences = [f"{ending} with no schedule, and no proof that there is none."]
    if run.unconfirmed:
        sentences.append("CP-SAT's presolve says that there is none, but that is unconfirmed: give it more time.")
    if run.closest:
        faults = run.closest.violations
        sentences += [f"The closest attempt had {count(len(faults), 'fault')}:", *faults[:10]]
    return sentences

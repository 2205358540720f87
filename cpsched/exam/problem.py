"""Exams as the shared code sees them."""

from cpsched.exam import formats
from cpsched.exam.check import check
from cpsched.exam.formats import plan_table, seat_lists, template
from cpsched.exam.generate import generate
from cpsched.exam.goals import goals
from cpsched.exam.instance import Instance, Solution
from cpsched.exam.revising import changes, holding, inquiry
from cpsched.exam.seats import with_seats
from cpsched.exam.views import calendar, handouts, page, terminal
from cpsched.problem import Formats, Problem, Revising, Views
from cpsched.solving.run import Run


def _solve(instance: Instance, run: Run[Solution]) -> None:
    if run.options.keep and run.options.method == "auto":
        from cpsched.exam.keeping import settle  # late, as it loads numpy

        if settle(instance, run):
            return
    from cpsched.exam.solve import solve  # late, as it loads numpy and numba

    solve(instance, run)


EXAM = Problem[Instance, Solution](
    name="exam",
    instance_type=Instance,
    solution_type=Solution,
    check=check,
    goals=goals,
    solve=_solve,
    generate=generate,
    formats=Formats(
        suffix=formats.SUFFIX,
        recognises=formats.recognises,
        read=formats.read,
        read_solution=formats.read_solution,
        dump_solution=formats.dump_solution,
        dump_instance=formats.dump_instance,
        require_format=formats.require_format,
        count=formats.count,
        template=(".xlsx", template.make),
    ),
    views=Views(
        overview=terminal.overview,
        summary=terminal.summary,
        table=plan_table.plan_grid,
        sheets=handouts.sheets,
        page=page.view,
        events=calendar.events,
        sample_events=calendar.sample,
        shown_only=("End", "Students", "Title"),
        read_back=seat_lists.TITLES.fullmatch,
    ),
    revising=Revising(
        find=holding.find,
        hold=holding.hold,
        complete=with_seats,
        diff=changes.diff,
        inquire=inquiry.inquire,
        rank=inquiry.rank,
        figures=inquiry.FIGURES,
    ),
)

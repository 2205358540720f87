"""Exams as the shared code sees them."""

from cpsched.exam import formats
from cpsched.exam.board import figures, moves, outline
from cpsched.exam.check import check
from cpsched.exam.formats import duties, plan_table, seat_lists, template
from cpsched.exam.generate import generate
from cpsched.exam.goals import goals
from cpsched.exam.instance import Instance, Solution
from cpsched.exam.revising import changes, holding, inquiry
from cpsched.exam.seats import complete
from cpsched.exam.views import calendar, handouts, page, papers, terminal
from cpsched.problem import Board, Formats, Papers, Problem, Revising, Views
from cpsched.solving.run import Run


def _solve(instance: Instance, run: Run[Solution]) -> None:
    if run.options.keep and run.options.method == "auto":
        from cpsched.exam.keeping import settle  # late, as it loads numpy

        if settle(instance, run):
            return
    from cpsched.exam.solve import solve  # late, as it loads numpy and numba

    solve(instance, run)


def _compile() -> None:
    from cpsched.exam.search import annealer  # late, as they load numba
    from cpsched.exam.search.plain import warming
    from cpsched.exam.search.tidying import packing
    from cpsched.solving.compiling import compile_ahead

    for module in (warming, annealer, packing):
        compile_ahead(module.warm_up)


EXAM = Problem[Instance, Solution](
    name="exam",
    instance_type=Instance,
    solution_type=Solution,
    check=check,
    goals=goals,
    solve=_solve,
    compile=_compile,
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
        workbook_seconds=handouts.seconds_to_write,
        page=page.view,
        events=calendar.events,
        sample_events=calendar.sample,
        shown_only=("End", "Students", "Title"),
        read_back=lambda title: title == duties.TITLE or seat_lists.TITLES.fullmatch(title),
        papers=Papers(kinds=papers.kinds, page=papers.view, events=calendar.events_of),
    ),
    revising=Revising(
        find=holding.find,
        hold=holding.hold,
        complete=complete,
        diff=changes.diff,
        inquire=inquiry.inquire,
        rank=inquiry.rank,
        figures=inquiry.FIGURES,
    ),
    board=Board(
        suffix=".json",
        formats={
            ".json": ("JSON", "All of the plan, for programs."),
            ".sol": ("Exam and slot", "A line for each exam, as the Toronto benchmarks have it."),
            ".sln": ("ITC 2007", "For the competition's validator."),
        },
        blank=Solution({}),
        way_out=lambda own: "" if own.allow_clashes else "--allow-clashes gives a draft with the fewest clashes.",
        outline=outline.outline,
        positions=outline.positions,
        people=outline.people,
        measures=figures.MEASURES,
        figures=figures.figures,
        causes=figures.causes,
        offers=moves.offers,
        crowding=("room full", "own room", "alone"),
        put=moves.put,
        take_over=moves.take_over,
        lift=moves.lift,
        tidy=moves.tidy,
    ),
)

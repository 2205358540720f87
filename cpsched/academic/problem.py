"""An academic conference as the shared code sees it."""

from cpsched.academic import board, formats, views
from cpsched.academic.check import SLOT_TAKEN, check
from cpsched.academic.formats import cosplib_plan, template
from cpsched.academic.generate import dump_instance, generate
from cpsched.academic.goals import goals
from cpsched.academic.instance import Instance
from cpsched.academic.programme import programme_of
from cpsched.academic.records import Solution
from cpsched.academic.revising import changes, holding, inquiry
from cpsched.conference.problem import CONFERENCE
from cpsched.problem import Board, Formats, Problem, Revising, Views
from cpsched.solving.run import Run


def _solve(instance: Instance, run: Run[Solution]) -> None:
    from cpsched.academic.solve import solve  # late, as it loads numpy and numba

    solve(instance, run)


def _compile() -> None:
    from cpsched.academic.search.annealer import warm_up  # late, as they load numba
    from cpsched.solving.compiling import compile_ahead

    compile_ahead(warm_up)


ACADEMIC = Problem[Instance, Solution](
    name="academic",
    instance_type=Instance,
    solution_type=Solution,
    check=check,
    goals=goals,
    solve=_solve,
    compile=_compile,
    generate=generate,
    formats=Formats(
        suffix=CONFERENCE.formats.suffix,
        recognises=formats.recognises,
        read=formats.read,
        read_solution=formats.read_solution,
        dump_solution=formats.dump_solution,
        dump_instance=dump_instance,
        writes_xml=True,
        require_format=formats.require_format,
        count=formats.count,
        template=(".xlsx", template.make),
    ),
    views=Views(
        overview=views.overview,
        summary=views.summary,
        table=views.table,
        sheets=views.sheets,
        first_sheet=cosplib_plan.TITLE,
        read_back=lambda title: title == cosplib_plan.TITLE,
        page=views.page,
        page_of=CONFERENCE.name,
        events=views.events,
        sample_events=lambda instance: CONFERENCE.views.sample_events(programme_of(instance).plain),
        shown_only=CONFERENCE.views.shown_only,
    ),
    revising=Revising(
        find=holding.find,
        hold=holding.hold,
        diff=changes.diff,
        inquire=inquiry.inquire,
        rank=inquiry.rank,
        figures=inquiry.WORDS,
    ),
    board=Board(
        suffix=".csv",
        formats={".xml": CONFERENCE.board.formats[".xml"], ".json": ("JSON", "For other programs.")},
        blank=Solution(),
        form=board.form,
        outline=board.outline,
        positions=board.positions,
        people=board.people,
        measures=board.MEASURES,
        figures=board.figures,
        causes=board.causes,
        offers=board.offers,
        crowding=(SLOT_TAKEN,),
        put=board.put,
        exchange=board.exchange,
        lift=board.lift,
        rehouse=board.rehouse,
        tidy=board.tidy,
    ),
)

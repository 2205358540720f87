"""All that a problem provides to the shared code. `I` is its instance, and `S` its solution."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Generic, TypeVar

from attrs import frozen

from cpsched.core.advice import Findings, Place
from cpsched.core.board import Aside, Cause, Measure, Offer, Outline, Position, Spot
from cpsched.core.changes import Diff
from cpsched.core.form import Field, Section, only_rules
from cpsched.core.goals import Goals
from cpsched.core.holding import Held, Past
from cpsched.core.options import Method
from cpsched.core.plan import Event, Grid, Output, Paper
from cpsched.core.result import Verdict
from cpsched.reading.source import Source
from cpsched.solving.run import Run

I = TypeVar("I")  # noqa: E741
S = TypeVar("S")


@frozen(kw_only=True)
class Formats(Generic[I, S]):
    suffix: str  # of a solution in the problem's own format
    recognises: Callable[[Source], int]  # the strength of the evidence that the input is this problem's; 0 if none
    read: Callable[..., I]  # takes the source, and by name the options that change the rules
    read_solution: Callable[[I, Source], S]
    dump_solution: Callable[[I, S, Output], bytes]  # for each suffix that the shared writers do not take
    dump_instance: Callable[[I, Path], dict[Path, bytes]]
    count: Callable[[I], dict[str, int]]  # what an instance holds, by plural noun
    template: tuple[str, Callable[[], bytes]]  # its suffix, and what makes it
    reads_xml: Mapping[str, str] = {}  # the names of formats, by their outermost element
    own_settings: tuple[str, ...] = ()  # keys of a file of settings that are no options; `read` gets them as `venue`
    writes_xml: bool = False
    require_format: Callable[[I, Output], None] | None = None  # refuses an output before any solving


@frozen(kw_only=True)
class Papers(Generic[I, S]):
    """What is handed to people."""

    kinds: Callable[[I], list[Paper]]
    page: Callable[[I, S, Output], dict[str, Any]]  # the figures for the problem's `views/papers.html`
    events: Callable[[I, S, str], list[Event]]  # of the person with this name


@frozen(kw_only=True)
class Views(Generic[I, S]):
    overview: Callable[[I, S], Grid]  # the schedule, for a terminal
    summary: Callable[[I, Verdict], list[str]]  # its figures, in words
    remarks: Callable[[I, S], dict[str, Any]] = lambda instance, plan: {}  # further figures, too slow for the checker
    table: Callable[[I, S, Output], Grid]  # the schedule, for a spreadsheet; `read_solution` reads it back
    sheets: Callable[[I, S, Output], dict[str, Grid]] | None = None  # what a workbook adds to that, by title
    first_sheet: str = ""  # the title of one of those that goes before the plan
    sheets_of_version_2: Callable[[I, S, Output], dict[str, Grid]] | None = None  # if those had another layout
    page: Callable[[I, S, Verdict, Output], dict[str, Any]]  # the figures for the problem's `views/page.html`
    page_of: str = ""  # another problem, whose `views/page.html` it takes
    events: Callable[[I, S], list[Event]]
    sample_events: Callable[[I], list[Event]]  # their times show whether any schedule could go into a calendar
    shown_only: tuple[str, ...]  # the columns of `table` that are not read back
    read_back: Callable[[str], object] = lambda title: False  # whether `read_solution` takes edits on this sheet
    workbook_seconds: Callable[[I], float] = lambda instance: 0.0  # a generous guess at the time to write `sheets`
    papers: Papers[I, S] | None = None


@frozen(kw_only=True)
class Revising(Generic[I, S]):
    """A *thing* is the key of a session, an exam or a programme."""

    find: Callable[[I, S, str], Any]  # the thing that a user names
    hold: Callable[[I, S, Past | None], Held[I]]  # a plan's pins, and its past, as rules
    # Adds what solvers leave out, close to an earlier plan. The flag says whether that plan is to be kept.
    complete: Callable[[I, S | None, S, bool], S] | None = None
    diff: Callable[[I, S, S], Diff]
    inquire: Callable[[I, S, Any], Findings[S]]  # where else a thing could go
    rank: Callable[[Place[S]], tuple[float, ...]]  # by the goals; lower is better
    figures: Mapping[str, str]  # in words, by the checker's names: those that a place can change


@frozen(kw_only=True)
class Board(Generic[I, S]):
    """Its plans may break any rule, and lack any thing."""

    suffix: str  # of a format that is quick to write, and holds all of a plan
    formats: Mapping[str, tuple[str, str]]  # its own, by suffix: a name, and what each is for
    blank: S
    occasion: Callable[[I], str] = lambda instance: ""  # if one input has a plan for each of several, such as days
    is_in_input: Callable[[Source], bool] = lambda source: False  # whether an input is a plan too
    # The form for its settings, given the fields of its options. The instance is None if the input was refused.
    form: Callable[[Source, I | None, list[Field]], Sequence[Section]] = only_rules
    way_out: Callable[[I], str] = lambda instance: ""  # if there is no plan: a sentence that starts with an option
    outline: Callable[[I], Outline]
    positions: Callable[[I, S], Mapping[Any, Position]]
    asides: Callable[[I, S], Iterable[Aside]] = lambda instance, plan: ()
    covered: Callable[[I, S], Iterable[Any]] = lambda instance, plan: ()  # things for which another has a place
    people: Callable[[I, S], Mapping[str, Sequence[Any]]] = lambda instance, plan: {}  # the things of each
    measures: Mapping[str, Measure]  # by name: `objective`, the checker's figures that people care for, and its own
    figures: Callable[[I, S, Verdict], Mapping[str, float]]  # those that matter here, the search's goal first
    causes: Callable[[I, S, str], Iterable[Cause]]  # of the figure with this name
    offers: Callable[[I, S, Any], Iterable[Offer[S]]]  # every place for a thing, its own too
    crowding: tuple[str, ...]  # the kinds of `Break` which say only that another thing is in the way
    put: Callable[[I, S, Any, Spot], S]
    take_over: Callable[[I, S, Any, Spot], S] | None = None  # the same for another's spot, if that may not quite do
    exchange: Callable[[I, S, Any, Any], S] | None = None  # swaps two that have places, if that takes more than `put`
    lift: Callable[[I, S, Any], S]
    make_room: Callable[[I, S, Any, Spot], S] | None = None  # lifts a thing off one spot, if it can have several
    rehouse: Callable[[I, S], S] = lambda instance, plan: plan  # before mending: finds a lane for one that is gone
    tidy: Callable[[I, S], S]  # drops what has no position, such as a thing that has left the input


@frozen(kw_only=True)
class Problem(Generic[I, S]):
    name: str
    instance_type: type[I]
    solution_type: type[S]
    methods: tuple[Method, ...] = ("auto", "cpsat")
    check: Callable[[I, S], Verdict]
    goals: Callable[[I, S | None, float | None], Goals[S]]  # given a plan to keep to, and the best objective known
    solve: Callable[[I, Run[S]], None]
    compile: Callable[[], None]  # fills the cache with the kernels of its search
    generate: Callable[..., I]  # takes a seed, and sizes by name
    formats: Formats[I, S]
    views: Views[I, S]
    revising: Revising[I, S]
    board: Board[I, S]

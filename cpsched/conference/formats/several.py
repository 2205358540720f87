"""Sessions that are several: the talks of a block, and the runs of one that is given more than once."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from graphlib import CycleError, TopologicalSorter

from attrs import evolve

from cpsched.conference.instance import Instance
from cpsched.conference.records import Placement
from cpsched.core import limits
from cpsched.core.validate import Id
from cpsched.core.words import fold, is_digits, listing, shown
from cpsched.reading.tables.cells import plain_number, tick
from cpsched.reading.tables.table import Row

_TIMES = {"once": 1, "twice": 2, "thrice": 3}


def block_members(rows: Mapping[str, Row]) -> dict[str, list[str]]:
    """In the order of their rows. A talk that is alone in its block needs none."""
    names: dict[str, str] = {}
    members = defaultdict(list)
    for key, row in rows.items():
        if (name := row.given("block")) and tick(name) is not False:
            name = row.table.header_of("block") if tick(name) and not is_digits(name) else name
            name = f"{row.table.header_of('block')} {name}" if len(name) < 3 else name
            members[names.setdefault(fold(name), name)].append(key)
    return {name: keys for name, keys in members.items() if len(keys) > 1}


def running_order(instance: Instance, name: str, rows: Mapping[str, Row]) -> list[Id]:
    """That of the rows of a block, except where After or Before says otherwise."""
    talks = [instance.session[key] for key in rows]
    if lacking := [talk for talk in talks if not talk.minutes and any(other.minutes for other in talks)]:
        raise rows[str(lacking[0].id)].error(f"it needs a length in minutes, as the others of {shown(name)} have")
    sorter = TopologicalSorter({talk.id: [key for key in talk.dependencies if key in rows] for talk in talks})
    try:
        sorter.prepare()
    except CycleError as error:
        cycle = error.args[1][1:]
        raise rows[cycle[0]].error(f"{listing(map(shown, cycle))} each have to come after another of them") from None
    order, ready = list[Id](), set[Id]()
    while sorter.is_active():
        ready.update(sorter.get_ready())
        order.append(next(key for key in rows if key in ready))
        ready.remove(order[-1])
        sorter.done(order[-1])
    return order


def times_given(row: Row) -> int:
    text = fold(row.given("times given")).removesuffix("times").strip(" x×") or fold(row.given("times given"))
    if is_digits(number := plain_number(text)):
        if not int(number) and "repeat" not in fold(row.table.header_of("times given")):
            raise row.error("it is given 0 times; delete the row, or mark it as withdrawn under State")
        row.build(limits.at_most, int(number), limits.RUNS, "runs of one session")
        if int(number) and "repeat" in fold(header := row.table.header_of("times given")):
            row.table.guess(f"{header!r} was read as the times that each is given in all, so 1 is once")
        return max(1, int(number))
    if text in _TIMES or tick(text) is not None:
        return _TIMES.get(text) or (2 if tick(text) else 1)
    raise row.error(f"{shown(row.get('times given'))} is not how often it is given; write a number, such as 2")


def with_repeats(instance: Instance, times: Mapping[Id, int]) -> Instance:
    """Runs share their speakers, wishes, conflicts and fixed room, and do not overlap. A fixed time is the first's."""
    runs = {key: [key, *(f"{key} ({n})" for n in range(2, number + 1))] for key, number in times.items()}

    def all_runs(keys: Sequence[Id]) -> list[Id]:
        return [run for key in keys for run in runs.get(key, [key])]

    sessions = []
    for session in instance.sessions:
        own = all_runs([session.id])
        for n, key in enumerate(own):
            conflicts = [*all_runs(session.conflicts), *own[:n]]
            sessions.append(evolve(session, id=key, conflicts=conflicts, repeats=session.id if n else None))
    people = [
        evolve(person, wishes=[evolve(wish, session=run) for wish in person.wishes for run in all_runs([wish.session])])
        for person in instance.people
    ]
    pins = [Placement(run, pin.room) for pin in instance.pins for run in all_runs([pin.session])[1:]]
    return evolve(instance, sessions=sessions, people=people, pins=[*instance.pins, *(p for p in pins if p.room)])

"""Whether what was read of a conference is believable. What is not is a misreading, whatever its cause."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from cpsched.conference.formats.authors import name_key
from cpsched.conference.instance import Instance, Person
from cpsched.core.words import count, listing, shown
from cpsched.reading.account import record
from cpsched.reading.source import Source
from cpsched.reading.tables.table import Row, Table

LARGE_EVENT = 50  # sessions
BUSIEST_SHARE = 10  # nobody speaks in one of so many sessions of a large event


def check_sessions(tables: Sequence[Table], rows: Mapping[str, list[Row]], left_out: Mapping[str, Row]) -> None:
    if not rows:
        cause = "all its sessions are left out by their state" if left_out else "it lists no session"
        advice = (
            f"give {tables[0].option('ignore', 'state')} to plan them all the same"
            if left_out and "state" in tables[0].columns
            else "add a row for each"
        )
        raise tables[0].error(f"{cause}; {advice}")
    for table in (table for table in tables if "session" in table.columns):
        if untitled := [own[0].number for own in rows.values() if own[0].table is table and not own[0].get("session")]:
            table.warn(
                f"{count(len(untitled), 'row')} with no title ({table.rows_named(untitled)}) count as sessions; "
                "is a cell broken over several lines, without quotation marks?"
            )


def check_speakers(instance: Instance, source: Source) -> None:
    talks = Counter(person for speakers in instance.speakers.values() for person in speakers)
    for person, number in talks.most_common(3) if len(instance.sessions) >= LARGE_EVENT else ():
        if BUSIEST_SHARE * number >= len(instance.sessions):
            record(
                source.account.warnings,
                f"{source.name}: {shown(instance.person_labels[person])} is a speaker of {number} of the "
                f"{len(instance.sessions)} sessions, which are all kept apart; if that stands for several people, "
                "name them, or empty those cells",
            )


def check_initials(people: Sequence[Person], source: Source) -> None:
    """`D. Yew` may be `Di Yew`."""
    by_initial = defaultdict(list)
    for person in people:
        first, *rest = name_key(person.name).split()
        if rest and rest[-1].isalpha():
            by_initial[first[0], rest[-1]].append((len(first) == 1, person.name))
    for alike in (alike for alike in by_initial.values() if len({is_initial for is_initial, _ in alike}) == 2):
        names = listing((repr(name) for _, name in alike), 4)
        record(
            source.account.duplicates,
            f"{source.name}: {names} may be one person, but count apart; if so, spell them alike",
        )

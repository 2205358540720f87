"""Whether what was read of a conference is believable. What is not is a misreading, whatever its cause."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from cpsched.conference.formats.authors import name_key
from cpsched.conference.formats.talks import noun_of
from cpsched.conference.instance import Instance
from cpsched.conference.records import Person
from cpsched.core.words import count, listing, shown
from cpsched.reading.account import record
from cpsched.reading.source import Source
from cpsched.reading.tables.table import Row, Table

LARGE_EVENT = 50  # sessions
BUSIEST_SHARE = 10  # nobody speaks in one of so many sessions of a large event


def check_sessions(tables: Sequence[Table], rows: Mapping[str, list[Row]], left_out: Mapping[str, Row]) -> None:
    noun = noun_of(tables[0])
    if not rows:
        cause = f"all its {noun}s are left out by their state" if left_out else f"it lists no {noun}"
        advice = (
            f"give {tables[0].option('ignore', 'state')} to plan them all the same"
            if left_out and "state" in tables[0].columns
            else "add a row for each"
        )
        raise tables[0].error(f"{cause}; {advice}")
    firsts = [own[0] for own in rows.values()]
    for table in tables:
        if noun not in table.columns:
            continue
        if untitled := [row.number for row in firsts if row.table is table and not row.get(noun)]:
            table.warn(
                f"{count(len(untitled), 'row')} with no title ({table.rows_named(untitled)}) count as {noun}s; "
                "is a cell broken over several lines, without quotation marks?"
            )


def check_speakers(instance: Instance, source: Source) -> None:
    if len(instance.sessions) < LARGE_EVENT:
        return
    talks = Counter(person for speakers in instance.speakers.values() for person in speakers)
    for person, number in talks.most_common(3):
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
    abbreviated, spelt_out = set(), set()
    for person in people:
        first, *rest = name_key(person.name).split()
        if rest and rest[-1].isalpha():
            key = first[0], rest[-1]
            by_initial[key].append(person.name)
            if len(first) == 1:
                abbreviated.add(key)
            else:
                spelt_out.add(key)
    for key, alike in by_initial.items():
        if key not in abbreviated or key not in spelt_out:
            continue
        names = listing(map(repr, alike), 4)
        record(
            source.account.duplicates,
            f"{source.name}: {names} may be one person, but count apart; if so, spell them alike",
        )

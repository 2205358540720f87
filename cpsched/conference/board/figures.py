"""The figures of a plan in words, and the sessions that cause each."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from attrs import asdict

from cpsched.conference.board.flaws import shape_causes
from cpsched.conference.instance import Instance
from cpsched.conference.quality import Held, track_figures
from cpsched.conference.records import UNLIMITED, Solution
from cpsched.conference.revising.desk import Desk
from cpsched.conference.weights import SHAPE, Weights
from cpsched.core.board import Cause, Measure
from cpsched.core.form import Field, Section
from cpsched.core.result import Verdict
from cpsched.core.validate import Id
from cpsched.core.words import count, listing
from cpsched.reading.source import Source

MEASURES = {
    "objective": Measure("point for wishes", "points for wishes", more_is_better=True),
    "wishes_met": Measure("wish met", "wishes met", more_is_better=True),
    "penalty": Measure("penalty point"),
    "overflow": Measure("person without a seat", "people without a seat"),
    "track_overlap": Measure("minute of overlap in tracks", "minutes of overlap in tracks"),
    "track_moves": Measure("extra room for tracks", "extra rooms for tracks"),
    "track_holes": Measure("idle minute in tracks", "idle minutes in tracks"),
    "staggered_starts": Measure("staggered start"),
    **{name: Measure(figure.one, figure.several, is_a_flaw=True) for name, figure in SHAPE.items()},
}
_WEIGHTS = {
    "overflow": "Each person without a seat",
    "track_overlap": "Each minute in which two of a track overlap",
    "track_rooms": "Each further day of a track, or room in a day",
    "track_moves": "Each further room of a track",
    "track_holes": "Each idle minute within a track",
    "staggered_starts": "Each staggered start, while other sessions run",
}


def form(_source: Source, instance: Instance | None, options: list[Field]) -> list[Section]:
    usual = asdict(Weights())
    labels = _WEIGHTS if instance is None or instance.has_second_goal else {}
    labels = labels | {name: f"Each {SHAPE[name].one}" for name in (instance.shape_figures if instance else SHAPE)}
    weights = [Field(f"weight.{name}", "number", label, example=str(usual[name])) for name, label in labels.items()]
    return [Section("Rules", options)] + [Section("Penalty points", weights)] * bool(weights)


def figures(instance: Instance, _solution: Solution, verdict: Verdict) -> dict[str, float]:
    values = verdict.details | {"objective": verdict.objective}
    unused = () if instance.has_wishes else ("objective", "wishes_met")
    return {name: values[name] for name in MEASURES if name in values and name not in unused}


def _misses(desk: Desk, person: Id, key: Id) -> bool:
    """A session that is given several times is missed once, at the first run that they wish for."""
    interests = desk.instance.person[person].interests
    wished = [run for run in desk.instance.runs[key] if run in interests and not interests[run].required]
    return wished[:1] == [key] and not any(person in desk.crowd.get(run, ()) for run in wished)


def _missed_wishes(desk: Desk, by_worth: bool) -> Iterator[Cause]:
    instance, name = desk.instance, desk.instance.session_labels
    for key, interested in instance.interested.items():
        absent = [person for person in interested if _misses(desk, person, key)]
        used = desk.spots[key].used if key in desk.spots else ()
        instead = Counter(other for person in absent for other in desk.clashing(person, used))
        rivals = sorted(instead, key=lambda other: (-instead[other], name[other]))[:3]
        why = "it has no place" if not used else "it is full, or they cannot come"
        if rivals:
            why = listing(f"{instead[other]} at {name[other]}" for other in rivals)
        amount = sum(desk.worth(person, key) for person in absent) if by_worth else len(absent)
        yield Cause(
            amount, f"{name[key]} is missed by {count(len(absent), 'person', 'people')}: {why}.", [key, *rivals]
        )


def _overflows(instance: Instance, held: list[Held]) -> Iterator[Cause]:
    for session, room, _, _ in held:
        if session.audience and room.capacity != UNLIMITED:
            seats = f"{instance.room_labels[room.id]} has {count(room.capacity, 'seat')}"
            sentence = f"{instance.session_labels[session.id]} expects {session.audience:,}, and {seats}."
            yield Cause(max(0, session.audience - room.capacity), sentence, [session.id])


def _overlapping(own: list[Held]) -> list[Held]:
    running = Counter(at for entry in own for at in range(entry.first, entry.last + 1))
    return [entry for entry in own if any(running[at] > 1 for at in range(entry.first, entry.last + 1))]


def _of_tracks(instance: Instance, held: list[Held], name: str) -> Iterator[Cause]:
    tracks = defaultdict(list)
    for entry in (entry for entry in held if entry.session.track):
        tracks[entry.session.track].append(entry)
    for track, own in tracks.items():
        amount = track_figures(instance, own)[name] - (name == "track_rooms")  # a track's first room is free
        rooms = listing(dict.fromkeys(instance.room_labels[entry.room.id] for entry in own), 4)
        sentences = {
            "track_overlap": f"Sessions of {track} overlap for {count(amount, 'minute')}.",
            "track_rooms": f"{track} has {count(amount, 'further day or room', 'further days or rooms')}.",
            "track_moves": f"{track} is in {rooms}.",
            "track_holes": f"{track} is idle for {count(amount, 'minute')} between its sessions.",
        }
        concerned = _overlapping(own) if name == "track_overlap" else own
        yield Cause(amount, sentences[name], [entry.session.id for entry in concerned])


def _staggered_starts(instance: Instance, held: list[Held]) -> Iterator[Cause]:
    under_way = {at for entry in held for at in range(entry.first + 1, entry.last + 1)}
    starting: dict[int, list[Id]] = defaultdict(list)
    for entry in (entry for entry in held if entry.first in under_way):
        starting[entry.first].append(entry.session.id)
    for at, keys in sorted(starting.items()):
        names = listing(map(instance.session_labels.get, keys), 2)
        yield Cause(1, f"At {instance.slot_labels[at]}, others are under way at the start of {names}.", keys)


def _of_second_goal(instance: Instance, held: list[Held], name: str) -> Iterator[Cause]:
    if name == "overflow":
        return _overflows(instance, held)
    return _staggered_starts(instance, held) if name == "staggered_starts" else _of_tracks(instance, held, name)


def causes(instance: Instance, solution: Solution, name: str) -> Iterator[Cause]:
    desk = Desk(instance, solution)
    held = list(desk.held(desk.spots))
    if name in ("objective", "wishes_met"):
        yield from _missed_wishes(desk, by_worth=name == "objective")
    elif name in SHAPE:
        yield from (cause for figure, cause in shape_causes(instance, held) if figure == name)
    elif name == "penalty":
        for figure, cause in shape_causes(instance, held):
            yield cause._replace(amount=instance.penalty({figure: cause.amount}))
        for part in _WEIGHTS if instance.has_second_goal else ():
            weight = getattr(instance.weights, part)
            yield from (own._replace(amount=weight * own.amount) for own in _of_second_goal(instance, held, part))
    else:
        yield from _of_second_goal(instance, held, name)

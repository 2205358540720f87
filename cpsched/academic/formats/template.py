"""A workbook for the organisers of an academic conference to fill in. It solves as it stands."""

from datetime import date, time

from cpsched.core.plan import Grid
from cpsched.report.workbook import dump_workbook

_DAY, _ZONE = date(2027, 6, 14), "Europe/Berlin"
_COLUMNS = ("ID", "Title", "Track", "Authors", "Presenter", "Minutes", "Order", "Time zone", "Not available", "Prefers")


def _paper(number: int, title: str, track: str, *authors: int) -> dict[str, object]:
    return dict(zip(_COLUMNS, (f"P{number}", title, track, "; ".join(f"Author {author}" for author in authors))))


_PAPERS = [
    _paper(1, "A survey of root growth", "Roots", 1) | {"Minutes": 40, "Order": 1},
    _paper(2, "Roots in clay", "Roots", 2, 3) | {"Presenter": "Author 2"},
    _paper(3, "Roots in sand", "Roots", 4) | {"Time zone": "Asia/Tokyo"},
    _paper(4, "Roots in winter", "Roots", 5),
    _paper(5, "Fungal networks", "Fungi", 3, 6) | {"Abstract": "How far they reach, and what they carry."},
    _paper(6, "Counting spores", "Fungi", 7) | {"Not available": "Morning 1"},
    _paper(7, "Drip irrigation", "Water", 1, 8),
    _paper(8, "Dry summers", "Water", 9) | {"Time zone": "GMT-4"},
    _paper(9, "Rain gauges", "Water", 10),
]
GRIDS: dict[str, Grid] = {
    "Papers": [(*_COLUMNS, "Abstract"), *(tuple(map(paper.get, (*_COLUMNS, "Abstract"))) for paper in _PAPERS)],
    "Periods": [
        ("Period", "Date", "Start", "End", "Talks", "Time zone"),
        ("Opening keynote", _DAY, time(9), time(10), 0, _ZONE),
        ("Morning 1", _DAY, time(10), time(11), 3, _ZONE),
        ("Morning 2", _DAY, time(11, 30), time(12, 30), 3, _ZONE),
        ("Lunch", _DAY, time(12, 30), time(14), 0, _ZONE),
        ("Afternoon", _DAY, time(14), time(15, 20), 4, _ZONE),
    ],
    "Rooms": [("Room", "Not available"), ("Hall", None), ("Seminar room", "Morning 1")],
    "Tracks": [
        ("Track", "Chairs", "Similar to", "Not available", "Prefers"),
        ("Roots", "Chair 1", "Fungi", None, "Hall"),
        ("Fungi", "Chair 2", None, None, None),
        ("Water", "Author 5", None, None, None),
    ],
    "People": [("Person", "Time zone", "Not available", "Prefers"), ("Author 10", None, "Morning 1", None)],
}

_TIMES = "Optional: periods, days or times that are ruled out, such as Morning 1; Tuesday; Mon 14:00-18:00."
_WISHED = "Optional: times or rooms, such as Monday morning; Hall. A wish that is not met has a cost."
_ZONES = "Optional, for a speaker who joins from afar: as in Asia/Tokyo or GMT-4. Their talk keeps to their daytime."
_NOTES = {
    "Papers": {
        "ID": "Optional. With it, a paper stays the same paper when its title changes.",
        "Title": "As it is published.",
        "Track": "A room holds one track in a period.",
        "Authors": "Separated by semicolons. Unless a presenter is named, none of them is ever in two places.",
        "Presenter": "Optional. The other authors are then kept free where that is cheap.",
        "Minutes": "Optional, for a paper that takes more than one slot.",
        "Order": "Optional: its place in its track, such as 1, 2 or last.",
        "Time zone": _ZONES,
        "Not available": _TIMES,
        "Prefers": _WISHED,
        "Abstract": "Optional. It is published on the page, in calendars and in frab.",
    },
    "Periods": {
        "Period": "The time between two breaks, in all rooms. Its name is optional.",
        "Date": "Calendars and frab need it.",
        "Start": "When it starts.",
        "End": "When it ends.",
        "Talks": "How many fit into one room. They share its time evenly. A row with 0 is published across the rooms.",
        "Time zone": "That of the event. It is needed only if speakers have theirs.",
    },
    "Rooms": {"Room": "Its name.", "Not available": _TIMES},
    "Tracks": {
        "Track": "Each that a paper has. This sheet is optional.",
        "Chairs": "Optional, separated by semicolons. They do not speak elsewhere while their track runs.",
        "Similar to": "Optional: tracks with the same audience, which should not run beside it.",
        "Not available": _TIMES,
        "Prefers": _WISHED,
    },
    "People": {
        "Person": "A speaker or a chair, spelt as in the other sheets. This sheet is optional.",
        "Time zone": _ZONES,
        "Not available": _TIMES,
        "Prefers": _WISHED,
    },
}


def make() -> bytes:
    return dump_workbook(GRIDS, {(title, name): note for title, own in _NOTES.items() for name, note in own.items()})

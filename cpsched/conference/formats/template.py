"""A workbook for the organisers of a conference to fill in. It solves as it stands."""

from datetime import date, time

from cpsched.core.plan import Grid
from cpsched.report.workbook import dump_workbook

_DAYS = (date(2027, 5, 15), date(2027, 5, 16))

_COLUMNS = (
    *("Session", "Minutes", "Speakers", "Track", "Expected audience", "Plenary", "Room needs", "Availability"),
    *("Conflicts", "After", "Fixed slot", "Fixed room", "Role", "Block", "Times given", "Prefers", "Avoids"),
    *("Abstract", "Links", "Do not record"),
)


def _session(title: str, minutes: int, speakers: str, track: str | None, audience: int) -> dict[str, object]:
    return dict(zip(_COLUMNS, (title, minutes, speakers, track, audience)))


_SESSIONS = [
    _session("Opening", 30, "Speaker 1", None, 120)
    | {"Plenary": "yes", "Fixed slot": "2027-05-15 10:00", "Fixed room": "Hall", "Role": "opening"},
    _session("Seed saving", 60, "Speaker 2; Speaker 3", "Gardens", 80) | {"Abstract": "Which seeds keep, and how."},
    _session("Composting", 45, "Speaker 3", "Gardens", 50),
    _session("Bike repair", 120, "Speaker 4", "Repair", 15) | {"Room needs": "workbench", "Availability": "not Sunday"},
    _session("Mending clothes", 60, "Speaker 5", "Repair", 20) | {"Conflicts": "Seed saving"},
    _session("What next", 60, "Speaker 1", None, 60) | {"After": "Opening"},
]

GRIDS: dict[str, Grid] = {
    "Sessions": [_COLUMNS, *(tuple(map(session.get, _COLUMNS)) for session in _SESSIONS)],
    "Rooms": [
        ("Room", "Capacity", "Features", "Availability"),
        ("Hall", 150, "projector", None),
        ("Workshop", 25, "workbench", "Saturday; Sun 10:00-12:00"),
    ],
    "Slots": [
        ("Date", "Start", "End", "Block", "Labels"),
        *(
            (day, time(hour), time(hour + 1), "morning" if hour < 13 else "afternoon", None)
            for day in _DAYS
            for hour in (10, 11, 14, 15)
        ),
    ],
    "People": [
        ("Person", "Availability", "Not available", "Room needs", "Prefers", "Avoids"),
        ("Speaker 2", "Saturday", *[None] * 4),
        ("Speaker 5", None, "Sat 10:00-12:00", *[None] * 3),
    ],
    "Preferences": [
        ("Person", "Session", "Preference"),
        ("Guest 1", "Seed saving", "strong"),
        ("Guest 1", "Bike repair", "yes"),
        ("Guest 2", "Composting", "yes"),
        ("Guest 2", "Mending clothes", "yes"),
    ],
}
_TIMES = "Optional: days, dates or times, such as Saturday; Sun 14:00-18:00, or not Friday. A list means any of them."
_WISHED = "Optional: times or rooms, such as Saturday morning; Hall. Wishes that cannot be met are listed."
_NOTES = {
    "Sessions": {
        "Session": "Its title. Every other column here is optional.",
        "Minutes": "Its true length. It takes as many slots as that needs.",
        "Speakers": "Separated by semicolons. Nobody is booked twice.",
        "Track": "Sessions of one track are kept apart in time, in one room, and without holes.",
        "Expected audience": "It gets a room that holds so many, where there is one.",
        "Plenary": "Yes, if nothing may run beside it.",
        "Room needs": "Features that its room must have.",
        "Availability": _TIMES,
        "Conflicts": "Sessions that may not run at the same time.",
        "After": "Sessions that have to end first.",
        "Fixed slot": "The time at which it has to start.",
        "Fixed room": "The room that it has to have.",
        "Role": "Opening, keynote, closing, break or talk. Empty, it is guessed from the title. "
        "For lunch on each day, add a row with the role break, its minutes, and 12:00 as its fixed slot.",
        "Block": "Talks with the same name here run back to back in one room, in the order of their rows.",
        "Times given": "2, if it is given twice.",
        "Prefers": _WISHED,
        "Avoids": _WISHED,
        "Abstract": "It is published on the page, in calendars and in frab.",
        "Links": "Addresses, which are published too.",
        "Do not record": "Yes, if its speakers refuse that. It is passed on in frab.",
    },
    "Rooms": {
        "Room": "Its name.",
        "Capacity": "Its seats. Empty is unlimited.",
        "Features": "Optional: what sessions and people may need, separated by semicolons.",
        "Availability": _TIMES,
    },
    "Slots": {
        "Date": "One row for each slot. Or give one row for each day, with a column Breaks, such as Lunch 12:00-14:00.",
        "Start": "When it starts.",
        "End": "When it ends.",
        "Block": "Optional: a session stays within one block. Without it, a pause of over 30 minutes starts a new one.",
        "Labels": "Optional: further names, by which Availability can refer to the slot.",
    },
    "People": {
        "Person": "A speaker or a guest, spelt as in the other sheets. This sheet is optional.",
        "Availability": _TIMES,
        "Not available": "Optional: the days, dates or times to avoid.",
        "Room needs": "Optional: features that their rooms must have, such as a ramp.",
        "Prefers": _WISHED,
        "Avoids": _WISHED,
    },
    "Preferences": {
        "Person": "One row for each wish. This sheet is optional, and a form's or a poll's export can take its place.",
        "Session": "A title from the sheet Sessions.",
        "Preference": "Yes, strong, or required.",
    },
}


def make() -> bytes:
    return dump_workbook(GRIDS, {(title, name): note for title, own in _NOTES.items() for name, note in own.items()})

"""A workbook for an exam office to fill in. It solves as it stands."""

from datetime import date, time

from cpsched.core.plan import Grid
from cpsched.report.workbook import dump_workbook

_SITTING = {
    "S001": "MAT101 PHY101 CSC101",
    "S002": "MAT101 PHY101 PHY102",
    "S003": "MAT101 CSC101",
    "S004": "HIS101 ECO101",
    "S005": "HIS101 POL101 MAT101",
    "S006": "ECO101 CSC101",
}
_DAYS = (date(2027, 6, 10), date(2027, 6, 11), date(2027, 6, 14))
_TIMES = ((time(9), time(12)), (time(14), time(16)))

GRIDS: dict[str, Grid] = {
    "Enrolments": [
        ("Student", "Exam"),
        *((student, exam) for student, own in _SITTING.items() for exam in own.split()),
    ],
    "Slots": [
        ("Date", "Start", "End", "Seats", "Penalty"),
        *(
            (day, start, end, None, 5 if (day, start) == (_DAYS[1], time(14)) else None)
            for day in _DAYS
            for start, end in _TIMES
        ),
    ],
    "Rooms": [
        ("Room", "Capacity", "Features", "Unavailable", "Penalty"),
        ("Great Hall", 120, None, "Friday afternoon", None),
        ("Computer lab", 24, "computers", None, None),
        ("Annex", 40, None, None, 10),
    ],
    "Exams": [
        (
            "Exam",
            "Title",
            "Minutes",
            "Allowed slots",
            "Fixed slot",
            "Rooms",
            "Needs",
            "Own room",
            "Same slot as",
            "Same day as",
            "Not with",
            "After",
        ),
        ("MAT101", "Algebra", 180, None, 1, *[None] * 7),
        ("PHY101", "Mechanics", 120, *[None] * 9),
        ("PHY102", "Mechanics, practical", 90, *[None] * 8, "PHY101"),
        ("CSC101", "Programming", 120, None, None, None, "computers", "yes", *[None] * 4),
        ("HIS101", "Modern history", 120, "2027-06-11; 2027-06-14", None, "Great Hall; Annex", *[None] * 6),
        ("ECO101", "Political economy", 120, *[None] * 9),
        ("POL101", "Political economy", 120, *[None] * 5, "ECO101", None, "PHY101", None),
    ],
}
_NOTES = {
    "Enrolments": {
        "Student": "An id is safer than a name. One row for each student and exam.",
        "Exam": "The exam's code, as in the sheet Exams.",
    },
    "Slots": {
        "Date": "One row for each sitting.",
        "Start": "When it starts.",
        "End": "When it ends. An exam has to fit.",
        "Seats": "Optional: a limit on the students in this slot, beside the rooms.",
        "Penalty": "Optional: what each exam costs here, for a slot to avoid.",
    },
    "Rooms": {
        "Room": "Its name. Delete this sheet for a timetable without rooms.",
        "Capacity": "Its seats. Exams share a room up to this, and are split where they have to be.",
        "Features": "Optional: what exams may need, separated by semicolons.",
        "Unavailable": "Optional: slots, dates or times, such as 3; 2027-06-10; Fri 14:00-17:00.",
        "Penalty": "Optional: what each exam costs here, for a room to avoid.",
    },
    "Exams": {
        "Exam": "The exam's code. This sheet, and every other column in it, is optional.",
        "Title": "Shown beside the code.",
        "Minutes": "Its length.",
        "Allowed slots": "Any of these: numbers, ranges, dates or times, such as 1; 3-5 or not Friday.",
        "Fixed slot": "The one slot, or the date, that it has to have.",
        "Rooms": "It may use only these.",
        "Needs": "Features that its rooms must have.",
        "Own room": "Yes, if it may not share a room.",
        "Same slot as": "Exams that run at the same time, such as cross-listed papers.",
        "Same day as": "Exams that have to be on the same day.",
        "Not with": "Exams that may not be in the same slot.",
        "After": "Exams that have to come first.",
    },
}


def make() -> bytes:
    return dump_workbook(GRIDS, {(title, name): note for title, own in _NOTES.items() for name, note in own.items()})

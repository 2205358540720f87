"""Inputs as workbooks: one for an exam office to fill in, which solves as it stands, and generated ones."""

from datetime import date, time

from cpsched.core.plan import Grid
from cpsched.exam.instance import Instance
from cpsched.report.workbook import dump_workbook

_SITTING = {
    "S001": "MAT101 PHY101 CSC101",
    "S002": "MAT101 PHY101 PHY102",
    "S003": "MAT101 CSC101",
    "S004": "HIS101 ECO101",
    "S005": "HIS101 POL101 MAT101",
    "S006": "ECO101 CSC101 LAW101",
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
        ("Room", "Capacity", "Features", "Unavailable", "Penalty", "Building"),
        ("Great Hall", 120, "step-free", "Friday afternoon", None, "Main"),
        ("Computer lab", 24, "computers; step-free", None, None, "Main"),
        ("Annex", 40, None, None, 10, "Garden wing"),
        ("Study", 4, "step-free", None, None, "Main"),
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
            "Examiner",
        ),
        ("MAT101", "Algebra", 180, None, 1, *[None] * 7, "Dr Quill"),
        ("PHY101", "Mechanics", 120, *[None] * 9, "Dr Reed"),
        ("PHY102", "Mechanics, practical", 90, *[None] * 8, "PHY101", "Dr Reed"),
        ("CSC101", "Programming", 120, None, None, None, "computers", "yes", *[None] * 4, "Dr Quill"),
        ("HIS101", "Modern history", 120, "2027-06-11; 2027-06-14", None, "Great Hall; Annex", *[None] * 7),
        ("ECO101", "Political economy", 120, *[None] * 10),
        ("POL101", "Political economy", 120, *[None] * 5, "ECO101", None, "PHY101", None, None),
        ("LAW101", "Contracts", 120, None, None, "Online", *[None] * 7),
    ],
    "Students": [
        ("Student", "Name", "Extra time", "Own room", "Needs", "Unavailable"),
        ("S001", "Ada Fern", *[None] * 4),
        ("S002", "Bo Moss", "25%", "no", None, None),
        ("S003", "Cy Ash", *[None] * 4),
        ("S004", "Di Yew", "30 min", None, None, None),
        ("S005", "Eli Pine", None, None, None, "Friday afternoon"),
        ("S006", "Fay Oak", *[None] * 4),
    ],
    "Staff": [
        ("Name", "Unavailable", "Max duties"),
        ("Gil Larch", None, None),
        ("Hal Elm", "2027-06-14", None),
        ("Ivy Birch", None, 3),
        ("Dr Reed", "Thursday afternoon", 0),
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
        "Building": "Optional: an exam that is split stays in one, if it can.",
    },
    "Exams": {
        "Exam": "The exam's code. This sheet, and every other column in it, is optional.",
        "Title": "Shown beside the code.",
        "Minutes": "Its length.",
        "Allowed slots": "Any of these: numbers, ranges, dates or times, such as 1; 3-5 or not Friday.",
        "Fixed slot": "The one slot, or the date, that it has to have.",
        "Rooms": "It may use only these. Write Online or Take-home for an exam that takes no room.",
        "Needs": "Features that its rooms must have.",
        "Own room": "Yes, if it may not share a room.",
        "Same slot as": "Exams that run at the same time, such as cross-listed papers.",
        "Same day as": "Exams that have to be on the same day.",
        "Not with": "Exams that may not be in the same slot.",
        "After": "Exams that have to come first.",
        "Examiner": "Never at two exams at once. Separate several by semicolons. Staff says when they are away.",
    },
    "Students": {
        "Student": "As in the sheet Enrolments. This sheet, and every other column in it, is optional.",
        "Name": "Shown beside the id, on lists and papers.",
        "Extra time": "Such as 25%, 30 min or 15 min per hour.",
        "Own room": "Yes, if they have to be alone in a room.",
        "Needs": "Features that their room must have, such as step-free.",
        "Unavailable": "Slots, dates or times at which they cannot sit an exam.",
    },
    "Staff": {
        "Name": "An invigilator or an examiner. Duties are given out under --invigilators N. This sheet is optional.",
        "Unavailable": "Optional: slots, dates or times.",
        "Max duties": "Optional. 0 is for an examiner who does not invigilate.",
    },
}


def make() -> bytes:
    return dump_workbook(GRIDS, {(title, name): note for title, own in _NOTES.items() for name, note in own.items()})


def dump_office(instance: Instance) -> bytes:
    """It has all that `generate` makes."""
    grids: dict[str, Grid] = {
        "Enrolments": [("Student", "Exam"), *((s.name, exam) for s in instance.students for exam in s.exams)],
        "Slots": [("Slot", "Start", "End"), *((n, slot.start, slot.end) for n, slot in enumerate(instance.slots, 1))],
    }
    if instance.rooms:
        width = 2 + any(room.features for room in instance.rooms)
        rooms = [("Room", "Capacity", "Features"), *((r.name, r.seats, "; ".join(r.features)) for r in instance.rooms)]
        grids["Rooms"] = [row[:width] for row in rooms]
        grids["Exams"] = [("Exam", "Minutes"), *((exam.name, exam.minutes) for exam in instance.exams)]
    if arranged := instance.arrangements.items():
        rows = ((name, own.extra_time, "yes" * own.own_room, "; ".join(own.needs)) for name, own in arranged)
        grids["Students"] = [("Student", "Extra time", "Own room", "Needs"), *rows]
    if instance.staff:
        staff = ((member.name, "; ".join(map(str, sorted(member.unavailable)))) for member in instance.staff)
        grids["Staff"] = [("Name", "Unavailable"), *staff]
    return dump_workbook(grids)

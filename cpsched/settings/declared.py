"""Each option of reading and of the rules, once: for the command line, and for the file that remembers them."""

from enum import Enum, auto
from typing import NamedTuple

from cpsched.problems import PROBLEMS


class Kind(Enum):
    TEXT = auto()
    TEXTS = auto()  # it can be repeated
    NUMBER = auto()
    FLAG = auto()
    FILE = auto()


class Setting(NamedTuple):
    name: str  # as the library and the file spell it
    kind: Kind
    placeholder: str | None  # for its value, in the help
    text: str
    choices: tuple[str, ...] = ()

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")


class Group(NamedTuple):
    title: str
    example: str  # an input, and options for it
    settings: tuple[Setting, ...]


def _flag(name: str, text: str) -> Setting:
    return Setting(name, Kind.FLAG, None, text)


def _choice(name: str, text: str, *choices: str) -> Setting:
    return Setting(name, Kind.TEXT, None, text, choices)


_EVENT = (
    Setting("name", Kind.TEXT, "TEXT", "The event's name, for pages and calendars."),
    Setting("timezone", Kind.TEXT, "ZONE", "The event's time zone, where the input's times have none."),
)
_READING = (
    Setting("column", Kind.TEXTS, "ROLE=HEADER", "Say what a column is; FIRST+LAST makes one name of two."),
    Setting("table", Kind.TEXTS, "ROLE=NAME", "Say what a sheet or file is. The role `ignore` leaves it out."),
    _choice("problem", "The problem, instead of recognising it from the file.", *PROBLEMS),
    Setting("encoding", Kind.TEXT, "NAME", "The code page of files that are not Unicode, such as cp1250."),
    _choice("date_order", "How to read a date such as 03/04/2027.", "dmy", "mdy"),
)
_TV = (
    Setting("date", Kind.TEXT, "DAY", "The day to schedule, such as 2027-05-14 or fri; or FROM..TO."),
    Setting("screens", Kind.NUMBER, "N", "The number of screens."),
    _flag("by_the_hour", "A programme earns its score for each hour shown."),
    _flag("partial", "Programmes may be joined late or left early."),
    Setting("genre_penalty", Kind.NUMBER, "P", "Genre runs may exceed the limit, at this cost."),
    Setting("min_length", Kind.NUMBER, "MINUTES", "Show at least this many minutes."),
    Setting("require", Kind.TEXTS, "ID", "Show this programme (ID, CHANNEL:ID or title)."),
    _flag("lexicographic", "Best score, then fewest switches, then most minutes."),
    Setting("epsilon", Kind.NUMBER, "E", "The score that --lexicographic may give up."),
)
_CONFERENCE = (
    _flag("allow_unscheduled", "Leave out sessions that do not fit, as few as possible."),
    Setting("break_after", Kind.NUMBER, "K", "Nobody is busy for more than this many slots in a row."),
    Setting("changeover", Kind.NUMBER, "MINUTES", "Minutes between two sessions in a room, or of a speaker."),
    Setting("slot_minutes", Kind.NUMBER, "MINUTES", "Cut each day's hours into slots of this many minutes."),
    Setting("weight", Kind.TEXTS, "FIGURE=N", "A weight in the penalty, such as track_overlap=50."),
    _flag("no_shape", "Do not mind the order of the day, its holes, or round times."),
)
_EXAMS = (
    Setting("slots", Kind.NUMBER, "N", "The number of slots."),
    Setting("slot_table", Kind.FILE, "FILE", "A table of slots (start, end, seats)."),
    Setting("exam_table", Kind.FILE, "FILE", "A table of exams, with their lengths and rules."),
    Setting("room_table", Kind.FILE, "FILE", "A table of rooms (room, capacity)."),
    Setting("student_table", Kind.FILE, "FILE", "A table of students (name, extra time, own room, needs)."),
    Setting("staff_table", Kind.FILE, "FILE", "A table of staff (name, unavailable, max duties)."),
    Setting("invigilators", Kind.NUMBER, "N", "Give each room one of the staff for every N students."),
    Setting("seats", Kind.NUMBER, "N", "The seats in each slot."),
    Setting("max_per_day", Kind.NUMBER, "N", "The most exams a day for each student."),
    Setting("slots_per_day", Kind.NUMBER, "N", "The slots in a day, where no table gives dates."),
    Setting("max_in_days", Kind.TEXTS, "K/D", "K/D is at most K exams for each student in any D days."),
    _choice("spread", "Price two exams by the slots, or the days, between them.", "slots", "days"),
    Setting("day_costs", Kind.TEXT, "A,B,...", "For --spread days: on one day, a day apart, and so on (16,4,1)."),
    Setting("large_early", Kind.TEXT, "N,LAST,COST", "Each of the N largest exams costs COST in the LAST slots."),
    _flag("no_splits", "Keep every exam in one room."),
    _flag("allow_clashes", "Give a draft in which the fewest students have a clash."),
)

GROUPS = (
    Group("The event", "", _EVENT),
    Group("Reading", "export.xlsx --table enrolments=Liste --column student=Matrikel --column exam=Fach", _READING),
    Group("TV", "guide.xml --settings venue.toml --partial", _TV),
    Group("Conference", "weekend.xlsx --break-after 3", _CONFERENCE),
    Group("Exams", "enrolments.csv --slots 18 --slots-per-day 2 --max-per-day 1", _EXAMS),
)
SETTINGS = {setting.name: setting for group in GROUPS for setting in group.settings}
READING = [setting.name for setting in _READING]

"""Small events for the tests of a published programme."""

import csv
from xml.etree import ElementTree

from helpers import CASES, answer, tables

PROGRAMME = CASES / "programme"
ROOMS = "Room,Capacity\nAttic,30\nHall,300\n"
ONE_DAY = "Date,Opens,Closes\n2027-06-10,09:00,13:00\n"
TWO_DAYS = "Date,Opens,Closes\n2027-06-10,09:00,15:00\n2027-06-11,09:00,15:00\n"
SOME_WORK = ("--work-limit", "1", "--workers", "1")


def event(folder, sessions, slots=ONE_DAY, rooms=ROOMS, **further):
    return tables(folder / "in", sessions=sessions, slots=slots, rooms=rooms, **further)


def rows_of(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


def save_rows(path, rows):
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    return path


def planned(source, path, *options):
    """The result, and each row of its table as (day of the month, time, title, room)."""
    result = answer("solve", source, "-o", path, *SOME_WORK, *options)
    assert result["exit"] == 0, result
    rows = [row for row in rows_of(path) if row["Start"]]
    return result, [(row["Start"][8:10], row["Start"][-5:], row["Session"], row["Room"]) for row in rows]


def frab_events(path):
    return list(ElementTree.parse(path).iter("event"))

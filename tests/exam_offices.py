"""A small office for the tests of the exam day."""

import openpyxl
from helpers import tables

TEXTS = {
    "enrolments": "Student,Exam\ns1,Botany\ns2,Botany\ns3,Botany\ns1,Optics\ns4,Optics\ns5,Latin\n",
    "slots": "Date,Start,End\n2027-05-10,09:00,12:00\n2027-05-10,12:30,15:30\n2027-05-11,09:00,12:00\n",
    "rooms": "Room,Capacity,Features\nHall,10,\nAttic,2,lift\n",
}
STAFF = "Name,Unavailable,Max duties\nAnn Oak,,\nBo Elm,,\nCy Ash,,\n"


def office(folder, **texts):
    return tables(folder / "in", **TEXTS | texts)


def rows_of(path, title):
    header, *rows = openpyxl.load_workbook(path)[title].values
    return [dict(zip(header, row)) for row in rows]

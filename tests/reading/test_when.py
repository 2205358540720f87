import pytest

from cpsched.reading.tables.cells import parse_length
from cpsched.reading.times.when import SlotTime, When

DAYS = ("2027-05-14", "2027-05-15", "2027-05-16")  # Friday to Sunday
WHEN = When([SlotTime(frozenset(), day, 60 * hour, 60 * hour + 120) for day in DAYS for hour in (9, 14, 16)], None)


@pytest.mark.parametrize(
    ("text", "slots"),
    [
        ("Saturday; Sunday", "345678"),
        ("Fri or Sun", "012678"),
        ("Fri, Sun", "012678"),
        ("Fri/Sun", "012678"),
        ("Sat-Sun", "345678"),
        ("weekend", "345678"),
        ("not Friday", "345678"),
        ("not Fri or Sat", "678"),
        ("any day except Sunday", "012345"),
        ("Saturday only", "345"),
        ("Sat 14:00-18:00", "45"),
        ("Saturday, 14:00-18:00", "45"),
        ("Sat 2-6 pm", "45"),
        ("Sat 14:30-18:00", "5"),
        ("not Sat 15:30-16:30", "0123678"),
        ("Sat 9:00-11:00, 16:00-18:00", "35"),
        ("Friday morning; Sun PM", "078"),
        ("mornings", "036"),
        ("after 15:00", "258"),
        ("Sun before noon", "6"),
        ("Fri 14:00 - Sat 12:00", "123"),
        ("2027-05-15 14:00", "4"),
        ("2027-05-15 - 2027-05-16", "345678"),
        ("2027-05-15 00:00", "345"),
        ("15.05.2027", "345"),
        ("5/15/2027", "345"),
        ("15 May", "345"),
        ("14-15 May", "012345"),
        ("Saturday, May 15, 2027", "345"),
        ("before 15 May", "012"),
        ("from Saturday", "345678"),
        ("Day 2", "345"),
        ("1; 3-5", "0234"),
        ("1 2 9", "018"),
    ],
)
def test_slots(text, slots):
    meaning = WHEN.read(text)
    assert ("".join(map(str, sorted(meaning.slots))), meaning.unknown) == (slots, [])


def test_what_matches_nothing():
    meaning = WHEN.read("Monday; Fryday; 10")
    assert (meaning.slots, meaning.empty, meaning.unknown) == (set(), ["monday"], ["fryday", "10"])


@pytest.mark.parametrize(
    "text",
    [
        "90",
        "90 min",
        "90mins",
        "90'",
        "1:30",
        "01:30:00",
        "1h30",
        "1 h 30 min",
        "1.5 hours",
        "1,5h",
        "1½ hrs",
        "PT1H30M",
    ],
)
def test_lengths(text):
    assert parse_length(text).minutes() == 90

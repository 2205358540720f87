"""Each rule of each checker, on schedules worked out by hand."""

import pytest
from attrs import evolve

import cpsched
from cpsched import conference, exam, tv
from cpsched.conference import Person, Placement, Room, Session, Wish
from cpsched.tv import Channel, Programme, Showing

GUIDE = tv.Instance(
    channels=[
        Channel(1, [Programme("a", 0, 60, "news", 10), Programme("b", 60, 120, "news", 20)]),
        Channel(2, [Programme("a", 30, 90, "film", 40), Programme("c", 130, 190, "news", 5)]),
        Channel(3, [Programme("short", 200, 210, "film", 7)]),
    ],
    closing_time=240,
    switch_penalty=3,
    termination_penalty=4,
    time_preferences=[tv.TimePreference(30, 89, "news", 100), tv.TimePreference(0, 30, "news", 1000)],
)
A, B, FILM, C = Showing("a", 1, 0, 60), Showing("b", 1, 60, 120), Showing("a", 2, 30, 90), Showing("c", 2, 130, 190)
SHORT = Showing("short", 3, 200, 210)


@pytest.mark.parametrize(
    ("rules", "showings", "score"),
    [
        ({}, [], 0),
        ({}, [A], 1110),  # exactly D minutes in each window
        ({}, [B, C], 22),  # one minute short of the bonus; a gap does not waive the switch
        ({"genre_penalty": 50}, [A, B, C], 1082),
        ({"partial": True}, [Showing("a", 2, 40, 80), SHORT], 36),
    ],
)
def test_tv_scores(rules, showings, score):
    verdict = cpsched.check(evolve(GUIDE, **rules), tv.Solution(showings))
    assert (verdict.violations, verdict.objective) == ([], score)


@pytest.mark.parametrize(
    ("rules", "showings", "fault"),
    [
        ({}, [A, FILM], "overlaps a on channel 2"),
        ({}, [A, B, C], "3 in a row"),
        ({}, [SHORT], "minimum is 30"),
        ({}, [Showing("a", 1, 0, 40)], "needs --partial"),
        ({}, [Showing("b", 2, 60, 120)], "no programme b on channel 2"),
        ({"opening_time": 1}, [A], "outside the opening hours"),
        ({"priority_blocks": [tv.PriorityBlock(59, 70, [2])]}, [A], "priority block"),
        ({"min_length": 61}, [A], "minimum length"),
        ({"required": [(2, "a")]}, [A], "required"),
        ({"partial": True}, [Showing("a", 1, 0, 30), Showing("a", 1, 30, 60)], "only once"),
        ({"partial": True}, [Showing("a", 1, 30, 70)], "off air"),
        ({"partial": True}, [Showing("short", 3, 200, 205)], "minimum is 30"),
    ],
)
def test_tv_faults(rules, showings, fault):
    (sentence,) = cpsched.check(evolve(GUIDE, **rules), tv.Solution(showings)).violations
    assert fault in sentence


SPEAKER = Person("p", [Wish("A", -1, True), Wish("B", 2), Wish("B", 1)])
GUEST = Person("q", [Wish("A", 1), Wish("B", 0)])
MEETING = conference.Instance(
    sessions=[Session("A", 2), Session("B")],
    rooms=[Room("big"), Room("small", 1)],
    blocks=[[conference.Slot(0), conference.Slot(1), conference.Slot(2)], [conference.Slot(3)]],
    people=[SPEAKER, GUEST],
)
FIRST, SECOND = Placement("A", "big", [0, 1], "pq"), Placement("B", "small", [2], "p")


def test_conference_objective():
    verdict = cpsched.check(evolve(MEETING, mu=3), conference.Solution([FIRST, SECOND]))
    assert (verdict.violations, verdict.objective) == ([], 3 / 2 + 1 / 1)


@pytest.mark.parametrize(
    ("rules", "plan", "fault"),
    [
        ({}, [FIRST], "B is not scheduled"),
        ({}, [evolve(FIRST, slots=[2, 3]), evolve(SECOND, slots=[0])], "past the end of its block"),
        ({}, [evolve(FIRST, slots=[0, 2]), evolve(SECOND, slots=[3])], "consecutive"),
        ({}, [evolve(FIRST, room="small"), SECOND], "holds 1"),
        ({}, [evolve(FIRST, attendees="q"), SECOND], "required"),
        ({}, [FIRST, evolve(SECOND, attendees="q")], "no interest"),
        ({}, [FIRST, evolve(SECOND, slots=[1])], "person p is booked for both"),
        ({}, [FIRST, Placement("B", "big", [1])], "room big is booked for both"),
        ({"break_after": 2}, [FIRST, SECOND], "no break"),
        ({"pins": [Placement("B", "big")]}, [FIRST, SECOND], "pinned to the room"),
        ({"pins": [Placement("B", None, [3])]}, [FIRST, SECOND], "pinned to slot 3"),
        ({"people": [SPEAKER, evolve(GUEST, room_needs=["ramp"])]}, [FIRST, SECOND], "ramp"),
        ({"rooms": [Room("big"), Room("small", time_needs=["late"])]}, [FIRST, SECOND], "late"),
        ({"sessions": [Session("A", 2, dependencies="B"), Session("B")]}, [FIRST, SECOND], "come after"),
        ({"sessions": [Session("A", 2, conflicts="B"), Session("B")]}, [FIRST, Placement("B", "small", [1])], "confl"),
    ],
)
def test_conference_faults(rules, plan, fault):
    (sentence,) = cpsched.check(evolve(MEETING, **rules), conference.Solution(plan)).violations
    assert fault in sentence


EXAMS = exam.Instance(
    exams=map(exam.Exam, "ABC"),
    students=[exam.Student("s", "AB"), exam.Student("t", "ABC"), exam.Student("idle", "")],
    slots=7,
)


def test_exam_cost():
    verdict = cpsched.check(EXAMS, exam.Solution({"A": 1, "B": 2, "C": 7}))
    assert (verdict.violations, verdict.objective, verdict.details["cost_per_student"]) == ([], 2 * 16 + 1, 16.5)


@pytest.mark.parametrize(
    ("rules", "slots", "fault"),
    [
        ({}, {"A": 1, "B": 1, "C": 2}, "A and B clash"),
        ({}, {"A": 1, "B": 2}, "C has no slot"),
        ({}, {"A": 1, "B": 2, "C": 8}, "from 1 to 7"),
        ({"exams": [exam.Exam("A", [4]), *EXAMS.exams[1:]]}, {"A": 1, "B": 2, "C": 3}, "allowed only in 4"),
        ({"slots": [exam.Slot(1), exam.Slot(2), exam.Slot(1)]}, {"A": 1, "B": 2, "C": 3}, "need 2 seats"),
        ({"slots": [exam.Slot(day="Monday")] * 3, "max_per_day": 2}, {"A": 1, "B": 2, "C": 3}, "3 exams on Monday"),
    ],
)
def test_exam_faults(rules, slots, fault):
    (sentence,) = cpsched.check(evolve(EXAMS, **rules), exam.Solution(slots)).violations
    assert fault in sentence

"""Each rule of each checker, on schedules worked out by hand."""

import pytest
from attrs import evolve

import cpsched
from cpsched import conference
from cpsched.conference import Person, Placement, Room, Session, Wish

SPEAKER = Person("p", [Wish("A", -1, True), Wish("B", 2), Wish("B", 1)])
GUEST = Person("q", [Wish("A", 1), Wish("B", 0)])
MEETING = conference.Instance(
    sessions=[Session("A", 2), Session("B")],
    rooms=[Room("big"), Room("small", 1)],
    blocks=[[conference.Slot(0), conference.Slot(1), conference.Slot(2)], [conference.Slot(3)]],
    people=[SPEAKER, GUEST],
)
FIRST, SECOND = Placement("A", "big", [0, 1], ["p", "q"]), Placement("B", "small", [2], "p")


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

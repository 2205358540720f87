"""When there is no schedule, a few of the user's own rules are named, and no others."""

import pytest
from attrs import evolve
from helpers import INSTANCES, why

import cpsched
from cpsched.conference import Placement, Session, Wish


def changed(instance, **by_session):
    sessions = [evolve(s, **by_session.get(s.name.split()[0], {})) for s in instance.sessions]
    return evolve(instance, sessions=sessions)


@pytest.fixture
def weekend():
    return cpsched.read(INSTANCES / "conference/weekend")


def test_a_cycle_of_dependencies(weekend):
    text = why(changed(weekend, Opening={"dependencies": ["Budget"]}))
    assert text == "Opening and Budget each have to come after the other."


@pytest.mark.parametrize("method", ["auto", "cpsat"])
def test_a_speaker_in_two_places(weekend, method):
    pins = [Placement("Bike repair", None, ["Sun 1"]), Placement("Tool library", None, ["Sun 2"])]
    text = why(evolve(weekend, pins=[*weekend.pins, *pins]), method)
    assert "Member 03 is required at Bike repair." in text
    assert "Member 03 is required at Tool library." in text
    assert "Opening" not in text


def test_no_room_fits(weekend):
    text = why(changed(weekend, Choir={"room_needs": ["piano"]}))
    assert text == "No room and time fit Choir. Choir needs a room with 'piano'."


def test_more_conflicts_than_time(weekend):
    ids = [session.id for session in weekend.sessions]
    text = why(
        evolve(
            weekend, pins=(), people=(), sessions=[Session(s.id, 1, s.name, conflicts=ids) for s in weekend.sessions]
        )
    )
    assert "all conflict with one another and need 7 slots, but there are only 6" in text


def test_a_fault_that_takes_search(weekend):
    text = why(evolve(weekend, pins=[Placement("Opening", None, ["Sat 4"])]))
    assert "Next year has to come after Writing grants." in text
    assert "Choir" not in text


def test_sessions_left_out_are_named(weekend):
    impossible = evolve(changed(weekend, Choir={"room_needs": ["piano"]}), allow_unscheduled=True)
    assert cpsched.solve(impossible, work_limit=0.3).details["unscheduled"] == ["Choir"]


def test_faults_planted_in_a_real_conference(public):
    instance = cpsched.read(public / "conference/koma92.json")
    one, other = instance.sessions[3], instance.sessions[7]
    when = cpsched.solve(instance, work_limit=0.1).solution.placements[3].slots[:1]
    speaker = evolve(instance.people[0], wishes=[Wish(s.id, -1, True) for s in (one, other)])
    pins = [Placement(s.id, None, when) for s in (one, other)]
    text = why(evolve(instance, people=[speaker, *instance.people[1:]], pins=pins))
    assert instance.session_labels[other.id] in text
    assert len(text) < 600

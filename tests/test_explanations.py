"""When there is no schedule, a few of the user's own rules are named, and no others."""

import pytest
from attrs import evolve
from helpers import INSTANCES, answer, saved

import cpsched
from cpsched import exam
from cpsched.conference import Placement, Session, Wish


def why(instance, method="auto"):
    result = cpsched.solve(instance, method=method)
    assert (result.status, result.solution, result.bound) == ("infeasible", None, None)
    return " ".join(result.explanation)


def changed(instance, **by_session):
    sessions = [evolve(s, **by_session.get(s.name.split()[0], {})) for s in instance.sessions]
    return evolve(instance, sessions=sessions)


@pytest.fixture
def weekend():
    return cpsched.read(INSTANCES / "conference/weekend")


@pytest.mark.parametrize("method", ["auto", "cpsat"])
def test_three_exams_in_two_slots(tmp_path, method):
    rows = "student,exam\n1,Algebra\n1,Optics\n2,Optics\n2,Latin\n3,Latin\n3,Algebra\n3,Algebra\n4,Art\n4,Latin\n"
    result = answer("solve", saved(tmp_path / "e.csv", rows), "--slots", 2, "--method", method)
    assert (result["exit"], result["status"]) == (1, "infeasible")
    assert result["explanation"] == [
        "Algebra, Optics and Latin each share a student with the others, but there are only 2 slots."
    ]


def test_an_odd_ring_of_exams():
    pairs = ["AB", "BC", "CD", "DE", "EA", "AX", "XY"]
    text = why(exam.Instance(exams=map(exam.Exam, "ABCDEXY"), students=[exam.Student(p, p) for p in pairs], slots=2))
    assert "A, B, C, D and E" in text
    assert "X" not in text


def test_allowed_slots_that_leave_too_few():
    office = cpsched.read(INSTANCES / "exam/office")
    narrow = [evolve(e, allowed=[1, 5]) if e.name in ("Algebra", "Analysis", "Mechanics") else e for e in office.exams]
    text = why(evolve(office, exams=narrow))
    assert "Algebra is allowed only in slots 1 and 5" in text
    assert "Music" not in text


def test_an_exam_too_large_for_any_slot():
    assert "seats" in why(cpsched.read(INSTANCES / "exam/faculty.csv", slots=18, seats=20))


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


@pytest.mark.parametrize("method", ["auto", "cpsat"])
def test_required_programmes_and_the_genre_limit(method):
    tv = cpsched.tv
    news = [tv.Programme(name, 60 * n, 60 * n + 60, "news", 5) for n, name in enumerate(("Early", "Noon", "Late"))]
    channel = tv.Channel(1, [*news, tv.Programme("Film", 180, 280, "film", 9)])
    text = why(tv.Instance(channels=[channel], required=[(1, p.id) for p in channel.programmes]), method)
    assert all(part in text for part in ("Early", "Noon", "Late", "2 in a row"))
    assert "Film" not in text


def test_no_proof_is_not_called_infeasible():
    rules = ("--slots", 18, "--slots-per-day", 2, "--max-per-day", 1)
    result = answer("solve", INSTANCES / "exam/faculty.csv", *rules, "--work-limit", 0.0001, "--workers", 1)
    assert (result["exit"], result["status"]) == (3, "unknown")
    assert "no proof" in result["explanation"][0]
    assert "closest" in result["explanation"][1]


def test_faults_planted_in_a_real_conference(public):
    instance = cpsched.read(public / "conference/koma92.json")
    one, other = instance.sessions[3], instance.sessions[7]
    when = cpsched.solve(instance, work_limit=0.1).solution.placements[3].slots[:1]
    speaker = evolve(instance.people[0], wishes=[Wish(s.id, -1, True) for s in (one, other)])
    pins = [Placement(s.id, None, when) for s in (one, other)]
    text = why(evolve(instance, people=[speaker, *instance.people[1:]], pins=pins))
    assert instance.session_labels[other.id] in text
    assert len(text) < 600

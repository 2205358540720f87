"""Every figure of `why` is held against the full checker, on valid plans and on broken ones, with all rules."""

import random
import re

import pytest
from attrs import evolve
from helpers import BRIEFLY, INSTANCES, answer, briefly, command, refusal, saved, tables

import cpsched
from benchmarks import exam_day, ruled, seeded
from cpsched import conference, exam, tv
from cpsched.exam.costs import cost_parts, seating, slot_pairs, timetables

# The checker's sentences, by the kind of rule that `why` names.
RULES = {
    "away": "^Student .* is away|away by then|but examines",
    "examiner": "examines .* at once",
    "overstay": "runs into their next|not open that long|would begin there",
    "student's needs": "and needs a room with",
    "alone": "has to be alone",
    "staff": "invigilat",
    "length": "slots?, and needs|past the end|runs into|minutes, but",
    "time needs": "runs at .* does not suit",
    "room needs": "is in .* does not suit|may use only|which lacks",
    "seats": "attendees, and|seats, and there are",
    "fixed": "is pinned to",
    "plenary": "is a (plenary|break)",
    "conflict": "conflict, but",
    "order": "has to come after .* starts before",
    "changeover": "the changeover takes",
    "room taken": "^The room .* is booked",
    "person taken": "^(?!The room).* is booked",
    "break": "has no break",
    "allowed": "is allowed only",
    "clash": "clash in",
    "link": "^Exam .*, has to",
    "days": "and the limit is",
    "unavailable": "is unavailable",
    "room full": "^The room .* seats, and",
    "own room": "a room of its own",
}
MASKS = {"changeover": {"room taken", "person taken"}, "length": {"allowed"}}  # the checker then names only those


def kinds(violations):
    return {next(rule for rule, pattern in RULES.items() if re.search(pattern, own)) for own in violations}


def drawn(problem, seed):
    chance = random.Random(seed)

    def some(rules):
        return rules if seed % 3 == 0 else [rule for rule in rules if chance.random() < 0.5]

    if problem == "exam":
        return ruled.exam_instance(seed, some(ruled.EXAM_RULES), exams=6) if seed % 5 else seeded.exam_instance(seed)
    if problem == "exam day":
        return exam_day.day_instance(seed, exam_day.some_rules(seed), exams=4, students=7)
    if problem == "conference":
        instance = ruled.conference_instance(seed, some(ruled.CONFERENCE_RULES), sessions=5, people=8)
        return evolve(instance, allow_unscheduled=True)
    return ruled.venue_instance(seed, some(seeded.EXTENSIONS[:3]), partial=seed % 2 == 0, day=12)


def solved(problem, seed):
    instances = (drawn(problem, seed + 1000 * attempt) for attempt in range(100))
    return next((own, result.solution) for own in instances if (result := briefly(own, 0.02)).solution is not None)


def names(instance):
    if isinstance(instance, tv.Instance):
        return [f"{channel}:{programme}" for channel, programme in instance.guide]
    return list(instance.exam if isinstance(instance, exam.Instance) else instance.session_labels.values())


def figures(instance, plan):
    verdict = cpsched.check(instance, plan)
    own = {name: len(value) if name == "unscheduled" else value for name, value in verdict.details.items()}
    if isinstance(instance, exam.Instance):  # the checker leaves out the parts where there is only one
        own |= cost_parts(
            instance,
            plan.slots,
            slot_pairs(timetables(instance, plan.slots)),
            seating(instance, plan.slots, plan.rooms),
        )
    unrelated = (
        "not_met",
        "cost_per_student",
        "clashes",
        "dark",
        "screens",
        "late_ends",
        "fewest_duties",
        "most_duties",
    )
    return verdict, {name: value for name, value in own.items() if name not in unrelated}


def assert_figures(instance, plan, place):
    (before, then), (after, now) = figures(instance, plan), figures(instance, place.plan())
    changes = {name: now[name] - then[name] for name in now if abs(now[name] - then[name]) > 1e-9}
    if changes.keys() & {"period_spread"} > place.figures.keys() & {"period_spread"}:
        assert changes.pop("period_spread") == place.change
    assert (place.change, place.figures) == (pytest.approx(after.objective - before.objective), pytest.approx(changes))
    return after


@pytest.mark.parametrize("problem", ["tv", "conference", "exam", "exam day"])
@pytest.mark.parametrize("seed", range(40))
def test_every_place_and_swap_agrees_with_the_checker(problem, seed):
    instance, plan = solved(problem, seed)
    for name in names(instance):
        advice = cpsched.why(instance, plan, name)
        assert advice.here is None or (advice.here.breaks, advice.here.change) == ([], 0)
        for place in advice.places + advice.swaps:
            after = assert_figures(instance, plan, place)
            assert after.valid == (not place.breaks), (after.violations, place)
            if problem != "tv":
                found, named = kinds(after.violations), {own.rule for own in place.broken}
                assert found <= named or (named and found - named == {"staff"})  # staff come last
                assert all(MASKS.get(rule, set()) & found for rule in named - found), (after.violations, place)
        assert not any(swap.breaks for swap in advice.swaps)


@pytest.mark.parametrize("problem", ["tv", "conference", "exam", "exam day"])
@pytest.mark.parametrize("seed", range(12))
def test_the_figures_hold_in_a_plan_that_breaks_rules(problem, seed):
    (instance, plan), chance = solved(problem, seed), random.Random(seed)
    for name in chance.choices(names(instance), k=12):
        advice = cpsched.why(instance, plan, name)
        for place in advice.places + advice.swaps:
            after = assert_figures(instance, plan, place)
            assert place.breaks or len(after.violations) <= len(cpsched.check(instance, plan).violations)
        plan = chance.choice(advice.places).plan() if advice.places else plan


def test_listeners_follow_a_move():
    people = [conference.Person("Ada", [conference.Wish("Moss", 2), conference.Wish("Ferns")])]
    instance = conference.Instance(
        sessions=[conference.Session(name, name=name) for name in ("Moss", "Ferns")],
        rooms=[conference.Room(name, name=name) for name in ("Hall", "Barn")],
        blocks=[[conference.Slot(1), conference.Slot(2)]],
        people=people,
    )
    plan = conference.Solution(
        [conference.Placement("Moss", "Hall", [1], ["Ada"]), conference.Placement("Ferns", "Barn", [1])]
    )
    places = [(p.slot, p.room, p.change, p.breaks) for p in cpsched.why(instance, plan, "moss").places]
    assert places == [(2, "Hall", 0.5, []), (2, "Barn", 0.5, []), (1, "Barn", 0, ["Barn is taken by Ferns."])]


@pytest.fixture
def crowded(tmp_path):
    sessions = "Session,Speakers\nMoss,Ann Oak\nFerns,Bo Elm\nLichen,Ann Oak\n"
    folder = tables(tmp_path / "in", sessions=sessions, rooms="Room\nHall\n", slots="Slot\nEarly\nLate\n")
    return folder, saved(tmp_path / "plan.csv", "Session,Slot,Room\nMoss,1,Hall\nFerns,2,Hall\n"), "--allow-unscheduled"


def test_swaps_are_offered_where_no_place_is_free(crowded):
    result = answer("why", *crowded, "Moss")
    assert [(p["slot"], p["room"], p["change"], p["breaks"]) for p in result["places"]] == [
        (2, "Hall", 0, ["Hall is taken by Ferns."])
    ]
    assert [swap["others"] for swap in result["swaps"]] == [["Ferns"]]
    assert "swap with Ferns" in command("why", *crowded, "Moss").stdout


def test_what_keeps_a_session_out(crowded):
    printed = command("why", *crowded, "Lichen").stdout
    for words in ("not in the plan", "In every place, something like this: Hall is taken by", "in place of Moss"):
        assert words in printed


def test_an_exam_without_rooms_has_its_other_slots(tmp_path):
    path = saved(tmp_path / "in.csv", "Student,Exam\nAda,Art\nAda,Law\n")
    result = answer("why", path, saved(tmp_path / "plan.sol", "Art 1\nLaw 2\n"), "Law", "--slots", 4)
    assert [(p["slot"], p["change"], len(p["breaks"])) for p in result["places"]] == [
        (4, -12, 0),
        (3, -8, 0),
        (1, -16, 1),
    ]
    assert "room" not in result["places"][0]


@pytest.mark.parametrize(
    ("path", "name", "nearest"),
    [
        ("conference/weekend", "Opning", "'Opening'"),
        ("exam/office", "Genetcs", "'Genetics'"),
        ("tv/guide.xml", "Rivrs", "'Rivers'"),
    ],
)
def test_an_unknown_name_gets_the_nearest(tmp_path, path, name, nearest):
    command("solve", INSTANCES / path, "-o", plan := tmp_path / "plan.csv", *BRIEFLY)
    assert f"the nearest is {nearest}" in refusal("why", INSTANCES / path, plan, name)
    assert f"the nearest is {nearest}" in refusal("solve", INSTANCES / path, "--initial", plan, "--pin", name)

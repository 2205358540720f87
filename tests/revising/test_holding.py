"""Pins, the past, and keeping to a plan: against brute force, and as people ask for them."""

import csv
import random
from datetime import UTC, datetime

import pytest
from attrs import evolve
from brute_force import assert_tv_optimum, conference_plans, exam_timetables, tv_schedules
from helpers import BRIEFLY, CASES, answer, briefly, command, refusal, saved, solved_both_ways, tables

import cpsched
from benchmarks import ruled, seeded
from cpsched import tv
from cpsched.core.holding import Past
from cpsched.exam.seats import with_seats
from cpsched.tv.revising.holding import hold

OVERRUN = CASES / "plans/overrun-replan"


def first_with_plans(make, enumerate_plans, seed):
    instances = (make(seed + 1000 * attempt) for attempt in range(100))
    return next((instance, plans) for instance in instances if len(plans := enumerate_plans(instance)) > 3)


def small_venue(seed):
    chance = random.Random(seed)
    if seed % 3 == 0:
        return ruled.aligned_tv_instance(seed)
    rules = [rule for rule in seeded.EXTENSIONS[:3] if chance.random() < 0.3]
    if seed % 3 == 1:
        return seeded.tv_instance(seed, rules, partial=seed % 2 == 0, day=9)
    return ruled.venue_instance(seed, rules, day=9)


@pytest.mark.parametrize("seed", range(16))
def test_tv_pins_and_past_against_brute_force(seed):
    instance, schedules = first_with_plans(small_venue, tv_schedules, seed)
    chance, minute = random.Random(seed), seed % 7
    old = chance.choice(schedules)[0]
    old = evolve(old, pinned=[showing.key for showing in old.showings if chance.random() < 0.3])
    assert_tv_optimum(hold(instance, old, Past(f"0:0{minute}")).instance)
    new = cpsched.solve(instance, initial=old, since=f"0:0{minute}", workers=1, work_limit=2).solution

    def past(plan):
        return {(s.key, s.screen, s.start, min(s.end, minute)) for s in plan.showings if s.start < minute}

    assert past(new) == past(old)
    assert {showing for showing in old.showings if showing.key in old.pinned} <= set(new.showings)


@pytest.mark.parametrize("seed", range(16))
def test_tv_keeps_the_most_showings_and_then_scores_best(seed):
    def make(own):
        return evolve(small_venue(own), lexicographic=False, epsilon=0)

    instance, schedules = first_with_plans(make, tv_schedules, seed)
    old = {showing for plan, _ in random.Random(seed).sample(schedules, 2) for showing in plan.showings}
    best = max((len(old.intersection(plan.showings)), verdict.objective) for plan, verdict in schedules)
    for result in solved_both_ways(instance, True, initial=tv.Solution(sorted(old, key=repr)), keep=True):
        assert (len(old.intersection(result.solution.showings)), result.objective) == pytest.approx(best)
        assert (result.details["fewest_moved"], result.bound) == (True, result.objective)


@pytest.mark.parametrize("seed", range(12))
def test_conference_pins_and_past_against_brute_force(seed):
    instance, plans = first_with_plans(lambda own: ruled.conference_instance(own, ["minutes"]), conference_plans, seed)
    chance = random.Random(seed)
    old, first = chance.choice(plans)[0], chance.randrange(len(instance.slots))
    pinned = [p.session for p in old.placements[: seed % 2]]

    def held(plan):
        past = {
            (p.session, p.room, p.slots, frozenset(p.attendees))
            for p in plan.placements
            if instance.first_slot(p) < first
        }
        return past, {(p.session, p.room, p.slots) for p in plan.placements if p.session in pinned}

    best = max((len(plan.placements), verdict.objective) for plan, verdict in plans if held(plan) == held(old))
    options = {"initial": evolve(old, pinned=pinned), "since": instance.slots[first].start}
    for result in solved_both_ways(instance, True, **options):
        assert held(result.solution) == held(old)
        assert (len(result.solution.placements), result.objective) == pytest.approx(best)


@pytest.mark.parametrize("seed", range(16))
def test_conferences_keep_places_then_wishes_then_tracks(seed):
    def make(own):
        return ruled.conference_instance(
            own, ["tracks", "shape", "audiences", "changeover"][: 1 + seed % 4], people=1 + seed % 2
        )

    instance, plans = first_with_plans(make, conference_plans, seed)
    chance = random.Random(seed)
    one, other = (chance.choice(plans)[0].placements for _ in range(2))
    old = {p.session: p for p in (*one, *other[: seed % 3])}

    def goals(plan, verdict):
        staying = sum(
            p.session in old and (p.room, p.slots) == (old[p.session].room, old[p.session].slots)
            for p in plan.placements
        )
        return len(plan.placements), staying, round(verdict.objective, 7), -verdict.details["penalty"]

    for result in solved_both_ways(instance, True, initial=cpsched.conference.Solution(old.values()), keep=True):
        assert goals(result.solution, result) == max(goals(*entry) for entry in plans)


@pytest.mark.parametrize("seed", range(12))
def test_exam_pins_and_past_against_brute_force(seed):
    rules = [["whole rooms"], ["links", "days"], ["itc costs"]][seed % 3]
    instance, timetables = first_with_plans(lambda own: ruled.exam_instance(own, rules, exams=3), exam_timetables, seed)
    old, first = random.Random(seed).choice(timetables)[0], 1 + seed % 3

    def held(plan):
        return {name: (s, plan.rooms.get(name)) for name, s in plan.slots.items() if s < first or name == "E0"}

    best = min(verdict.objective for plan, verdict in timetables if held(plan) == held(old))
    for result in solved_both_ways(instance, True, initial=old, pin="E0", since=first):
        assert (held(result.solution), result.objective, result.solution.pinned) == (held(old), best, {"E0"})


@pytest.mark.parametrize("seed", range(16))
def test_exams_keep_slots_then_students_then_rooms(seed):
    rules = [["rooms"], ["whole rooms"], ["rooms", "itc costs"]][seed % 3]
    then, timetables = first_with_plans(lambda own: ruled.exam_instance(own, rules, exams=3), exam_timetables, seed)
    chance = random.Random(seed)
    old = with_seats(then, None, chance.choice(timetables)[0])
    late = [cpsched.exam.Student(f"Late {n}", chance.sample(list(then.exam), 1 + n)) for n in range(1 + seed % 2)]
    now = evolve(then, students=[*then.students[seed % 4 == 0 :], *late])

    def goals(plan, cost):
        staying = [name for name in old.slots if plan.slots[name] == old.slots[name]]
        rooms = [(name, old.seats[name][s].room) for name in staying for s in now.sitting[name] if s in old.seats[name]]
        displaced = sum(max(0, rooms.count(own) - plan.rooms[own[0]].get(own[1], 0)) for own in set(rooms))
        return -len(staying), displaced, sum(not plan.rooms[n].keys() <= old.rooms[n].keys() for n in staying), cost

    found = [goals(plan, verdict.objective) for plan, verdict in exam_timetables(now)]
    for result in solved_both_ways(now, found, initial=old, keep=True):
        assert goals(result.solution, result.objective) == min(found)
        assert sum(notice["kind"] == "reseated" for notice in result.details["tell"]) == min(found)[1]


def shown(*options):
    plan = options[-1]
    result = answer("solve", OVERRUN / "guide.xml", "--settings", OVERRUN / "venue.toml", *options[:-1], "-o", plan)
    assert answer("check", OVERRUN / "guide.xml", plan, "--settings", OVERRUN / "venue.toml", "--partial")["valid"]
    return [(row["Programme"][:11], row["End"][-5:]) for row in rows_of(plan)], result


def rows_of(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


@pytest.mark.parametrize("time", ["17:00", "5 pm", "17.00", "2027-05-15 17:00", "2027-05-15T16:00Z", "Sat 17:00"])
def test_a_match_that_overruns_stays_on(tmp_path, time):
    plan, _ = shown("--initial", OVERRUN / "old.json", "--from", time, tmp_path / "new.csv")
    assert plan == [("Live: Felby", "17:20"), ("Golf Review", "19:00")]


def test_it_can_be_left_for_the_next_under_partial(tmp_path):
    plan, _ = shown("--initial", OVERRUN / "old.json", "--from", "17:00", "--partial", tmp_path / "new.csv")
    assert plan == [("Live: Felby", "17:00"), ("Live: Eastw", "19:00")]


def test_a_pinned_programme_that_is_shifted_stays_whole_under_partial():
    programmes = [tv.Programme("match", 15, 75, "sport", 1), tv.Programme("songs", 60, 120, "music", 99)]
    instance = tv.Instance(channels=[tv.Channel(p.id, [p]) for p in programmes], partial=True)
    plan = tv.Solution([tv.Showing("match", "match", 0, 60)], pinned=[("match", "match")])
    showings = briefly(instance, initial=plan, keep=True).solution.in_order()
    assert showings[0] == tv.Showing("match", "match", 15, 75)


def test_a_past_that_the_guide_contradicts_is_explained():
    options = ("--settings", OVERRUN / "venue.toml", "--initial", OVERRUN / "old.json", "--from", "17:30")
    result = answer("solve", OVERRUN / "guide.xml", *options)
    assert (result["status"], "With --partial" in result["explanation"][1]) == ("infeasible", True)


@pytest.fixture
def summit(tmp_path):
    return tables(
        tmp_path / "in",
        sessions="Session,Speakers\nMoss,Ann\nFerns,Bo\n",
        rooms="Room\nHall\nBarn\n",
        slots="Date,Start,End\n2027-06-10,09:00,10:00\n2027-06-11,09:00,10:00\n",
        preferences="Person,Session\nCy,Moss\nCy,Ferns\n",
    )


def plan_with(tmp_path, moss="", ferns=""):
    return saved(tmp_path / "old.csv", f"Session,Slot,Room,Pinned\nMoss,1,Barn,{moss}\nFerns,1,Hall,{ferns}\n")


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "json"])
@pytest.mark.parametrize("mark", ["x", "Yes", "TRUE", "1", "📌"])
def test_a_mark_holds_from_plan_to_plan(summit, tmp_path, mark, suffix):
    instance, new = cpsched.read(summit), tmp_path / f"new.{suffix}"
    assert answer("solve", summit, "--initial", plan_with(tmp_path, mark, "no"), "-o", new)["objective"] == 1
    plan = cpsched.read_solution(instance, new)
    assert (plan.pinned, instance.where(plan.placements[0])) == ({"Moss"}, "2027-06-10 09:00 in Barn")


def test_sessions_that_lose_their_room_keep_their_times(summit, tmp_path):
    (summit / "preferences.csv").unlink()
    for slots in ((1, 2), (2, 1)):
        old = saved(tmp_path / "old.csv", "Session,Slot,Room\nMoss,{},Shed\nFerns,{},Shed\n".format(*slots))
        answer("solve", summit, "--initial", old, "--keep", "-o", new := tmp_path / "new.csv")
        assert {row["Session"]: int(row["Slot"]) for row in rows_of(new)} == dict(zip(("Moss", "Ferns"), slots))


def test_a_format_without_pins_says_so(summit, tmp_path):
    result = command(
        "report", summit, plan_with(tmp_path, "x"), "--allow-unscheduled", "-o", tmp_path / "plan.xml", "-q"
    )
    assert "no place for pins" in result.stderr


def test_a_pin_on_what_is_gone_is_missed(summit, tmp_path):
    saved(summit / "sessions.csv", "Session\nFerns\n")
    (summit / "preferences.csv").unlink()
    assert (
        "Moss is pinned, but is no longer"
        in command("solve", summit, "--initial", plan_with(tmp_path, "x"), "-q").stderr
    )


def test_pins_that_contradict_a_rule_are_explained(summit, tmp_path):
    saved(summit / "sessions.csv", "Session,Speakers\nMoss,Ann\nFerns,Ann\n")
    result = answer("solve", summit, "--initial", plan_with(tmp_path, "x"), "--pin", "ferns", *BRIEFLY)
    assert result["exit"] == 1
    assert {"Ann is required at Moss.", "Pinned where the earlier plan has it: Moss and Ferns."} <= set(
        result["explanation"]
    )
    saved(summit / "rooms.csv", "Room\nHall\n")
    assert "there is no such room" in command("solve", summit, "--initial", plan_with(tmp_path, "x")).stdout


def test_an_exam_that_is_pinned_where_it_may_not_be(tmp_path):
    folder = tables(tmp_path / "in", enrolments="Student,Exam\nAda,Art\n", exams="Exam,Allowed slots\nArt,2\n")
    result = answer("solve", folder, "--slots", 2, "--initial", saved(tmp_path / "old.sol", "Art 1\n"), "--pin", "Art")
    assert result["explanation"][0] == "Art is held in slot 1, but is allowed only in slot 2."


@pytest.mark.parametrize(
    "since", ["2027-06-11", "Friday", "Thu 09:01", "11.06.2027 9:00", "2", datetime(2027, 6, 10, 1, tzinfo=UTC)]
)
def test_nothing_new_goes_into_the_past(summit, since):
    instance, old = cpsched.read(summit, timezone="Asia/Tokyo"), cpsched.conference.Solution()
    placements = cpsched.solve(instance, initial=old, since=since).solution.placements
    assert [instance.first_slot(placement) for placement in placements] == [1, 1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--from", "teatime"], "--from: 'teatime' is not a time of this event"),
        (["--from", "7"], "there is no slot 7"),
        (["--from", "2027-06-10T09:00Z"], "the input's times have no zone"),
    ],
)
def test_what_cannot_be_held(summit, tmp_path, options, message):
    assert message in refusal("solve", summit, "--initial", plan_with(tmp_path), *options)
    assert "--from needs --initial" in refusal("solve", summit, *options)
    assert "line 2: 'maybe' under Pinned is no mark" in refusal("check", summit, plan_with(tmp_path, "maybe"))

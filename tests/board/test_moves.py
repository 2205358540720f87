"""What the board says of a move or a figure is held against the checker, on instances with all rules."""

import random

import pytest
from attrs import evolve
from guides import files, listing
from helpers import INSTANCES, briefly

import cpsched
from benchmarks import exam_day, ruled, seeded, symposia
from cpsched import problems
from cpsched.board.answers.offers import offers
from cpsched.board.work import moves
from cpsched.board.work.copies import EXAMPLES
from cpsched.board.work.draft import Draft, Subject
from cpsched.core.result import things_of

INSTANCE = {
    "exam": lambda seed: ruled.exam_instance(seed, random.Random(seed).sample(ruled.EXAM_RULES, 4)),
    "exam day": lambda seed: exam_day.day_instance(seed, exam_day.some_rules(seed), exams=4, students=7),
    "conference": lambda seed: ruled.conference_instance(seed, ruled.CONFERENCE_RULES, sessions=4, people=4),
    "academic": lambda seed: symposia.symposium(seed, talks=4),
    "wishes": seeded.conference_instance,
    "tv": lambda seed: ruled.venue_instance(seed, partial=seed % 2 == 0),
}


def by_hand(instance, seed):
    """Each thing is dropped somewhere, on a free place where there is one and the seed is even."""
    problem, chance = problems.of_instance(instance), random.Random(seed)
    draft = Draft(subject := Subject(problem, instance), problem.board.blank)
    for key in list(subject.number)[:40]:
        found = list(problem.board.offers(instance, draft.plan, key))
        free = [offer for offer in found if not offer.broken and seed % 2 == 0]
        if free or not subject.outline.is_choice or chance.random() < 0.3:
            draft = Draft(subject, moves.put(draft, key, chance.choice(free or found).spot).plan)
    return draft


@pytest.mark.parametrize("kind", INSTANCE)
def test_a_drop_does_what_its_shade_said(kind):
    counts = {True: 0, False: 0}
    for seed in range(12):
        draft = by_hand(INSTANCE[kind](seed), seed)
        if seed % 2 and (solution := briefly(draft.instance, 0.02).solution):
            draft = Draft(draft.subject, solution)
        for key in draft.subject.number:
            lifted = Draft(draft.subject, moves.unplace(draft, [key]).plan)
            for spot, broken, place in draft.board.offers(draft.instance, draft.plan, key):
                after = Draft(draft.subject, moves.put(draft, key, spot).plan)
                assert (after.positions[key].spot.start, set(after.positions[key].spot.lanes)) == (
                    spot.start,
                    set(spot.lanes),
                )
                if place and after.positions != draft.positions:
                    assert after.verdict.objective - draft.verdict.objective == pytest.approx(place.change)
                if not draft.faults and not lifted.faults:
                    assert bool(after.faults) == bool(broken)
                    assert not any(map(things_of, after.faults)) or any(key in things_of(own) for own in after.faults)
                    counts[bool(broken)] += 1
    assert min(counts.values()) > 10


@pytest.mark.parametrize("kind", INSTANCE)
def test_the_causes_of_a_figure_add_up_to_it(kind):
    for seed in range(20):
        draft = by_hand(INSTANCE[kind](seed), seed)
        for name, value in draft.figures.items():
            total = sum(cause.amount for cause in draft.board.causes(draft.instance, draft.plan, name))
            if name == "wishes_met":
                assert total == draft.verdict.details["wishes"] - value
            elif name.startswith("students_"):  # one student can be in several
                assert total >= value and bool(total) == bool(value)
            elif name != "objective" or draft.problem.name != "conference":
                assert total == pytest.approx(value), (seed, name)


def test_offers_come_best_first_and_cover_every_place():
    draft = by_hand(cpsched.read(INSTANCES / "conference/weekend"), 0)
    outcomes = offers(draft, "Budget")["outcomes"]
    order = ["better", "same", "worse"]
    tones = [order.index(own["tone"]) if own["tone"] in order else 3 for own, _ in outcomes]
    assert tones == sorted(tones) and len(set(tones)) > 2
    assert len({spot for _, spots in outcomes for spot in spots}) == len(draft.instance.rooms) * len(
        draft.instance.slots
    )


def test_a_swap_of_exams_finds_rooms_that_fit_and_others_keep_their_seats():
    draft = by_hand(evolve(cpsched.read(EXAMPLES / "summer-exams"), allow_clashes=True), 0)
    large, small = "MAT101", "BIO104"
    after = Draft(draft.subject, moves.swap(draft, large, small).plan)
    assert after.verdict.valid and draft.plan.slots[large] != draft.plan.slots[small]
    assert (after.plan.slots[large], after.plan.slots[small]) == (draft.plan.slots[small], draft.plan.slots[large])
    assert [exam for exam in draft.plan.seats if draft.plan.seats[exam] != after.plan.seats[exam]] == [small, large]


def test_a_final_on_several_screens_and_the_gaps_around_it(board, tmp_path):
    listings = [listing("Kite", "19:00-21:00", "Final"), listing("Two", "19:00-21:00", "Film")]
    guide, _, venue = files(tmp_path, listings, 'screens = 3\n[[rules]]\ntitles = "Final"\nscreens = 2')
    client = board(guide, settings=venue)

    def lanes(name):
        spots = client.state["plan"]["positions"] + client.state["plan"]["asides"]
        return sorted(own["lanes"][0] for own in spots if own["thing"] == client.number(name))

    for lane, meant in ((0, [0]), (1, [0, 1]), (2, [0, 2])):
        client.put("Final", 1140, lane)
        assert (lanes("Final"), client.state["plan"]["is_valid"]) == (meant, True)
    client.move("put", "Film", "Final", spot={"start": 1140, "end": 1260, "lanes": [0]})
    assert (lanes("Film"), lanes("Final")) == ([0], [2])
    assert {own["note"] for own in client.state["plan"]["asides"]} == {"off: nothing is planned"}

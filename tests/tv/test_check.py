"""Each rule of each checker, on schedules worked out by hand."""

import pytest
from attrs import evolve

import cpsched
from cpsched import tv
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

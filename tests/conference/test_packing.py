from helpers import INSTANCES

import cpsched
from cpsched.conference.facts import Facts
from cpsched.conference.packing import packed_tracks


def packed(path):
    facts = Facts(instance := cpsched.read(path))
    verdict = cpsched.check(instance, facts.solution(packed_tracks(facts), ()))
    assert not [fault for fault in verdict.violations if "booked" in fault]
    return [verdict.details[name] for name in ("track_rooms", "track_moves", "track_overlap")]


def test_each_track_gets_one_room():
    assert packed(INSTANCES / "conference/schedule.xml") == [2, 0, 0]


def test_only_fosdems_three_tracks_that_outlast_a_day_get_two(public):
    assert packed(public / "conference/frab/fosdem2020.xml") == [71 + 3, 0, 0]


def test_debconfs_longest_track_fills_six_days_to_within_an_hour(public):
    assert packed(public / "conference/frab/debconf23.xml") == [12 + 5, 0, 0]

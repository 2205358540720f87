"""The harness: a quick slice of the reference ILPs, and that it notices a broken model."""

import csv

import pytest
from click.testing import CliRunner
from helpers import INSTANCES, saved

from benchmarks import reference
from benchmarks.public import public as public_command
from cpsched.academic.model.formulation import Formulation as AcademicModel
from cpsched.conference.model.formulation import Formulation as ConferenceModel
from cpsched.exam.links import Links
from cpsched.exam.model.formulation import Formulation as ExamModel
from cpsched.exam.model.rooms import RoomModel
from cpsched.exam.model.staff import StaffModel
from cpsched.tv.model import relaxed
from cpsched.tv.model.formulation import Formulation as TvModel
from cpsched.tv.model.venue import VenueFormulation


@pytest.mark.parametrize("case", list(reference.seeded_cases(2)), ids=lambda case: f"{case.formulation} {case.name}")
def test_cpsat_agrees_with_the_ilp(case):
    assert reference.compare(case).agree


def _fix_first_exam(self):
    self.model.add_bool_or(list(self._x[0].values())[:1])


@pytest.mark.parametrize(
    ("formulation", "owner", "rule", "broken"),
    [
        ("tv", TvModel, "_limit_genre_runs", lambda self: 0),
        ("tv-rilp", relaxed, "genre_windows", lambda instance, showings: []),
        ("conference", ConferenceModel, "_keep_people_in_one_place", lambda self: None),
        ("conference", ConferenceModel, "_give_breaks", lambda self: None),
        ("conference", ConferenceModel, "_order_sessions", lambda self, intervals: None),
        ("academic", AcademicModel, "_price_order", lambda self, talks: None),
        ("academic", AcademicModel, "_price_slots_of_links", lambda self: None),
        ("exam", ExamModel, "_fit_seats", lambda self: None),
        ("tv", VenueFormulation, "_share_out_programmes", lambda self: {}),
        ("tv-bar", VenueFormulation, "_share_out_events", lambda self: None),
        ("tv-bar", TvModel, "_let_each_event_earn_once", lambda self: None),
        ("exam", ExamModel, "_link_exams", lambda self: None),
        ("exam", ExamModel, "_price_slots", lambda self: []),
        ("exam", RoomModel, "_fit_room", lambda self, slot, room, papers: None),
        ("exam", RoomModel, "_keep_own_room", lambda self, slot, room, papers: None),
        ("exam-day", RoomModel, "_keep_clear_for_overstays", lambda self: None),
        ("exam-day", RoomModel, "_disturbed", lambda self: []),
        ("exam-day", StaffModel, "_fill", lambda self, shift: None),
        ("exam-day", Links, "_of_examiners", lambda self: []),
        ("exam-day", Links, "_of_overstays", lambda self: []),
        ("exam", ExamModel, "_limit_days", lambda self: None),
        ("exam", ExamModel, "_break_mirror_symmetry", _fix_first_exam),  # too strict, which no checker would see
    ],
)
@pytest.mark.thorough
def test_a_broken_model_is_caught(monkeypatch, formulation, owner, rule, broken):
    monkeypatch.setattr(owner, rule, broken)
    cases = (case for case in reference.seeded_cases(30) if case.formulation == formulation)
    assert not all(reference.compare(case).agree for case in cases)


@pytest.mark.thorough
def test_a_disagreement_fails_the_command(monkeypatch):
    monkeypatch.setattr(reference, "file_cases", lambda data: [])
    assert CliRunner().invoke(reference.reference, ["--seeds", "1"]).exit_code == 0
    monkeypatch.setitem(reference.ILPS, "tv", lambda instance, seconds: reference.Answer("optimal", (-1,)))
    result = CliRunner().invoke(reference.reference, ["--seeds", "1"], catch_exceptions=False)
    assert result.exit_code == 1
    assert "DISAGREE" in result.output


def test_the_public_table(tmp_path, monkeypatch):
    monkeypatch.setattr("benchmarks.public.warm_caches", lambda: None)
    saved(tmp_path / "tv/cafe.json", (INSTANCES / "tv/cafe.json").read_bytes())
    saved(tmp_path / "reference.csv", "instance,options,objective,kind\ntv/cafe.json,,10000,published\n")
    options = ["--data", str(tmp_path), "--csv", str(tmp_path / "out.csv")]
    assert CliRunner().invoke(public_command, options, catch_exceptions=False).exit_code == 0
    (row,) = csv.DictReader((tmp_path / "out.csv").read_text().splitlines())
    assert row["status"] == "optimal"
    assert float(row["gap %"]) == pytest.approx(100 - int(row["value"]) / 100)
    assert int(row["peak MiB"]) > 0

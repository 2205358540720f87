"""Plans out, and back in."""

import shutil

from helpers import BRIEFLY, INSTANCES, answer, command

import cpsched


def test_a_late_change_to_a_conference_moves_only_what_it_must(tmp_path):
    weekend, plan = shutil.copytree(INSTANCES / "conference/weekend", tmp_path / "weekend"), tmp_path / "plan.xlsx"
    command("solve", weekend, "-o", plan, *BRIEFLY)
    old = cpsched.read_solution(cpsched.read(weekend), plan)
    (weekend / "rooms.csv").write_text((weekend / "rooms.csv").read_text().replace("Library", "Annex"))
    result = answer("solve", weekend, "--initial", plan, "--keep", "--work-limit", 1)
    assert {line.split(":")[0] for line in result["moved"]} == {
        p.session for p in old.placements if p.room == "Library"
    }

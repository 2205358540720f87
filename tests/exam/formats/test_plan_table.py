"""Plans out, and back in."""

import shutil

import openpyxl
from helpers import BRIEFLY, INSTANCES, answer, command, saved

import cpsched


def test_a_plan_edited_by_hand_gets_its_clash_named(tmp_path):
    office, path = INSTANCES / "exam/office.xlsx", tmp_path / "plan.xlsx"
    command("solve", office, "-o", path, *BRIEFLY)
    book = openpyxl.load_workbook(path)
    rows = {row[0].value: row for row in book.active}
    rows["Algebra"][1].value = rows["Analysis"][1].value
    book.save(path)
    verdict = answer("check", office, path)
    assert (verdict["exit"], verdict["valid"]) == (1, False)
    assert any("Algebra and Analysis clash" in sentence for sentence in verdict["violations"])
    assert command("report", office, path, "-o", tmp_path / "plan.html").exit_code == 1
    assert "Algebra and Analysis clash" in (tmp_path / "plan.html").read_text(encoding="utf-8")


def test_a_late_change_to_exams_moves_one(tmp_path):
    office, plan = shutil.copytree(INSTANCES / "exam/office", tmp_path / "office"), tmp_path / "plan.csv"
    command("solve", office, "-o", plan, *BRIEFLY)
    slots = cpsched.read_solution(cpsched.read(office), plan).slots
    (office / "enrolments.csv").write_text((office / "enrolments.csv").read_text() + "S999,Pottery\n")
    others = "; ".join(str(slot) for slot in range(1, 11) if slot != slots["Genetics"])
    saved(office / "exams.csv", f"exam,allowed\nGenetics,{others}\n")
    result = answer("solve", office, "--initial", plan, "--keep", "-o", plan, "--work-limit", 1)
    assert [line.split(":")[0] for line in result["moved"]] == ["Genetics"]
    assert answer("check", office, plan)["valid"]

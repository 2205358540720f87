"""Plans out, and back in."""

import json

from helpers import BRIEFLY, INSTANCES, command, edited


def test_the_json_that_akplanning_imports(tmp_path):
    def untidy(document):
        document["participants"][0]["preferences"] *= 2
        document["participants"][0]["info"]["name"] = None

    source = edited(INSTANCES / "conference/meetup.json", tmp_path / "export.json", untidy)
    assert command("solve", source, "-o", tmp_path / "plan.json", *BRIEFLY).exit_code == 0
    plan = json.loads((tmp_path / "plan.json").read_text(encoding="utf-8"))
    assert plan.keys() == {"scheduled_aks", "input"}
    assert plan["input"].keys() == {"aks", "rooms", "participants", "timeslots", "info"}
    assert all(e.keys() == {"ak_id", "room_id", "timeslot_ids", "participant_ids"} for e in plan["scheduled_aks"])
    person = plan["input"]["participants"][0]
    assert person["info"]["name"] == ""
    assert len(person["preferences"]) == len({wish["ak_id"] for wish in person["preferences"]})

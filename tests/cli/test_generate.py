"""Plans out, and back in."""

import pytest
from helpers import BRIEFLY, answer, command


@pytest.mark.parametrize(("problem", "name"), [("tv", "g.json"), ("conference", "c.json"), ("exam", "e.in")])
def test_generated_instances_repeat_and_have_a_schedule(tmp_path, problem, name):
    paths = [tmp_path / f"{n}{name}" for n in range(3)]
    for path, seed in zip(paths, (4, 4, 5)):
        assert command("generate", problem, "-o", path, "--seed", seed).exit_code == 0
    assert paths[0].read_bytes() == paths[1].read_bytes() != paths[2].read_bytes()
    assert answer("solve", paths[0], *BRIEFLY)["exit"] == 0

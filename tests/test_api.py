"""Plans out, and back in."""

import pytest
from helpers import INSTANCES, briefly

import cpsched


@pytest.mark.parametrize("name", ["tv/gym.json", "conference/forum.json", "exam/office"])
def test_an_initial_plan_is_never_made_worse(name):
    instance = cpsched.read(INSTANCES / name)
    good = briefly(instance, 0.5)
    again = briefly(instance, 0.001, initial=good.solution, seed=1)
    assert (again.objective - good.objective) * (-1 if name.startswith("exam") else 1) >= 0

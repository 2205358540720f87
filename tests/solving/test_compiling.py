"""The kernel cache, on real processes. TV's kernels are the quickest to compile."""

import json
import os
import subprocess
import sys

import psutil
import pytest
from helpers import INSTANCES, process, saved, wait_until

from cpsched.solving import cache

GUIDE = INSTANCES / "tv/gym.json"
# It stays until its input is closed. One that left while its compiler was still starting would let a second start,
# which only waits for the lock, and cannot be told from the first here.
SHORT_SOLVES = f"import cpsched\nfor _ in range(5): cpsched.solve(cpsched.read({str(GUIDE)!r}), 0.3)\nopen(0).read()"


def compilers(folder):
    running = [p for p in psutil.process_iter(["cmdline"]) if "fill_cache" in " ".join(p.info["cmdline"] or ())]
    found = []
    for one in running:
        try:
            found += [one] if one.environ().get("NUMBA_CACHE_DIR") == str(folder) else []
        except psutil.Error:
            continue
    return found


def solve(environment):
    with process("solve", GUIDE, "--json", env=environment) as running:
        printed, errors = running.communicate(timeout=180)
    return json.loads(printed)["status"], "compiling the search kernels" in errors


@pytest.mark.thorough
def test_one_compiler_that_may_be_killed_and_a_cache_that_may_be_damaged(tmp_path):
    environment, most = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}, 0
    loops = [
        subprocess.Popen([sys.executable, "-c", SHORT_SOLVES], env=environment, stdin=subprocess.PIPE) for _ in range(2)
    ]
    with process("solve", GUIDE, "--json", env=environment) as waiting:
        wait_until(lambda: compilers(tmp_path))
        compilers(tmp_path)[0].kill()
        while waiting.poll() is None:
            most = max(most, len(compilers(tmp_path)))
        assert json.loads(waiting.stdout.read())["status"] == "optimal"
    for loop in loops:
        loop.communicate(timeout=120)
    assert (most, [loop.returncode for loop in loops]) == (1, [0, 0])
    assert solve(environment) == ("optimal", False)
    for path in tmp_path.rglob("*.nbc"):
        path.write_bytes(b"")
    assert solve(environment) == ("optimal", True)


@pytest.mark.parametrize("change", ["constant", "numba", "processor"])
def test_the_key_covers_what_the_code_depends_on(tmp_path, monkeypatch, change):
    monkeypatch.setattr(cache, "ROOT", tmp_path)
    saved(tmp_path / "cpsched/facts.py", "UNPLACED = -1\n")
    package = saved(tmp_path / "cpsched/search/kernels.py", "from cpsched.facts import UNPLACED\n").parent
    before = cache._key(package)
    assert cache._key(package) == before
    if change == "constant":
        saved(tmp_path / "cpsched/facts.py", "UNPLACED = -2\n")
    elif change == "numba":
        monkeypatch.setattr("numba.__version__", "0.0")
    else:
        monkeypatch.setattr("llvmlite.binding.get_host_cpu_name", lambda: "other")
    assert cache._key(package) != before

"""Batches on a local cluster, on 127.0.0.1."""

import json
import os
import signal
import subprocess
from contextlib import ExitStack

import psutil
import pytest
from distributed import Client
from helpers import INSTANCES, answer, process, runs, saved, wait_until

pytestmark = pytest.mark.thorough

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


class Cluster:
    def __init__(self, stack, folder):
        """Paths are relative, and the workers run elsewhere, so they cannot be reading the disk."""
        self._stack, self.home, contact = stack, folder / "home", folder / "scheduler.json"
        saved(self.home / "forum.json", (INSTANCES / "conference/forum.json").read_bytes())
        self._apart = {"module": "dask", "cwd": folder, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        stack.enter_context(process("scheduler", *LOOPBACK, "--port", 0, "--scheduler-file", contact, **self._apart))
        wait_until(lambda: contact.exists() and contact.read_text().endswith("}"))
        self.address = json.loads(contact.read_text())["address"]
        self.client = stack.enter_context(Client(self.address, set_as_default=False))

    def worker(self, **options):
        return self._stack.enter_context(
            process("worker", self.address, *LOOPBACK, "--nthreads", 1, "--no-nanny", **self._apart, **options)
        )

    def batch(self, *options):
        return self._stack.enter_context(
            process("batch", "forum.json", "--out-dir", "out", "--cluster", self.address, *options, cwd=self.home)
        )


@pytest.fixture
def cluster(tmp_path):
    with ExitStack() as stack:
        yield Cluster(stack, tmp_path)


def test_a_worker_is_lost_midway(cluster):
    workers, out = [cluster.worker(), cluster.worker()], cluster.home / "out"
    cluster.client.wait_for_workers(2, timeout=90)
    batch = cluster.batch("--seeds", 8, "--work-limit", 0.3)
    wait_until(lambda: batch.poll() is not None or (runs(out) and all(cluster.client.processing().values())))
    assert batch.poll() is None, batch.communicate()
    workers[0].kill()
    assert len(runs(out)) < 8
    assert batch.wait(120) == 0
    assert sorted(run["seed"] for run in runs(out)) == list(range(8))
    assert answer("check", cluster.home / "forum.json", out / "forum.json")["valid"]


def test_it_says_that_it_waits_and_stops_its_runs(cluster):
    batch = cluster.batch("-t", 3600)
    assert any("waiting for workers" in line for line in batch.stderr)
    worker = psutil.Process(cluster.worker().pid)

    def is_solving():
        return any(
            cluster.client.run(
                eval, "[t for t in __import__('threading').enumerate() if t.name == 'cpsched-solve'] != []", {}
            ).values()
        )

    wait_until(is_solving)
    batch.send_signal(signal.SIGINT)
    batch.wait(60)
    wait_until(lambda: not is_solving())
    assert worker.is_running()


@pytest.mark.parametrize(
    ("stub", "message"),
    [("__version__ = '0.0.1'", "has cpsched 0.0.1"), ("raise ImportError", "cannot import cpsched")],
)
def test_a_worker_that_does_not_match(cluster, tmp_path, stub, message):
    cluster.worker(env=os.environ | {"PYTHONPATH": str(saved(tmp_path / "other/cpsched.py", stub).parent)})
    batch = cluster.batch()
    assert message in batch.communicate(timeout=120)[1]
    assert batch.returncode == 2

from types import SimpleNamespace

import pytest
from pretalx_stand_in import TOKEN, standing_in

from cpsched.pretalx import client


@pytest.fixture
def pauses(monkeypatch):
    """They are noted, and not made."""
    noted = []
    monkeypatch.setattr(client, "time", SimpleNamespace(sleep=noted.append))
    return noted


@pytest.fixture
def pretalx(tmp_path, monkeypatch, pauses):
    """Commands run in an empty folder, and no file that they leave there may hold the token."""
    monkeypatch.setenv("PRETALX_TOKEN", TOKEN)
    monkeypatch.chdir(tmp_path)
    with standing_in() as server:
        yield server
    assert [path for path in tmp_path.iterdir() if TOKEN.encode() in path.read_bytes()] == []

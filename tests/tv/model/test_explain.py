"""When there is no schedule, a few of the user's own rules are named, and no others."""

import pytest
from helpers import why

import cpsched


@pytest.mark.parametrize("method", ["auto", "cpsat"])
def test_required_programmes_and_the_genre_limit(method):
    tv = cpsched.tv
    news = [tv.Programme(name, 60 * n, 60 * n + 60, "news", 5) for n, name in enumerate(("Early", "Noon", "Late"))]
    channel = tv.Channel(1, [*news, tv.Programme("Film", 180, 280, "film", 9)])
    text = why(tv.Instance(channels=[channel], required=[(1, p.id) for p in channel.programmes]), method)
    assert all(part in text for part in ("Early", "Noon", "Late", "2 in a row"))
    assert "Film" not in text

"""Small XMLTV guides for 15 May 2027, a Saturday, and the days after it."""

import re

from helpers import saved

import cpsched


def listing(channel, times, title, *elements, day=15):
    """`times` is such as `19:00-21:00`. An element is markup, or else a category."""
    start, stop = (f"202705{day}{clock.replace(':', '')}00 +0100" for clock in times.split("-"))
    inside = "".join(own if own.startswith("<") else f"<category>{own}</category>" for own in elements)
    return f'<programme start="{start}" stop="{stop}" channel="{channel}"><title>{title}</title>{inside}</programme>'


def files(folder, listings, settings="", hours="19:00-22:00"):
    """The arguments of a command. Channels are named by their ids, and numbered from 401."""
    names = dict.fromkeys(re.findall('channel="(.*?)"', "".join(listings)))
    channels = [f'<channel id="{name}"><lcn>{number}</lcn></channel>' for number, name in enumerate(names, 401)]
    guide = saved(folder / "guide.xml", f"<tv>{''.join(channels)}{''.join(listings)}</tv>")
    opening, closing = hours.split("-")
    head = f'timezone = "Europe/London"\nopening = "{opening}"\nclosing = "{closing}"\nby_the_hour = true\n'
    return guide, "--settings", saved(folder / "venue.toml", head + settings)


def read(folder, listings, settings="", hours="19:00-22:00", **options):
    guide, _, venue = files(folder, listings, settings, hours)
    return cpsched.read(guide, settings=venue, **options)


def programmes(instance):
    return [programme for _, programme in instance.guide.values()]


def shown(instance):
    """The titles on each screen, in the best plan."""
    result = cpsched.solve(instance, workers=1)
    assert result.status == "optimal"
    return [
        [instance.guide[own.key].programme.title for own in result.solution.in_order() if own.screen == number]
        for number in range(1, len(instance.screens) + 1)
    ]

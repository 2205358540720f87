"""docs/tv.md, minute by minute."""

from collections import Counter
from itertools import groupby, pairwise, product


def _minutes(period):
    return set(range(period.start, period.end))


def _programme(instance, showing):
    (channel,) = (channel for channel in instance.channels if channel.id == showing.channel_id)
    return next(programme for programme in channel.programmes if programme.id == showing.program_id)


def _open_minutes(instance, screen):
    opening = instance.opening_time if screen.opening_time is None else screen.opening_time
    closing = instance.closing_time if screen.closing_time is None else screen.closing_time
    return set(range(opening, closing))


def _whole(instance, screen, programme):
    is_cut = programme.live or programme.protected
    return _minutes(programme) & _open_minutes(instance, screen) if is_cut else _minutes(programme)


def _may_show(instance, screen, showing):
    programme, minutes = _programme(instance, showing), _minutes(showing)
    whole, is_long = _whole(instance, screen, programme), len(minutes) >= instance.min_duration
    blocks = [block for block in instance.priority_blocks + screen.priority_blocks if minutes & _minutes(block)]
    return (
        bool(minutes)
        and minutes <= _minutes(programme) & _open_minutes(instance, screen)
        and ((minutes == _minutes(programme) or is_long) if instance.partial else (minutes == whole and is_long))
        and not (programme.protected and max(minutes) < max(whole))
        and all(showing.channel_id in block.allowed_channels for block in blocks)
        and (screen.channels is None or showing.channel_id in screen.channels)
        and (showing.channel_id, showing.program_id) not in screen.barred
    )


def _pins(instance, key):
    return [pin for pin in instance.pins if (pin.showing.channel_id, pin.showing.program_id) == key]


def _keeps_to_the_earlier_plan(instance, showing):
    if pins := _pins(instance, (showing.channel_id, showing.program_id)):
        return any(
            (showing.screen, showing.start) == (pin.showing.screen, pin.showing.start)
            and showing.end in range(pin.showing.end, pin.latest_end + 1)
            for pin in pins
        )
    return showing.start >= instance.not_before


def _amounts(instance, showing):
    """Its score and its bonuses."""
    screen, programme, minutes = instance.screens[showing.screen - 1], _programme(instance, showing), _minutes(showing)
    score = screen.scores.get((showing.channel_id, showing.program_id), programme.score)
    amounts = [score * len(minutes) / 60 if instance.by_the_hour else score]
    for window in instance.time_preferences + screen.time_preferences:
        is_preferred = window.genre in (programme.genre, *programme.categories)
        if is_preferred and len(minutes & _minutes(window)) >= max(1, instance.min_duration):
            amounts.append(window.bonus)
    return [screen.weight * amount for amount in amounts]


def _cost(instance, screen, showing):
    whole = _whole(instance, screen, _programme(instance, showing))
    joins_late, leaves_early = showing.start > min(whole), showing.end <= max(whole)
    losses = sum(amount for amount in _amounts(instance, showing) if amount < 0)
    return instance.termination_penalty * (joins_late + leaves_early) - losses


def _event(instance, showing):
    return _programme(instance, showing).event or (showing.channel_id, showing.program_id)


def _most_screens(instance, event):
    programmes = ((channel.id, p) for channel in instance.channels for p in channel.programmes)
    return max(p.screens for channel, p in programmes if (p.event or (channel, p.id)) == event)


def _earned(instance, event, showings):
    """The best choice of the showings that earn."""
    gains = [sum(amount for amount in _amounts(instance, showing) if amount > 0) for showing in showings]
    if len(showings) == 1:
        return gains[0]
    totals = []
    for earn in product((False, True), repeat=len(showings)):
        screens = [showing.screen for showing, earns in zip(showings, earn) if earns]
        if len(set(screens)) == len(screens) <= _most_screens(instance, event):
            totals.append(sum(gain for gain, earns in zip(gains, earn) if earns))
    return max(totals)


def _excess(instance, day):
    """By how much each genre's longest run exceeds the limit, summed."""
    programmes = [_programme(instance, showing) for showing in day]
    longest = {}
    for genre, run in groupby(p.genre if p.in_runs else None for p in programmes):
        longest[genre] = max(longest.get(genre, 0), len(list(run)))
    longest.pop(None, None)
    return sum(max(0, length - instance.max_consecutive_genre) for length in longest.values())


def _judge_screen(instance, screen, day):
    excess = _excess(instance, day)
    if (
        not all(_may_show(instance, screen, showing) for showing in day)
        or not all(_keeps_to_the_earlier_plan(instance, showing) for showing in day)
        or any(one.end > other.start for one, other in pairwise(day))
        or sum(len(_minutes(showing)) for showing in day) < instance.min_length
        or (excess and instance.genre_penalty is None)
    ):
        return None
    switches = sum(one.channel_id != other.channel_id for one, other in pairwise(day))
    penalties = instance.switch_penalty * switches + (instance.genre_penalty or 0) * excess
    return -sum(_cost(instance, screen, showing) for showing in day) - penalties


def judge(instance, solution):
    showings = sorted(solution.showings, key=lambda showing: showing.start)
    shown = Counter((showing.channel_id, showing.program_id) for showing in showings)
    repeated = [showing for showing in showings if shown[showing.channel_id, showing.program_id] > 1]
    costs = [
        _judge_screen(instance, screen, [showing for showing in showings if showing.screen == number])
        for number, screen in enumerate(instance.screens, 1)
    ]
    if (
        None in costs
        or len({(s.channel_id, s.program_id, s.screen) for s in showings}) < len(showings)
        or any(shown[s.channel_id, s.program_id] > _most_screens(instance, _event(instance, s)) for s in repeated)
        or any(shown[key] < max(1, len(_pins(instance, key))) for key in instance.required)
    ):
        return None
    by_event = {}
    for showing in showings:
        by_event.setdefault(_event(instance, showing), []).append(showing)
    return sum(costs) + sum(_earned(instance, event, own) for event, own in by_event.items())

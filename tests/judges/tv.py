"""docs/tv.md, minute by minute."""

from fractions import Fraction
from itertools import groupby, pairwise


def _minutes(period):
    return set(range(period.start, period.end))


def _programme(instance, showing):
    (channel,) = (channel for channel in instance.channels if channel.id == showing.channel_id)
    return next(programme for programme in channel.programmes if programme.id == showing.program_id)


def _may_show(instance, screen, showing):
    programme, minutes = _programme(instance, showing), _minutes(showing)
    opening = instance.opening_time if screen.opening_time is None else screen.opening_time
    closing = instance.closing_time if screen.closing_time is None else screen.closing_time
    is_whole, is_long = minutes == _minutes(programme), len(minutes) >= instance.min_duration
    blocks = [block for block in instance.priority_blocks + screen.priority_blocks if minutes & _minutes(block)]
    return (
        bool(minutes)
        and minutes <= _minutes(programme) & set(range(opening, closing))
        and ((is_whole or is_long) if instance.partial else (is_whole and is_long))
        and all(showing.channel_id in block.allowed_channels for block in blocks)
        and (screen.channels is None or showing.channel_id in screen.channels)
        and (showing.channel_id, showing.program_id) not in screen.barred
    )


def _keeps_to_the_earlier_plan(instance, showing):
    for pin in instance.pins:
        held = pin.showing
        if (held.channel_id, held.program_id) == (showing.channel_id, showing.program_id):
            is_in_its_place = (showing.screen, showing.start) == (held.screen, held.start)
            return is_in_its_place and showing.end in range(held.end, pin.latest_end + 1)
    return showing.start >= instance.not_before


def _worth(instance, screen, showing):
    programme, minutes = _programme(instance, showing), _minutes(showing)
    score = screen.scores.get((showing.channel_id, showing.program_id), programme.score)
    if instance.by_the_hour:
        score *= Fraction(len(minutes), 60)
    for window in instance.time_preferences + screen.time_preferences:
        is_preferred = window.genre in (programme.genre, *programme.categories)
        if is_preferred and len(minutes & _minutes(window)) >= max(1, instance.min_duration):
            score += window.bonus
    joins_late, leaves_early = showing.start > programme.start, showing.end < programme.end
    return score - instance.termination_penalty * (joins_late + leaves_early)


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
    return sum(_worth(instance, screen, showing) for showing in day) - penalties


def judge(instance, solution):
    showings = sorted(solution.showings, key=lambda showing: showing.start)
    shown = {(showing.channel_id, showing.program_id) for showing in showings}
    scores = [
        _judge_screen(instance, screen, [showing for showing in showings if showing.screen == number])
        for number, screen in enumerate(instance.screens, 1)
    ]
    if len(shown) < len(showings) or not shown >= set(instance.required) or None in scores:
        return None
    return sum(scores)

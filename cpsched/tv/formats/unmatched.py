"""The settings that match nothing, or that do less than they seem to."""

import re
from collections.abc import Collection, Iterable

from cpsched.core.words import listing, loosely, shown
from cpsched.reading.account import record
from cpsched.reading.source import Source
from cpsched.reading.tables.names import nearest
from cpsched.tv.formats.copies import twins
from cpsched.tv.formats.rules import KINDS, Facts
from cpsched.tv.formats.scoring import NO_GENRE, is_banned, parts_of_genre, scores_by, titles_of
from cpsched.tv.formats.settings import ScreenSettings, Settings
from cpsched.tv.formats.xmltv_listings import Listings


def note_weak_veto(source: Source, screen: ScreenSettings, facts: Facts) -> None:
    """A channel that is scored below 0 is most likely meant to be shut out."""
    names = facts.names["channels"]
    if is_banned(screen, facts) or not screen.never["channels"].keys().isdisjoint(names):
        return
    for node in (screen.scores["channels"][name] for name in names if name in screen.scores["channels"]):
        if node.integer() <= 0 and (over := next((k for k in KINDS[:3] if scores_by(screen, k, facts)), None)):
            cause = f"the score of a {over[:-1]} overrides the channel's, so it may still be shown"
            record(source.account.warnings, str(node.error(f"{cause}; to exclude it, list it under [never] channels")))


def note_overruled(source: Source, screen: ScreenSettings, listings: Collection[Facts]) -> None:
    """A rule for a team, after one for all sport, does nothing."""
    rules = [rule for rule in screen.rules if rule.score is not None]
    for at, rule in enumerate(rules):
        meant = (facts for facts in listings if rule.applies(facts)) if at and (rule.wanted or rule.all_words) else ()
        winners = [next(own for own in rules if own.applies(facts)) for facts in meant]
        if winners and not any(own is rule or own.wanted for own in winners):
            cause = f"it gives no score, as the earlier {winners[0].node.place} applies to all that it does; move it up"
            record(source.account.warnings, str(rule.node.error(cause)))


def note_open_twins(source: Source, screen: ScreenSettings, guide: Listings) -> None:
    """Some ban a channel to get its HD twin, so the ban is not widened."""
    names, never = {guide.name(key): guide.known_as(key) for key in guide.names}, screen.never["channels"]
    banned = {name: never[own] for name, known in names.items() for own in known if own in never}
    for name, node in banned.items():
        if others := [twin for twin in twins(name, names) if twin not in banned]:
            cause = f"{listing(others)} can still be shown; to ban all that {name} has, list its copies too"
            record(source.account.warnings, str(node.error(cause)))


def _known(guide: Listings, kind: str) -> Iterable[str]:
    entries = (entry for own in guide.by_channel.values() for entry in own)
    if kind == "channels":
        return {
            name
            for key in (*guide.names, *guide.by_channel)
            for name in (key, *guide.names.get(key, ()), guide.number(key))
        }
    if kind == "genres":
        return {category for entry in entries for category in entry.categories or [NO_GENRE]}
    if kind == "words":
        return {word for entry in entries for word in (*entry.words, *entry.described_words)}
    return {title for entry in entries for title in titles_of(entry)}


def note_unmatched(source: Source, settings: Settings, guide: Listings) -> None:
    """Against the whole guide, as settings outlast a day.

    A channel in a score, a block or a fallback has to exist, unless the fallback has a number of its own.
    """
    for kind in KINDS:
        used = list(settings.names(kind))
        known = sorted(_known(guide, kind)) if used else []
        folded = set(map(loosely, known))
        folded |= settings.fallbacks.keys() & settings.channel_numbers.keys() if kind == "channels" else set()
        parts = {part for genre in known for part in parts_of_genre(genre)} if kind == "genres" else set()
        for name, node in used:
            if name in folded or (name in parts and re.search(r"\b(never|rules)\b", node.place)):
                continue
            written = node.place[-len(name) :] if loosely(node.place).endswith(name) else node.value
            offered = (
                {word for title in _known(guide, "titles") for word in (title, *title.split())}
                if kind == "words"
                else known
            )
            what = "channel with the id or name" if kind == "channels" else kind[:-1]
            error = node.error(f"the guide has no {what} {shown(written)}{nearest(name, sorted(offered)[:50_000])}")
            if "fallback" in node.place:
                error = node.error(f"{error.cause}; for one that is in no guide, give it an entry in [channel_numbers]")
            is_needed = kind == "channels" and any(key in node.place for key in ("scores", "blocks", "fallback"))
            if is_needed and not source.inspecting:
                raise error
            record(source.account.unmatched, str(error))

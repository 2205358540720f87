"""What a venue's settings make of a listing, and the settings that match nothing."""

from collections.abc import Iterable

from cpsched.core.words import fold, shown
from cpsched.reading.account import record
from cpsched.reading.source import Source
from cpsched.reading.tables.names import nearest
from cpsched.tv.formats.settings import KINDS, ScreenSettings, Settings
from cpsched.tv.formats.xmltv_listings import Listing, Listings

NO_GENRE = "other"

Names = dict[str, list[str]]  # what a listing can be called, by kind


def _titles(entry: Listing) -> list[str]:
    joined = [f"{entry.title}{joint}{own}" for own in entry.sub_titles[:1] for joint in (": ", " - ")]
    return [*joined, *entry.sub_titles, *entry.titles]  # the most particular first


def names_of(entry: Listing, channel: list[str]) -> Names:
    titles = [title.casefold() for title in _titles(entry)]
    return {
        "titles": titles,
        "words": list(entry.words),
        "genres": list(entry.categories or [NO_GENRE]),
        "channels": channel,
    }


def _scores(screen: ScreenSettings, kind: str, names: Names) -> list[int]:
    return [screen.scores[kind][name].integer() for name in names[kind] if name in screen.scores[kind]]


def score(screen: ScreenSettings, entry: Listing, names: Names) -> int:
    """The first kind of name that has a score decides. Among its words or genres, the best does."""
    base = screen.extras["default"]
    for kind in KINDS:
        if found := _scores(screen, kind, names):
            base = max(found) if kind in ("words", "genres") else found[0]
            break
    live, repeat = screen.extras["live_bonus"], abs(screen.extras["repeat_penalty"])
    return base + (live if live and entry.is_live else 0) - (repeat if repeat and entry.is_repeat else 0)


def is_barred(screen: ScreenSettings, names: Names) -> bool:
    return any(not screen.never[kind].keys().isdisjoint(names[kind]) for kind in KINDS)


def genre(venue: ScreenSettings, entry: Listing) -> str:
    """For runs: the category with the best score; else the first that has a bonus; else the first."""
    scores, preferred = venue.scores["genres"], {fold(node.text()) for _, node, _ in venue.preferences}
    scored = max((c for c in entry.categories if c in scores), key=lambda c: scores[c].integer(), default=None)
    return scored or next(
        (c for c in entry.categories if c in preferred), entry.categories[0] if entry.categories else NO_GENRE
    )


def note_weak_veto(source: Source, screen: ScreenSettings, names: Names) -> None:
    """A channel that is scored below 0 is most likely meant to be shut out."""
    for name in (name for name in names["channels"] if name in screen.scores["channels"]):
        node = screen.scores["channels"][name]
        if (
            node.integer() <= 0
            and not is_barred(screen, names)
            and (over := next((k for k in KINDS[:3] if _scores(screen, k, names)), None))
        ):
            cause = f"the score of a {over[:-1]} overrides the channel's, so it may still be shown"
            record(source.account.warnings, str(node.error(f"{cause}; to exclude it, list it under [never] channels")))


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
    return {name for entry in entries for name in (entry.words if kind == "words" else _titles(entry))}


def note_unmatched(source: Source, settings: Settings, guide: Listings) -> None:
    """Against the whole guide, as settings outlast a day. A channel in a score or a block has to exist."""
    for kind in KINDS:
        used = list(settings.names(kind))
        known = sorted(_known(guide, kind)) if used else []
        folded = set(map(fold, known))
        for name, node in (entry for entry in used if entry[0] not in folded):
            written = node.place[-len(name) :] if fold(node.place).endswith(name) else node.value
            offered = (
                {word for title in _known(guide, "titles") for word in (title, *title.split())}
                if kind == "words"
                else known
            )
            what = "channel with the id or name" if kind == "channels" else kind[:-1]
            error = node.error(f"the guide has no {what} {shown(written)}{nearest(name, sorted(offered)[:50_000])}")
            if kind == "channels" and ("scores" in node.place or "blocks" in node.place) and not source.inspecting:
                raise error
            record(source.account.unmatched, str(error))

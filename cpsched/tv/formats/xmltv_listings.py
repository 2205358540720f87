"""Streams an XMLTV file into plain records. No entity is resolved, and nothing is fetched."""

import codecs
import re
import sys
from datetime import UTC, datetime, timedelta, timezone
from functools import lru_cache
from xml.parsers import expat

from attrs import define

from cpsched.core import limits
from cpsched.core.errors import InputError
from cpsched.core.words import fold, shown, tidy
from cpsched.reading import decoding, unpacking
from cpsched.reading.source import Source
from cpsched.reading.times import YEARS

TEXT_LENGTH = 1000  # characters that are kept of a title, name or category
TAG_BYTES = 8 * limits.MIB  # for one tag or comment, which the parser has to hold whole

_TIME = re.compile(r"(\d{4})(\d\d)(\d\d)(\d\d)?(\d\d)?(\d\d)? *(?:([+-])(\d\d):?(\d\d)|([A-Z]{1,4}))?")
_ZONE_HOURS = {"Z": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "BST": 1, "CET": 1, "CEST": 2, "EET": 2, "EEST": 3}
_ZONE_HOURS |= {"EDT": -4, "EST": -5, "CDT": -5, "MDT": -6, "MST": -7, "PDT": -7, "PST": -8}


@define
class Listing:
    start: datetime
    stop: datetime | None
    title: str = ""
    categories: tuple[str, ...] = ()  # folded


@lru_cache(maxsize=100_000)
def _moment(text: str) -> datetime:
    """XMLTV's `20270328013000 +0100`. Without an offset, the standard says UTC."""
    match = _TIME.fullmatch(text.strip())
    try:
        if match and int(match[1]) in YEARS:
            year, month, day, hour, minute = (int(part or 0) for part in match.groups()[:5])
            offset = timedelta(hours=_ZONE_HOURS[match[10] or "Z"])
            if match[7]:
                offset = int(match[7] + "1") * timedelta(hours=int(match[8]), minutes=int(match[9]))
            return datetime(year, month, day, hour, minute, tzinfo=timezone(offset) if offset else UTC)
    except (KeyError, ValueError):
        pass
    raise InputError(f"{shown(text)} is not a time; XMLTV writes 20270328183000 +0100")


class Listings:
    def __init__(self) -> None:
        self.names: dict[str, str] = {}
        self.by_channel: dict[str, list[Listing]] = {}
        self._count = self._depth = 0
        self._channel: str | None = None
        self._listing: Listing | None = None
        self._text: str | None = None  # None outside the elements whose text is wanted

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        if self._depth == 3 and tag in ("title", "category", "display-name"):
            self._text = ""
        elif self._depth == 2:
            self._listing = self._programme(attributes) if tag == "programme" else None
            self._channel = attributes.get("id", "").strip() if tag == "channel" else None
        elif self._depth == 1 and tag != "tv":
            raise InputError(f"not XMLTV: the outermost element is {shown(tag)}, not 'tv'")
        elif self._depth > limits.NESTING:
            raise InputError(f"nested more deeply than the limit of {limits.NESTING} levels")

    def _programme(self, attributes: dict[str, str]) -> Listing:
        for name in ("start", "channel"):
            if name not in attributes:
                raise InputError(f"this programme has no {name!r} attribute")
        stop = attributes.get("stop", "").strip()
        listing = Listing(_moment(attributes["start"]), _moment(stop) if stop else None)
        if listing.stop and listing.stop < listing.start - timedelta(days=1):
            raise InputError("the duration is negative: this programme stops over a day before it starts")
        self.by_channel.setdefault(attributes["channel"].strip(), []).append(listing)
        self._count += 1
        limits.at_most(self._count, limits.LISTINGS, "programmes")
        return listing

    def data(self, text: str) -> None:
        if self._text is not None:
            self._text = (self._text + text)[:TEXT_LENGTH]

    def end(self, tag: str) -> None:
        self._depth -= 1
        if self._text is None or self._depth != 2:
            return
        text, self._text = tidy(self._text), None
        if self._listing and tag == "title":
            self._listing.title = self._listing.title or sys.intern(text)
        elif self._listing and tag == "category" and text and len(self._listing.categories) < 20:
            self._listing.categories += (sys.intern(fold(text)),)
        elif self._channel is not None and tag == "display-name":
            self.names.setdefault(self._channel, text)


def _refuse_entity(name: str, *_rest: object) -> None:
    raise InputError(f"it declares the entity {shown(name)}; entities are never resolved, so write the text out")


def _parse(source: Source, encoding: str) -> Listings:
    listings = Listings()
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = listings.start, listings.end
    parser.CharacterDataHandler = listings.data
    parser.EntityDeclHandler = _refuse_entity
    parser.SkippedEntityHandler = lambda name, _is_parameter: listings.data(f"&{name};")
    decoder = codecs.getincrementaldecoder(encoding)()
    fed = 0
    try:
        for chunk in unpacking.chunks(source.path, limits.STREAM_BYTES):
            text = decoder.decode(chunk)
            text = text if fed else text.lstrip("\ufeff \t\r\n")
            parser.Parse(text, False)
            fed += len(text)
            limits.at_most(fed - parser.CurrentByteIndex, TAG_BYTES, "bytes in one tag")
        parser.Parse("", True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        cause += ": is the file cut off?" if cause.startswith(("no element", "unclosed")) else ""
        raise source.error(f"not valid XML: {cause}", f"line {error.lineno}, column {error.offset + 1}") from None
    except InputError as error:
        raise error.at(source.name, f"line {parser.CurrentLineNumber}") from None
    return listings


def read_listings(source: Source) -> Listings:
    head = next(unpacking.chunks(source.path, limits.STREAM_BYTES), b"")
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']((?!utf)[\w-]+)""", head, re.IGNORECASE)
    encoding = decoding.marked_encoding(head) or (
        decoding.require_encoding(declared[1].decode()) if declared else "utf-8"
    )
    try:
        try:
            return _parse(source, encoding)
        except UnicodeDecodeError as error:
            if encoding != "utf-8":
                raise
            encoding = source.encoding or decoding.guess_code_page(error.object, source.path)
            return _parse(source, encoding)
    except UnicodeError:
        raise source.error(f"not valid {encoding} text; save it as UTF-8, or give --encoding") from None

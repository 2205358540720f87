"""XML, streamed and repaired as players repair it. No entity is resolved, and nothing is fetched."""

import codecs
import re
from collections import Counter
from collections.abc import Iterator
from html.entities import html5
from typing import Any, Protocol
from xml.parsers import expat

from cpsched.core import limits
from cpsched.core.errors import InputError
from cpsched.core.words import count, listing, shown
from cpsched.reading.account import record
from cpsched.reading.files import decoding, unpacking
from cpsched.reading.files.file import File

TAG_BYTES = 8 * limits.MIB  # for one tag or comment, which the parser has to hold whole
LONGEST_REFERENCE = 40

_CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_AMPERSANDS = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);)(?:(#[0-9]{1,8}|#[xX][0-9a-fA-F]{1,6}|[A-Za-z]\w{0,31});)?")
_BARE_BRACKETS = re.compile(r"""<(?:(?![A-Za-z_/!?])|(?=[^<>"=!?]*+<))""")  # that start no name, or are never closed
_SECTIONS = re.compile(r"(<!\[CDATA\[|\]\]>|<!--|-->)")
_SECTION_ENDS = {"<![CDATA[": "]]>", "<!--": "-->"}


class Target(Protocol):
    def start(self, tag: str, attributes: dict[str, str], /) -> Any: ...
    def end(self, tag: str, /) -> Any: ...
    def data(self, text: str, /) -> Any: ...


class _Repairs(Counter[str]):
    section_end = ""  # inside a comment or a CDATA section, where nothing needs repair

    def _ampersand(self, match: re.Match[str]) -> str:
        name = match[1] or ""
        if name.startswith("#"):
            code = int(name[2:], 16) if name[1] in "xX" else int(name[1:])
            if code in (9, 10, 13) or 32 <= code < 0xD800 or 0xE000 <= code < 0xFFFE or 0xFFFF < code <= 0x10FFFF:
                return f"&#{code};"
            self["control character"] += 1
            return ""
        self["HTML character name" if name + ";" in html5 else "bare ampersand"] += 1
        return "".join(f"&#{ord(c)};" for c in html5[name + ";"]) if name + ";" in html5 else "&amp;" + match[0][1:]

    def apply(self, text: str) -> str:
        text, controls = _CONTROLS.subn("", text)
        self.update({"control character": controls, "stray byte": text.count("\ufffd")})
        parts = _SECTIONS.split(text) if self.section_end or "<!" in text else [text]
        for at, part in enumerate(parts):
            if not at % 2:
                parts[at] = part if self.section_end else self._escaped(part)
            elif not self.section_end:
                self.section_end = _SECTION_ENDS.get(part, "")
            elif part == self.section_end:
                self.section_end = ""
        return "".join(parts)

    def _escaped(self, text: str) -> str:
        text, brackets = _BARE_BRACKETS.subn("&lt;", _AMPERSANDS.sub(self._ampersand, text) if "&" in text else text)
        self["bare angle bracket"] += brackets
        return text


def _encoding(source: File, head: bytes) -> str | None:
    """None where it has to be UTF-8, or else be guessed."""
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']((?!utf)[\w-]+)""", head, re.IGNORECASE)
    if marked := decoding.marked_encoding(head):
        return marked
    if not declared:
        return None
    name = source.encoding or decoding.require_encoding(declared[1].decode())
    if (
        not source.encoding
        and re.search(rb"[\xc2-\xef][\x80-\xbf]", head)
        and "\ufffd" not in head.decode("utf-8", "replace")[:-1]
    ):
        record(
            source.account.guesses,
            f"{source.name}: it declares {declared[1].decode()}, but is UTF-8, and was read so; --encoding overrules",
        )
        return None
    if not source.encoding and name != decoding.codec_name(declared[1].decode()) and not head.isascii():
        wider = f"it declares {declared[1].decode()}, and was read as {name}, which adds to that"
        record(source.account.guesses, f"{source.name}: {wider}", harmless=True)
    return name


def _texts(source: File, limit: int) -> Iterator[str]:
    """Cut so that no reference, and no mark of a section, is torn."""
    decoder, settled, rest = None, False, ""
    for chunk in unpacking.chunks(source.path, limit):
        if decoder is None:
            named = _encoding(source, chunk)
            decoder, settled = codecs.getincrementaldecoder(named or "utf-8")("replace"), named is not None
        if not settled and not chunk.isascii():
            settled = True
            if "\ufffd" in chunk.decode("utf-8", "replace")[:-1]:
                guess = source.encoding or decoding.guess_code_page(chunk, source.path, source.account, strays=2)
                decoder = codecs.getincrementaldecoder(guess)("replace")
        text = rest + decoder.decode(chunk)
        tail = re.search(r"[&<\]-][^>;]*$", text[-LONGEST_REFERENCE:])
        rest = tail[0] if tail else ""
        yield text[: len(text) - len(rest)]
    yield rest


def _refuse_entity(name: str, *_rest: object) -> None:
    raise InputError(f"it declares the entity {shown(name)}; entities are never resolved, so write the text out")


def parse_markup(source: File, target: Target, whole: bool = False) -> None:
    """`whole` says that the target keeps everything, so that the smaller limit on size applies."""
    parser, repairs, fed, depth = expat.ParserCreate(), _Repairs(), 0, 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if depth > limits.NESTING:
            raise InputError(f"nested more deeply than the limit of {limits.NESTING} levels")
        target.start(tag, attributes)

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        target.end(tag)

    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = (start, end) if whole else (target.start, target.end)
    parser.CharacterDataHandler, parser.EntityDeclHandler = target.data, _refuse_entity
    try:
        for text in _texts(source, limits.FILE_BYTES if whole else limits.STREAM_BYTES):
            text = repairs.apply(text if fed else text.lstrip("\ufeff \t\r\n"))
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
    except UnicodeError:
        raise source.error("its text cannot be decoded; save it as UTF-8, or give --encoding") from None
    if made := [count(number, kind) for kind, number in repairs.items() if number]:
        record(source.account.guesses, f"{source.name}: not well-formed XML; repaired {listing(made)}")

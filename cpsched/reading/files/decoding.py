"""From bytes to text."""

import codecs
import re
from pathlib import Path

from cpsched.core import limits
from cpsched.core.errors import InputError
from cpsched.core.late import charset_normalizer
from cpsched.reading.account import Account, record

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gb18030", "cp949", "cp950"]
# Files that name one of these code pages often use a later one that adds to it, so browsers read them as that.
_WIDER = {
    "ascii": "cp1252",
    "iso8859-1": "cp1252",
    "iso8859-9": "cp1254",
    "iso8859-11": "cp874",
    "tis-620": "cp874",
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "euc_kr": "cp949",
    "shift_jis": "cp932",
    "big5": "cp950",
}
_LABELS = {  # names on the web that Python does not know
    "windows-874": "cp874",
    "windows-949": "cp949",
    "windows-31j": "cp932",
    "iso-8859-8-i": "iso8859-8",
    "gb_2312": "gbk",
    "gb_2312-80": "gbk",
}


def marked_encoding(data: bytes) -> str | None:
    """The Unicode encoding shown by a byte-order mark, or by the zero bytes of UTF-16."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    for encoding, zeros in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if zeros.count(0) > len(head) // 4:
            return encoding
    return None


def codec_name(name: str) -> str:
    try:
        codec = codecs.lookup(_LABELS.get(name.lower(), name.lower().removeprefix("x-"))).name
        "a".encode(codec)
    except (LookupError, ValueError):
        raise InputError(f"unknown encoding {name!r}; try one such as cp1252 or utf-8") from None
    return codec


def require_encoding(name: str) -> str:
    """The encoding in which to read text that is said to have this one."""
    return _WIDER.get(codec := codec_name(name), codec)


def guess_code_page(data: bytes, path: Path, account: Account, strays: int = 4) -> str:
    """The likeliest encoding of text that is not valid UTF-8. The guess of a code page is never silent.

    It is damaged UTF-8 if it has more than `strays` characters beyond ASCII for each bad byte.
    """
    text = data.decode("utf-8", "replace")
    if len(text) - len(text.encode("ascii", "ignore")) > strays * text.count("\ufffd"):
        return "utf-8"  # damaged, so decoding will refuse it; a code page would garble all its other accents
    encoding = "cp1252"
    if re.search(rb"[\x80-\xff]{4}", data):  # Latin scripts hardly ever run to four accents
        words = [word for word in re.findall(rb"[\x40-\xff]+", data[: limits.MIB]) if not word.isascii()]
        match = charset_normalizer.from_bytes(b" ".join(words), cp_isolation=_OTHER_SCRIPTS).best()
        encoding = match.encoding if match else encoding
    elif re.search(rb"[\x81\x8d\x8f\x90\x9d]|[A-Za-z][\xb3\xb9\xbf][a-z]", data):
        encoding = "cp1250"  # holes in cp1252, or symbols in the middle of a word
    record(account.guesses, f"{path}: not Unicode, so read as {encoding}; if names look wrong, give --encoding")
    return encoding


def decode(data: bytes, path: Path, code_page: str | None, account: Account) -> str:
    """Text with plain line ends. `code_page` applies only to a file that is not Unicode."""
    encoding = marked_encoding(data)
    if encoding is None:
        try:
            data.decode(encoding := "utf-8")
        except UnicodeDecodeError:
            encoding = code_page or guess_code_page(data, path, account)
    try:
        text = data.decode(encoding)
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        cause = f"not valid {encoding} text; save it as UTF-8, or name its code page with --encoding"
        raise InputError(cause, str(path), f"line {line}") from None
    if "\0" in text:
        raise InputError("this is not a text file", str(path))
    return re.sub(r"\r+\n?", "\n", text).lstrip("\ufeff").rstrip("\x1a")

"""Bytes to text, in whatever encoding an editor or a spreadsheet saved them."""

from __future__ import annotations

import codecs
import re
from typing import NamedTuple

from anchoraudit.model.grid import Place, Problem
from anchoraudit.read.rows import UnreadableError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f\ufffd]")
_STRAY = re.compile(r"[\udc80-\udcff]")
_SAMPLE = 65536
# φ σ θ α γ τ ε π Δ in Windows-1253, which are accented letters in Windows-1252.
_GREEK = rb"[\xf6\xf3\xe8\xe1\xe3\xf4\xe5\xf0\xc4]"
_SIGNS = {  # "°C" after a digit, or "φN" and "φV", as each of these encodings spells them.
    "gb18030": rb"\d ?\xa1\xe3C|\xa6\xd5[NV]",
    "cp932": rb"\d ?\x81\x8bC|\x83\xd3[NV]",
    "cp949": rb"\d ?\xa1\xc6C|\xa5\xf5[NV]",
    "mac_roman": rb"\d ?\xa1C",
    "cp437": rb"\xed[NV]u|\W\xe9 ?max",
    "cp850": rb"\d ?\xf8C",
}
_OTHER_SCRIPTS = ["cp1251", "cp1253", "gb18030", "cp932", "cp949", "cp950"]
_AS_BYTE = {bytes([byte]).decode("cp1252", "ignore") or chr(byte): byte for byte in range(128, 256)}
_TRAILING = "".join(character for character, byte in _AS_BYTE.items() if byte < 0xC0)
_MISREAD_UTF8 = re.compile(f"[ÂÃÎÏ][{_TRAILING}]|[âï][{_TRAILING}]{{2}}")
_LOST_DEGREES = re.compile(r"\?(?<=[\d (/]\?)(?=C\b)")
_LOST_SIGN = re.compile(
    rf"{_LOST_DEGREES.pattern}|\?(?<=mm\?)|\?(?<=[A-Z]{{2}}\?)(?=[,;\t]| [\d/]| or )"
)


class Decoded(NamedTuple):
    text: str
    problems: tuple[Problem, ...] = ()


def unix_lines(text: str) -> str:
    """LF for every line end. CR CR LF is one: a Windows program translated CR LF again."""
    return re.sub(r"\r\r\n|\r\n?", "\n", text) if "\r" in text else text


def decode(data: bytes) -> Decoded:
    """The text with LF line ends. Digits are alike in every encoding that has to be guessed."""
    text, problems = _decoded(data)
    text = without_mojibake(text)
    lost = list(_LOST_SIGN.finditer(text)) if not all(sign in text for sign in "°²™") else []
    if lost:
        message = (
            "The file was saved in a code page that put ? for signs such as °, ² or ™. Its numbers "
            "are unaffected, but names and units may be incomplete: save the original as UTF-8."
        )
        problems += (Problem(message, Place(line=text.count("\n", 0, lost[0].start()) + 1)),)
        text = _LOST_DEGREES.sub("°", text)
    return Decoded(text, problems)


def without_mojibake(text: str) -> str:
    """Undo "Â°C" for "°C": UTF-8 that a spreadsheet opened as Windows-1252 and saved again."""

    def mended(match: re.Match[str]) -> str:
        return bytes(map(_AS_BYTE.__getitem__, match[0])).decode("utf-8")

    return text if text.isascii() else _MISREAD_UTF8.sub(mended, text)


def _decoded(data: bytes) -> Decoded:
    if encoding := _wide_encoding(data):
        text = data.decode(encoding, "replace")
        _refuse_noise(text)
        damaged = "\ufffd" in text
        problems = (Problem(f"The file is damaged or cut short as {encoding.upper()}."),)
        return Decoded(unix_lines(text).removeprefix("\ufeff"), problems if damaged else ())
    _refuse_noise(data[:_SAMPLE].decode("latin-1"))
    text = unix_lines(data.decode("utf-8-sig", "surrogateescape"))
    strays = len(_STRAY.findall(text))
    if not strays:
        return Decoded(text)
    if len(text) - len(text.encode("ascii", "ignore")) >= 2 * strays:
        return _with_strays_mended(text)
    encoding = _code_page(data)
    guess = Problem(
        f"The file is not Unicode and was read as {encoding}. Its numbers are unaffected, but "
        "letters and symbols may be wrong: save it as UTF-8."
    )
    text = unix_lines(data.decode(encoding, "replace"))
    return Decoded(text, () if encoding == "cp1252" else (guess,))


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32 by the byte-order mark, or by the zero bytes that ASCII leaves in them."""
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    sample = data[:_SAMPLE]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 4 and min(even, odd) < len(sample) / 40:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _refuse_noise(text: str) -> None:
    sample = text[:_SAMPLE]
    odd = len(_CONTROL.findall(sample))
    if odd > max(1, 0.03 * len(sample)) or odd == len(sample) > 0:
        raise UnreadableError(
            "the file is binary data, not a PDF, a workbook or text. It may be damaged: "
            "download or export it again."
        )


def _with_strays_mended(text: str) -> Decoded:
    """UTF-8 into which another program wrote a few Windows-1252 letters."""
    line = _STRAY.split(text, maxsplit=1)[0].count("\n") + 1
    mended = _STRAY.sub(lambda m: bytes([ord(m[0]) & 0xFF]).decode("cp1252", "replace"), text)
    message = "Bytes that are not UTF-8 were read as Windows-1252, from this line on."
    return Decoded(mended, (Problem(message, Place(line=line)),))


def _code_page(data: bytes) -> str:
    """Tables hold too few letters for statistics, so the symbols of the field decide first."""
    for encoding, signs in _SIGNS.items():
        if re.search(signs, data) and b"\xb0C" not in data:
            return encoding
    runs = re.findall(rb"[\x80-\xff]+", data)
    if sum(len(run) for run in runs if len(run) > 1) > 0.6 * sum(map(len, runs)):
        from charset_normalizer import from_bytes

        if best := from_bytes(data, cp_isolation=["cp1252", *_OTHER_SCRIPTS]).best():
            return best.encoding
    symbols = re.findall(rb"(?<![A-Za-z])" + _GREEK + rb"(?![a-z]{3})", data)
    in_words = re.findall(rb"[A-Za-z]" + _GREEK, data)
    return "cp1253" if len(symbols) > len(in_words) else "cp1252"

"""What a character code stands for, where the font does not say so in Unicode."""

from __future__ import annotations

import unicodedata

UNMAPPED = "\ufffd"

# The Adobe Symbol encoding, where it differs from ASCII.
_SYMBOL = {
    **dict(zip(range(0x41, 0x5B), "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ", strict=True)),
    **dict(zip(range(0x61, 0x7B), "αβχδεφγηιϕκλμνοπθρστυϖωξψζ", strict=True)),
    **dict(zip(b"\xa2\xa3\xa5\xab\xac\xad\xae\xaf\xb0\xb1\xb2\xb3", "′≤∞↔←↑→↓°±″≥", strict=True)),
    **dict(zip(b"\xb4\xb7\xb8\xb9\xba\xbb\xbc\xc6\xd2\xd3\xd4\xd6", "×•÷≠≡≈…∅®©™√", strict=True)),
    **dict(zip(b"\xd7\xde\xe2\xe3\xe4\xe5\x2a\x2d\x5e\x7e", "·⇒®©™∑*−⊥∼", strict=True)),
    **{code: chr(code) for code in b" !#%&()+,./0123456789:;<=>?[]_{|}"},
}
# PDFium gives 2 for a hyphen at the end of a line.
_PLAIN = {2: "-", 0xAD: "-", 0xFFFE: "-", 0x200B: "", 0x200C: "", 0x200D: "", 0xFEFF: ""}


def character(code: int, font: str, mapped: bool) -> str:
    """The text of one glyph. `font` is in lower case; an unknown glyph is `UNMAPPED`."""
    if "symbol" in font and "segoe" not in font and "noto" not in font:
        if 0xF020 <= code <= 0xF0FF:
            return _SYMBOL.get(code - 0xF000, UNMAPPED)
        if mapped and code < 0x7B and chr(code).isalpha():
            return _SYMBOL[code]
    if not mapped or code > 0x10FFFF:
        return UNMAPPED
    if code in _PLAIN:
        return _PLAIN[code]
    text = chr(code)
    if text.isspace():
        return " "
    if 0xFB00 <= code <= 0xFB06:
        return unicodedata.normalize("NFKC", text)
    return UNMAPPED if unicodedata.category(text) in ("Cc", "Co") else text


def whole(text: str) -> str:
    """Text with its UTF-16 surrogate pairs joined."""
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")

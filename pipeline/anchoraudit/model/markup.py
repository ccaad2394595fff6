"""Markdown, HTML and LaTeX in a transcription, reduced to the plain text that a page would show."""

from __future__ import annotations

import html
import re
import unicodedata

_SUPERSCRIPTS = str.maketrans("0123456789+-()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾")
_SYMBOLS = {
    "phi": "φ", "varphi": "φ", "emptyset": "φ", "sigma": "σ", "theta": "θ", "alpha": "α",
    "gamma": "γ", "tau": "τ", "pi": "π", "psi": "ψ", "varepsilon": "ε", "Delta": "Δ",
    "times": "×", "cdot": "·", "geq": "≥", "ge": "≥", "leq": "≤", "le": "≤", "circ": "°",
    "approx": "≈", "dots": "…", "sqrt": "√", "quad": " ", "min": "min", "max": "max",
}  # fmt: skip
_TAG = re.compile(r"</?(?:p|b|i|u|em|strong|span|div|br|ul|li)(?:\s[^<>]*)?/?>", re.IGNORECASE)
_BOLD = re.compile(r"(?<![\w*)\\])\*\*(?=[^\s*])(?!(?i:Note))(.+?)(?<=[^\s*])\*\*(?!\*)")
_NEEDS_WORK = re.compile(r"[#$<*_\\&²³]")
_INVISIBLE = re.compile(
    r"\x1b\[[\d;]*m|[\x00-\x08\x0e-\x1b\x7f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]"
    r"|[\ud800-\udfff]"
)
_ASCII_FORMS = str.maketrans("０１２３４５６７８９．，＋－−‐‑", "0123456789.,+----")
_DECORATION = re.compile(r"(?:```|~~~)\w*|[-+|:\s]*+|={3,}")
# The patterns below are quadratic at worst, and no paragraph with markup is this long.
_LONGEST_MARKUP = 5000


def is_decoration(line: str) -> bool:
    """Whether a line is a drawn rule or a code fence, which is no part of the content."""
    drawn = "--" in line or "```" in line or "~~~" in line or "===" in line
    return drawn and _DECORATION.fullmatch(line.strip()) is not None


def raised(text: str) -> str:
    """Digits and signs as Unicode superscripts."""
    return text.translate(_SUPERSCRIPTS)


def plain(text: str) -> str:
    """One line or cell without its markup. Footnote marks (``*``, ``#``) stay."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).translate(_ASCII_FORMS)
    text = " ".join(text.split())
    if not _NEEDS_WORK.search(text):
        return text
    if len(text) > _LONGEST_MARKUP:
        return _unescaped(text)
    text = re.sub(r"(?i)^\s*#{1,6}\s+(?!Note)", "", text)
    text = re.sub(r"\$\$?([^$]+)\$\$?", lambda match: _latex(match[1]), text)
    text = re.sub(r"(?i)\s*<sup>(.*?)</sup>", lambda match: raised(match[1]), text)
    text = re.sub(r"(?i)\s*<sub>(.*?)</sub>", r"\1", text)
    text = _BOLD.sub(r"\1", _TAG.sub(" ", text))
    text = _latex(text) if re.search(r"_\{|\\[a-z]{2}", text) else _subscripts(text)
    text = re.sub(r"\\([*#_|])", r"\1", _unescaped(text))
    return " ".join(re.sub(r"\s+(?=[²³])", "", text).split())


def _unescaped(text: str) -> str:
    """Only whole entities, so that "R&D" and "bolts&nuts" stay."""
    return re.sub(r"&#?\w{1,30};", lambda m: html.unescape(m[0]).translate(_ASCII_FORMS), text)


def _subscripts(text: str) -> str:
    text = re.sub(r" ?_\{([^{}]*)\}", r"\1", text)
    return re.sub(r"(?<=[^\W\d_]|') ?_([^\W_])(?![^\W_])", r"\1", text)


def _symbol(command: str) -> str:
    return _SYMBOLS.get(command) or _SYMBOLS.get(command.lower(), f"\\{command}")


def _latex(text: str) -> str:
    text = re.sub(r"\^\{?\\circ\}?\s*", "°", text)
    text = re.sub(r"\\(?:text|mathrm|mathbf)\{([^{}]*)\}", r"\1", text)
    text = re.sub(r"\\(?i:phi|varphi|emptyset) +(?=[A-Z])", "φ", text)
    text = re.sub(r"\\([A-Za-z]+)", lambda match: _symbol(match[1]), text)
    text = re.sub(r"\^\{?(\d+)\}?", lambda match: raised(match[1]), _subscripts(text))
    text = re.sub(r"\^\{([^{}]*)\}", r"^(\1)", text.replace("^*", "*"))
    text = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", r"(\1)/(\2)", text)
    return re.sub(r"\\(?:left|right)|\\(?=[ ,;{}])", "", text).replace("{", "(").replace("}", ")")

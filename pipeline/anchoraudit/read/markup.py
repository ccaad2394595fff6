"""Markdown, HTML and LaTeX in a transcription, reduced to the plain text that a page would show."""

from __future__ import annotations

import html
import re

_SUPERSCRIPTS = str.maketrans("0123456789+-()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾")
_SYMBOLS = {
    "phi": "φ", "varphi": "φ", "emptyset": "φ", "sigma": "σ", "theta": "θ", "alpha": "α",
    "gamma": "γ", "tau": "τ", "pi": "π", "psi": "ψ", "varepsilon": "ε", "Delta": "Δ",
    "times": "×", "cdot": "·", "geq": "≥", "ge": "≥", "leq": "≤", "le": "≤", "circ": "°",
    "approx": "≈", "dots": "…", "sqrt": "√", "quad": " ", "min": "min", "max": "max",
}  # fmt: skip
_TAG = re.compile(r"</?(?:p|b|i|u|em|strong|span|div|br|ul|li)(?:\s[^<>]*)?/?>", re.IGNORECASE)
_BOLD = re.compile(r"(?<![\w*)\\])\*\*(?=[^\s*])(?!Note)(.+?)(?<=[^\s*])\*\*(?!\*)")


def raised(text: str) -> str:
    """Digits and signs as Unicode superscripts."""
    return text.translate(_SUPERSCRIPTS)


def plain(text: str) -> str:
    """One line or cell without its markup. Footnote marks (``*``, ``#``) stay."""
    text = re.sub(r"^\s*#{1,6}\s+(?!Note)", "", text)
    text = re.sub(r"\$\$?([^$]+)\$\$?", lambda match: _latex(match[1]), text)
    text = re.sub(r"\s*<sup>(.*?)</sup>", lambda match: raised(match[1]), text)
    text = re.sub(r"\s*<sub>(.*?)</sub>", r"\1", text)
    text = _BOLD.sub(r"\1", _TAG.sub(" ", text))
    text = _latex(text) if re.search(r"_\{|\\[a-z]{2}", text) else _subscripts(text)
    text = re.sub(r"\\([*#_|])", r"\1", html.unescape(text))
    return " ".join(re.sub(r"\s+(?=[²³])", "", text).split())


def _subscripts(text: str) -> str:
    text = re.sub(r" ?_\{([^{}]*)\}", r"\1", text)
    return re.sub(r"(?<=[^\W_]|') ?_([^\W_])(?![^\W_])", r"\1", text)


def _latex(text: str) -> str:
    text = re.sub(r"\^\{?\\circ\}?\s*", "°", text)
    text = re.sub(r"\\(?:text|mathrm|mathbf)\{([^{}]*)\}", r"\1", text)
    text = re.sub(r"\\(phi|varphi|emptyset) +(?=[A-Z])", "φ", text)
    text = re.sub(r"\\([A-Za-z]+)", lambda match: _SYMBOLS.get(match[1], match[0]), text)
    text = re.sub(r"\^\{?(\d+)\}?", lambda match: raised(match[1]), _subscripts(text))
    text = re.sub(r"\^\{([^{}]*)\}", r"^(\1)", text.replace("^*", "*"))
    text = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", r"(\1)/(\2)", text)
    return re.sub(r"\\(?:left|right)|\\(?=[ ,;{}])", "", text).replace("{", "(").replace("}", ")")

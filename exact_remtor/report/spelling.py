"""Our mathematical signs in ASCII, for consoles and files that cannot hold them."""

import re

_WORDS = {"δ": "delta", "≈": "~", "∞": "inf", "≤": "<=", "≥": ">=", "−": "-", "…": "...", "·": "*", "×": "x"}
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


def printable(text: str) -> str:
    """The text with backslash escapes for control characters, and for stray bytes in a file's name."""
    return _CONTROL.sub(lambda match: ascii(match[0])[1:-1], text)


def to_ascii(text: str) -> str:
    """Respell our own signs. Other characters stay.

    >>> to_ascii("δmax = 3 - 2√2, 5δ³")
    'delta_max = 3 - 2*sqrt(2), 5*delta^3'
    """
    text = re.sub(r"(?<=[0-9])(?=[√δ])", "*", text.replace("δmax", "delta_max"))
    text = re.sub(r"√([0-9]*)", lambda match: f"sqrt({match[1]})" if match[1] else "sqrt", text)
    text = re.sub(f"[{_SUPERSCRIPTS}]+", r"^\g<0>", text)
    return text.translate(str.maketrans(_WORDS) | str.maketrans(_SUPERSCRIPTS, "0123456789"))


def respell(text: str, encoding: str) -> str:
    """Text that `encoding` can hold: our signs respelled, and what else it lacks as backslash escapes."""
    try:
        f"δ√≈∞{_SUPERSCRIPTS}".encode(encoding)
    except UnicodeError:
        text = to_ascii(text)
    return text.encode(encoding, "backslashreplace").decode(encoding)

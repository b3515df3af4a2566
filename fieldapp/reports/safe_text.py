"""Keeps users' text as text in spreadsheets and marked-up documents."""

import html
import re

_FORMULA_STARTS = ("=", "+", "-", "@", "'")
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """XML cannot hold control characters, which a PIT reader may leave in a note."""
    return _UNPRINTABLE.sub(" ", text)


def looks_like_formula(text: str) -> bool:
    return text.lstrip().startswith(_FORMULA_STARTS)


def guarded(text: str) -> str:
    """With an apostrophe in front where a spreadsheet would otherwise calculate it."""
    return "'" + text if looks_like_formula(text) else text


def markup(text: str) -> str:
    """Escaped for HTML or a PDF paragraph, with its line breaks kept."""
    return html.escape(printable(text)).replace("\n", "<br/>")

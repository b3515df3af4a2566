"""Reads a number copied from a report, where a comma groups thousands."""

import re

from fieldapp.records.cells import read_count, read_number

_GROUPED = re.compile(r"[-+]?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]*)?")
_EXPONENT = re.compile(r"[-+]?[0-9]{1,9}(\.[0-9]*)?[eE][-+]?[0-9]{1,2}")


def read_figure(text: str) -> float:
    if _EXPONENT.fullmatch(text):
        return float(text)
    return read_number(text.replace(",", "") if _GROUPED.fullmatch(text) else text)


def read_whole_figure(text: str) -> int:
    return read_count(f"{read_figure(text):f}")

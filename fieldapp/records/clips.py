"""Fin clips and other secondary marks. Several are stored as codes joined by '/'."""

import re
from collections.abc import Iterable
from functools import cache

from fieldapp.bundled import load_json
from fieldapp.records.base import derived_id
from fieldapp.records.design import ClipCode

_NO_CLIP = ("NONE", "NO", "N", "NA", "NC", "0", "UNCLIPPED", "UNMARKED", "NOT")
_FILLER = ("AND", "CLIP", "CLIPS", "CLIPPED", "FIN")


@cache
def clip_set(clips: str) -> frozenset[str]:
    return frozenset(filter(None, clips.split("/")))


def join_clips(codes: Iterable[str]) -> str:
    return "/".join(sorted(set(codes)))


def standard_clip_codes() -> list[ClipCode]:
    return [ClipCode(derived_id("clip", row["name"]), **row) for row in load_json("clips.json")]


def _letters(text: str) -> str:
    return re.sub(r"[\W_]+", "", text.upper())


class ClipBook:
    """Reads clips by a project's codes and synonyms, or the standard ones if it has none."""

    def __init__(self, codes: Iterable[ClipCode] = ()) -> None:
        self.codes = list(codes) or standard_clip_codes()
        self._words = dict.fromkeys(_FILLER, "")
        for code in self.codes:
            for word in (code.meaning, *code.synonyms.split(",")):
                self._words[_letters(word)] = code.name
        self._words.update({_letters(code.name): code.name for code in self.codes})
        self._words.pop("", None)
        self._longest_first = sorted(self._words, key=len, reverse=True)

    def read(self, text: str) -> str:
        """'A/LV', 'lvrp' or 'left ventral' as stored codes. Raises ValueError for others."""
        letters = _letters(text)
        if letters not in self._words and re.sub("CLIP(PED|S)?$", "", letters) in _NO_CLIP:
            return ""
        # Crews run codes together, so find a way to cut the letters into known words.
        readings: dict[int, tuple[str, ...]] = {len(letters): ()}
        for at in range(len(letters) - 1, -1, -1):
            for word in self._longest_first:
                if letters.startswith(word, at) and at + len(word) in readings:
                    readings[at] = (self._words[word], *readings[at + len(word)])
                    break
        clips = join_clips(filter(None, readings.get(0, ())))
        if not clips and text.strip(" -–—"):
            raise ValueError("is not a clip code of this project")
        return clips

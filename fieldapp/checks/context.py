"""What a rule is given."""

from collections.abc import Collection

from fieldapp.checks.norms import Norms
from fieldapp.records.catch import Capture
from fieldapp.records.clip_plan import Place
from fieldapp.records.lazy import lazy
from fieldapp.records.linking import Bearer
from fieldapp.records.study import Study
from fieldapp.wording import plain_number, spoken_date


class Context:
    """A study and the records in it to judge: those with ids in `only`, or all."""

    def __init__(self, study: Study, norms: Norms, only: Collection[str] | None = None) -> None:
        self.study, self.norms = study, norms
        self.setup, self.limits, self.clip_plan = study.setup, study.setup.limits, study.clip_plan
        self.captures = [c for c in study.captures if only is None or c.id in only]
        self.sets = [s for s in study.sets if only is None or s.id in only]
        self.sheets = [s for s in study.sheets.values() if only is None or s.id in only]

    @lazy
    def not_plainly_new(self) -> list[Capture]:
        """Captures with a tag seen, a number already in use, or a link made by hand."""
        ids = self.study.links.not_plainly_new
        return [capture for capture in self.captures if capture.id in ids]

    @lazy
    def with_tags_in_doubt(self) -> list[Capture]:
        """Leaves out the many recaptures that show just the tags that their fish last left with."""
        same = {
            capture.id
            for capture, history in self.recaptures
            if (capture.floy_seen, capture.pit_seen) == (history[-1].floy, history[-1].pit)
            and capture.floy_seen_colour
            in (history[-1].floy_given_colour, history[-1].floy_seen_colour)
            and not (capture.floy_given or capture.pit_given)
        }
        return [capture for capture in self.not_plainly_new if capture.id not in same]

    @lazy
    def sharing_a_number(self) -> list[Capture]:
        ids = self.study.links.sharing_a_number()
        return [capture for capture in self.captures if capture.id in ids]

    @lazy
    def recaptures(self) -> list[tuple[Capture, list[Capture]]]:
        """Each capture of a known fish, with that fish's earlier captures."""
        fish_of = self.study.links.fish_of
        return [
            (capture, fish_of[capture.id].before(capture))
            for capture in self.not_plainly_new
            if fish_of[capture.id].captures[0] is not capture
        ]

    def earlier_floys(self, capture: Capture, tag: str, colour: str) -> list[Bearer]:
        return self._earlier(capture, self.study.links.floy_bearers(tag, colour))

    def earlier_pits(self, capture: Capture, code: str) -> list[Bearer]:
        return self._earlier(capture, self.study.links.pit_bearers(code))

    def _earlier(self, capture: Capture, bearers: list[Bearer]) -> list[Bearer]:
        return [b for b in bearers if self.study.links.is_earlier(b.capture, capture)]

    def describe(self, capture: Capture) -> str:
        """'a 349 mm fish on 7 June 2023 (page 12, fish 351)'."""
        length = self.setup.length_of(capture) or capture.fork_length or capture.total_length
        fish = f"a {plain_number(length)} mm fish" if length else "a fish"
        return f"{fish} {self.occasion(capture)}"

    def occasion(self, capture: Capture) -> str:
        when = f"on {spoken_date(capture.date)}" if capture.date else ""
        when = when or f"in event {self.setup.name_of(capture.event_id) or 'unknown'}"
        sheet = self.study.sheets.get(capture.sheet_id)
        page = sheet and (sheet.data_page or sheet.daily_page)
        where = [f"page {page}"] if page else []
        if trap := self.study.traps.get(capture.set_id):
            where.append(f"trap {trap}")
        if capture.fish_number:
            where.append(f"fish {capture.fish_number}")
        elif capture.source_line:
            where.append(f"{capture.source_file} line {capture.source_line}")
        return f"{when} ({', '.join(where)})" if where else when

    def place_name(self, place: Place) -> str:
        event, lake = map(self.setup.name_of, place)
        return f"event {event} in {lake}" if lake else f"event {event}"

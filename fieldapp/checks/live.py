"""Checks rows as they are typed, with the same rules, reading only what bears on them."""

from collections.abc import Iterable, Iterator, Sequence

from fieldapp.checks.context import Context
from fieldapp.checks.finding import INFO, Checked, Finding
from fieldapp.checks.norms import Norms
from fieldapp.checks.run import not_accepted, run_rules
from fieldapp.checks.tag_rules import LONGEST_SKIP
from fieldapp.records.catch import Acceptance, Capture, GearSet, Sheet
from fieldapp.records.clip_plan import ClipPlan, Place
from fieldapp.records.floy import colours_agree, floy_key, near_floys, step_floy
from fieldapp.records.setup import Setup
from fieldapp.records.study import Study
from fieldapp.store import mark_index
from fieldapp.store.reading import ProjectReader

# What is usual is judged from the latest fish of each event, so it costs the same in any project.
_SAMPLE_HERE, _SAMPLE_ELSEWHERE = 600, 40


class LiveChecker:
    """Make a new one whenever the set-up changes or many rows arrive at once."""

    def __init__(self, project: ProjectReader, setup: Setup, place: Place) -> None:
        self._project, self.setup, self.place = project, setup, place
        self._elsewhere: list[Capture] | None = None
        self._usual: tuple[Norms, ClipPlan] | None = None
        self._rows_until_stale = 0

    def note_saved_row(self) -> None:
        self._rows_until_stale -= 1
        if self._rows_until_stale <= 0:
            self._usual = None

    def _sample(self, place: Place, size: int) -> list[Capture]:
        event, lake = place
        return [
            capture
            for species in (*self.setup.species, None)
            for capture in self._project.where(
                Capture, event_id=event, lake_id=lake, species_id=species, latest=size
            )
        ]

    def _norms_and_plan(self) -> tuple[Norms, ClipPlan]:
        if self._elsewhere is None:
            places = {(event, lake) for event in self.setup.events for lake in self.setup.lakes}
            others = places - {self.place}
            self._elsewhere = [
                capture
                for other in others
                for capture in self._sample(
                    other, _SAMPLE_ELSEWHERE if other[1] == self.place[1] else 10
                )
            ]
        if self._usual is None:
            here = self._sample(self.place, _SAMPLE_HERE)
            sets = self._project.where(
                GearSet, event_id=self.place[0], lake_id=self.place[1], latest=_SAMPLE_HERE
            )
            sample = here + self._elsewhere
            self._usual = Norms(sample, sets, self.setup.limits), ClipPlan(self.setup, sample)
            self._rows_until_stale = (len(here) + len(sets)) // 5
        return self._usual

    @property
    def clip_plan(self) -> ClipPlan:
        return self._norms_and_plan()[1]

    @property
    def uses_pits(self) -> bool:
        norms, lake = self._norms_and_plan()[0], self.place[1]
        return any(norms.usually_has((event, lake), "pit") for event in self.setup.events)

    def _related(self, captures: Iterable[Capture], also: Iterable[str]) -> list[Capture]:
        """These captures, and every other that a chain of tags ties to them."""
        found = {capture.id: capture for capture in captures}
        fresh, prefixes, asked = list(found.values()), set(also), set[str]()
        while fresh or prefixes:
            prefixes.update(prefix for c in fresh for prefix in mark_index.relatives(c))
            ids = self._project.marked(prefixes - asked) | {c.link for c in fresh if c.link}
            asked |= prefixes
            fresh, prefixes = self._project.get_many(Capture, ids - found.keys()), set()
            found.update((capture.id, capture) for capture in fresh)
        return list(found.values())

    def study_around(self, records: Sequence[Checked], floys: Iterable[str] = ()) -> Study:
        """A small study of these records, saved or not, their relatives, and these tags' fish."""
        captures = [record for record in records if isinstance(record, Capture)]
        own_sets = {record.id: record for record in records if isinstance(record, GearSet)}
        sets: list[GearSet] = []
        for own in own_sets.values():
            sets += self._project.where(
                GearSet, event_id=own.event_id, lake_id=own.lake_id, trap=own.trap
            )
        caught = self._project.get_many(Capture, own_sets, by="set_id")
        related = self._related([*caught, *captures], map(mark_index.floy_entry, floys))
        sets += self._project.get_many(GearSet, {capture.set_id for capture in related})
        rows: list[Capture | GearSet] = [*related, *sets, *own_sets.values()]
        sheets = self._project.get_many(Sheet, {row.sheet_id for row in rows})
        everything = {record.id: record for record in (*sheets, *sets, *related, *records)}
        return Study(self.setup, everything.values(), self.clip_plan)

    def earlier(self, capture: Capture) -> list[Capture]:
        """The same fish's captures before this one, which need not be saved."""
        if not (capture.link or self._project.marked(mark_index.relatives(capture)) - {capture.id}):
            return []
        return Study(self.setup, self._related([capture], ()), self.clip_plan).earlier(capture)

    def is_in_use(self, tag: str, colour: str) -> bool:
        """Whether any fish bears this Floy number, at any date."""
        ids = self._project.marked([mark_index.floy_entry(tag)])
        return any(
            floy_key(number) == floy_key(tag) and colours_agree(colour, its_colour)
            for c in self._project.get_many(Capture, ids)
            for number, its_colour in (
                (c.floy_seen, c.floy_seen_colour),
                (c.floy_given, c.floy_given_colour),
            )
        )

    def _numbers_below(self, capture: Capture) -> Iterator[str]:
        """Down the strip as far as the first tag in use, to see whether any was skipped."""
        for step in range(1, LONGEST_SKIP + 2):
            yield (tag := step_floy(capture.floy_given, -step))
            if self.is_in_use(tag, capture.floy_given_colour):
                return

    def check(self, records: Sequence[Checked]) -> tuple[list[Finding], Study]:
        """The open findings of these records, and the study that they were judged in."""
        ids = {record.id for record in records}
        captures = [record for record in records if isinstance(record, Capture)]
        given = [c for c in captures if c.floy_given] if self.setup.inventory.has_floys else []
        floys = {tag for capture in given for tag in self._numbers_below(capture)}
        norms, study = self._norms_and_plan()[0], self.study_around(records, floys)
        findings = run_rules(Context(study, norms, ids))
        # Only a doubtful recapture pays for reading the hundred numbers that look like its own.
        doubted = {
            finding.record.floy_seen
            for finding in findings
            if isinstance(finding.record, Capture) and finding.severity != INFO
        }
        if near := {key for tag in doubted if tag for key in near_floys(tag)}:
            study = self.study_around(records, floys | near)
            findings = run_rules(Context(study, norms, ids))
        accepted = self._project.get_many(Acceptance, ids, by="record") if findings else []
        return not_accepted(findings, accepted), study

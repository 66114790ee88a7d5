"""A scenario is a case made ready to compute with, whatever the model."""

from collections.abc import Iterator
from math import inf

from weakscat.case import Case, SpectrumWave
from weakscat.case.base import refuse
from weakscat.dynamics import Mechanism
from weakscat.hulls import explaining_refusals, file_warnings, hulls_of
from weakscat.planning.contacts import Contacts
from weakscat.planning.seabed import check_rest
from weakscat.planning.sleeves import sleeves_of
from weakscat.waves import incident_wave

START_UP_PERIODS = 10


class Scenario:
    """A Scenario holds the hulls, the incident wave and the mechanism of a case.

    Building it raises CaseError for a case that no model could run.
    """

    def __init__(self, case: Case) -> None:
        self.case, self.hulls = case, hulls_of(case)
        with explaining_refusals(self.hulls):
            self.wave = incident_wave(case.wave, case.water)
            check_rest(case, self.hulls)
            self.mechanism = Mechanism(case, self.hulls, self.wave)
            self.start = self.mechanism.hull_states(0.0, self.mechanism.initial_coordinates())
            """These are the states at time 0 of the bodies that have the hulls."""
            self.sleeves = sleeves_of(self.hulls, self.mechanism)
            self.contacts = Contacts(self.hulls)
            self._check_apart()

    def warnings(self) -> Iterator[str]:
        """Yield what the user should know of the wave, the bodies and the hulls' files."""
        yield from self.wave.warnings
        yield from self.mechanism.warnings
        yield from file_warnings(self.case, self.hulls)

    def repetition_warnings(self) -> Iterator[str]:
        """Yield a warning if a run outlasts its sea. A random sea's start-up does not count."""
        case, period = self.case, float(self.wave.describe().get("repeat_period", inf))
        is_random = isinstance(case.wave, SpectrumWave)
        start_up = case.ramp_time + START_UP_PERIODS * (case.period or 0.0) if is_random else 0.0
        if case.duration - start_up > period:
            yield (
                f"The sea repeats after {period:.4g} s, so the rest of the run adds no new waves. "
                "Shorten the run, or give a longer repeat_period or record."
            )

    def _check_apart(self) -> None:
        if pair := self.contacts.touching(self.start) or self.contacts.crossing(self.start):
            index = [body.name for body in self.case.bodies].index(pair[1])
            refuse(
                ("body", index, "position"),
                f"makes it overlap {pair[0]}. Move them apart, or cut one to fit the other. Hulls "
                "may touch if joints link them.",
            )

"""How far the headline results and the checks move with what is least certain in the input."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from frames.results.checks import Verdict


@dataclass(frozen=True, kw_only=True)
class Variant:
    """The headline results of one run of a range.

    Attributes:
        fct: The tensile strength in this run: "given", or its fractile, "5%" or "95%".
        GJ: The torsional stiffness in this run: "computed" or "uncracked".
        peaks: The magnitudes of "deflection", "sagging_moment", "hogging_moment", "torque" and "shear", in
            SI, by the name of the combination or the traffic.
        checks: The utilisation of each check; None if it could not be made.
        failures: The reason why a combination or traffic has no result, by its name.
        warnings: The serious warnings of a kind that the first run does not give.
        verdicts: The verdict of each check. Where none are given, they follow from the utilisations.
    """

    fct: str
    GJ: str
    peaks: Mapping[str, Mapping[str, float]]
    checks: Mapping[str, float | None]
    failures: Mapping[str, str] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    verdicts: Mapping[str, Verdict] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not self.verdicts:
            verdicts = {name: _verdict_of(utilisation) for name, utilisation in self.checks.items()}
            object.__setattr__(self, "verdicts", verdicts)

    @property
    def label(self) -> str:
        """A short text that says how this run differs from the model as it was given."""
        changes = [f"fct {self.fct}"] if self.fct != "given" else []
        changes += [f"GJ {self.GJ}"] if self.GJ != "computed" else []
        return ", ".join(changes) or "As given"


@dataclass(frozen=True)
class Ranges:
    """The runs of a range. The first is the model as it was given."""

    variants: tuple[Variant, ...]
    """The headline results of each run."""

    def peak(self, combination: str, key: str) -> tuple[float, float] | None:
        """The least and the greatest of a headline result, in SI; None if a run has no result.

        Args:
            combination: The name of a combination or a traffic.
            key: One of the keys of `Variant.peaks`, such as "deflection".
        """
        return extremes(peaks_by_run(self, combination, key))

    def check(self, name: str) -> tuple[float, float] | None:
        """The least and the greatest utilisation of a check; None if a run could not make it.

        Args:
            name: The name of the check.
        """
        return extremes([variant.checks[name] for variant in self.variants])


def _verdict_of(utilisation: float | None) -> Verdict:
    if utilisation is None:
        return "not verified"
    return "passed" if utilisation <= 1 else "failed"


def peaks_by_run(ranges: Ranges, combination: str, key: str) -> list[float | None]:
    """A headline result of a combination in each run, in SI; None in a run where that combination failed."""
    return [None if combination in run.failures else run.peaks[combination][key] for run in ranges.variants]


def extremes(values: Sequence[float | None]) -> tuple[float, float] | None:
    """The least and the greatest of some values; None if any of them is None."""
    known = [value for value in values if value is not None]
    return (min(known), max(known)) if len(known) == len(values) else None

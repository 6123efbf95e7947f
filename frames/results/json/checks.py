"""The keys `spans`, `checks` and `ranges` of the result JSON, written and read back."""

from dataclasses import asdict, replace

from frames.results.checks import CheckResult, Measured
from frames.results.json.records import Document, read_record
from frames.results.ranges import Ranges, Variant
from frames.results.result import Result
from frames.results.span import Span
from frames.results.state import arrays


def checks_document(result: Result) -> Document:
    """The keys for a result's checks, spans and ranges. A result that was stored without spans gets none."""
    document: Document = {}
    if result.spans or result.checks:
        reacting = _nodes_with_reactions(result)
        document["checks"] = {name: _check_document(check) for name, check in result.checks.items()}
        document["spans"] = {name: _span_document(span, reacting) for name, span in result.spans.items()}
    if result.ranges is not None:
        document["ranges"] = _ranges_document(result.ranges)
    return document


def with_stored_checks(result: Result, document: Document) -> Result:
    """A copy of `result` with the spans, checks and ranges of its `document`."""
    reacting = _nodes_with_reactions(result)
    spans = {name: _read_span(name, stored, reacting) for name, stored in document.get("spans", {}).items()}
    checks = {name: _read_check(stored) for name, stored in document.get("checks", {}).items()}
    ranges = _read_ranges(document["ranges"]) if "ranges" in document else None
    return replace(result, spans=spans, checks=checks, ranges=ranges)


def _nodes_with_reactions(result: Result) -> set[str]:
    state = next(iter(result.combinations.values()), None)
    return set() if state is None else set(arrays(state).support_names)


def _check_document(check: CheckResult) -> Document:
    return {"verdict": check.verdict} | asdict(check) | {"combinations": list(check.combinations)}


def _span_document(span: Span, reacting: set[str]) -> Document:
    document = {
        "kind": span.kind,
        "length": span.length,
        "members": list(span.members),
        "supports": list(span.supports),
        "nodes": list(span.nodes),
        "outline": [list(corner) for corner in span.outline],
    }
    # The reactions imply this key, except on a live model's columns, or where a support holds only rotation.
    if span.on_supports != reacting.issuperset(span.supports):
        document["on_supports"] = span.on_supports
    return document


def _ranges_document(ranges: Ranges) -> Document:
    def listed(extremes: tuple[float, float] | None) -> list[float] | None:
        return None if extremes is None else list(extremes)

    as_given = ranges.variants[0]
    return {
        "checks": {name: listed(ranges.check(name)) for name in as_given.checks},
        "peaks": {
            name: {key: listed(ranges.peak(name, key)) for key in peaks}
            for name, peaks in as_given.peaks.items()
        },
        "variants": [asdict(variant) | {"warnings": list(variant.warnings)} for variant in ranges.variants],
    }


def _read_span(name: str, stored: Document, reacting: set[str]) -> Span:
    values: Document = {key: tuple(stored[key]) for key in ("members", "supports", "nodes")}
    values["outline"] = tuple((x, y) for x, y in stored["outline"])
    values["on_supports"] = bool(stored.get("on_supports", reacting.issuperset(stored["supports"])))
    return read_record(Span, {**stored, **values, "name": name})


def _read_check(stored: Document) -> CheckResult:
    # Before checks took lists, only the check named its combination.
    defaults = {"combination": stored["combination"]}
    spans = {name: read_record(Measured, defaults | measured) for name, measured in stored["spans"].items()}
    return read_record(CheckResult, {**stored, "spans": spans})


def _read_ranges(stored: Document) -> Ranges:
    variants = [
        read_record(Variant, {**variant, "warnings": tuple(variant["warnings"])})
        for variant in stored["variants"]
    ]
    return Ranges(tuple(variants))

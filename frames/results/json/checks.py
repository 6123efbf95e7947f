"""The keys `spans`, `checks` and `ranges` of the result JSON, written and read back."""

from dataclasses import asdict, replace

from frames.results.checks import CheckResult, Measured
from frames.results.json.records import Document, read_record
from frames.results.ranges import Ranges, Variant
from frames.results.result import Result
from frames.results.span import Span


def checks_document(result: Result) -> Document:
    """Nothing for a stored result from before there were spans, so that it is written as it was read."""
    document: Document = {}
    if result.spans or result.checks:
        document["checks"] = {name: asdict(check) for name, check in result.checks.items()}
        document["spans"] = {name: _span(span) for name, span in result.spans.items()}
    if result.ranges is not None:
        document["ranges"] = _ranges(result.ranges)
    return document


def with_stored_checks(result: Result, document: Document) -> Result:
    """`result` with the spans, checks and ranges of its `document`."""
    spans = {name: _read_span(name, stored) for name, stored in document.get("spans", {}).items()}
    checks = {name: _read_check(stored) for name, stored in document.get("checks", {}).items()}
    ranges = _read_ranges(document["ranges"]) if "ranges" in document else None
    return replace(result, spans=spans, checks=checks, ranges=ranges)


def _span(span: Span) -> Document:
    return {
        "kind": span.kind,
        "length": span.length,
        "members": list(span.members),
        "supports": list(span.supports),
        "nodes": list(span.nodes),
        "outline": [list(corner) for corner in span.outline],
    }


def _ranges(ranges: Ranges) -> Document:
    def listed(extremes: tuple[float, float] | None) -> list[float] | None:
        return None if extremes is None else list(extremes)

    first = ranges.variants[0]
    return {
        "checks": {name: listed(ranges.check(name)) for name in first.checks},
        "peaks": {
            name: {key: listed(ranges.peak(name, key)) for key in peaks}
            for name, peaks in first.peaks.items()
        },
        "variants": [asdict(one) | {"warnings": list(one.warnings)} for one in ranges.variants],
    }


def _read_span(name: str, stored: Document) -> Span:
    names = {key: tuple(stored[key]) for key in ("members", "supports", "nodes")}
    outline = tuple((x, y) for x, y in stored["outline"])
    return read_record(Span, {**stored, **names, "name": name, "outline": outline})


def _read_check(stored: Document) -> CheckResult:
    spans = {name: read_record(Measured, measured) for name, measured in stored["spans"].items()}
    return read_record(CheckResult, {**stored, "spans": spans})


def _read_ranges(stored: Document) -> Ranges:
    variants = [
        read_record(Variant, {**one, "warnings": tuple(one["warnings"])}) for one in stored["variants"]
    ]
    return Ranges(tuple(variants))

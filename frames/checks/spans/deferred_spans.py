"""A model's spans, found only if they are asked for. On a large grillage that takes as long as a solve."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property

from frames.checks.spans.framing_plan import model_framing
from frames.checks.spans.span_reader import SpanReader
from frames.model.model import Model
from frames.results.result import Result
from frames.results.span import Span


class DeferredSpans(Mapping[str, Span]):
    """The spans of a result's last combination, found when first read. It is pickled as a plain dict."""

    def __init__(self, model: Model, result: Result) -> None:
        self._result = result
        # Copies, since the user may go on to edit the model's dictionaries.
        nodes, members, supports = dict(model.nodes), dict(model.members), dict(model.supports)
        self._model = replace(model, nodes=nodes, members=members, supports=supports)

    @cached_property
    def _spans(self) -> dict[str, Span]:
        return SpanReader(model_framing(self._model)).spans_of_result(self._result)

    def __getitem__(self, name: str) -> Span:
        return self._spans[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._spans)

    def __len__(self) -> int:
        return len(self._spans)

    def __repr__(self) -> str:
        return repr(self._spans)

    def __reduce__(self) -> tuple[object, ...]:
        return dict, (self._spans,)

"""The jobs whose results release 0.2.0 recorded, and the digest that is kept of each result.

A digest covers the whole result JSON. It groups values by kind, such as the moments at the stations of all
members under one combination. Of numbers it keeps the extremes, two means and a sample; of texts, a hash.
It leaves out what round-off decides: which of two equal places governs, the order of equals, and the list of
the traffic's positions.
"""

import hashlib
import io
import json
import re
import runpy
from collections import defaultdict
from contextlib import redirect_stdout
from dataclasses import replace
from functools import partial

import numpy as np
import scipy.linalg

from frames import Analysis, Check, Combination, read_model, redistribute, redistribute_range, result_document
from frames.study import run_study
from tests.released.records import EXAMPLES, FORMATS, HERE

TOLERANCE = 1e-6
"""As a share of the largest value of a kind."""
TOLERANCE_ELSEWHERE = 1e-3
"""For a job that magnifies round-off, on a machine that rounds otherwise than the one that recorded it.

With other BLAS kernels, release 0.2.0 itself moves the spandrel's torque by 6e-5 and its stiffness at a
station by up to 2.3e-3. It moves the bridge's envelopes, which are found in single precision, by 1e-5.
"""
SAMPLE_SIZE = 8
MODEL_EXAMPLES = ("beam", "spandrel", "floor", "generated_floor", "flat_slab", "bridge", "curved_bridge")

_TABLES_BY_NAME = ("nodes", "members", "reactions", "spans")
_PATH_OF_THE_LOOP = ("residuals", "imbalance", "solves", "cracking_solves")
_DECIDED_BY_TIES = ("position", "max_position", "min_position", "worst_position", "place", "member", "label")
_RELATIVES = (("moment", "torque", "mx", "my"), ("shear", "axial", "fz"), ("rx", "ry"))
"""One of these may be only round-off, as a straight beam's torque is. The others then give it a scale."""


def run_example(name, **options):
    return redistribute(read_model(EXAMPLES / f"{name}.toml"), **options)


def run_saved_model():
    return redistribute(read_model(FORMATS / "model-0.2.0.toml"))


def run_range():
    model = read_model(EXAMPLES / "spandrel.toml")
    checks = {"sag": Check(deflection="total", limit=500)}
    return redistribute_range(replace(model, checks=checks), torsion="stepped", solver="scipy")


def attach_digest():
    """What examples/attach.py prints, and the digest of the combination that it keeps."""
    from adapters.opensees import ops

    ops.wipe()
    with redirect_stdout(io.StringIO()) as printed:
        cracked = runpy.run_path(str(HERE.parents[1] / "examples" / "attach.py"))["cracked"]
    kinds = defaultdict(list)
    for label, state in (("cracked", cracked), ("uncracked", cracked.uncracked)):
        for key in ("uz", "rx", "ry"):
            kinds[label, key] = [float(getattr(node, key)) for node in state.nodes.values()]
        for member in state.members.values():
            for key in ("moment", "torque", "shear", "EI", "GJ"):
                kinds[label, key] += getattr(member.stations, key).tolist()
    for number, line in enumerate(printed.getvalue().splitlines(), 1):
        kinds["printed line", str(number)] = [line]
    return {"solves": {"total": cracked.solves}, "notices": {}, **_reduced(kinds)}


def run_web_under(slab, load, staged=False):
    """A live web that a slab puts in tension, so that its axial stiffness cracks too."""
    from tests.adapters.scripts import SI, attach, ops, uniform
    from tests.adapters.test_axial import web_under

    mapping, combinations = web_under(slab), None
    if staged:
        ops.fix(7, 0, 0, 1, 0, 0, 0)
        combinations = {
            "peak": Combination({1: 1.0}),
            "long": Combination({1: 0.7}, creep=2.0, shrinkage=300e-6, after="peak"),
            "again": Combination({1: 0.9}, sustained="long"),
        }
    uniform(mapping, load)
    live = attach(mapping, units=SI, combinations=combinations)
    return redistribute(live, analysis=Analysis(torsion="uncracked"))


JOBS = {name: partial(run_example, name) for name in MODEL_EXAMPLES} | {
    "floor_stepped_scipy": partial(run_example, "floor", torsion="stepped", solver="scipy"),
    "spandrel_fibre": partial(run_example, "spandrel", bending="fibre", torsion="stepped", solver="scipy"),
    "spandrel_aci318": partial(run_example, "spandrel", bending="aci318", torsion="stepped", solver="scipy"),
    "spandrel_range": run_range,
    "saved_model": run_saved_model,
    "live_web_under_shells": partial(run_web_under, "shells", 31.5e3),
    "live_web_in_stages": partial(run_web_under, "beam", 80e3, staged=True),
}
SYMMETRIC_DECKS = ("bridge",)
"""Traffic has two equal worst places on these, so only what both places share is kept."""


def job_digest(name):
    return digest(JOBS[name](), symmetric=name in SYMMETRIC_DECKS)


def study_digest(folder):
    """The digest of the table of examples/study.toml."""
    rows = run_study(EXAMPLES / "study.toml", folder, workers=1)
    solves = {f"row {i}": row["solves"] for i, row in enumerate(rows) if row.get("solves")}
    kinds = defaultdict(list)
    for row in rows:
        for column, value in row.items():
            if column not in ("solves", "message"):
                kinds[(column,)].append(value)
    return {"solves": solves, "notices": {}, **_reduced(kinds)}


def digest(result, symmetric=False):
    """The solves, notices, numbers and texts of a result, each by its kind."""
    document = json.loads(json.dumps(result_document(result)))
    assert document.pop("warnings") == [notice["text"] for notice in document["notices"]]
    notices = _notices(document.pop("notices"), document["plan"])
    solves = {
        name: outcome.solves for name, outcome in (*result.combinations.items(), *result.traffic.items())
    }
    kinds = defaultdict(list)
    for kind, value in _leaves(document):
        if not _is_left_out(kind, symmetric):
            kinds[kind].append(value)
    if symmetric:
        _keep_only_magnitudes(kinds)
    return {"solves": solves, "notices": notices, **_reduced(kinds)}


def _leaves(value, kind=()):
    """Each value with its kind: its path, without list indices and the names of nodes, members and spans."""
    if isinstance(value, list):
        for item in value:
            yield from _leaves(item, kind)
    elif isinstance(value, dict) and kind and kind[-1] in _TABLES_BY_NAME:
        for name, item in value.items():
            yield (*kind, "names"), name
            yield from _leaves(item, (*kind, "*"))
    elif isinstance(value, dict):
        for key, item in value.items():
            yield from _leaves(item, (*kind, key))
    else:
        yield kind, value


def _is_left_out(kind, symmetric):
    key = kind[-1]
    if key in _PATH_OF_THE_LOOP or key in _DECIDED_BY_TIES:
        return True
    if kind[0] == "checks" and key in ("x", "face"):
        return True
    if kind[0] == "traffic" and kind[2] == "positions":
        return True
    if kind[0] == "traffic" and symmetric:
        bound = kind[-2]
        # What acts together with an extreme depends on which of two equal positions governs.
        return bound.startswith(("max_", "min_")) and bound[4:] != key
    return False


def _keep_only_magnitudes(kinds):
    """Reduce the state at the worst position to what its mirror image shares."""
    for kind, values in kinds.items():
        if kind[0] == "traffic" and kind[2] == "worst" and all(map(_is_number, values)):
            kinds[kind] = [max(map(abs, values))]


def _notices(notices, plan):
    """By text, with a star for each name: a text lists the worst places first, and these are often equal."""
    names = sorted([*plan["members"], *plan["nodes"]], key=len, reverse=True)
    any_name = re.compile(rf"(?<![\w./-])({'|'.join(map(re.escape, names))})(?![\w/-]|\.\d)")
    by_text = defaultdict(list)
    for notice in notices:
        ratio = None if notice["ratio"] is None else float(notice["ratio"])
        members = _text_digest(sorted(notice["members"]))
        record = {key: notice[key] for key in ("code", "severity", "combination")}
        by_text[any_name.sub("*", notice["text"])].append(record | {"members": members, "ratio": ratio})
    return {text: sorted(records, key=lambda one: one["members"]) for text, records in by_text.items()}


def _is_number(value):
    return isinstance(value, int | float) and not isinstance(value, bool)


def _reduced(kinds):
    numbers, texts = {}, {}
    for kind, values in kinds.items():
        if found := [value for value in values if _is_number(value)]:
            numbers[" ".join(kind)] = _number_digest(np.array(found, dtype=float))
        if len(found) < len(values):
            texts[" ".join(kind)] = _text_digest([0 if _is_number(value) else value for value in values])
    return {"numbers": numbers, "texts": texts}


def _number_digest(values):
    """The count, then all the values; or the extremes, the mean magnitude, a weighted sum and a sample."""
    count = len(values)
    if count <= SAMPLE_SIZE + 4:
        return [count, *values.tolist()]
    # The weights change sign with no period, so a value in the wrong place changes the sum too.
    weights = np.sin(np.arange(1.0, count + 1) ** 2) / np.sqrt(count)
    places = (np.arange(1, SAMPLE_SIZE + 1) * 0.6180339887 % 1 * count).astype(int)
    summary = values.min(), values.max(), np.abs(values).mean(), weights @ values
    return [count, *map(float, summary), *values[places].tolist()]


def _text_digest(values):
    text = json.dumps(values, ensure_ascii=False)
    if len(text) <= 120:
        return text
    return f"{len(values)} values from {values[0]!r}, hash {hashlib.sha256(text.encode()).hexdigest()[:12]}"


def round_off_fingerprint():
    """A hash that two machines share if their NumPy and BLAS round alike, and sort equal values alike."""
    matrix = np.sin(np.arange(1.0, 10_001) ** 2).reshape(100, 100)
    single = matrix.astype(np.float32)
    outcomes = (
        matrix @ matrix,
        single @ single,
        scipy.linalg.solve(matrix, matrix[0]),
        np.exp(matrix) ** 1.5,
        np.argsort(matrix.round(1).ravel()),
    )
    return hashlib.sha256(b"".join(outcome.tobytes() for outcome in outcomes)).hexdigest()[:16]


def differences(recorded, current, tolerance=TOLERANCE):
    """A line for each way in which the digest `current` departs from `recorded`. It may have more kinds."""
    for name, solves in recorded["solves"].items():
        if current["solves"].get(name, np.inf) > solves:
            yield f"{name}: took {solves} solves, and now {current['solves'].get(name)}"
    for kind, text in recorded["texts"].items():
        if current["texts"].get(kind) != text:
            yield f"{kind}: was {text}, and is {current['texts'].get(kind)}"
    yield from _number_differences(recorded["numbers"], current["numbers"], tolerance)
    yield from _notice_differences(recorded["notices"], current["notices"], tolerance)


def _number_differences(recorded, current, tolerance):
    scales = _scales(recorded)
    for kind, (count, *values) in recorded.items():
        new_count, *new_values = current.get(kind, [0])
        if new_count != count:
            yield f"{kind}: had {count} values, and has {new_count}"
            continue
        change = np.abs(np.subtract(new_values, values)).max() / scales[kind]
        is_local_stiffness = kind.endswith((" EI", " GJ"))
        allowed = 10 * tolerance if is_local_stiffness and tolerance > TOLERANCE else tolerance
        if not change <= allowed:
            yield f"{kind}: has changed by {change:.1e} of its largest value"


def _scales(numbers):
    """The largest magnitude of each kind; but at least a thousandth of that of its relatives."""
    largest, by_key = {}, defaultdict(float)
    for kind, (count, *values) in numbers.items():
        extremes = values if count <= SAMPLE_SIZE + 4 else values[:2]
        largest[kind] = max(map(abs, extremes))
        key = kind.split()[-1]
        by_key[key] = max(by_key[key], largest[kind])
    floors = {key: 1e-3 * max(by_key[other] for other in keys) for keys in _RELATIVES for key in keys}
    # These two are shares already, and often small differences of large values.
    floors |= dict.fromkeys(("difference", "sagging", "hogging"), 1.0)
    return {kind: max(size, floors.get(kind.split()[-1], 0.0), 1e-6) for kind, size in largest.items()}


def _notice_differences(recorded, current, tolerance):
    def same(old, new):
        if old["ratio"] is None or new["ratio"] is None:
            return old == new
        close = abs(new["ratio"] - old["ratio"]) <= tolerance * abs(old["ratio"])
        return close and old == new | {"ratio": old["ratio"]}

    for text in current.keys() - recorded.keys():
        yield f"new notice {current[text][0]['code']}: {text}"
    for text, records in recorded.items():
        found = current.get(text, [])
        if len(found) != len(records) or not all(map(same, records, found)):
            yield f"the notice {text!r} was {records}, and is {found or 'gone'}"

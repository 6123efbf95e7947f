"""The examples give the results of release 0.2.0, to a millionth, with no more solves, but for `corrections`.

The digests in 0.2.0/results/ were written by `record.py` under that release. Never edit one to pass a test.
"""

import json

import pytest

from frames import read_result
from tests.released.corrections import is_corrected
from tests.released.records import FORMATS, read_record
from tests.released.results import (
    JOBS,
    MODEL_EXAMPLES,
    TOLERANCE,
    TOLERANCE_ELSEWHERE,
    attach_digest,
    differences,
    digest,
    job_digest,
    round_off_fingerprint,
    study_digest,
)

SLOW = (*MODEL_EXAMPLES, "saved_model", "live_web_in_stages")
"""The examples as they stand need 3D solves of their sections."""
STEADY = ("live_web_under_shells", "live_web_in_stages")
"""These do not magnify round-off, and are held to a millionth on any machine: see `TOLERANCE_ELSEWHERE`."""


def assert_as_released(job, current):
    rounds_alike = read_record("0.2.0", "machine.json")["round-off"]["fingerprint"] == round_off_fingerprint()
    tolerance = TOLERANCE if rounds_alike or job in STEADY else TOLERANCE_ELSEWHERE
    changes = list(differences(read_record("0.2.0", f"results/{job}.json"), current, tolerance))
    changes = [change for change in changes if not is_corrected(job, change)]
    assert not changes, "\n".join(changes)


@pytest.fixture
def opensees():
    ops = pytest.importorskip("adapters.opensees", exc_type=ImportError).ops
    ops.wipe()
    yield
    ops.wipe()


@pytest.mark.parametrize(
    "job", [pytest.param(job, marks=pytest.mark.slow) if job in SLOW else job for job in JOBS]
)
def test_results_are_as_released(job, request):
    if job in MODEL_EXAMPLES or job.startswith("live"):
        request.getfixturevalue("opensees")
    assert_as_released(job, job_digest(job))


@pytest.mark.slow
@pytest.mark.usefixtures("opensees")
def test_the_attach_example_is_as_released():
    assert_as_released("attach", attach_digest())


@pytest.mark.slow
@pytest.mark.usefixtures("opensees")
def test_the_study_example_is_as_released(tmp_path):
    assert_as_released("study", study_digest(tmp_path))


GIRDER = ("members", "G1/A-G1/A.1")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("path", "change", "noticed"),
    [
        (("combinations", "permanent", *GIRDER, "stations", "moment", 3), lambda old: old + 100, True),
        (("combinations", "permanent", *GIRDER, "stations", "moment", 3), lambda old: old + 1e-3, False),
        (("combinations", "permanent", *GIRDER, "stations", "uz"), lambda old: old[::-1], True),
        (("combinations", "permanent", "solves"), lambda old: old + 1, True),
        (("combinations", "permanent", "solves"), lambda old: old - 1, False),
        (("traffic", "axle", "cracked", *GIRDER, "max_shear", "shear", 0), lambda old: old * 1.00001, True),
        (("traffic", "axle", "distribution", 0, "cracked", "factor"), lambda old: old * 0.99999, True),
        (("spans", "G1 span 1", "kind"), lambda old: "beam", True),
        (("checks", "sag", "passed"), lambda old: not old, True),
        (("notices", 0, "code"), lambda old: "other", True),
    ],
)
def test_the_digest_tells_a_change_from_round_off(tmp_path, path, change, noticed):
    stored = FORMATS / "result-0.2.0.json"
    document = parent = json.loads(stored.read_text(encoding="utf-8"))
    for key in path[:-1]:
        parent = parent[key]
    parent[path[-1]] = change(parent[path[-1]])
    changed = tmp_path / "result.json"
    changed.write_text(json.dumps(document), encoding="utf-8")
    assert any(differences(digest(read_result(stored)), digest(read_result(changed)))) == noticed

"""The ways in which results are meant to differ from those of release 0.2.0.

Each file in corrections/ lists them for one subject. docs/upgrading.md tells users of each.

    [[correction]]
    reason = "Why the recorded value was wrong, and which test holds the right one."
    jobs = ["floor"]
    differences = ["stations crack_width: has changed"]   # regular expressions, for lines of `differences`
    at_most = 0.05                                        # bounds any "has changed by" among them
"""

import re
import tomllib

from tests.released.records import HERE

CORRECTIONS = [
    correction
    for path in sorted(HERE.glob("corrections/*.toml"))
    for correction in tomllib.loads(path.read_text(encoding="utf-8"))["correction"]
]


def is_corrected(job, difference):
    size = re.search(r"has changed by (\S+)", difference)
    return any(
        job in correction["jobs"]
        and any(re.search(pattern, difference) for pattern in correction["differences"])
        and (size is None or float(size[1]) <= correction.get("at_most", 0))
        for correction in CORRECTIONS
    )

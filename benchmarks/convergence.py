"""Seeded random grillages, from barely cracked to past collapse, under the three bending laws.

Run it alone, as `python -m benchmarks.convergence [COUNT]`. A thousand take about ten minutes.
"""

import sys
from collections import defaultdict

import numpy as np

from tests.frames.loop.test_loop import LAWS, random_outcome


def main(count):
    outcomes = defaultdict(list)
    for seed in range(count):
        outcome, solves = random_outcome(seed)
        outcomes[LAWS[seed % 3], outcome].append(solves)
        if outcome == "not converged":
            print(f"seed {seed} has not converged", flush=True)
    print("| Law | Outcome | Grillages | Median solves | Most solves |\n|---|---|---|---|---|")
    for (law, outcome), solves in sorted(outcomes.items()):
        print(f"| `{law}` | {outcome} | {len(solves)} | {np.median(solves):g} | {max(solves)} |")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 1000)

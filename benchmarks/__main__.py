"""Measure every speed and memory target, and print one table. The exit status is 1 if one is missed."""

import argparse
import sys

from threadpoolctl import threadpool_limits

from benchmarks.discovery import functions_named
from benchmarks.tables import markdown
from expgof.core.display import number

GROUPS = functions_named("measure", "benchmarks")


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("groups", nargs="*", help=f"any of {', '.join(GROUPS)} (default: all)")
    names = parser.parse_args().groups or list(GROUPS)
    if unknown := set(names) - set(GROUPS):
        parser.error(f"unknown group: {', '.join(unknown)}")
    threadpool_limits(1, "blas")
    found = []
    for name in names:
        for measure in GROUPS[name]():
            print(f"{measure.what}: {measure.value:.3g}", file=sys.stderr, flush=True)
            found.append(measure)
    rows = [
        (m.what, number(m.value, 3), f"{'≥' if m.at_least else '≤'} {m.limit:g}", "yes" if m.met else "**no**")
        for m in found
    ]
    print(markdown(["What", "Measured", "Target", "Met"], rows))
    return 0 if all(measure.met for measure in found) else 1


if __name__ == "__main__":
    sys.exit(main())

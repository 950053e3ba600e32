"""Run accuracy studies and print their tables. The exit status is 1 if one misses its target."""

import argparse
import shutil
import sys

from benchmarks.accuracy.pieces import FOLDER
from benchmarks.discovery import functions_named

STUDIES = functions_named("study", "benchmarks.accuracy")


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.accuracy", description=__doc__)
    parser.add_argument("studies", nargs="*", help=f"any of {', '.join(STUDIES)} (default: all)")
    parser.add_argument("--resume", action="store_true", help=f"keep the pieces already in {FOLDER}")
    arguments = parser.parse_args()
    if unknown := set(arguments.studies) - set(STUDIES):
        parser.error(f"unknown study: {', '.join(unknown)}")
    if not arguments.resume:
        shutil.rmtree(FOLDER, ignore_errors=True)
    misses = []
    for name in arguments.studies or STUDIES:
        text, missed = STUDIES[name]()
        print(f"## {name}\n\n{text}\n", *(f"MISSED: {miss}" for miss in missed), sep="\n", flush=True)
        misses += missed
    return 1 if misses else 0


if __name__ == "__main__":
    sys.exit(main())

"""Run the long audit and print its table. The exit status is 1 if a sort of claim is true too seldom."""

import argparse
import shutil
import sys

from benchmarks.accuracy import pieces
from benchmarks.audit.running import FAMILIES, Tally, draws_of, misses, run, tallies
from benchmarks.audit.scores import Score, Sort
from benchmarks.tables import markdown, points

BLOCK = 50
LARGEST = 3000
ENOUGH = 30
"""A way of recording with fewer claims than this is not named as the worst."""


def _family_scores(family: str, draws: int, seed: int) -> list[Score]:
    scores = []
    for start in range(0, draws, BLOCK):
        numbers = range(start, min(start + BLOCK, draws))
        block = pieces.piece(f"{family} {seed} {start} {len(numbers)}", run, family, numbers, LARGEST, seed)
        scores += [Score(Sort(*sort), true, tuple(ways), about) for sort, true, ways, about in block]
    return scores


def _worst(by_way: dict[str | None, Tally]) -> str:
    shares = {way: tally.share for way, tally in by_way.items() if way and tally.made >= ENOUGH}
    if len(shares) < 2:
        return ""
    way = min(shares, key=lambda each: shares[each])
    return f"{points(shares[way])} ({way.lower()})"


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.audit", description=__doc__)
    parser.add_argument("families", nargs="*", help=f"any of {', '.join(FAMILIES)} (default: all)")
    parser.add_argument("--draws", type=int, default=8000, help="cases, over all the families (default: 8000)")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--resume", action="store_true", help="keep the blocks that an earlier run finished")
    parser.add_argument("--false", metavar="WORDS", help="list the false claims whose sort has these words")
    arguments = parser.parse_args()
    if unknown := set(arguments.families) - set(FAMILIES):
        parser.error(f"unknown family: {', '.join(unknown)}")
    pieces.FOLDER = pieces.FOLDER.with_name("audit")
    if not arguments.resume:
        shutil.rmtree(pieces.FOLDER, ignore_errors=True)
    scores = [
        score
        for family in arguments.families or FAMILIES
        for score in _family_scores(family, draws_of(family, arguments.draws), arguments.seed)
    ]
    for score in scores:
        if arguments.false and arguments.false in score.sort.title and not score.true:
            print(f"{score.about} [{'; '.join(score.ways)}]")
    rows = [
        [sort.title, f"{by_way[None].made:,}", points(by_way[None].share), _worst(by_way)]
        for sort, by_way in tallies(scores).items()
    ]
    missed = [f"MISSED: {miss}" for miss in misses(scores)]
    print(markdown(["Claim", "Made", "True, %", "In the worst way of recording"], rows), *missed, sep="\n")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())

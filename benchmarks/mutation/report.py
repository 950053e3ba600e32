"""The score, and the mutants that someone should read."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence

from benchmarks.mutation.mutants import Mutant
from benchmarks.mutation.trial import Trial
from benchmarks.tables import markdown, points


def _score(caught: int, count: int) -> str:
    if not count:
        return "no mutants"
    share = caught / count
    return f"{caught} of {count}, {points(share)}% (standard error {points(math.sqrt(share * (1 - share) / count))})"


def report(trial: Trial, tried: Sequence[Mutant], equivalent: Mapping[str, str]) -> str:
    def fate(mutant: Mutant) -> str:
        catch = trial.catches.get(mutant.id)
        if catch and catch.void:
            return "Void, and replaced"
        if catch and not catch.pinned:
            return {"assertion": "Caught by an assertion", "timeout": "Caught by a timeout"}.get(
                catch.error, "Caught by an exception"
            )
        if mutant.id in equivalent:
            return "Recorded as equivalent"
        return "Caught only by a pin" if catch else "Survived"

    def entry(mutant: Mutant) -> str:
        catch = trial.catches.get(mutant.id)
        outcome = f"Fails {catch.test}" if catch else f"Tests that reach it: {len(trial.tests[mutant.id])}"
        reason = f"\nRecorded: {equivalent[mutant.id]}" if mutant.id in equivalent else ""
        place = f"{mutant.file}:{mutant.line}, in {mutant.function}"
        return f"### {mutant.id} {place}\n{outcome}{reason}\n```diff\n{mutant.diff}\n```"

    in_order = sorted(tried, key=lambda mutant: (mutant.file, mutant.line))
    listed = {
        title: [mutant for mutant in in_order if fate(mutant) == title]
        for title in ("Recorded as equivalent", "Caught by a timeout", "Caught only by a pin", "Survived")
    }
    listed["Recorded as equivalent, yet caught"] = [
        mutant for mutant in in_order if mutant.id in equivalent and fate(mutant).startswith("Caught by")
    ]
    parts = [f"## {title}\n\n" + "\n\n".join(map(entry, mutants)) for title, mutants in listed.items() if mutants]

    counts = Counter(map(fate, tried))
    caught = sum(count for title, count in counts.items() if title.startswith("Caught by"))
    pinned = counts["Caught only by a pin"]
    scored = caught + pinned + counts["Survived"]
    parts += ["## Score", markdown(["Fate", "Mutants"], sorted(counts.items()))]
    parts.append(f"Caught: {_score(caught, scored)}\nWith the pins: {_score(caught + pinned, scored)}")
    return "\n\n".join(parts)

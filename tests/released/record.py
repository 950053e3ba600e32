"""Writes what a release promises into `stored/VERSION`. Run it once, on the commit that is released."""

import json
import sys
from functools import partial
from pathlib import Path

from scipy import stats

import expgof
from expgof import figures
from tests.released import cases, links, surface


def weakest_of_two(rng, shape):
    return rng.lognormal(size=(2, *shape)).min(axis=0)


STUDIES = {
    "built in": partial(expgof.power, ["ks", "combined"], "weibull:1.5", 20),
    "tuned": partial(expgof.power, ["henze:auto", "henze:2"], "gamma:2", 10, threshold=0.5),
    "recorded": partial(expgof.power, ["ks", "combined"], "weibull:1.5", 20, censor_at=2, resolution=0.1),
    "from SciPy": partial(expgof.power, ["ks", "gini"], stats.lomax(4), 20),
    "own sampler": partial(expgof.power, ["ks", "gini"], weakest_of_two, 20),
}


def _short(leaf):
    return float(f"{leaf:.8g}") if isinstance(leaf, float) else leaf


def _write(path, entries):
    """One line an entry."""
    dump = partial(json.dumps, separators=(",", ":"))
    if isinstance(entries, dict):
        text = "{%s}" % ",\n".join(f"{dump(key)}:{dump(entry)}" for key, entry in entries.items())  # noqa: UP031
    else:
        text = "[%s]" % ",\n".join(map(dump, entries))  # noqa: UP031
    path.write_text(text + "\n", encoding="utf-8")


def record(folder):
    promised = {
        "names": {module.__name__: module.__all__ for module in (expgof, figures)},
        "signatures": surface.signatures(),
        "fields": {name: surface.fields(result) for name, result in surface.results().items()},
        "flags": surface.flags(),
        "json": {name: surface.json_keys(command) for name, command in surface.COMMANDS.items()},
        "csv": {name: surface.csv_columns(command) for name, command in surface.COMMANDS.items()},
    }
    _write(folder / "surface.json", promised)
    numbers = {name: cases.leaves(compute()) for name, compute in cases.CASES.items()}
    _write(folder / "numbers.json", {name: {k: _short(v) for k, v in found.items()} for name, found in numbers.items()})
    views = [(page, link) for page, each in links.VIEWS_0_2.items() for link in each]
    _write(folder / "links.json", [[page, links.opened(page, link)[1]] for page, link in views])
    for study in STUDIES.values():
        study(n_resamples=100, checkpoint=folder / "checkpoint")


if __name__ == "__main__":
    target = Path(__file__).parent / "stored" / expgof.__version__
    if target.exists():
        sys.exit(f"{target} is a promise that was made already.")
    target.mkdir()
    record(target)

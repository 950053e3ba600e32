"""The size and power of parameters chosen from the data, and the bootstrap rule on the leukemia data."""

from benchmarks.accuracy.pieces import piece
from benchmarks.tables import markdown, points
from expgof import load_dataset, power, tuning_curve

TESTS = ("baringhaus_henze", "henze_meintanis", "jammalamadaka_taufer", "atkinson")
ALTERNATIVES = ("lognormal:1.5", "power:1", "power:2", "power:3", "extreme_value:1.5")
EXPECTED = {"": (60, 46, 21, 75, 34), ":bootstrap": (64, 45, 42, 90, 27), ":auto": (64, 48, 43, 90, 29)}
"""Powers of henze_meintanis at n = 20, from an independent simulation."""

ALLISON_TABLE_5 = {
    "pw1": 0.1,
    "pw2": 0.25,
    "baringhaus_henze": 2.5,
    "henze_meintanis": 5,
    "jammalamadaka_taufer": 0.9,
    "atkinson": 0.99,
}


def _powers(specs: list[str], alternatives: tuple[str, ...], count: int) -> list[float]:
    return power(specs, alternatives, 20, n_resamples=count).power.tolist()


def _choice(test: str) -> list[object]:
    curve = tuning_curve(load_dataset("leukemia").days, test, n_bootstrap=1000)
    shares = curve.table.set_index("parameter").bootstrap_power.to_dict()
    ours, theirs = curve.bootstrap_choice, ALLISON_TABLE_5[test]
    return [f"`{test}`", f"{ours:g} ({points(shares[ours], 0)}%)", f"{theirs:g} ({points(shares[theirs], 0)}%)"]


def study() -> tuple[str, list[str]]:
    missed, sizes, powers = [], [], []
    for test in TESTS:
        found = piece(f"tuning size {test}", _powers, [f"{test}:auto", f"{test}:bootstrap"], ("exponential",), 20_000)
        sizes.append([f"`{test}`", *map(points, found)])
        missed += [f"size of {test}: {size}" for size in found if not 0.04 <= size <= 0.06]
    for suffix, expected in EXPECTED.items():
        found = piece(f"tuning power {suffix}", _powers, [f"henze_meintanis{suffix}"], ALTERNATIVES, 10_000)
        powers.append([f"`henze_meintanis{suffix}`", *(points(share, 0) for share in found)])
        missed += [
            f"power of {suffix}: {a} for {b}" for a, b in zip(found, expected, strict=True) if abs(100 * a - b) > 3
        ]
    choices = [piece(f"tuning choice {test}", _choice, test) for test in ALLISON_TABLE_5]
    tables = (
        markdown(["Size", "`:auto`", "`:bootstrap`"], sizes),
        markdown(["Power", *(f"`{name}`" for name in ALTERNATIVES)], powers),
        markdown(["Test", "expgof's choice", "Allison et al., Table 5"], choices),
    )
    return "\n\n".join(tables), missed

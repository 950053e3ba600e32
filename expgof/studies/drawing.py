"""One sample from an alternative, to analyse like any other data."""

from expgof.core.seeds import stream
from expgof.studies.alternatives import built_in


def drawn_csv(alternative: str, n: int, seed: int) -> bytes:
    """With every digit, so that nothing reads as rounded or tied."""
    law = built_in(alternative)
    (lives,) = law.sample(stream(seed, "drawn", law.key, n), (1, n))
    return "\n".join(["lifetime", *map(repr, lives.tolist()), ""]).encode()

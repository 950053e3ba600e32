"""The worked examples: a statistic and its simulated p-value, on values taken as exact, as the papers take them."""

from collections.abc import Sequence
from dataclasses import dataclass

from expgof.core.arrays import FloatArray, floats
from expgof.core.datasets import load_dataset
from expgof.core.notes import Note
from expgof.inference.gof.single import one_test
from expgof.inference.sample import prepare
from expgof.inference.settings import Settings
from expgof.statistics import parse_spec
from expgof.studies.papers.cells import Cell, Print, Recomputed, proportion
from expgof.studies.papers.item import Printed
from expgof.studies.papers.steps import Run, run_steps


def lifetimes(dataset: str) -> FloatArray:
    return floats(load_dataset(dataset).iloc[:, 0])


@dataclass(frozen=True)
class WorkedExample:
    dataset: str
    test: str
    threshold: float | None = None

    def printed(self, column: str) -> float:
        figures = Printed("examples", column, "dataset", "threshold", "test")
        return figures(self.dataset, self.threshold or 0, self.test)

    @property
    def about(self) -> dict[str, object]:
        return {"test": self.test, "dataset": self.dataset, "threshold": self.threshold}

    def statistic_cell(
        self, row: tuple[str, ...], column: str, value: float, style: Print, cause: Note | None = None
    ) -> Cell:
        printed = self.printed("published_statistic")
        return Cell(row, column, printed, Recomputed.exact(value), style, self.about, cause=cause)

    def pvalue_cell(
        self,
        row: tuple[str, ...],
        column: str,
        value: float,
        counts: tuple[int, int],
        style: Print,
        cause: Note | None = None,
    ) -> Cell:
        """``counts`` are our null samples and the paper's."""
        printed = self.printed("published_p")
        found = proportion(value, counts[0], printed, counts[1], style)
        return Cell(row, column, printed, found, style, self.about, cause=cause)


def _tested(dataset: str, test: str, threshold: float | None, count: int, seed: int) -> FloatArray:
    """For a test with two tails, the papers print the upper one."""
    spec, sample = parse_spec(test), prepare(lifetimes(dataset), seed, resolution=None, threshold=threshold)
    side = "greater" if spec.tail == "both" else "two-sided"
    result = one_test(sample, spec, Settings(0.05, "simulate", count, seed, alternative=side))
    return floats([result.statistic, result.pvalue])


def worked(examples: Sequence[WorkedExample], run: Run) -> dict[WorkedExample, list[float]]:
    """The statistic and the p-value of each."""
    costs = {(e.dataset, e.test, e.threshold, run.n_resamples, run.seed): 1.0 for e in examples}
    return {WorkedExample(*step[:3]): found.tolist() for step, found in run_steps(_tested, costs, run).items()}

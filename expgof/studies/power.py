"""The power of tests against alternatives, in seeded blocks that any worker can run in any order."""

import math
import os
import pickle
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
import pandas as pd

from expgof.core.checks import check_count, check_sizes, is_number
from expgof.core.errors import DataError
from expgof.core.limits import check_cost
from expgof.core.memory import reuse_freed_memory
from expgof.core.parallel import run_tasks
from expgof.core.progress import Progress, report, stage
from expgof.core.seeds import stream
from expgof.inference.gof.calibration import Calibrated, Rule, Tuned
from expgof.inference.gof.nulls import NullPlan, calibrate, sample_seconds, seconds_needed
from expgof.inference.settings import MAX_RESAMPLES, Settings
from expgof.null.simulation import Plain
from expgof.statistics import CATALOGUE, Batch, Spec, parse_specs
from expgof.statistics.batch import rows_per_batch
from expgof.studies.alternatives import Alternative, parse_alternatives
from expgof.studies.checkpoint import Block, Checkpoint, Finished, Identity, SampleDigest
from expgof.studies.recording import Recording

_NEWER_TESTS = ("pearson",)
_DRAW_SECONDS = 40e-9
_RECORDED_NULL = 3_999
"""Each number of failures, and each step in means, may need a null distribution of its own."""


def draw_batches(
    alternative: Alternative, n: int, rows: int, threshold: float | None, rng: np.random.Generator
) -> Iterator[Batch]:
    reuse_freed_memory()
    step = rows_per_batch(n)
    for start in range(0, rows, step):
        values = np.sort(alternative.sample(rng, (min(step, rows - start), n), threshold), axis=1)
        if (values[:, 0] == values[:, -1]).any():
            raise DataError.of("draws_equal", title=alternative.title, n=n)
        # A value that underflowed to 0 is a very short life; as 0 it would make some statistics undefined.
        yield Batch.of_sorted(np.maximum(values, values[:, -1:] * 1e-300))


def _count_rejections(
    rules: Sequence[Rule], alternative: Alternative, block: Block, threshold: float | None, seed: int
) -> Finished:
    rng = stream(seed, "power", alternative.key, block.n, block.number)
    counts, samples = np.zeros(len(rules), np.int64), SampleDigest(alternative)
    for batch in draw_batches(alternative, block.n, block.rows, threshold, rng):
        samples.add(batch.scaled)
        counts += np.array([rule(batch).sum() for rule in rules], np.int64)
    return Finished(counts.tolist(), str(samples))


def recorded_settings(settings: Settings) -> Settings:
    return replace(settings, n_resamples=max(_RECORDED_NULL, math.ceil(50 / settings.alpha)))


def _count_recorded(
    specs: Sequence[Spec],
    alternative: Alternative,
    block: Block,
    threshold: float | None,
    settings: Settings,
    recording: Recording,
) -> Finished:
    rng, samples = stream(settings.seed, "power", alternative.key, block.n, block.number), SampleDigest(alternative)
    samples.add(lives := alternative.sample(rng, (block.rows, block.n), threshold))
    each = recorded_settings(settings)
    decisions = [recording.rejects(specs, each, row, rng) for row in lives]
    return Finished([sum(column) for column in zip(*decisions, strict=True)], str(samples))


def _null_settings(spec: Spec, settings: Settings) -> Settings:
    """Enough null samples that the critical value adds little to the power's own error."""
    wanted = 9_999 if spec.choice == "bootstrap" else min(max(5 * settings.n_resamples, 10_000), 200_000) - 1
    return replace(settings, n_resamples=max(wanted, math.ceil(50 / settings.alpha)))


def calibrated_tests(specs: Sequence[Spec], n: int, settings: Settings) -> dict[Spec, Calibrated | Tuned]:
    tests = {}
    for slow in (False, True):
        if some := [spec for spec in specs if (spec.choice == "bootstrap") == slow]:
            tests.update(calibrate(some, Plain(n), _null_settings(some[0], settings)))
    return tests


def _rules(specs: Sequence[Spec], n: int, settings: Settings) -> list[Rule]:
    tests = calibrated_tests(specs, n, settings)
    return [tests[spec].rule(settings.alpha) for spec in specs]


@dataclass(frozen=True)
class Study:
    specs: list[Spec]
    alternatives: list[Alternative]
    sizes: list[int]
    settings: Settings
    threshold: float | None
    recording: Recording | None = None

    @classmethod
    def of(
        cls,
        tests: str | Iterable[str] | None,
        alternatives: Any,
        n: int | Iterable[int],
        *,
        alpha: float = 0.05,
        n_resamples: int = 10_000,
        threshold: float | None = None,
        seed: int = 0,
        n_bootstrap: int = 250,
        **recording: Any,
    ) -> "Study":
        """Checks everything first, so that a bad request fails at once."""
        sizes = check_sizes(n)
        if threshold is not None and not (is_number(threshold) and threshold >= 0):
            raise DataError.of("bad_study_threshold", "threshold", given=threshold)
        settings = Settings(alpha, "auto", check_count("n_resamples", n_resamples, 1, MAX_RESAMPLES), seed, n_bootstrap)
        if settings.alpha < 1e-5:
            raise DataError.of("study_level_too_low", "alpha", given=alpha)
        threshold = None if threshold is None else float(threshold)
        study = cls(
            parse_specs(tests), parse_alternatives(alternatives), sizes, settings, threshold, Recording.of(**recording)
        )
        if not (study.specs and study.alternatives and sizes):
            raise DataError.of("empty_study")
        for spec in study.specs:
            for size in sizes:
                NullPlan([spec], Plain(size), _null_settings(spec, settings)).checked()
        for alternative in study.alternatives:  # a few draws show a faulty sampler
            alternative.sample(stream(0, "trial"), (8, 64), threshold)
        return study

    def _block_rows(self, n: int) -> int:
        return min(max(250_000 // n, 1), 250 if self.recording else 2_500)

    def blocks(self) -> list[Block]:
        """Their size depends on n alone, so a test sees the same samples whichever others are in the study."""
        count, found = self.settings.n_resamples, []
        for n in sorted(self.sizes, reverse=True):
            rows = self._block_rows(n)
            for i in range(len(self.alternatives)):
                found += [Block(i, n, k, min(rows, count - at)) for k, at in enumerate(range(0, count, rows))]
        return found

    def null_replications(self, spec: Spec, n: int) -> float:
        """How many null samples a test's critical value rests on. Infinite for an exact law."""
        plan = NullPlan([spec], Plain(n), settings := _null_settings(spec, self.settings))
        known = None if plan.cost.kept else plan.calibrate()[spec]
        return known.tails.law.replications if isinstance(known, Calibrated) else settings.n_resamples

    def _calibration_seconds(self, n: int) -> float:
        if self.recording:
            rounded = replace(
                self.settings,
                method="simulate" if self.recording.resolution and n <= 500 else "auto",
                n_resamples=_RECORDED_NULL,
            )
            return 40 * seconds_needed(self.specs, Plain(n), rounded)
        return sum(seconds_needed([spec], Plain(n), _null_settings(spec, self.settings)) for spec in self.specs)

    def _sample_seconds(self, n: int) -> float:
        # The bootstrap's choice is made only where the parameters disagree, which is roughly a third of the time.
        resamples = self.settings.n_bootstrap // 3
        each = self.recording.seconds(n, len(self.specs)) if self.recording else n * _DRAW_SECONDS
        return each + sum(sample_seconds(spec, n, resamples) for spec in self.specs)

    def seconds(self) -> float:
        """A rough time on one core."""
        samples = len(self.alternatives) * self.settings.n_resamples
        return sum(self._calibration_seconds(n) + samples * self._sample_seconds(n) for n in self.sizes)

    def _identity(self) -> Identity:
        """A field added to the study counts by itself, wherever it is not at its default."""
        added = [f for f in fields(self) if f.name not in ("specs", "alternatives", "sizes", "settings", "threshold")]
        design = {field.name: value for field in added if (value := getattr(self, field.name)) != field.default}
        return Identity(self.specs, self.alternatives, self.settings, self.threshold, design)

    def _task(self, rules: Sequence[Rule | Spec], block: Block) -> tuple[Any, ...]:
        drawn = self.alternatives[block.alternative], block, self.threshold
        if self.recording:
            return rules, *drawn, self.settings, self.recording
        return rules, *drawn, self.settings.seed

    def _check_portable(self) -> None:
        for alternative in self.alternatives:
            try:
                pickle.dumps(alternative)
            except (pickle.PicklingError, AttributeError, TypeError):
                raise DataError.of("sampler_not_portable", title=alternative.title) from None

    def run(
        self,
        executor: Executor | None = None,
        checkpoint: str | os.PathLike[str] | None = None,
        progress: Progress = None,
    ) -> pd.DataFrame:
        """A block is stored under the list of its tests, and "all" has grown since 0.2.0. So with a checkpoint the
        newer tests run apart, and the blocks of an earlier study of "all" still serve. No cell depends on that."""
        texts = [spec.text for spec in self.specs]
        if checkpoint is None or not set(CATALOGUE) <= set(texts):
            return self._run(executor, checkpoint, progress)
        older = replace(self, specs=[spec for spec in self.specs if spec.text not in _NEWER_TESTS])
        newer = replace(self, specs=[spec for spec in self.specs if spec.text in _NEWER_TESTS])
        share = len(older.specs) / len(texts)
        parts = [
            older._run(executor, checkpoint, stage(progress, 0, share)),
            newer._run(executor, checkpoint, stage(progress, share, 1)),
        ]
        order = {text: place for place, text in enumerate(texts)}
        return pd.concat(parts).sort_values(
            "test", key=lambda tests: tests.map(order), kind="stable", ignore_index=True
        )

    def _run(
        self, executor: Executor | None, checkpoint: str | os.PathLike[str] | None, progress: Progress
    ) -> pd.DataFrame:
        if isinstance(executor, ProcessPoolExecutor):
            self._check_portable()
        if executor is not None and not isinstance(executor, ThreadPoolExecutor):
            for custom in filter(None, (spec.custom for spec in self.specs)):
                custom.prepare_to_send(self.sizes)
        count = len(self.alternatives) * sum(self.settings.n_resamples / self._block_rows(n) for n in self.sizes)
        check_cost(self.seconds(), 200 * count, shared=executor is not None or checkpoint is not None)
        blocks, counter = self.blocks(), _count_recorded if self.recording else _count_rejections
        store = None if checkpoint is None else Checkpoint(checkpoint, self._identity(), blocks)
        counts = store.load(lambda block: counter(*self._task([], block)).samples) if store else {}
        due = [block for block in blocks if block not in counts]
        setups = {block.n: (self.specs, block.n, self.settings) for block in due if not self.recording}
        each = {n: self._sample_seconds(n) for n in self.sizes}
        whole = sum(map(self._calibration_seconds, setups)) + sum(block.rows * each[block.n] for block in blocks)
        done = sum(block.rows * each[block.n] for block in counts)
        rules = {}
        for n, made in run_tasks(_rules, setups, executor):
            rules[n] = made
            done += self._calibration_seconds(n)
            report(progress, done / whole)
        tasks = {block: self._task(self.specs if self.recording else rules[block.n], block) for block in due}
        for block, finished in run_tasks(counter, tasks, executor):
            counts[block] = finished.rejections
            if store:
                store.save(block, finished)
            done += block.rows * each[block.n]
            report(progress, min(done / whole, 1))
        report(progress, 1)
        return self._table(counts)

    def _table(self, counts: dict[Block, list[int]]) -> pd.DataFrame:
        totals = np.zeros((len(self.specs), len(self.alternatives), len(self.sizes)), np.int64)
        for block, rejections in counts.items():
            totals[:, block.alternative, self.sizes.index(block.n)] += rejections
        tests = [str(spec.text) for spec in self.specs]  # a custom test's name, without its function
        labels: list[Any] = [tests, [a.label for a in self.alternatives], self.sizes]
        table: pd.DataFrame = pd.MultiIndex.from_product(labels, names=["test", "alternative", "n"]).to_frame(
            index=False
        )
        share = totals.ravel() / self.settings.n_resamples
        table.attrs = {"alpha": self.settings.alpha, "threshold": self.threshold}  # for the caption of an export
        return table.assign(power=share, std_error=np.sqrt(share * (1 - share) / self.settings.n_resamples))


def ranking(table: pd.DataFrame) -> pd.DataFrame:
    """Each test's mean power, and the most by which it falls short of the best test in any one case."""
    cases = [column for column in ("alternative", "n", "alpha", "threshold") if column in table]
    table = table.assign(shortfall=table.groupby(cases, dropna=False).power.transform("max") - table.power)
    worst = table.loc[table.groupby("test").shortfall.idxmax()].set_index("test")
    columns = {
        "mean_power": table.groupby("test").power.mean(),
        "worst_shortfall": worst.shortfall,
        "worst_against": worst.alternative,
    }
    return pd.DataFrame(columns).sort_values("mean_power", ascending=False).reset_index()

"""Plant a random sample of small faults in a copy of the code, and report those that the quick tests miss."""

import argparse
import hashlib
import os
import signal
import subprocess
import sys
import tempfile
import tomllib
from importlib.util import find_spec
from pathlib import Path

CORE = ["expgof/observations", "expgof/models", "expgof/null", "expgof/inference"]


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.mutation", description=__doc__)
    add = parser.add_argument
    add("paths", nargs="*", default=CORE, help=f"files or folders to mutate (default: {' '.join(CORE)})")
    add("--size", type=int, default=120, help="how many mutants (default: %(default)s)")
    add("--seed", type=int, default=0, help="of the sample (default: %(default)s)")
    add("--only", nargs="+", metavar="ID", help="these mutants, in place of a sample")
    add("--tests", nargs="+", metavar="PATH", default=["tests"], help="these test files or folders (default: tests)")
    add("--revision", help="a commit, with its own tests (default: the files as they stand)")
    add("--alone", type=float, default=40, metavar="SECONDS", help="mutants with longer tests share them (default: 40)")
    add(
        "--equivalent",
        type=Path,
        default=Path(__file__).with_name("equivalent.toml"),
        help="the record of mutants that change nothing",
    )
    add("--work", type=Path, default=Path("build/mutation"), help="where progress is kept (default: %(default)s)")
    return parser


def _run(parser: argparse.ArgumentParser, root: Path) -> None:
    # Imported late, so that `--help` and the advice on installing work without the tools.
    from benchmarks.mutation.mutants import mutants_in, shuffled
    from benchmarks.mutation.processes import processor_seconds
    from benchmarks.mutation.project import Journal, copy_project, python_files
    from benchmarks.mutation.reach import Reach
    from benchmarks.mutation.report import report
    from benchmarks.mutation.survey import survey
    from benchmarks.mutation.trial import Trial

    arguments = parser.parse_args()
    try:
        equivalent = tomllib.loads(arguments.equivalent.read_text(encoding="utf-8"))
    except (OSError, tomllib.TOMLDecodeError) as error:
        parser.error(f"cannot read {arguments.equivalent}: {error}")
    if unexplained := [name for name, why in equivalent.items() if not (isinstance(why, str) and why.strip())]:
        parser.error(f"{arguments.equivalent} gives no reason for {', '.join(unexplained)}")

    try:
        contents = copy_project(Path.cwd(), arguments.revision, root)
    except subprocess.CalledProcessError:
        parser.error(f"git could not give the files of {arguments.revision or 'this folder'}")
    for path in [*arguments.paths, *arguments.tests]:
        if root not in (root / path).resolve().parents or not python_files(root, [path]):
            parser.error(f"{path} must hold Python files, and be given from the project's root")
    candidates = shuffled(mutants_in(root, python_files(root, arguments.paths)), arguments.seed)
    names = {mutant.id for mutant in candidates}
    print(f"{len(candidates)} possible mutants", file=sys.stderr)
    if arguments.paths == CORE and (lapsed := equivalent.keys() - names):
        print(f"Recorded as equivalent, but no longer in the code: {', '.join(sorted(lapsed))}", file=sys.stderr)
    if arguments.only:
        if unknown := set(arguments.only) - names:
            parser.error(f"no such mutant: {', '.join(sorted(unknown))}")
        candidates = [mutant for mutant in candidates if mutant.id in arguments.only]

    packages = sorted({Path(path).parts[0] for path in arguments.paths})
    work = arguments.work.resolve() / hashlib.sha256(f"{contents}{packages}{arguments.tests}".encode()).hexdigest()[:12]
    work.mkdir(parents=True, exist_ok=True)
    found = survey(root, packages, arguments.tests, Journal(work / "survey.jsonl"))
    for name in found.failing:
        print(f"Left out, as it fails on the unchanged code: {name}")
    if not any(test.lines for test in found.tests):
        sys.exit(f"No passing test reaches {', '.join(packages)}.")
    surveyed = processor_seconds()

    journal = Journal(work / f"trial-{arguments.alone:g}.jsonl")
    trial = Trial(root, Reach(root, packages, found), journal)
    tried = trial.run(candidates, len(candidates) if arguments.only else arguments.size, alone=arguments.alone)
    print(report(trial, tried, equivalent))
    print(f"Processor time: {surveyed:.0f} s to prepare, {processor_seconds() - surveyed:.0f} s on the mutants")


def main() -> None:
    parser = _parser()
    if parser.parse_args().size < 1:
        parser.error("--size must be 1 or more")
    if not (find_spec("cosmic_ray") and find_spec("coverage")):
        parser.error("this needs the tools that `make mutate` installs: pip install --editable '.[mutation]'")
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")  # threads do not survive a fork
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with tempfile.TemporaryDirectory(prefix="mutation-") as folder:
            _run(parser, Path(folder).resolve() / "project")
    except KeyboardInterrupt:
        sys.exit("Stopped. The same command goes on from here.")


if __name__ == "__main__":
    main()

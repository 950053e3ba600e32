"""The flags that say how to read a file, which every command that takes one shares."""

import argparse
import sys

from expgof import Sample
from expgof.cli import options
from expgof.core.data import Data
from expgof.reading import MAX_FILE_BYTES, read_data

LAYOUT = "sheet skip_rows decimal header delimiter encoding"
MEANING = "dayfirst event event_value count upper entry start end until where"


def add_file(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a table, in any usual format; - for standard input")
    group = parser.add_argument_group("reading the file")
    group.add_argument("--event", metavar="COLUMN", help="tells events from censored times; none for no column")
    group.add_argument(
        "--event-value", action="append", metavar="V", help="a value there that means the event was seen"
    )
    group.add_argument("--count", metavar="COLUMN", help="how many units each row stands for; none for one")
    group.add_argument("--upper", metavar="COLUMN", help="each life ended after the time given and no later than this")
    group.add_argument("--entry", metavar="COLUMN", help="the age at which each unit came under observation")
    group.add_argument("--start", metavar="COLUMN", help="with --end: the lifetime is their difference")
    group.add_argument("--end", metavar="COLUMN")
    group.add_argument("--until", metavar="WHEN", help="when the rows that have no end were still running")
    group.add_argument("--where", action="append", metavar="CONDITION", help='keep rows such as "mag>=4.4"')
    group.add_argument("--skip-rows", type=int, metavar="N", help="how many rows stand above the table")
    group.add_argument("--sheet", metavar="S", help="the workbook's sheet")
    group.add_argument("--decimal", choices=(".", ","), metavar=".|,", help="the decimal mark")
    order = group.add_mutually_exclusive_group()
    order.add_argument("--dayfirst", action="store_const", const=True, help="dates are day/month")
    order.add_argument("--monthfirst", action="store_const", const=False, dest="dayfirst", help="dates are month/day")
    group.add_argument("--header", action=argparse.BooleanOptionalAction, help="whether a row names the columns")
    group.add_argument("--delimiter", metavar="D", help="what separates the columns")
    group.add_argument("--encoding", metavar="E", help="the text's encoding")


def add_columns(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--column", metavar="C", help="the lifetimes or timestamps")
    parser.add_argument("--by", metavar="COLUMN", help="analyse each group of this column")
    parser.add_argument("--id", metavar="COLUMN", help="the machine that each event time belongs to")
    parser.add_argument("--gaps", action="store_true", help="the values are event times: test their gaps")


def source(file: str) -> str | bytes:
    return sys.stdin.buffer.read(MAX_FILE_BYTES + 1) if file == "-" else file


def read(arguments: argparse.Namespace) -> Data:
    return read_data(
        source(arguments.file), **options.pick(arguments, f"column by gaps id threshold {LAYOUT} {MEANING}")
    )


def heading(sample: Sample) -> str:
    data = sample.data
    where = ", ".join(filter(None, [data.source, data.column and f'column "{data.column}"']))
    return f"{where}{': ' if where else ''}n = {sample.n:,}"

"""The command line of `judge`: its files, and a flag for each question that a file can raise."""

import argparse
import os
from pathlib import Path

from ..standards.tolerances import TOLERANCES
from ..workbooks.answers import is_an_answer
from ..workbooks.cells.text import name
from ..workbooks.headings import column_key
from ..workbooks.questions import GENERAL, IGNORE, about_item, about_sheet
from ..workbooks.reading import ALL_TABLES

DESCRIPTION = "Judge the results in xlsx, xls, CSV or PDF files, with no server or database."

_COLUMNS = {name for table in ALL_TABLES.values() for name in table.by_name} | {IGNORE}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    parser.add_argument("--json", action="store_true", help="print JSON, for other programs")
    parser.add_argument(
        "--language",
        choices=("en", "zh"),
        default="zh" if os.environ.get("LANG", "").startswith("zh") else "en",
        help="of the messages",
    )
    answers = parser.add_argument_group("answers, for what a file leaves open")
    for question in GENERAL:
        answers.add_argument(f"--{question.key}", choices=question.choices, help=question.text.en)
    for flag, shape, parse, about in (
        ("--column", "HEADER=COLUMN", _column, "what a header means, such as F1=load; or ignore"),
        ("--item", "NAME=CODE", _item, "which item a name means, such as 长度=slab.length"),
        ("--ignore-sheet", "NAME", _sheet, "leave out a sheet whose table is not recognised"),
        ("--answer", "QUESTION=ANSWER", _answer, "any other question, as its message names it"),
    ):
        answers.add_argument(
            flag, metavar=shape, type=parse, help=about, action="append", dest="named"
        )


def answers_of(options: argparse.Namespace) -> dict[str, str]:
    general = {each.key: getattr(options, each.key.replace("-", "_")) for each in GENERAL}
    return {key: answer for key, answer in general.items() if answer} | dict(options.named or [])


def flag_for(question: str, choices: list[str]) -> str:
    """How to answer a question on the command line."""
    kind, _, about = question.partition(":")
    flags = {
        "column": f'--column "{about}=COLUMN" (or ={IGNORE})',
        "item": f'--item "{about}={"|".join(choices)}"',
        "sheet": f'--column "HEADER=COLUMN" or --ignore-sheet "{about}"',
    }
    if kind in flags:
        return flags[kind]
    general = {each.key: list(each.choices) for each in GENERAL}
    if kind in general and not about:
        return f"--{kind} {'|'.join(choices or general[kind])}"
    return f'--answer "{question}={"|".join(choices)}"'


def _column(given: str) -> tuple[str, str]:
    header, _, column = given.rpartition("=")
    column = column.rstrip("0123456789").rstrip("_")
    column = "readings" if column == "r" else column
    if not header or column not in _COLUMNS:
        raise argparse.ArgumentTypeError(
            f"expected HEADER= and one of: {', '.join(sorted(_COLUMNS))}"
        )
    words, mark, occurrence = header.rpartition("#")
    if words and occurrence.isdigit():
        return column_key(words) + mark + occurrence, column
    return column_key(header), column


def _item(given: str) -> tuple[str, str]:
    written, _, code = given.rpartition("=")
    if not written or code not in TOLERANCES:
        raise argparse.ArgumentTypeError("expected NAME= and an item's code, such as slab.length")
    return about_item(name(written, len(written)), {}).key, code


def _sheet(given: str) -> tuple[str, str]:
    return about_sheet(given).key, IGNORE


def _answer(given: str) -> tuple[str, str]:
    question, _, answer = given.rpartition("=")
    if ":" not in question or not is_an_answer(question, answer):
        raise argparse.ArgumentTypeError("expected a question and one of its answers")
    return question, answer

"""Prints the verdicts of captures as CSV, a row for each cell and attempt.

Usage: python verdicts_to_csv.py PROFILE CAPTURE... > verdicts.csv
"""

import csv
import sys
from pathlib import Path

import cellbar

COLUMNS = ["radio", "cell", "plmn", "attempt", "verdict", "cause", "pass_probability", "reason"]


def as_text(value: object) -> str:
    """Keeps a value from driving a terminal, and a spreadsheet from running it as a formula."""
    text = "" if value is None else str(value)
    text = "".join(it if it.isprintable() else ascii(it)[1:-1] for it in text)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def main(profile: str, *captures: str) -> None:
    usim = cellbar.Profile.load(profile)
    # Every value is quoted, since some spreadsheets also split a row at semicolons.
    rows = csv.writer(sys.stdout, quoting=csv.QUOTE_ALL, lineterminator="\n")
    rows.writerow(["capture", *COLUMNS])
    for capture in captures:
        for verdict in cellbar.check(Path(capture), usim=usim):
            values = [capture, *(getattr(verdict, column) for column in COLUMNS)]
            rows.writerow(map(as_text, values))


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    try:
        main(*sys.argv[1:])
    except (OSError, cellbar.Error) as error:
        sys.exit(f"error: {as_text(error)}")

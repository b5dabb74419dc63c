"""`roomswap read`: how each table is understood, and nothing solved."""

import argparse
import sys

from roomswap.basics.names import printable
from roomswap.files import explain_reading
from roomswap_tui.cli import flags


def main(options: argparse.Namespace) -> int:
    """Print how each table is read. What was understood is printed even if a table is then refused."""
    report = explain_reading.explained(flags.inputs_of(options))
    sys.stdout.write(
        "\n".join([*report.tables, "".join(f"{printable(str(note))}\n" for note in report.notes)])
    )
    sys.stdout.flush()
    if report.error:
        raise report.error
    return 0

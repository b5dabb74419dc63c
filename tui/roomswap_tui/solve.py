"""`roomswap solve`: the answer without the app."""

import argparse
import sys

from roomswap import Stepper
from roomswap.files import inputs, outputs, report
from roomswap.names import printable
from roomswap.result import descend
from roomswap_tui import arguments


def _note(text: str) -> None:
    print(printable(text), file=sys.stderr)


def main(options: argparse.Namespace) -> int:
    for path in options.output:
        outputs.writer_for(path)
    draft = inputs.read(arguments.inputs_of(options), _note)
    problem = draft.problem()

    def trace(stepper: Stepper) -> None:
        (sys.stderr if options.json else sys.stdout).write(report.trace(stepper))

    result = descend(problem, trace if options.trace else None)
    sys.stdout.write((report.as_json if options.json else report.as_text)(problem, result))
    sys.stdout.flush()
    for path in options.output:
        outputs.write(path, draft, problem, result)
    return 0

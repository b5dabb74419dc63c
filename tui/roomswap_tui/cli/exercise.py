"""`roomswap exercise`: problems for a class, and their key."""

import argparse
import random
import sys

from roomswap.basics.names import counted, printable
from roomswap.draft import exercises
from roomswap.engine import enumeration
from roomswap.files import exercise_folder
from roomswap.files.exercise_folder import KEY, QUESTIONS


def main(options: argparse.Namespace) -> int:
    folder, seed = options.output, random.randrange(10**6) if options.seed is None else options.seed
    if enumeration.MOST_ROOMS < options.departments <= exercises.MOST:
        print(
            "Proving each best layout. The first time, that compiles for up to half a minute.",
            file=sys.stderr,
        )
    exercise_folder.write(folder, options.departments, options.count, seed, gains_only=options.gains_only)
    print(printable(f"Wrote {counted(options.count, 'exercise')} to {folder}, from seed {seed}."))
    print(f"{QUESTIONS} has one to a printed page, and {KEY} their working.")
    print("To practise on one, run roomswap --lesson with its .toml, and press p.")
    return 0

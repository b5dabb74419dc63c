"""`roomswap exercise`: problems for a class, and their key."""

import argparse
import random

from roomswap.basics.names import counted, printable
from roomswap.files import exercise_folder
from roomswap.files.exercise_folder import KEY, QUESTIONS


def main(options: argparse.Namespace) -> int:
    folder, seed = options.output, random.randrange(10**6) if options.seed is None else options.seed
    exercise_folder.write(folder, options.departments, options.count, seed, gains_only=options.gains_only)
    print(printable(f"Wrote {counted(options.count, 'exercise')} to {folder}, from seed {seed}."))
    print(f"{QUESTIONS} has one to a printed page, and {KEY} their working. Each .toml opens in the app.")
    return 0

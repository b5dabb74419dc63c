"""`roomswap samples`: which there are, and copies of their files."""

import argparse

from roomswap.basics.names import printable
from roomswap.files import samples


def main(options: argparse.Namespace) -> int:
    if options.names:
        for path in samples.copy(options.names, options.output):
            print(printable(f"Wrote {path}"))
        return 0
    for name in samples.names():
        print(f"{name:<14}{samples.summary(name)}")
    print("\nroomswap --sample NAME opens one. roomswap samples NAME copies its files into this folder.")
    return 0

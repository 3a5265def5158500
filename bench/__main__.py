import argparse
import sys

from bench import texts

LEAST_RATIO = 0.4

parser = argparse.ArgumentParser(description=texts.__doc__)
parser.add_argument("--count", type=int, default=50_000)
parser.add_argument("--rounds", type=int, default=3)
options = parser.parse_args()

ratio = texts.run(options.count, options.rounds)
print(f"The hub sends at {ratio:.2f} of the bare loop's rate (median); it must reach {LEAST_RATIO}.")
sys.exit(ratio < LEAST_RATIO)

import argparse
import sys

from bench import cluster, tailoring, texts

LEAST_SENDING_RATIO = 0.4
MOST_PLANNING_RATIO = 2
LEAST_CLUSTER_RATIO = 3


def sending(count: int | None, rounds: int) -> bool:
    ratio = texts.run(count or 50_000, rounds)
    print(
        f"The hub sends at {ratio:.2f} of the bare loop's rate (median); it must reach {LEAST_SENDING_RATIO}."
    )
    return ratio >= LEAST_SENDING_RATIO


def planning(count: int | None, rounds: int) -> bool:
    elapsed, processor = tailoring.run(count or 100_000, rounds)
    print(
        f"Tailoring takes {elapsed:.2f} times as long as one text, and {processor:.2f} times the processor "
        f"time (medians); neither may pass {MOST_PLANNING_RATIO}."
    )
    return max(elapsed, processor) <= MOST_PLANNING_RATIO


def workers(count: int | None, rounds: int) -> bool:
    ratio = cluster.run(count or 20_000, rounds)
    print(
        f"Four workers send {ratio:.2f} times as fast as one (median); it must reach {LEAST_CLUSTER_RATIO}."
    )
    return ratio >= LEAST_CLUSTER_RATIO


BENCHMARKS = {"texts": sending, "tailoring": planning, "cluster": workers}

parser = argparse.ArgumentParser(description="Speed, as ratios within one run.")
parser.add_argument("--only", choices=BENCHMARKS)
parser.add_argument("--count", type=int, help="of recipients")
parser.add_argument("--rounds", type=int, default=3)
options = parser.parse_args()

met = [run(options.count, options.rounds) for name, run in BENCHMARKS.items() if options.only in (None, name)]
sys.exit(not all(met))

"""Progress goes to standard error, and the table for docs/performance.md to standard output."""

import argparse
import os
import sys
import time
from pathlib import Path

from bench import cluster, inputs, nation, reading, responsiveness, scale, serving, table, tailoring, texts


def workers(count: int = 8_000, rounds: int = 3) -> list[table.Row]:
    measure = "Four workers against one, to a gateway that is slow to answer"
    return [table.at_least(measure, "On PostgreSQL and Redis", cluster.run(count, rounds), 3, unit="x")]


BENCHMARKS = {
    "texts": texts.kannel,
    "smpp": texts.smpp,
    "smtp": texts.smtp,
    "planning": scale.planning,
    "first-message": scale.first_message,
    "overtaking": scale.overtaking,
    "growth": scale.growth,
    "reading": reading.run,
    "inputs": inputs.run,
    "serving": serving.run,
    "tailoring": tailoring.run,
    "cluster": workers,
    "responsiveness": responsiveness.run,
}

parser = argparse.ArgumentParser(prog="python -m bench", description="Speed, as ratios within one run.")
parser.add_argument("--only", choices=BENCHMARKS, nargs="+", default=BENCHMARKS)
parser.add_argument("--count", type=int, help="of recipients, instead of each measure's own")
parser.add_argument("--rounds", type=int)
parser.add_argument("--keep", type=Path, help="a folder that keeps the imported hubs for the next run")
options = parser.parse_args()
nation.kept_in = options.keep
sizes = {name: value for name in ("count", "rounds") if (value := getattr(options, name))}

rows = []
with os.fdopen(os.dup(1), "w") as results:
    os.dup2(2, 1)  # For the processes that the measures start, too.
    sys.stdout.reconfigure(line_buffering=True)
    for name in options.only:
        print(f"== {name}")
        started = time.monotonic()
        rows += (found := BENCHMARKS[name](**sizes))
        print(*(f"{row.measure}: {row.result}" for row in found), sep="\n")
        print(f"That took {time.monotonic() - started:.0f} s.")
    print(table.markdown(rows), file=results)
sys.exit(not all(row.is_met for row in rows))

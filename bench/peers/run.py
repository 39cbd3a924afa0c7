"""Times one job of a peer: run.py FILE JOB LIBRARY [ARG ...]. A job returns the function to time."""
import importlib
import json
import sys
import time

MOST_RUNS = 20
FEWEST_RUNS = 4
SECONDS = 8


def main(file: str, job: str, library: str, *args: str) -> None:
    start = time.perf_counter()
    version = importlib.import_module(library).__version__
    init = (time.perf_counter() - start) * 1000
    run = getattr(importlib.import_module(file), job)(*args)
    samples: list[float] = []
    while len(samples) < FEWEST_RUNS or (len(samples) <= MOST_RUNS and sum(samples) < SECONDS * 1000):
        start = time.perf_counter()
        check = run()
        samples.append((time.perf_counter() - start) * 1000)
    print(json.dumps({"version": version, "init": init, "samples": samples, "check": check}))


main(*sys.argv[1:])

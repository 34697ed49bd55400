"""Mutation testing: python tests/mutation [SOURCE FILE]...

Each mutant runs in a fork of one pytest session, against the tests that reach its line, the quickest first.
The usual tools skip decorated functions, which all checks are, or start a new pytest for each mutant.
"""

import ast
import importlib
import multiprocessing
import os
import signal
import sys
import time
from collections import Counter, defaultdict
from pathlib import Path

import hypothesis
import pytest
from _pytest.runner import runtestprotocol
from mutants import mutants_of

ROOT = Path(__file__).resolve().parents[2]
DECIDING = (
    "properties/*.py",
    "oracle/diagnose/verdict.py",
    "oracle/examine/comparison.py",
    "oracle/examine/search.py",
    "oracle/measure/arrangement.py",
    "oracle/measure/taps.py",
    "oracle/tolerance.py",
)
BUDGET = 8  # seconds of tests for each mutant. One that only slower tests would kill counts as a survivor
FORK = multiprocessing.get_context("fork")


def passes(item):
    return not any(report.failed for report in runtestprotocol(item, log=False))


def in_a_fork(job, seconds=0):
    """The job's answer, or None if it crashed or hung."""
    receiver, sender = FORK.Pipe(duplex=False)

    def run():
        signal.setitimer(signal.ITIMER_VIRTUAL, seconds)
        sender.send(job())

    process = FORK.Process(target=run)
    process.start()
    sender.close()
    try:
        return receiver.recv()
    except EOFError:
        return None
    finally:
        process.join()


def survey(items, files):
    """For each test that passes: its time, and the lines of these files that it reaches."""
    reached = set()

    def trace(frame, event, argument):
        if frame.f_code.co_filename not in files:
            return None
        reached.add((frame.f_code.co_filename, frame.f_lineno))
        return trace

    found = {}
    for number, item in enumerate(items):
        reached.clear()
        start = time.perf_counter()
        sys.settrace(trace)
        has_passed = passes(item)
        sys.settrace(None)
        if has_passed:
            found[number] = time.perf_counter() - start, set(reached)
    return found


class Mutation:
    def __init__(self, paths):
        self.paths = paths

    def pytest_configure(self):
        # Shrinking a failure would only cost time.
        hypothesis.settings.register_profile(
            "mutation", hypothesis.settings(), phases=["explicit", "generate"]
        )
        hypothesis.settings.load_profile("mutation")

    def pytest_runtestloop(self, session):
        for path in self.paths:
            importlib.import_module(".".join(["wavecert", *path.relative_to(ROOT).with_suffix("").parts]))
        tests = in_a_fork(lambda: survey(session.items, set(map(str, self.paths))))
        total = Counter()
        for path in self.paths:
            tree = ast.parse(path.read_text(encoding="utf-8"))
            kills = defaultdict(int)
            for mutant in mutants_of(path, tree):
                lines = {(str(path), n) for n in range(mutant.node.lineno, mutant.node.end_lineno + 1)}
                reaching = [n for n, (_, reached) in tests.items() if lines & reached]
                reaching.sort(key=lambda n: (tests[n][0] + 0.01) / (1 + 20 * kills[n]))
                killer = in_a_fork(lambda: self.killer(session.items, reaching, mutant, tree), 4 * BUDGET)  # noqa: B023
                kills[killer] += 1
                total[killer != "none"] += 1
                if killer == "none":
                    print(f"survived {path.relative_to(ROOT)}:{mutant}", flush=True)
        print(f"killed {total[True]} of {total.total()} mutants: {total[True] / total.total():.1%}")
        return True

    @staticmethod
    def killer(items, reaching, mutant, tree):
        try:
            mutant.install(tree)
        except ValueError:  # it has lost a free variable, and cannot take the place of the function
            return "none"
        deadline = time.monotonic() + BUDGET
        return next((n for n in reaching if time.monotonic() < deadline and not passes(items[n])), "none")


if __name__ == "__main__":
    chosen = [Path(each).resolve() for each in sys.argv[1:]]
    chosen = chosen or [
        path for each in DECIDING for path in sorted(ROOT.glob(each)) if path.stem != "__init__"
    ]
    folders = sorted({f"tests/{path.relative_to(ROOT).parts[0]}" for path in chosen})
    os.chdir(ROOT)
    sys.exit(pytest.main(["-qq", "--capture=sys", "--tb=no", *folders], [Mutation(chosen)]))

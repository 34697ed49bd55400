"""Mutation testing of the checks and of the code that decides verdicts.

Each mutant runs in a fork of one pytest session, against the tests that reach its line, the likeliest first.
The usual tools skip decorated functions, which all checks are, or start a new pytest for each mutant.
"""

import argparse
import ast
import gc
import importlib
import pkgutil
import re
import sys
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from itertools import groupby
from pathlib import Path

import hypothesis
import pytest
from deciding import DECIDING
from live import LiveCode
from mutants import mutants_of
from trials import FORK, HUNG, SURVIVED, first_failure, in_a_fork, survey

ROOT = Path(__file__).resolve().parents[2]


class Mutation:
    """A pytest plugin. Its cache keeps each mutant's fate, so that the next run tries the killer first."""

    def __init__(self, targets, options):
        self.targets, self.options = targets, options
        self.trees = {path: ast.parse(path.read_text(encoding="utf-8")) for path in targets}

    def pytest_configure(self):
        # Shrinking a failure would only cost time.
        hypothesis.settings.register_profile(
            "mutation", hypothesis.settings(), phases=["explicit", "generate"]
        )
        hypothesis.settings.load_profile("mutation")

    def pytest_runtestloop(self, session):
        if session.testsfailed:
            raise session.Interrupted("some tests cannot be collected")
        for name in ("wavecert.reference", "wavecert.properties", "wavecert.oracle"):
            for module in pkgutil.walk_packages(importlib.import_module(name).__path__, f"{name}."):
                if not module.name.endswith("__main__"):
                    with suppress(ImportError):  # it needs an extra
                        importlib.import_module(module.name)
        # A file of tests may make its costly inputs here, once, if the mutated code has no part in them.
        for module in {getattr(item, "module", None) for item in session.items}:
            getattr(module, "before_mutation", lambda targets: None)(set(self.targets))
        self.live, self.cache = LiveCode(), session.config.cache
        self.items = {item.nodeid: item for item in session.items}
        gc.freeze()
        files = [list(names) for _, names in groupby(self.items, key=lambda name: self.items[name].path)]
        tests = {name: found for each in self.each("survey", files) for name, found in each.items()}
        for name in self.items.keys() - tests.keys():
            print(f"left out, since it fails without a mutant: {name}")
        self.seconds, self.reaching = {name: found[0] for name, found in tests.items()}, defaultdict(set)
        self.breadth = {name: len(lines) for name, (_, lines) in tests.items()}
        for name, (_, lines) in tests.items():
            for line in lines:
                self.reaching[line].add(name)
        if not self.reaching:
            raise session.Interrupted("no test reaches these files: is wavecert imported from another tree?")
        total = sum(self.each("mutate", self.targets), Counter())
        print(f"in all: {score(total)}")
        return True

    def each(self, method, arguments):
        with ProcessPoolExecutor(self.options.jobs, FORK) as pool:
            return list(pool.map(call, [method] * len(arguments), arguments))

    def survey(self, names):
        items = [self.items[name] for name in names]
        found = in_a_fork(survey, items, set(map(str, self.targets)), self.live)
        return {} if found == HUNG else found

    def mutate(self, path):
        name, tree = path.relative_to(ROOT), self.trees[path]
        earlier, fates = self.cache.get(f"mutation/{name}", {}), {}
        kills = defaultdict(Counter)
        for mutant in mutants_of(tree, self.targets[path]):
            fate = earlier.get(mutant.name, SURVIVED)
            if not re.search(self.options.only, mutant.name):
                continue
            if fate == SURVIVED or not self.options.survivors:
                tests = self.likely_killers(path, mutant, fate, kills[mutant.owner])
                fate = in_a_fork(self.trial, path, tree, mutant, tests) if tests else SURVIVED
            if fate in (SURVIVED, HUNG):
                print(f"{fate} {name}:{mutant.node.lineno} {mutant.name}", flush=True)
            fates[mutant.name] = fate
            kills[mutant.owner][fate] += 1
        self.cache.set(f"mutation/{name}", earlier | fates)
        counts = Counter(fates.values())
        print(f"{name}: {score(counts)}", flush=True)
        return counts

    def likely_killers(self, path, mutant, last_killer, kills):
        """First the quick and narrow tests, and those that raise or have killed in this function.

        The cases of one test take turns with others, and so do tests that go one way through the function.
        """
        names = set().union(*(self.reaching[str(path), line] for line in mutant.lines))
        if not names and isinstance(mutant.owner, ast.Assign):  # only other files use this constant
            names = set(self.seconds)
        span = range(mutant.owner.lineno, mutant.owner.end_lineno + 1)
        lines = [self.reaching[str(path), n] for n in span]
        raising = set().union(*(self.reaching[str(path), -n] for n in span))
        odds = {x: (1 + 20 * kills[x]) * (1 + 9 * (x in raising)) / (20 + self.breadth[x]) for x in names}
        spent, cost = Counter(), {}
        for name in sorted(names, key=lambda name: (self.seconds[name] / odds[name], name)):
            family = name.partition("[")[0]
            spent[family] += self.seconds[name]
            cost[name] = spent[family] / odds[name]
        for name in sorted(cost, key=cost.get):
            way = tuple(name in each for each in lines)
            spent[way] += self.seconds[name]
            cost[name] = spent[way] / odds[name]
        return sorted(cost, key=lambda name: (name != last_killer, cost[name]))

    def trial(self, path, tree, mutant, tests):
        self.live.install(mutant, tree, path)
        return first_failure([self.items[name] for name in tests], self.seconds, self.options.budget)


def call(method, argument):
    """Workers inherit the plugin through the fork, since it cannot be pickled."""
    return getattr(plugin, method)(argument)


def score(fates):
    killed = fates.total() - fates[SURVIVED]
    share = killed / fates.total() if fates else 1
    return f"killed {killed} of {fates.total()} mutants ({share:.1%}), {fates[HUNG]} by a hang or a crash"


def parse_arguments():
    parser = argparse.ArgumentParser("python tests/mutation", description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="source files; by default, those in deciding.py")
    parser.add_argument("--tests", nargs="+", help="the tests to run; by default, those in deciding.py")
    parser.add_argument("--survivors", action="store_true", help="keep the kills of earlier runs")
    parser.add_argument(
        "--only", default="", help="a regular expression for the mutants, as they are printed"
    )
    parser.add_argument("--jobs", type=int, default=1, help="files to work on at once")
    parser.add_argument(
        "--budget", type=float, default=6, help="CPU seconds of tests, after which a mutant has survived"
    )
    return parser.parse_args()


if __name__ == "__main__":
    options = parse_arguments()
    listed = {
        path: (subject, names)
        for subject in DECIDING
        for pattern, *names in map(str.split, subject.sources)
        for path in sorted(ROOT.glob(pattern))
        if path.stem != "__init__"
    }
    paths = [each.resolve() for each in options.files] or listed
    if not options.tests and (unlisted := set(paths) - set(listed)):
        sys.exit(f"{unlisted.pop()} is not in deciding.py: name its tests with --tests")
    tests = options.tests or sorted(
        {str(each) for path in paths for pattern in listed[path][0].tests for each in ROOT.glob(pattern)}
    )
    plugin = Mutation({path: listed[path][1] if path in listed else () for path in paths}, options)
    sys.exit(pytest.main(["-qq", "--capture=sys", "--assert=plain", "--tb=line", *tests], [plugin]))

"""Running tests in forks of one pytest session: to see which lines they reach, and against a mutant."""

import multiprocessing
import resource
import signal
import sys
import time
from itertools import zip_longest

from _pytest.runner import runtestprotocol

FORK = multiprocessing.get_context("fork")
MEMORY = 4 * 2**30
SURVIVED, HUNG = "survived", "hung or crashed"


def in_a_fork(job, *arguments):
    """The job's answer, or HUNG. An exception in the job is ours, so it ends the run and kills no mutant."""
    receiver, sender = FORK.Pipe(duplex=False)

    def run():
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
        try:
            sender.send(job(*arguments))
        except Exception as error:
            sender.send(RuntimeError(repr(error)))

    process = FORK.Process(target=run)
    process.start()
    sender.close()
    try:
        answer = receiver.recv()
    except EOFError:
        answer = HUNG
    process.join()
    if isinstance(answer, RuntimeError):
        raise answer
    return answer


def survey(items, files, live):
    """For each test that passes: its CPU time, and the lines of these files that it reaches.

    A line that an exception passes through is there with a minus sign too.
    """
    reached = set()

    def trace(frame, event, argument):
        if frame.f_code.co_filename not in files:
            return None
        reached.add((frame.f_code.co_filename, -frame.f_lineno if event == "exception" else frame.f_lineno))
        return trace

    found = {}
    for item, following in zip_longest(items, items[1:]):
        live.forget()
        reached.clear()
        start = time.process_time()
        sys.settrace(trace)
        has_passed = _passes(item, following)
        sys.settrace(None)
        if has_passed:
            found[item.nodeid] = time.process_time() - start, set(reached)
    return found


def first_failure(items, seconds, budget):
    """The first test that fails before the budget is spent. The process ends if one takes far too long."""
    deadline = time.process_time() + budget
    for item, following in zip_longest(items, items[1:]):
        signal.setitimer(signal.ITIMER_VIRTUAL, 3 + 10 * seconds[item.nodeid])
        if not _passes(item, following):
            return item.nodeid
        if time.process_time() > deadline:
            break
    return SURVIVED


def _passes(item, following):
    item.repr_failure = str  # a traceback takes longer than most tests
    return not any(report.failed for report in runtestprotocol(item, log=False, nextitem=following))

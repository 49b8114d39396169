"""A pytest plugin for NetworkX's suite: it counts the calls that the backend answered, and those that it declined."""

import json
import os
from collections import Counter
from pathlib import Path

from lagraphpy.nx_backend.interface import BackendInterface
from lagraphpy.nx_backend.offers import OFFERS

answered, declined = Counter(), Counter()


def counted(name, function):
    def call(*args, **kwargs):
        answered[name] += 1
        try:
            return function(*args, **kwargs)
        except NotImplementedError:
            answered[name] -= 1
            raise

    return staticmethod(call)


def pytest_configure():
    can_run = BackendInterface.can_run

    def recording(name, args, kwargs):
        verdict = can_run(name, args, kwargs)
        if verdict is not True:
            declined[verdict] += 1
        return verdict

    BackendInterface.can_run = staticmethod(recording)
    for name, offer in OFFERS.items():
        setattr(BackendInterface, name, counted(name, offer.function))


def pytest_terminal_summary(terminalreporter):
    outcomes = {
        kind: [report.nodeid for report in terminalreporter.stats.get(kind, [])] for kind in ("passed", "xfailed")
    }
    Path(os.environ["CALL_COUNTS"]).write_text(json.dumps({"answered": answered, "declined": declined, **outcomes}))

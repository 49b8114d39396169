"""Small files as people save them, with the outcomes that the public data lists."""

import json
import warnings

import lagraphpy as lg
from tests.io.contents import edges, parse


def _fault(case):
    """Return what is wrong with how a case is read, if anything."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            graph = parse(case["text"], case["name"])
        except lg.FormatError as error:
            return None if "refuse" in case["must"] and case["naming"] in error.cause else str(error)
    said = [str(warning.message) for warning in caught]
    if case["must"].startswith("warn"):
        return None if len(said) == 1 and case["naming"] in said[0].removeprefix(case["name"]) else f"warned {said}"
    expected = {(u, v): w[0] if w else None for u, v, *w in case.get("edges", [])}
    found = dict.fromkeys(edges(graph)) if case.get("weights") == "either" else edges(graph)
    right = found == expected and graph.directed == case.get("directed", False) and len(said) <= 1
    return None if right and case["must"] != "refuse" else f"read {found}, warned {said}"


def test_each_ordinary_file_has_its_outcome(data):
    cases = json.loads((data / "ordinary-files.json").read_text())["cases"]
    assert {case["name"]: fault for case in cases if (fault := _fault(case))} == {}

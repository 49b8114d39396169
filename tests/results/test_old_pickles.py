"""Results that version 0.1 pickled, beside the repr and the table that it gave for each."""

import pickle
from pathlib import Path

import pytest

PICKLED, SAID = pickle.loads((Path(__file__).parent / "pickles" / "version-0.1.pickle").read_bytes())


@pytest.mark.parametrize("name", SAID)
def test_an_old_result_opens_whole(name):
    result = pickle.loads(PICKLED)[name]
    assert (repr(result), result.to_pandas().to_csv(lineterminator="\n")) == SAID[name]
    result.verify()
    assert len(result.to_series()) and "<table>" in result._repr_html_()


def test_old_paths_survive_a_change_of_unit():
    paths = pickle.loads(PICKLED)["paths"]
    paths.distances /= 1000
    assert paths.path_to("d") == ["a", "b", "c", "d"]

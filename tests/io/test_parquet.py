"""Parquet as databases and Spark write it."""

import uuid
from decimal import Decimal

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import lagraphpy as lg
from tests.io.contents import edges

LARGE = 1234567890123456789


@pytest.fixture
def save(tmp_path):
    def save(name="a.parquet", **columns):
        (path := tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        pq.write_table(pa.table(columns), path)
        return path

    return save


def decimals(*values, scale=0):
    return pa.array(map(Decimal, values), pa.decimal128(38, scale))


def test_decimals_are_not_rounded(save):
    path = save(source=decimals(LARGE), target=decimals(2), weight=decimals(LARGE), fee=decimals("0.35", scale=2))
    graph = lg.read(path, vertices=save("v.parquet", id=decimals(2, LARGE), share=decimals("0.35", "0.7", scale=2)))
    assert (edges(graph), graph.attributes["fee"][0]) == ({(2, LARGE): LARGE}, 0.35)
    assert graph.vertex_data["share"].to_dict() == {2: 0.35, LARGE: 0.7}
    assert repr(edges(lg.read(save(source=[1], target=[2], weight=decimals(3))))) == "{(1, 2): 3.0}"
    with pytest.raises(lg.FormatError, match="weight=False"):
        lg.read(save(source=[1], target=[2], weight=decimals(10**30 + 1)))


@pytest.mark.parametrize("kind", [pa.binary(16), getattr(pa, "uuid", lambda: pa.binary(16))()])
def test_uuids_are_spelled_as_usual(save, kind):
    a, b = uuid.UUID(int=1), uuid.UUID(int=2**128 - 1)
    path = save(source=pa.array([a.bytes], kind), target=pa.array([b.bytes], kind))
    graph = lg.read(path, vertices=save("v.parquet", id=pa.array([a.bytes, b.bytes], kind)))
    assert edges(graph) == {(str(a), str(b)): None}


def test_other_bytes_are_text_or_else_all_hexadecimal(save):
    assert edges(lg.read(save(source=[b"a"], target=["é".encode()]))) == {("a", "é"): None}
    assert edges(lg.read(save(source=[b"a"], target=[b"\xff"]))) == {("61", "ff"): None}


def test_text_is_an_attribute_and_a_likely_weight_is_offered(save):
    with pytest.warns(UserWarning, match="weight='cost'"):
        graph = lg.read(save(source=[1, 2], target=[2, 3], kind=["rail", None], cost=[4, 5]))
    assert graph.to_pandas()["kind"].tolist()[0] == "rail"


def test_a_folder_is_read_as_its_parts_with_their_partitions(save, tmp_path):
    save("d/year=2023/part-0.parquet", source=[1], target=[2])
    save("d/year=2024/part-0.parquet", source=[2], target=[3], lanes=[4])
    (tmp_path / "d/_SUCCESS").touch()
    table = lg.read(tmp_path / "d").to_pandas().fillna(0)
    assert table.to_dict("list") == {"source": [1, 2], "target": [2, 3], "lanes": [0, 4], "year": [2023, 2024]}
    (tmp_path / "d/year=2024/part-1.parquet").write_bytes(b"PAR1")
    with pytest.raises(lg.FormatError, match=r"part-1\.parquet: the file is cut off"):
        lg.read(tmp_path / "d")


def test_any_other_folder_is_refused(tmp_path):
    (tmp_path / "a.csv").write_text("1,2\n")
    with pytest.raises(lg.FormatError, match="this is a folder"):
        lg.read(tmp_path)

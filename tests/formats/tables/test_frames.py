"""Data frames go through the same checks as files, and routes come back in the same kind."""

import geopandas
import numpy as np
import pandas as pd
import polars as pl
import pytest

from ctsp2tsp import InputError, read, solve
from ctsp2tsp.outputs.frames import route_frame

STOPS = {
    "id": ["D", "007", "b", "c"],
    "lat": [50.0, 50.01, 50.01, 50.0],
    "lon": [10.0, 10.0, 10.01, 10.01],
    "zone": [None, "A", "B", "A"],
    "parcel": [None, 340434161094042557, 340434161094042558, 7],
}
COSTS = np.array([[0, 1, 9, 9], [9, 0, 9, 2], [4, 9, 0, 9], [9, 9, 3, 0]])


def in_pandas(columns):
    return pd.DataFrame({name: pd.array(cells) for name, cells in columns.items()})


def in_geopandas(columns, crs="EPSG:4326"):
    others = {name: cells for name, cells in columns.items() if name not in ("lat", "lon")}
    points = geopandas.points_from_xy(columns["lon"], columns["lat"], crs=crs)
    return geopandas.GeoDataFrame(in_pandas(others), geometry=points)


KINDS = pytest.mark.parametrize("kind", [in_pandas, pl.DataFrame, in_geopandas])


@KINDS
def test_a_frame_gives_what_its_file_gives_and_comes_back(save, kind):
    frame = kind(STOPS)
    instance, from_file = read(frame, start="D"), read(save(in_pandas(STOPS).to_csv(index=False)), start="D")
    assert (list(instance.ids), instance.labels, instance.warnings) == (STOPS["id"], from_file.labels, ())
    assert np.array_equal(instance.costs.points, from_file.costs.points)

    result = solve(instance, threads=1)
    table = route_frame(instance, result)
    assert (type(table), list(table["id"]), list(table["sequence"])) == (
        type(frame),
        result.tour,
        [1, 2, 3, 4],
    )
    assert list(table.columns) == [*frame.columns, "sequence", "leg_cost", "running_cost"]
    assert list(table["parcel"])[result.tour.index("b")] == 340434161094042558
    assert [row["id"] for row in route_frame(from_file, result)] == result.tour


@KINDS
@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"id": list("abca")}, "frame, row 3: the id 'a' repeats row 0"),
        ({"lat": [50.0, 95.0, 50.0, 50.0]}, "frame, row 1: lat is 95"),
        ({"lat": [50.0, 50.0, np.nan, 50.0]}, "frame, row 2: lat is empty"),
    ],
)
def test_faults_name_the_row_from_0(kind, change, message):
    with pytest.raises(InputError, match=message):
        read(kind(STOPS | change))


@KINDS
def test_times_in_a_frame(kind):
    earliest = pd.to_datetime([None, "2026-03-02 09:00", None, None])
    cells = [None if pd.isna(cell) else cell.to_pydatetime() for cell in earliest]
    instance = read(kind(STOPS | {"earliest": cells}), start="D", depart="08:00", speed="30km/h")
    assert instance.clock.earliest.tolist() == [-np.inf, 9 * 3600, -np.inf, -np.inf]
    assert route_frame(instance, solve(instance, threads=1))["arrival"].to_list()[0] == "08:00"


def test_the_index_of_pandas_is_the_ids_if_it_has_labels():
    frame = in_pandas(STOPS)
    assert list(read(frame.set_index("id")).ids) == STOPS["id"]
    assert list(read(frame.set_index("id").rename_axis(None)).ids) == STOPS["id"]
    instance = read(frame.drop(columns="id").iloc[[3, 1]])
    table = route_frame(instance, solve(instance, threads=1))
    assert dict(table["id"]) == {3: 1, 1: 2}


def test_an_empty_row_is_skipped_as_in_a_file():
    frame = in_pandas(STOPS).reindex([0, 9, 1, 2, 3])
    instance = read(frame, start="D")
    assert sorted(route_frame(instance, solve(instance, threads=1)).index) == [0, 1, 2, 3]


def test_geometry_in_another_system():
    projected = in_geopandas(STOPS).to_crs("EPSG:25832")
    instance = read(projected, start="D")
    assert instance.positions == pytest.approx(np.column_stack([STOPS["lon"], STOPS["lat"]]))
    assert instance.costs.between(0, 1) == pytest.approx(
        projected.geometry[0].distance(projected.geometry[1])
    )
    assert route_frame(instance, solve(instance, threads=1)).crs == projected.crs
    assert not read(in_geopandas(STOPS, crs=None), start="D").geographic


LABELLED = pd.DataFrame(COSTS, index=STOPS["id"], columns=STOPS["id"])
PAIRS = LABELLED.rename_axis(index="from", columns="to").stack().rename("cost")
MATRICES = {
    "array": COSTS,
    "pandas": pd.DataFrame(COSTS),
    "polars": pl.DataFrame(COSTS),
    "labelled": LABELLED.iloc[::-1, [1, 0, 3, 2]],
    "headings alone": LABELLED.reset_index(drop=True),
    "labelled polars": pl.DataFrame({"id": STOPS["id"], **LABELLED.to_dict("list")}),
    "pairs": PAIRS.reset_index().iloc[::-1],
    "pairs in the index": PAIRS.to_frame(),
}


@pytest.mark.parametrize("name", MATRICES)
def test_matrices(name):
    instance = read(pl.DataFrame(STOPS), matrix=MATRICES[name], start="D")
    assert (instance.costs.matrix.tolist(), instance.warnings) == (COSTS.tolist(), ())
    alone = read(MATRICES[name])
    result = solve(alone, threads=1)
    assert (result.cost, len(route_frame(alone, result))) == (10, 4)


def test_numbers_as_labels_of_a_matrix():
    for ids in ([0, 1, 2, 3], [11, 12, 13, 14]):
        stops = pd.DataFrame({"id": ids[::-1]})
        instance = read(stops, matrix=pd.DataFrame(COSTS, index=ids, columns=ids))
        assert instance.costs.matrix.tolist() == COSTS[::-1, ::-1].tolist()


def test_anything_else_is_refused():
    with pytest.raises(InputError, match="cannot read a LazyFrame"):
        read(pl.LazyFrame(STOPS))

"""Maps as people have them: packed, small, edited by hand, and in folders with awkward names."""

import bz2
import gzip
import json
import os
import re
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest

import ctsp2tsp
from ctsp2tsp import InputError
from ctsp2tsp.roads import cache
from ctsp2tsp.roads.extract import Extract
from ctsp2tsp.roads.install import install

# A footbridge over the weir, widened for cars, as an editor saves it before it is uploaded.
DRAWN = """<node id='-101' action='modify' lat='36.0056' lon='-39.9896'/>"""
DRAWN_WAY = (
    """<way id='-102' action='modify'><nd ref='42'/>{}<nd ref='76'/><tag k='highway' v='primary'/></way>"""
)


@pytest.fixture
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("CTSP2TSP_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache/roads"


@pytest.mark.parametrize("name", ["Application Support/José", "old.osm.pbf/x.osm", """it's "a";b?\\ #%d"""])
def test_folders_with_awkward_names(town, town_map, osrm, tmp_path, monkeypatch, name):
    folder, programs = tmp_path / name, install()
    shutil.copytree(programs / "profiles", folder / "data" / programs.name / "profiles")
    (folder / "data" / programs.name / "bin").symlink_to(programs / "bin")
    for setting in ("CTSP2TSP_DATA_DIR", "CTSP2TSP_CACHE_DIR", "TMPDIR"):
        monkeypatch.setenv(setting, str(folder / "data"))
    instance = ctsp2tsp.read(town, roads=shutil.copy(town_map, folder / "my tówn.osm"))
    assert np.array_equal(instance.costs.matrix, osrm.table(town))


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress])
@pytest.mark.parametrize("as_pbf", [False, True])
def test_a_packed_map(town, town_map, osrm, tmp_path, pack, as_pbf):
    import osmium

    with osmium.SimpleWriter(str(tmp_path / "town.osm.pbf")) as writer:
        for each in osmium.FileProcessor(str(town_map)):
            writer.add(each)
    (tmp_path / "map").write_bytes(pack((tmp_path / "town.osm.pbf" if as_pbf else town_map).read_bytes()))
    instance = ctsp2tsp.read(town, roads=tmp_path / "map")
    assert np.array_equal(instance.costs.matrix, osrm.table(town))
    assert ("made-up" in instance.streets.credit) != as_pbf


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress])
def test_a_packed_map_that_is_cut_short(town, town_map, tmp_path, pack):
    (tmp_path / "half").write_bytes(pack(town_map.read_bytes())[:-500])
    with pytest.raises(InputError, match="half: the map is damaged or cut short"):
        ctsp2tsp.read(town, roads=tmp_path / "half")


def test_a_map_whose_ways_come_first_as_overpass_sends_them(town, town_map, osrm, tmp_path):
    lines = town_map.read_text().splitlines()
    body = sorted(lines[2:-1], key=lambda line: line.startswith("<node"))
    (tmp_path / "export.osm").write_text("\n".join([*lines[:2], *body, lines[-1]]))
    assert np.array_equal(ctsp2tsp.read(town, roads=tmp_path / "export.osm").costs.matrix, osrm.table(town))


@pytest.mark.parametrize("node", ["", "<nd ref='-101'/>"])
def test_a_road_drawn_by_hand_is_driven(town, town_map, osrm, serve, tmp_path, node):
    text = town_map.read_text().replace("<way ", f"{DRAWN}{DRAWN_WAY.format(node)}<way ", 1)
    (tmp_path / "drawn.osm").write_text(text)
    (tmp_path / "uploaded.osm").write_text(text.replace("'-10", "'900"))
    expected = serve(source=tmp_path / "uploaded.osm").table(town)
    assert expected.sum() < osrm.table(town).sum()
    assert ctsp2tsp.read(town, roads=tmp_path / "drawn.osm").costs.matrix == pytest.approx(expected)


def test_a_map_drawn_wholly_by_hand(town, town_map, osrm, tmp_path, monkeypatch):
    (tmp_path / "drawn.osm").write_text(re.sub(r'\b(id|ref)="', r"\g<0>-", town_map.read_text()))
    with monkeypatch.context() as without:
        without.setitem(sys.modules, "osmium", None)
        with pytest.raises(InputError, match=r"drawn\.osm has negative ids.*'maps' extra"):
            ctsp2tsp.read(town, roads=tmp_path / "drawn.osm")
    assert np.array_equal(ctsp2tsp.read(town, roads=tmp_path / "drawn.osm").costs.matrix, osrm.table(town))


def test_a_small_extract_moves_stops_off_its_yards(corpus, serve):
    stops, helsinki = Path(__file__).parent / "cases/helsinki60.csv", corpus / "roads/helsinki.osm.pbf"
    instance = ctsp2tsp.read(stops, roads=helsinki)
    expected = serve(source=helsinki, extract=("--small-component-size=100",)).table(stops)
    assert np.array_equal(instance.costs.matrix, expected)
    assert ctsp2tsp.solve(instance, threads=1).cost == pytest.approx(4300.7)


def test_a_yard_in_a_small_town_is_no_island(town_with, town_map, tmp_path):
    yard = (
        '<node id="901" lat="35.9996" lon="-39.9990"/><node id="902" lat="35.9996" lon="-39.9985"/>'
        '<way id="900"><nd ref="901"/><nd ref="902"/><tag k="highway" v="service"/></way>'
    )
    (tmp_path / "yard.osm").write_text(town_map.read_text().replace("<way ", f"{yard}<way ", 1))
    instance = ctsp2tsp.read(town_with(yard=(35.9996, -39.9988)), roads=tmp_path / "yard.osm")
    assert np.isfinite(instance.costs.matrix).all()
    assert not any("nearest" in warning for warning in instance.warnings)

    (tmp_path / "estate.osm").write_text((tmp_path / "yard.osm").read_text().replace("35.9996", "35.9985"))
    instance = ctsp2tsp.read(town_with(estate=(35.9985, -39.9988)), roads=tmp_path / "estate.osm")
    assert re.search(r"stops at the nearest that is not: estate \(1\d\d m\)", instance.warnings[-1])


def test_a_large_map_is_known_by_its_beginning_its_size_and_its_time(town_map, tmp_path):
    path = Path(shutil.copy(town_map, tmp_path))
    os.truncate(path, 2**25 + 1)
    before = Extract.open(str(path)).fingerprint
    assert Extract.open(str(path.rename(tmp_path / "moved"))).fingerprint == before
    os.utime(tmp_path / "moved", (0, 0))
    assert Extract.open(str(tmp_path / "moved")).fingerprint != before


def test_a_large_map_that_an_earlier_release_prepared_is_used(town, town_map, empty_cache, capsys):
    ctsp2tsp.read(town, roads=town_map)
    (made,) = cache.prepared_maps()
    earlier = made.folder.rename(made.folder.with_name(made.folder.name.removesuffix("-v2")))
    (earlier / "about.json").unlink()
    with (earlier / "padding").open("wb") as padding:
        padding.truncate(2**25)
    capsys.readouterr()
    ctsp2tsp.read(town, roads=town_map)
    assert capsys.readouterr().err == ""
    assert [(each.folder, each.source) for each in cache.prepared_maps()] == [(earlier, None)]


def test_prepared_maps_are_listed_and_pruned(town, town_map, empty_cache, cli):
    assert "0 prepared maps" in cli("maps").stdout
    for profile in ("car", "foot"):
        ctsp2tsp.read(town, roads=town_map, profile=profile)
    (empty_cache / "not ours").mkdir()
    for each in cache.prepared_maps():
        os.utime(each.folder, (0, 0))
    ctsp2tsp.read(town, roads=town_map, profile="foot")
    listed = cli("maps", "list", "--json").json["maps"]
    assert [(each["map"], each["profile"]) for each in listed] == [
        (str(town_map), "foot"),
        (str(town_map), "car"),
    ]
    assert json.loads(Path(listed[0]["folder"], "about.json").read_text())["format_version"] == 2

    assert "would remove 1 prepared map " in cli("maps", "prune", "--dry-run").stdout
    assert cli("maps", "prune", "--json").json["removed"] == listed[1:]
    assert [each.profile for each in cache.prepared_maps()] == ["foot"]
    cli("maps", "prune", "--older-than", -1, status=2)
    cli("maps", "prune", "--all")
    assert [path.name for path in empty_cache.iterdir()] == ["not ours"]
    assert town_map.exists()

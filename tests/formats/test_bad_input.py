import gzip
import io
import random
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from ctsp2tsp import InputError, Instance, read, read_tour

MUTANTS = 100  # of each sample
STOPS = "id,lat,lon,zone\na,1.5,2,N\nb,3,4,S\nc,5,6,N\n"
INSTANCES = [
    STOPS,
    "Title\nname;x;y;priority\na;1,5;2;1\nb;3;4;2\n",
    "3\n1 0 0 1\n2 5 5 2\n3 9 1 1\n",
    'TYPE : GTSP\nDIMENSION : 3\nCTSP2TSP : {"version": 1, "start": 1, "relax": 1, "ids": ["a", "b", "c"]}\n'
    "EDGE_WEIGHT_TYPE : GEO\nNODE_COORD_SECTION\n1 0 0\n2 5 5\n3 9 1\n"
    "GTSP_SET_SECTION\n1 1 3 -1\n2 2 -1\nEOF\n",
    '{"type": "FeatureCollection", "features": [{"type": "Feature", "id": 1, "properties": {"zone": "N"}, '
    '"geometry": {"type": "Point", "coordinates": [1, 2]}}]}',
    '{"format_version": 1, "ctsp2tsp": {"version": 1, "planar": true, "metric": "EUC_2D", "columns": {"id": '
    '"n", "cluster": "z"}, "start": 1, "order": ["N"], "relax": 0, "rules": [["N first", 2]], '
    '"ids": [1, 2]}, '
    '"features": [{"properties": {"n": 2, "z": "N"}, "geometry": {"type": "Point", "coordinates": [1, 2]}}, '
    '{"properties": {"n": 1}, "geometry": {"type": "Point", "coordinates": [3, 4]}}]}',
    '[{"id": "a", "at": {"lat": 1, "lng": 2}}, {"id": "b", "at": {"lat": 3, "lng": 4}}]',
    '<gpx version="1.1"><wpt lat="1" lon="2"><name>a</name><type>N</type></wpt></gpx>',
    '<kml><Folder><name>N</name><Placemark><styleUrl>#icon-1</styleUrl><ExtendedData><Data name="n"><value>'
    "1.0</value></Data></ExtendedData><Point><coordinates>1,2,0</coordinates></Point></Placemark>"
    "</Folder></kml>",
    "2\n0 1\n1 0\n0 9\n1 5\n",
    "TYPE : TSPTW\nNODE_COORD_SECTION\n1 0 0\n2 5 5\nTIME_WINDOW_SECTION\n1 0 9\n2 1 8\n",
    *(path.read_text() for path in sorted(Path(__file__).parent.glob("*/stored/**/timed*"))),
    'site,position\na,"1.5, 2"\nb,"3, 4"\n',
]
MATRICES = [
    ",a,b,c\na,0,1,2\nb,3,0,\nc,5,6,0\n",
    "0 1 2\n3 0 4\n5 6 0\n",
    '{"code": "Ok", "durations": [[0, 1, 2], [3, 0, null], [5, 6, 0]], "sources": [{"location": [1, 2]}]}',
    "TYPE : CTSP-D\nDIMENSION : 3\nEDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT : UPPER_ROW\n"
    "EDGE_WEIGHT_SECTION\n1 2 3\nDISPLAY_DATA_SECTION\n1 0 0\n2 1 1\n3 2 2\n"
    "GROUP_SECTION\n1 1 -1\n2 2 3 -1\n",
]
TOURS = [
    "COMMENT : Length = 9\nTOUR_SECTION\n1\n2\n3\n-1\nEOF\n",
    "3 3\n0 1 4\n1 2 4\n2 0 1\n",
    "3 9\n1 2 3\n",
    "3\n0 1 2\n",
    '{"format_version": 1, "cost": 9, "tour": ["a", "b", "c"]}',
    "id,sequence\na,1\nb,2\nc,3\n",
]
PIECES = [
    *(piece.encode() for piece in "\n\r\t ,;\"'-.:#[]{}019e²٣\xa0\x1c"),
    *(
        b"\x00",
        b"\xff",
        b"-1",
        b"inf",
        b"nan",
        b"null",
        b"[]",
        b"{}",
        b"1e999",
        b"9" * 30,
        b"EOF",
        b"\\ud800",
    ),
]


def mutants(sample):
    rng = random.Random(1)
    for _ in range(MUTANTS):
        data = bytearray(sample if isinstance(sample, bytes) else sample.encode())
        for _ in range(rng.randint(1, 3)):
            first, other = (rng.randrange(len(data) + 1) for _ in range(2))
            length = rng.choice([0, 0, 1, 1, 2, 5, 20, len(data)])
            data[first : first + length] = rng.choice([b"", rng.choice(PIECES), data[other : other + 12]])
        yield bytes(data)


def binary_samples():
    book, packed, array = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    for line in STOPS.splitlines():
        book.active.append(line.split(","))
    book.save(packed)
    np.save(array, np.ones((3, 3)))
    return [packed.getvalue(), array.getvalue(), gzip.compress(STOPS.encode(), mtime=0)]


@pytest.mark.parametrize("role", ["instance", "matrix", "tour"])
def test_only_input_errors_come_out_of_damaged_files(save, role):
    stops = save(STOPS, "stops")
    instance = Instance.from_matrix(np.ones((3, 3)), ids="abc").with_route(open=True)
    samples, reader = {
        "instance": (INSTANCES + MATRICES + binary_samples(), lambda path: read(path, open=True)),
        "matrix": (MATRICES, lambda path: read(stops, matrix=path)),
        "tour": (TOURS, lambda path: read_tour(path, instance)),
    }[role]
    refused = 0
    for sample in samples:
        reader(save(sample))
        for mutant in mutants(sample):
            try:
                reader(save(mutant))
            except InputError:
                refused += 1
    assert 0 < refused < MUTANTS * len(samples)


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        ("source.MAX_FILE_BYTES", STOPS),
        ("packing.MAX_UNPACKED_BYTES", gzip.compress(STOPS.encode(), mtime=0)),
        ("packing.MAX_UNPACKED_BYTES", binary_samples()[0]),
        ("tables.stops.MAX_STOPS", STOPS),
        ("matrices.read.MAX_MATRIX_STOPS", MATRICES[2]),
        ("tsplib.sections.MAX_MATRIX_STOPS", MATRICES[3]),
    ],
    ids=["file", "gzip", "xlsx", "stops", "matrix", "tsplib"],
)
def test_limits_are_named(save, monkeypatch, limit, content):
    monkeypatch.setattr(f"ctsp2tsp.formats.{limit}", 2)
    with pytest.raises(InputError, match="over the limit of"):
        read(save(content))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"\xd0\xcf\x11\xe0", "old or password-protected Excel"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\r", "not a text file"),
        ("Dear reader,\nhello\n", "no row of headings"),
    ],
)
def test_files_that_are_no_instance(save, content, message):
    with pytest.raises(InputError, match=message):
        read(save(content))


def test_a_missing_file_is_named(cli):
    assert "cannot read absent.csv" in cli("info", "absent.csv", status=2).stderr

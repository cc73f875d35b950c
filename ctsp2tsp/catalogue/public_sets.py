"""The public sets of instances: who made them, where they are published, and what each file must hold.

sets/NAME.tsv has a row for each file: its name, its right answers, its hash, and the path under which it is
published, or "-" if that is its name.
"""

import csv
from pathlib import Path
from typing import NamedTuple

_TABLES = Path(__file__).with_name("sets")
_UNSTATED = "no licence that we know of; published for research, so cite the authors"
_NON_COMMERCIAL = "CC BY-NC 4.0: not for commercial use"
_AMAZON = "Amazon Last Mile Routing Research Challenge"


class PublicFile(NamedTuple):
    name: str
    sha256: str
    path: str  # in the set's repository
    answers: dict[str, str]


class PublicSet(NamedTuple):
    name: str
    repository: str  # on GitHub, as owner/name/commit
    folder: str  # in that repository
    credit: str
    licence: str = _UNSTATED
    archive: str | None = None  # the zip file in `folder` that holds the files, if they do not lie there

    def files(self) -> list[PublicFile]:
        with (_TABLES / f"{self.name}.tsv").open(encoding="utf-8", newline="") as table:
            return [self._file(row) for row in csv.DictReader(table, dialect=csv.excel_tab)]

    def _file(self, row: dict[str, str]) -> PublicFile:
        name, sha256, published = row.pop("file"), row.pop("sha256"), row.pop("published_as")
        path = self.archive or (name if published == "-" else published)
        return PublicFile(name, sha256, f"{self.folder}/{path}".lstrip("/"), row)


_TSPLIB = "pdrozdowski/TSPLib.Net/5cb1449963fa56176c062ff806eb831dcbc07c54"
_PRIORITIES = "No-name-left/pomo-ctspd/6d95fe211451b03e033bf47eec66c65d53f3e93c"
_GTSPLIB = "BangLiu/GIANT/a7babb3c7a4dc1cc3eaf6d575cb4616b9154d9d4"
_LAST_MILE = "Minhvt34/jpt-amz-meets-policy-driver/98add6b811a0a12bbbbbecd5d6450fffbe369a2b"

_ALL = (
    PublicSet(
        name="ctsp",
        repository="lyldft/ctsp/d932ada1b50b75e2764dcde66508d11383e8395b",
        folder="",
        credit="Mestria, Ochi and Martins; distributed by Lu, Hao and Wu",
        archive="ClusteredTravelingSalesmanProblem.zip",
    ),
    PublicSet(
        name="ctspd",
        repository=_PRIORITIES,
        folder="external_benchmarks/CTSPd_SOTA/INSTANCES",
        credit="Hà et al.; Dasari and Singh; Teixeira and de Araujo; distributed with LKH-3",
    ),
    PublicSet("ctspd-tours", _PRIORITIES, "external_benchmarks/CTSPd_SOTA/TOURS", "Keld Helsgaun"),
    PublicSet("tsplib", "mastqe/tsplib/775541365dc3f7f3cd6faa8d0e206036d2c45e0e", "", "Gerhard Reinelt"),
    PublicSet("atsp", _TSPLIB, "TSPLIB95/atsp", "Gerhard Reinelt"),
    PublicSet("sop", _TSPLIB, "TSPLIB95/sop", "Gerhard Reinelt; Ascheuer, Escudero and others"),
    PublicSet("gtsp", _GTSPLIB, "GLKH-1.0/GTSPLIB", "Fischetti, Salazar and Toth"),
    PublicSet("gtsplib", _GTSPLIB, "GLKH-1.0/GTSPLIB", "Fischetti, Salazar and Toth; Keld Helsgaun"),
    PublicSet(
        "last-mile", _LAST_MILE, "", f"{_AMAZON}, converted by Cook, Held and Helsgaun", _NON_COMMERCIAL
    ),
    PublicSet(
        name="last-mile-tours",
        repository=_LAST_MILE,
        folder="data_evaluation_results",
        credit=f"a public run of LKH-AMZ on the routes of the {_AMAZON}",
        licence=_NON_COMMERCIAL,
    ),
    PublicSet(
        name="ortec",
        repository="ortec/euro-neurips-vrp-2022-quickstart/77a1a24e6b30baf3aab8931c020302c3975ca77e",
        folder="instances",
        credit="ORTEC, for the EURO Meets NeurIPS 2022 competition",
        licence=_NON_COMMERCIAL,
    ),
    PublicSet(
        name="pickups",
        repository="vidalt/PDTSP/451bc8a5d82cf5f7efd18f50cda3519d7232abbb",
        folder="instances",
        credit="Dumitrescu et al.; Renaud et al.; Pacheco et al.",
        licence="MIT",
    ),
    PublicSet(
        name="tsptw",
        repository="xgillard/tsptw/6937bd156650d48c3811cf42f5014c09c457741d",
        folder="tests/resources",
        credit="Ascheuer; Dumas et al.; Gendreau et al.; Langevin et al.; Ohlmann and Thomas; Pesant et al.; "
        "Potvin and Bengio; collected by López-Ibáñez and Blum",
    ),
)
PUBLIC_SETS = {public_set.name: public_set for public_set in _ALL}

import csv
import hashlib
import threading
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from ctsp2tsp.catalogue.fetch import fetch
from ctsp2tsp.catalogue.public_sets import PUBLIC_SETS
from ctsp2tsp.errors import InputError

FILES = {
    "Set/instances/type1/smallscale/a.txt": b"1 0 0 1\r\n",
    "Set/instances/type2/largescale/b.0": b"NOME: \xe7\r\n",
    "Set/instances/type3/largescale/a.txt": b"1 5 5 1\r\n",
    "Set/solver.exe": b"not an instance",
}


def pack(folder, files=FILES):
    path = folder / "set.zip"
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return str(path), hashlib.sha256(path.read_bytes()).hexdigest()


@pytest.fixture
def server(tmp_path, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path)) as http:
        threading.Thread(target=http.serve_forever, args=(0.01,), daemon=True).start()
        yield f"http://127.0.0.1:{http.server_port}"
        http.shutdown()


def test_fetch_from_a_server_then_again_from_the_file(cli, tmp_path, server):
    path, digest = pack(tmp_path)
    first = cli("instances", "fetch", "got", "--from", f"{server}/set.zip", "--sha256", digest, "--json")
    assert first.json == {"folder": "got", "files": 3, "written": 3}
    assert {file.name: file.read_bytes() for file in (tmp_path / "got").iterdir()} == {
        "a.txt": b"1 0 0 1\r\n",
        "b.0": b"NOME: \xe7\r\n",
        "type3-largescale-a.txt": b"1 5 5 1\r\n",
    }
    assert fetch(tmp_path / "got", path, digest) == (3, 0)


def test_another_archive_or_a_failed_download_writes_nothing(tmp_path, server):
    pack(tmp_path)
    with pytest.raises(InputError, match=r"SHA-256 .* not e406746d"):
        fetch(tmp_path / "got", f"{server}/set.zip")
    with pytest.raises(InputError, match=r"404(.|\n)*--from"):
        fetch(tmp_path / "got", f"{server}/absent.zip")
    assert not (tmp_path / "got").exists()


@pytest.mark.parametrize("name", ["../outside.txt", "instances/..\\..\\outside.txt", "{root}/outside.txt"])
def test_a_member_outside_the_folder_is_refused(tmp_path, name):
    with pytest.raises(InputError, match="outside its own folder"):
        fetch(tmp_path / "got", *pack(tmp_path, {**FILES, name.format(root=tmp_path): b"x"}))
    assert [file.name for file in tmp_path.iterdir()] == ["set.zip"]


def test_a_file_of_the_users_is_not_replaced(tmp_path):
    (tmp_path / "b.0").write_text("mine")
    with pytest.raises(InputError, match="differs"):
        fetch(tmp_path, *pack(tmp_path))
    assert (tmp_path / "b.0").read_text() == "mine"
    assert not (tmp_path / "a.txt").exists()


def mirror(corpus, folder, names):
    """Lays the corpus out as it is published."""
    for chosen in (PUBLIC_SETS[name] for name in names):
        for file in chosen.files():
            published = folder / chosen.repository / file.path
            published.parent.mkdir(parents=True, exist_ok=True)
            if chosen.archive:
                with zipfile.ZipFile(published, "a") as archive:
                    archive.write(corpus / chosen.name / file.name, f"Set/instances/renamed-{file.name}")
            elif not published.exists():
                published.symlink_to(corpus / chosen.name / file.name)


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def rows(path):
    with path.open(encoding="utf-8", newline="") as table:
        return list(csv.reader(table))


def test_every_set_comes_from_a_server_with_its_answers_and_licence(cli, corpus, tmp_path, server):
    mirror(corpus, tmp_path, PUBLIC_SETS)
    done = cli("instances", "fetch", "--set", "all", "--from", server, "--json")
    assert done.json["files"] == done.json["written"] == 1_871
    assert "ortec: by ORTEC" in done.stderr
    assert "CC BY-NC 4.0" in done.stderr
    for name in PUBLIC_SETS:
        assert contents(tmp_path / "corpus" / name) == contents(corpus / name), name
    tables = list((tmp_path / "corpus").glob("*.csv"))
    assert len(tables) == 9
    for table in tables:
        assert rows(table) == rows(corpus / table.name), table.name
    assert cli("instances", "fetch", "--set", "all", "--from", "nowhere", "--json").json["written"] == 0


def test_a_file_with_another_hash_is_not_kept(cli, tmp_path, server):
    chosen = PUBLIC_SETS["gtsp"]
    for file in chosen.files():
        published = tmp_path / chosen.repository / file.path
        published.parent.mkdir(parents=True, exist_ok=True)
        published.write_text("something else")
    address = server.replace("//", "//me:hunter2@")
    done = cli("instances", "fetch", "--set", "gtsp", "--from", address, status=2)
    assert "SHA-256" in done.stderr
    assert "hunter2" not in done.stderr
    assert not (tmp_path / "corpus").exists()
    assert "choose from all" in cli("instances", "fetch", "--set", "tiny", status=2).stderr

"""Downloads, which unlike requests to OSRM follow redirects and the environment's proxies."""

import os

import pytest

from ctsp2tsp import web


@pytest.fixture(autouse=True)
def _no_proxies(monkeypatch):
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)


def test_redirects_and_passing_faults(front, pauses):
    replies = [(302, {"Location": "/moved"}, b""), (503, {}, b""), (200, {"Content-Length": 9}, b"cut")]
    server = front(lambda _, count: replies[count - 1] if count <= 3 else (200, {}, b"whole"))
    assert web.download(f"{server.url}/file", 100) == b"whole"
    assert [request.path for request in server.requests] == ["/file", *["/moved"] * 3]


@pytest.mark.parametrize(
    ("reply", "message"),
    [
        ((404, {}, b""), "status 404"),
        ((200, {}, b"x" * 101), "more than"),
        ((302, {"Location": "/"}, b""), "302"),
    ],
)
def test_what_is_not_the_file_is_refused(front, reply, message):
    with pytest.raises(web.WebError, match=message):
        web.download(front(lambda *_: reply).url, 100)


def test_the_proxy_of_the_environment_is_used(front, monkeypatch):
    proxy, origin = front(lambda *_: (200, {}, b"by proxy")), front(lambda *_: (200, {}, b"direct"))
    monkeypatch.setenv("http_proxy", proxy.url.replace("//", "//me:p%40ss@"))
    assert web.download(f"{origin.url}/file", 100) == b"by proxy"
    assert proxy.requests[0].path == f"{origin.url}/file"
    assert proxy.requests[0].headers["Proxy-Authorization"] == "Basic bWU6cEBzcw=="
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    assert web.download(f"{origin.url}/file", 100) == b"direct"

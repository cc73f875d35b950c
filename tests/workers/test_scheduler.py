"""Real Dask schedulers that are wrongly named, need certificates, or lose their workers."""

import os
import signal
from typing import NamedTuple

import dask
import pytest
import trustme
from distributed import LocalCluster, Security

from ctsp2tsp import InputError, SolverError
from ctsp2tsp.workers import remote, scheduler

LOCAL = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "processes": False, "n_workers": 0}


class Nothing(NamedTuple):
    solver: str = "eax"
    threads: int = 1


def test_the_dashboards_port_is_given_up_in_time(cli, tmp_path):
    (tmp_path / "stops.csv").write_text("x,y\n0,0\n1,1\n")
    with LocalCluster(protocol="tcp://", **LOCAL) as cluster:
        port = cluster.scheduler.http_server.port
        for address in (f"tcp://127.0.0.1:{port}", f"http://127.0.0.1:{port}/status"):
            assert (
                "dashboard"
                in cli("solve", "stops.csv", "--out", "out", "--scheduler", address, status=2).stderr
            )


def test_a_workers_address_is_named():
    with (
        LocalCluster(protocol="tcp://", **{**LOCAL, "n_workers": 1}) as cluster,
        pytest.raises(InputError, match="address of a worker"),
        scheduler.connected(cluster.workers[0].address),
    ):
        pass


@pytest.mark.parametrize(
    ("address", "message"),
    [
        ("tls://127.0.0.1:1", "needs certificates.*DASK_DISTRIBUTED__COMM__TLS__CA_FILE"),
        ("", "empty"),
        ("what://127.0.0.1:1", "cannot connect"),
        ("tcp://127.0.0.1:port", "cannot connect"),
        ("env:CTSP2TSP_NOT_SET", "not set"),
    ],
)
def test_an_address_that_cannot_work(address, message):
    with pytest.raises(InputError, match=message), scheduler.connected(address):
        pass


def test_tls_with_dasks_own_settings(tmp_path):
    authority, pem = trustme.CA(), str(tmp_path / "both.pem")
    authority.cert_pem.write_to_path(tmp_path / "authority.pem")
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(pem)
    settings = {f"distributed.comm.tls.{role}.cert": pem for role in ("client", "scheduler", "worker")}
    with (
        dask.config.set({**settings, "distributed.comm.tls.ca-file": str(tmp_path / "authority.pem")}),
        LocalCluster(protocol="tls://", security=Security(), **LOCAL) as cluster,
    ):
        with scheduler.connected(cluster.scheduler_address) as client:
            assert client.scheduler.address.startswith("tls://")
        with (
            dask.config.set({"distributed.comm.tls.client.cert": str(tmp_path / "missing.pem")}),
            pytest.raises(InputError, match=r"(?s)cannot connect.*certificates"),
            scheduler.connected(cluster.scheduler_address),
        ):
            pass


def test_the_loss_of_the_last_worker_is_told_and_ends_the_wait(dask_cluster, monkeypatch, capsys):
    address, (worker,) = dask_cluster(1)
    with remote.connect(address, None) as runner:
        monkeypatch.setattr(remote, "_WORKER_SECONDS", 1)
        monkeypatch.setattr(remote, "_POLL_SECONDS", 0.05)
        os.kill(worker.pid, signal.SIGKILL)
        with pytest.raises(SolverError, match=r"lost its last worker.*the same command resumes"):
            runner.run([Nothing()], print)
    assert "lost its last worker; waiting up to 1 s" in capsys.readouterr().err

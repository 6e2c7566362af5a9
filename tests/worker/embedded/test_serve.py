import signal
import stat

import pytest
import redis

from pickroute.worker import Client
from support.cases import encoded, picks_at
from support.service import eventually, free_port, is_running, pickroute


@pytest.mark.parametrize(("stop", "name"), [(signal.SIGTERM, "my data"), (signal.SIGKILL, 'a "long" näme' * 9)])
def test_started_again_it_finishes_what_it_had_accepted(serve, tmp_path, stop, name):
    service, url = serve(tmp_path / name)
    assert stat.S_IMODE((tmp_path / name).stat().st_mode) == 0o700
    processes = service.children()
    (server,) = [each for each in processes if "valkey" in each.name()]
    assert not server.net_connections("inet")
    processes[-1].suspend()  # The pool process: nothing is solved before the stop.
    with Client(url) as client:
        ids = client.submit_many(encoded(str(i), picks=picks_at(("A", i % 30))) for i in range(300))
        assert client.status().backlog == 300
    service.popen.send_signal(stop)
    assert service.popen.wait(20) == (0 if stop == signal.SIGTERM else -9)
    eventually(lambda: not any(map(is_running, processes)))

    with Client(serve(tmp_path / name)[1]) as client:
        assert [result.distance for result in client.wait_many(ids, 60)] == [3 + 2 * (i % 30) for i in range(300)]
        assert client.status().results_kept == 300


@pytest.mark.usefixtures("forked_and_spawned")
def test_it_restarts_its_server_and_its_worker(serve, tmp_path):
    service, url = serve(tmp_path / "data")
    for process in service.children()[:2]:
        process.kill()
    with Client(url) as client:
        assert client.wait(client.submit(encoded()), 60).distance == 51
    assert len(service.events("started again")) == 2


@pytest.mark.quick
def test_its_tcp_port_needs_the_password_from_the_data_folder(serve, tmp_path):
    port = free_port()
    service, _ = serve(tmp_path / "data", "--port", port)
    password = (tmp_path / "data/password").read_text().strip()
    with pytest.raises(redis.AuthenticationError):
        Client(f"redis://127.0.0.1:{port}", patience=0).status()
    with Client(f"redis://:{password}@127.0.0.1:{port}") as client:
        assert client.wait(client.submit(encoded()), 30).distance == 51
    assert password not in service.output()


def test_it_refuses_a_folder_that_holds_something_else(tmp_path):
    (tmp_path / "notes.txt").touch()
    assert "holds other files" in pickroute("serve", "--data", tmp_path).stderr
    (tmp_path / "format").write_text("2")
    assert "has format '2'" in pickroute("serve", "--data", tmp_path).stderr


@pytest.mark.parametrize(("flags", "least", "most"), [([], 100, 10**7), (["--memory-mb", 64], 64, 64)])
def test_its_server_has_a_memory_limit(serve, tmp_path, flags, least, most):
    with Client(serve(tmp_path / "data", *flags)[1]) as client:
        assert least <= client.usage().maxmemory / 2**20 <= most

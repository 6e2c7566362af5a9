"""The files in deploy/, against their schemas and against real programs. Run by `make test-deploy`."""

import json
import math
import re
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import kubernetes_validate
import pytest
import yaml
from cloudcoil.models.keda import v1alpha1 as keda

from pickroute.worker import Client
from support.cases import encoded, long_search
from support.service import PICKROUTE, Process, Server, environment, eventually, free_port, http

ROOT = Path(__file__).parents[2]
DEPLOY = ROOT / "deploy"
COMPOSE = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]


def manifests(name):
    return list(yaml.safe_load_all((DEPLOY / "kubernetes" / name).read_text()))


def succeeds(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr


def test_promtool_accepts_the_configuration_and_the_alerts_fire_when_they_should():
    succeeds("promtool", "check", "config", DEPLOY / "prometheus/prometheus.yml")
    succeeds("promtool", "test", "rules", Path(__file__).with_name("alerts.test.yml"))


def test_the_compose_file_fits_its_schema_and_opens_nothing_to_the_network():
    succeeds(sys.executable, "-m", "check_jsonschema", "--builtin-schema", "compose-spec", ROOT / "docker-compose.yml")
    ports = [port for service in COMPOSE.values() for port in service.get("ports", [])]
    assert ports and all(port.startswith("127.0.0.1:") for port in ports)


def test_the_manifests_fit_the_schemas_of_kubernetes():
    for manifest in manifests("redis.yaml") + manifests("worker.yaml") + manifests("api.yaml"):
        kubernetes_validate.validate(manifest, "1.33", strict=True)


def test_the_keda_object_fits_its_schema_and_reads_the_waiting_work_from_a_worker(site):
    (scaled,) = manifests("autoscaling.yaml")
    model = keda.ScaledObject.model_validate(scaled)
    assert model.model_dump(by_alias=True, exclude_unset=True, mode="json")["spec"] == scaled["spec"]
    trigger, service = scaled["spec"]["triggers"][0]["metadata"], manifests("worker.yaml")[1]
    url = urlsplit(trigger["url"])
    assert (url.hostname.partition(".")[0], url.port) == (
        service["metadata"]["name"],
        service["spec"]["ports"][0]["port"],
    )

    site.client.submit_many(long_search(f"search-{i}", 60) for i in range(9))
    work = json.loads(http(site.worker().port, url.path)[1])[trigger["valueLocation"]]
    assert work / float(trigger["targetValue"]) == 4.5  # Nine requests, and two processes a pod.


@pytest.mark.parametrize("source", ["compose", "kubernetes"])
def test_the_services_commands_run_natively(site, tmp_path, source):
    redis_pod = manifests("redis.yaml")[1]["spec"]["template"]["spec"]["containers"][0]
    worker_pod = manifests("worker.yaml")[0]["spec"]["template"]["spec"]["containers"][0]
    (binary, *options), arguments = {
        "compose": (COMPOSE["redis"]["command"], COMPOSE["worker"]["command"]),
        "kubernetes": (redis_pod["args"], worker_pod["args"]),
    }[source]
    server = site.own(Server(binary, tmp_path / "redis", *["secret" if "$" in each else each for each in options]))
    worker = site.worker([*PICKROUTE, *arguments], redis_url=server.url, redis_password="secret")
    with Client(server.url.replace("//", "//:secret@")) as client:
        assert client.wait(client.submit(encoded()), 30).distance == 51
    health_check = json.loads(re.search(r"    CMD (\[.*\])", (DEPLOY / "Dockerfile").read_text())[1])
    succeeds(sys.executable, *health_check[1:], env=environment(metrics_port=worker.port))

    api_pod, port = manifests("api.yaml")[0]["spec"]["template"]["spec"]["containers"][0], str(free_port())
    arguments = COMPOSE["api"]["command"] if source == "compose" else api_pod["args"]
    arguments = [{"0.0.0.0": "127.0.0.1", "8080": port}.get(each, each) for each in arguments]
    settings = environment(redis_url=server.url, redis_password="secret", api_tokens="token", api_metrics_port=0)
    site.own(Process([*PICKROUTE, *arguments], tmp_path / "api.log", settings))
    for probe in ("livenessProbe", "readinessProbe"):
        eventually(lambda probe=probe: http(port, api_pod[probe]["httpGet"]["path"])[0] == 200)
    succeeds(sys.executable, *[each.replace("8080", port) for each in COMPOSE["api"]["healthcheck"]["test"][2:]])


def test_every_dashboard_query_returns_data_from_a_prometheus_that_scrapes_two_workers(site, tmp_path):
    site.redis.config_set("maxmemory", 2**30)
    assert list(site.client.consume("wms", timeout=0)) == []
    workers, api = [site.worker() for _ in range(2)], site.api()
    configuration = yaml.safe_load((DEPLOY / "prometheus/prometheus.yml").read_text())
    configuration["global"]["scrape_interval"] = "250ms"
    configuration["rule_files"] = [str(DEPLOY / "prometheus/alerts.yml")]
    (job,) = configuration["scrape_configs"]
    del job["dns_sd_configs"]  # Only Compose has that name.
    job["static_configs"] = [{"targets": [f"127.0.0.1:{worker.port}" for worker in workers]}]
    job["static_configs"][0]["targets"].append(f"127.0.0.1:{api.metrics_port}")
    (tmp_path / "prometheus.yml").write_text(yaml.safe_dump(configuration))
    port = free_port()
    flags = ["--config.file=prometheus.yml", "--storage.tsdb.path=tsdb", f"--web.listen-address=127.0.0.1:{port}"]
    site.own(Process(["prometheus", *flags], tmp_path / "prometheus.log"))

    def values(query):
        query = query.replace("$__rate_interval", "1m")
        status, body = http(port, "/api/v1/query?" + urlencode({"query": query}))
        return [float(each["value"][1]) for each in json.loads(body)["data"]["result"]] if status == 200 else []

    eventually(lambda: values("sum(up)") == [3], seconds=60)
    api.call("GET", "/readyz")
    list(site.client.wait_many(site.client.submit_many(encoded(str(i)) for i in range(50)), 30))
    site.redis.lpush("pickroute:requests", "garbage")
    eventually(lambda: values("sum(pickroute_requests_total)") == [51])
    site.client.submit_many(encoded(f"slow-600-{i}", time_limit=1) for i in range(7))

    panels = json.loads((DEPLOY / "grafana/dashboards/pickroute.json").read_text())["panels"]
    queries = {panel["title"]: [target["expr"] for target in panel["targets"]] for panel in panels}
    eventually(lambda: values("min(pickroute_backlog_requests)") == [7])
    assert values(queries["Backlog"][0]) == values(queries["Backlog now"][0]) == [7]
    assert values(queries["Workers ready"][0]) == [2]
    for query in (query for each in queries.values() for query in each):
        found = values(query)
        assert found and all(map(math.isfinite, found)), query
    for metrics_port in (workers[0].port, api.metrics_port):
        succeeds("promtool", "check", "metrics", input=http(metrics_port, "/metrics")[1])

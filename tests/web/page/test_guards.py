"""Who may use the page's server, and what an upload can and cannot do."""

import json

from pickroute.web.page.workspace import MOST_UPLOAD_MB
from support.page import FLOOR, call


def test_only_the_holder_of_the_address_gets_in_and_no_other_site(server):
    root = server.address.rsplit("/", 2)[0]
    assert call(server.address, "GET", "state", Origin=root)[0] == 200
    refused = [
        call(f"{root}/", "GET", "state"),
        call(server.address[:-2] + "/", "GET", "state"),
        call(server.address, "GET", "state", Host="pickroute.example"),
        call(server.address, "DELETE", "job", Origin="http://127.0.0.1:1"),
        call(server.address, "GET", "", Sec_Fetch_Site="cross-site"),
        call(server.address, "GET", "state", Sec_Fetch_Site="cross-site", Sec_Fetch_Dest="document"),
    ]
    assert [status for status, _ in refused] == [403] * 6


def test_an_upload_stays_in_its_folder_and_leads_to_no_other_file(server, tmp_path):
    status, state = call(server.address, "PUT", "tables/export?name=../../--out.csv", b"Order,Bin\n1,A-1\n")
    assert (status, json.loads(state)["tables"]) == (200, {"export": "out.csv"})
    assert [path.parent.name for path in tmp_path.rglob("*out.csv")] == ["files"]
    assert call(server.address, "PUT", "tables/export?name=json.py", b"")[0] == 400

    table = b"location,aisle,bay\nX,A,1\n"
    (tmp_path / "private.csv").write_bytes(table)
    for name in (tmp_path / "private.csv", "../../../private.csv", "private.csv"):
        status, text = call(server.address, "PUT", "floor/file?name=f.toml", FLOOR + f'locations = "{name}"'.encode())
        assert (status, b"Drop both files together" in text) == (400, True)
    call(server.address, "PUT", "floor/locations?name=private.csv", table)
    assert call(server.address, "PUT", "floor/file?name=f.toml", FLOOR + b'locations = "private.csv"')[0] == 200
    assert call(server.address, "GET", "files/private.csv") == (200, table)

    assert call(server.address, "GET", "files/..%2F..%2F..%2Fprivate.csv")[0] == 404
    with_a_path = json.dumps({"job": "saving", "values": {"stock": str(tmp_path / "private.csv")}})
    assert call(server.address, "POST", "job", with_a_path)[0] == 400
    status, text = call(server.address, "PUT", "tables/export?name=a.csv", Content_Length=(MOST_UPLOAD_MB + 1) << 20)
    assert (status, f"{MOST_UPLOAD_MB} MB".encode() in text) == (413, True)
    assert json.loads(call(server.address, "GET", "state")[1])["tables"] == {"export": "out.csv"}

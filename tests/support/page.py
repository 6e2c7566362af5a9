"""Calls to the page's server."""

from http.client import HTTPConnection
from urllib.parse import urlsplit

FLOOR = b'aisles = "A..B"\naisle_spacing = 3\nbays = 5\nbay_width = 1\ncross_aisle_width = 1\n'


def call(address, method, path, body=None, **headers):
    parts = urlsplit(address)
    connection = HTTPConnection(parts.netloc, timeout=60)
    connection.request(method, parts.path + path, body, {name.replace("_", "-"): x for name, x in headers.items()})
    response = connection.getresponse()
    return response.status, response.read()

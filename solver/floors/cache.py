"""Prepared layouts, memoised by content and bounded by size."""

import hashlib
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable

from ...schemas import Layout, decode_layout
from ...schemas.codec import encode_layout
from .floor import Floor


class FloorCache:
    """Keeps prepared floors, and drops the least recently used past `max_bytes`. The newest always stays."""

    def __init__(self, max_bytes: int) -> None:
        self.max_bytes = max_bytes
        self.nbytes = self.hits = self.misses = 0
        self._floors: OrderedDict[Hashable, Floor] = OrderedDict()
        self._lock = threading.Lock()

    def clear(self) -> None:
        with self._lock:
            self._floors.clear()
            self.nbytes = 0

    def get(self, key: Hashable, build: Callable[[], Floor]) -> Floor:
        """The floor for `key`, built if it is not kept. `key` must change whenever the content does."""
        with self._lock:
            if (floor := self._floors.get(key)) is not None:
                self.hits += 1
                self._floors.move_to_end(key)
                return floor
            self.misses += 1
            self._floors[key] = floor = build()
            self.nbytes += floor.nbytes
            while self.nbytes > self.max_bytes and len(self._floors) > 1:
                self.nbytes -= self._floors.popitem(last=False)[1].nbytes
            return floor


floors = FloorCache(512 * 2**20)


def prepare(layout: Layout) -> Floor:
    """Check a layout and build its cost data, or raise a `RequestError` that names the field at fault.

    The floor is a snapshot: later changes to `layout` do not reach it.
    """
    content = encode_layout(layout)
    # Decoding applies the schema's limits to layouts that were built in Python, too.
    return floors.get(hashlib.sha256(content).digest(), lambda: Floor(decode_layout(content)))

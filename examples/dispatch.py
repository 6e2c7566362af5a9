"""A dispatch loop over HTTP, on a made-up morning and a simulated clock. Run: TOKEN=... python dispatch.py URL"""

import json
import os
import random
import sys
import time
import uuid
from http.client import HTTPException
from urllib.error import HTTPError
from urllib.request import Request, urlopen

HOUR = 3600  # Times are seconds since midnight.
OPENING, LAST_ORDER, TRUCK = 8 * HOUR, 9 * HOUR, 10 * HOUR
LAYOUT = {"aisles": [{"name": name, "x": 3 * number} for number, name in enumerate("ABCDEF")], "cross_aisles": [0, 40]}
SITE = {"layout": LAYOUT | {"depot": {"aisle": "A", "y": 0}}, "pace": {"speed": 0.8, "seconds_per_line": 40}}
SECONDS_TO_GIVE_UP = 600


def plan(message):
    """Send the request until it is answered. It keeps its id, so it is solved once."""
    body = json.dumps(message | {"id": str(uuid.uuid4())}).encode()
    call = Request(f"{sys.argv[1]}/v1/requests?wait=30", body, {"Authorization": f"Bearer {os.environ['TOKEN']}"})
    deadline = time.monotonic() + SECONDS_TO_GIVE_UP
    while time.monotonic() < deadline:
        try:
            with urlopen(call, timeout=120) as reply:
                if (last := reply.status) == 200:
                    return json.load(reply)
        except (OSError, HTTPException) as error:  # A restart, a proxy's error, or an answer that broke off.
            if isinstance(error, HTTPError) and error.code < 500 and error.code not in (408, 429):
                sys.exit(f"Refused with {error.code}: {error.read().decode(errors='replace')}")
            last = error
        time.sleep(1)
    sys.exit(f"Gave up: {last}")


# Your own system has these: the orders that are not yet on a cart, and when each picker is free.
rng, orders = random.Random(1), {}
for number in range(60):
    picks = [{"id": "l1", "aisle": rng.choice("ABCDEF"), "y": rng.randrange(40)}]
    orders[f"o{number}"] = {"picks": picks, "released_at": rng.randrange(OPENING, LAST_ORDER), "due": TRUCK}
now, next_cart, free_at = OPENING, 1, {"ann": OPENING, "bob": OPENING}

while orders:
    if known := [order | {"id": name} for name, order in orders.items() if order["released_at"] <= now]:
        pickers = [{"id": name, "available_at": max(now, free)} for name, free in free_at.items()]
        state = {"orders": known, "pickers": pickers, "cart": {"orders": 6, "first_number": next_cart}}
        result = plan(SITE | state | {"arrivals": {"until": LAST_ORDER, "per_hour": 60}, "time_limit": 0.05})
        if "error" in result or result["rejected"] or result.get("unassigned"):
            sys.exit(f"Not every order can be picked: {result}")
        for route in result["routes"]:
            if route["begins_at"] <= now:  # The other routes are a forecast, and will be planned again.
                print(time.strftime("%H:%M", time.gmtime(now)), route["id"], route["picker"], *route["orders"])
                orders = {name: order for name, order in orders.items() if name not in route["orders"]}
                free_at[route["picker"]], next_cart = route["ends_at"], next_cart + 1
    # Ask again when a picker is free, and each minute while one waits.
    now = min(free if free > now else now + 60 for free in free_at.values())
print("All picked by", time.strftime("%H:%M", time.gmtime(max(free_at.values()))))

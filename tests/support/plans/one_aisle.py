"""Plans to check by hand. In one aisle, at a speed of 1, a route takes twice its farthest y."""

from support.cases import block, solved
from support.plans.checking import check_plan

ONE_PICKER = {"pace": {"speed": 1}, "pickers": [{"id": "ann"}]}


def at(y, **fields):
    return {"aisle": "A1", "y": y, **fields}


def want(sku, quantity=1, **fields):
    return {"sku": sku, "quantity": quantity, **fields}


def held(sku, quantity, y, **fields):
    return want(sku, quantity) | at(y, **fields)


def order(name, *picks, **fields):
    """An order or a pick list. Its picks are l1, l2 and so on."""
    return {"id": name, "picks": [{"id": f"l{number}"} | pick for number, pick in enumerate(picks, 1)], **fields}


def rush(name, *picks, **fields):
    return order(name, *picks, priority="rush", **fields)


def in_form(form, *orders):
    """The request's fields for these as "pick_lists", or as "orders" that each have a cart."""
    return {form: list(orders)} | ({"cart": {"orders": 1}} if form == "orders" else {})


def planned(**fields):
    """The result, once it has been checked as a valid plan."""
    request = {"id": "wave", "layout": block([0], [0, 80]), **fields}
    result = solved(request)
    check_plan(request, result)
    return result


def carts(result):
    return [sorted(route["orders"]) for route in result["routes"]]


def rejections(result):
    return sorted((line.get("order") or line["pick_list"], line["id"], line["code"]) for line in result["rejected"])


def takes(result):
    """What each order or list takes, as a quantity by index of the stock."""
    taken = {}
    for route in result["routes"]:
        in_tote = {tote: name for name, tote in route.get("totes", {}).items()}
        for step, take in enumerate(route["takes"]):
            own = taken.setdefault(in_tote[route["sequence_totes"][step]] if in_tote else route["id"], {})
            own[take.get("stock")] = own.get(take.get("stock"), 0) + take["quantity"]
    return taken

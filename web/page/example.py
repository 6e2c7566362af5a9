"""'Try the example': for each job, the installed files and the choices that show it best."""

import shutil
from importlib.resources import files
from pathlib import Path

from .choices import Choices, Values
from .fields import Question
from .workspace import Slot, Workspace

_EXAMPLES: dict[Question, tuple[dict[Slot, str], Values, dict[str, str]]] = {
    "saving": ({"export": "two-days.csv"}, {"cart_orders": 8, "speed": 1, "seconds_per_line": 12}, {}),
    "plan": (
        {"export": "ten-oclock.csv", "stock": "stock.csv", "crew": "crew.csv"},
        {
            "cart_orders": 6,
            "first_cart": 41,
            "speed": 0.9,
            "seconds_per_line": 75,
            "seconds_per_route": 300,
            "start_time": "10:00",
        },
        {"due": "Cut-off"},
    ),
    "replay": (
        {"export": "arrivals.csv"},
        {"cart_orders": 6, "speed": 1, "seconds_per_line": 12, "pickers": 2, "skip_fewest": True},
        {"due": "Cut-off"},
    ),
    "slotting": ({"export": "history.csv"}, {"cart_orders": 6, "speed": 1, "moves": 40, "minutes_per_move": 4}, {}),
}


async def fill_in(workspace: Workspace, question: Question) -> Choices:
    """Replace the workspace's files with the question's example, and return the choices that go with it."""

    def copy_of(name: str) -> Path:
        return shutil.copyfile(str(files("pickroute.examples") / name), workspace.new_folder() / name)

    tables, values, columns = _EXAMPLES[question]
    for given in list(workspace.tables):
        workspace.remove_table(given)
    for slot, name in tables.items():
        workspace.put_table(slot, copy_of(name))
    await workspace.put_layout(copy_of("floor.toml"), "the example's floor.toml")
    return Choices(question, values, columns)

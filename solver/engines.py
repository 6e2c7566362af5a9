"""Which engine routes a wave."""

from ..schemas import ErrorCode, RequestError
from . import rules_of_thumb
from .floor import Floor
from .single_block import engine as single_block
from .wave import Tours, Wave


def route(floor: Floor, wave: Wave, algorithm: str) -> Tours:
    assert floor.grid is not None
    if algorithm in rules_of_thumb.RULES:
        return rules_of_thumb.route(floor, wave, algorithm)
    if algorithm == "auto":
        algorithm = "rectangular" if floor.grid.rectangular else "modified"
    if algorithm == "rectangular" and not floor.grid.rectangular:
        cause = "`rectangular` needs aisles of one length, and equal walks at the front and back"
        raise RequestError(ErrorCode.UNFIT_ALGORITHM, f"{cause}; use `auto` - at `$.algorithm`")
    return single_block.route(floor, wave, algorithm)

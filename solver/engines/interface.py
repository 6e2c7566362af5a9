"""What every engine offers. To add one, subclass `Engine` and list it in choice.py."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from ...schemas import ErrorCode, RequestError
from ...schemas.errors import fault_at
from ..effort import Effort
from ..floors.floor import Floor
from ..jit import Flags, Floats
from ..wave import Tours, Wave
from .pricing import Pricer


@dataclass(frozen=True)
class Engine(ABC):
    name: str  # As requests give it in `algorithm`.

    @property
    def needs(self) -> str:
        """What a list that does not fit lacks, in the user's terms."""
        return "parallel aisles"

    @abstractmethod
    def fits(self, floor: Floor, wave: Wave) -> Flags | bool:
        """Which lists it can route: all, none, or those flagged."""

    @abstractmethod
    def route(self, floor: Floor, wave: Wave, effort: Effort) -> Tours:
        """Order the picks of every list.

        The wave has a list at least, and all of them fit. A long wave comes in slices, but one list may be long.
        """

    @abstractmethod
    def seconds(self, floor: Floor, wave: Wave) -> Floats:
        """About how long each list would take. It is asked only where some fit, and the others' values do not count."""

    def is_quick(self, floor: Floor, wave: Wave) -> bool:
        """Whether routing a wave that fits surely takes no longer than reading it did, so that `seconds` is skipped."""
        return False

    def pricer(self, floor: Floor, orders: Wave) -> Pricer | None:
        """For batching: a way to price any cart of these orders, if the engine has a quick one on this floor."""
        return None


def unfit(cause: str) -> RequestError:
    return fault_at("algorithm", ErrorCode.UNFIT_ALGORITHM, f"{cause}; use `auto`")

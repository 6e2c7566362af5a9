"""How large a message may be, and the field types that carry those limits."""

from typing import Annotated

from msgspec import Meta

MAX_MESSAGE_BYTES = 128 * 2**20
MAX_AISLES = 5_000
MAX_CROSS_AISLES = 100
MAX_JUNCTIONS = 100_000
MAX_PASSAGES = 20_000
MAX_CLOSURES = 1_000
MAX_LOCATIONS = 2_000_000
MAX_LISTS = 200_000
MAX_PICKS_PER_LIST = 50_000
MAX_PICKS_PER_REQUEST = 500_000
MAX_STOCK = 500_000
MAX_BINS = 500_000  # On offer for slotting.
MAX_PICKERS = 10_000
MAX_BREAKS = 100  # For one picker.
MAX_PERIODS = 1_000  # Of expected arrivals.
MAX_MARGIN = 100
MAX_PLACES_TO_SEARCH = 10_000  # In one list that no exact program takes.
MAX_PATH_CORNERS = 3_000_000
MAX_REJECTION_BYTES = 128 * 2**20
MAX_RESULT_BYTES = 256 * 2**20
MAX_NAME_LENGTH = 256
MAX_NUMBER = 1e9
MAX_TIME_LIMIT = 300

Name = Annotated[str, Meta(min_length=1, max_length=MAX_NAME_LENGTH)]
Text = Annotated[str, Meta(max_length=MAX_NAME_LENGTH)]
Unit = Annotated[str, Meta(min_length=1, max_length=16)]

# The bounds also keep out NaN and infinity, which MessagePack can carry.
Coordinate = Annotated[float, Meta(ge=-MAX_NUMBER, le=MAX_NUMBER)]
Amount = Annotated[float, Meta(ge=0, le=MAX_NUMBER)]
Count = Annotated[int, Meta(ge=1, le=10**9)]
Positive = Annotated[float, Meta(gt=0, le=MAX_NUMBER)]
Time = Annotated[float, Meta(ge=-1e11, le=1e11)]  # Seconds on any one clock, Unix time included.

"""The search for the smallest crew, for a plan and for a replay alike."""

from collections.abc import Callable


def fewest_that_suffice(suffices: Callable[[int], bool], given: int, is_given_enough: bool, most: int) -> int | None:
    """Find the fewest pickers that suffice, by doubling the given crew and then by bisection. None if `most` fail."""
    too_few, enough = 0, given
    while not is_given_enough:
        if enough >= most:
            return None
        too_few, enough = enough, min(2 * enough, most)
        is_given_enough = suffices(enough)
    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        too_few, enough = (too_few, middle) if suffices(middle) else (middle, enough)
    return enough

"""Fitting loads onto carts, with no regard for the walk. A load is a share of each of a cart's limits."""

from collections.abc import Iterator

import numpy as np

from ..jit import Flags, Floats, Ints, kernel
from ..wave import bounds_of

FULL = 1 + 1e-12  # Leaves slack for rounding: orders of 0.1 and 0.2 fit a cart of 0.3.

_MOST_TO_TRY_ALL, _STEPS_TO_TRY_ALL, _SWAPS_A_CART, _LOADS_TO_SWAP = 10, 20_000, 60, 64
_CARTS_TO_LOOK_BACK, _RESTING_SWAPS = 1024, 4
# What the search counts its work as, in seconds. It reads no clock, so that a run repeats.
_SECONDS_A_LOAD, _SECONDS_A_SWAP, _SECONDS_A_CELL, _SECONDS_A_STEP = 1.5e-5, 8e-5, 4e-8, 1.5e-6


def fewest_by_load(share: Floats, group: Ints) -> Ints:
    """Return, by group, a number of carts that no packing goes below."""
    load = np.max([np.bincount(group, each) for each in share.T], axis=0)
    return np.maximum(np.ceil(load / FULL - 1e-9).astype(np.int64), np.bincount(group) > 0)


def filled_in_turn(share: Floats, sequence: Ints, section: Ints | None = None, look_back: int = 0) -> Ints:
    """Give each load a cart, beginning a new one whenever the next load does not fit or its section changes.

    With `look_back`, a load first tries so many earlier carts of its section.
    """
    cart_of, is_apart = np.zeros(len(share), np.int64), np.zeros(len(sequence), bool)
    if section is not None:
        is_apart[1:] = np.diff(section[sequence]) != 0
    share, load = np.ascontiguousarray(share), np.zeros((len(sequence) + 1, share.shape[1]))
    _fill_in_turn(share, np.ascontiguousarray(sequence), is_apart, look_back, load, cart_of)
    return cart_of


@kernel
def _fill_in_turn(share: Floats, sequence: Ints, is_apart: Flags, look_back: int, load: Floats, cart_of: Ints) -> None:
    first, last = 0, 0  # The section's carts.
    for turn in range(len(sequence)):
        each, first = sequence[turn], last + 1 if is_apart[turn] else first
        cart = max(first, last - look_back)
        while cart <= last:
            fits = True
            for limit in range(load.shape[1]):
                fits &= load[cart, limit] + share[each, limit] <= FULL
            if fits:
                break
            cart += 1
        for limit in range(load.shape[1]):
            load[cart, limit] += share[each, limit]
        cart_of[each], last = cart, max(last, cart)


def packed_tightly(share: Floats, group: Ints, seconds: float) -> Ints:
    """Give each load a cart of its group, on as few as a search of about so long finds.

    The loads come group after group, and keep their order where no other takes fewer carts.
    """
    group = np.unique(group, return_inverse=True)[1]
    first = bounds_of(np.bincount(group))
    ways = [
        filled_in_turn(share, np.arange(len(share)), group),
        filled_in_turn(share, np.lexsort((-share.sum(axis=1), group)), group, _CARTS_TO_LOOK_BACK),
    ]
    in_turn, largest_first = (each - np.minimum.reduceat(each, first[:-1])[group] for each in ways)
    counts = [np.maximum.reduceat(each, first[:-1]) + 1 for each in (in_turn, largest_first)]
    best, least = np.where((counts[0] <= counts[1])[group], in_turn, largest_first), fewest_by_load(share, group)
    for each in np.flatnonzero(np.minimum(*counts) > least).tolist():
        own = slice(first[each], first[each + 1])
        best[own], seconds = _on_fewer_carts(share[own], best[own], int(least[each]), seconds)
    return best + bounds_of(np.maximum.reduceat(best, first[:-1]) + 1)[group]


def _on_fewer_carts(share: Floats, best: Ints, least: int, seconds: float) -> tuple[Ints, float]:
    """Bisect between a packing's number of carts and the least. Also return the seconds that are left."""
    while least <= best.max():
        carts = (least + int(best.max())) // 2
        swap = _SECONDS_A_SWAP + _SECONDS_A_CELL * share.size * min(len(share) / carts, _LOADS_TO_SWAP)
        seconds_to_deal = len(share) * (_SECONDS_A_LOAD + _SECONDS_A_CELL * carts)
        if seconds < seconds_to_deal:
            break
        if len(share) <= _MOST_TO_TRY_ALL:
            steps = min(_STEPS_TO_TRY_ALL, 2 ** len(share) * len(share))
            found, seconds = next(packings(share, carts, steps), None), seconds - _SECONDS_A_STEP * steps
        else:
            swaps = min(_SWAPS_A_CART * carts, 1 + int(seconds / 2 / swap))
            found, made = balanced(share, _dealt_out(share, carts), carts, swaps)
            seconds -= seconds_to_deal + made * swap
        if found is None:
            least = carts + 1
        else:
            best = np.unique(found, return_inverse=True)[1]
    return best, seconds


def _dealt_out(share: Floats, carts: int) -> Ints:
    """Put the largest loads first, each on the cart that is then least full, whether it fits or not."""
    cart_of, held = np.zeros(len(share), np.int64), np.zeros((carts, share.shape[1]))
    for each in np.argsort(-share.sum(axis=1), kind="stable").tolist():
        cart_of[each] = cart = ((held + share[each]) ** 4).sum(axis=1).argmin()
        held[cart] += share[each]
    return cart_of


def balanced(share: Floats, cart_of: Ints, carts: int, swaps: int) -> tuple[Ints | None, int]:
    """Swap loads between carts until none is overloaded, or give None after so many swaps. Also count the swaps."""
    loads, held = len(share), np.array([np.bincount(cart_of, each, carts) for each in share.T], np.float64).T
    # Each cart gets a load of nothing too, so that a swap can be a plain move.
    share, cart_of = np.vstack([share, np.zeros((carts, share.shape[1]))]), np.append(cart_of, np.arange(carts))
    random, moved_at = np.random.default_rng(0), np.full(len(share), -_RESTING_SWAPS)
    for made in range(swaps):
        excess = _excess(held)
        if not excess.any():
            return cart_of[:loads], made
        worst = random.choice(np.flatnonzero(excess))
        own = random.permutation(np.flatnonzero(cart_of[:loads] == worst))[:_LOADS_TO_SWAP]
        change = share[None] - share[own, None]
        gain = excess[worst] + excess[cart_of] - _excess(held[worst] + change) - _excess(held[cart_of] - change)
        # The best swap is made even if it gains nothing. A load that has just moved rests, or it would move back.
        gain[:, (cart_of == worst) | (moved_at > made - _RESTING_SWAPS)] = -np.inf
        gain[(change >= 0).all(axis=2)] = -np.inf
        at, other = np.unravel_index((gain + 1e-12 * random.random(gain.shape)).argmax(), gain.shape)
        if gain[at, other] == -np.inf:
            continue
        moved_at[own[at]] = made
        held[worst] += change[at, other]
        held[cart_of[other]] -= change[at, other]
        cart_of[own[at]], cart_of[other] = cart_of[other], worst if other < loads else cart_of[other]
    return None, swaps


def _excess(held: Floats) -> Floats:
    """Measure overloads so that two small ones are better than one large one."""
    over = np.maximum(held - FULL, 0)
    return (over + over**2).sum(axis=-1)


def packings(share: Floats, carts: int, steps: int) -> Iterator[Ints]:
    """Yield the ways to pack the loads on at most so many carts, the largest load first, for at most so many steps."""
    largest_first = np.argsort(-share.max(axis=1), kind="stable")
    sizes, chosen, cart = share[largest_first].tolist(), list[int](), 0
    loads = [[0.0] * share.shape[1] for _ in range(carts)]
    for _ in range(steps):
        if len(chosen) == len(sizes):
            yield np.array(chosen)[largest_first.argsort()]
        # Of the carts that are still empty, only the first is tried.
        if len(chosen) < len(sizes) and cart < carts and (cart == 0 or cart - 1 in chosen):
            load = [held + more for held, more in zip(loads[cart], sizes[len(chosen)], strict=True)]
            if max(load) <= FULL:
                loads[cart], chosen, cart = load, [*chosen, cart], -1
        elif chosen:
            cart = chosen.pop()
            loads[cart] = [held - less for held, less in zip(loads[cart], sizes[len(chosen)], strict=True)]
        else:
            return
        cart += 1

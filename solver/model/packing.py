"""Fitting loads onto carts, with no regard for the walk. A load is a share of each of a cart's limits."""

from collections.abc import Iterator

import numpy as np

from ..jit import Flags, Floats, Ints, kernel

FULL = 1 + 1e-12  # Leaves slack for rounding: orders of 0.1 and 0.2 fit a cart of 0.3.

_MOST_TO_BALANCE, _MOST_TO_TRY_ALL = 1000, 40
_SWAPS_A_CART, _STEPS_TO_TRY_ALL = 6, 20_000


def fewest_by_load(share: Floats, group: Ints) -> Ints:
    """Return, by group, a number of carts that no packing goes below."""
    load = np.max([np.bincount(group, each) for each in share.T], axis=0)
    return np.maximum(np.ceil(load / FULL - 1e-9).astype(np.int64), np.bincount(group) > 0)


def filled_in_turn(share: Floats, sequence: Ints, section: Ints | None = None) -> Ints:
    """Give each load a cart, beginning a new one whenever the next load does not fit or its section changes."""
    cart_of = np.zeros(len(share), np.int64)
    is_apart = np.zeros(len(sequence), bool)
    if section is not None:
        is_apart[1:] = np.diff(section[sequence]) != 0
    _fill_in_turn(
        np.ascontiguousarray(share), np.ascontiguousarray(sequence), is_apart, np.zeros(share.shape[1]), cart_of
    )
    return cart_of


@kernel
def _fill_in_turn(share: Floats, sequence: Ints, is_apart: Flags, load: Floats, cart_of: Ints) -> None:
    cart = 0
    for turn in range(len(sequence)):
        each, fits = sequence[turn], not is_apart[turn]
        for limit in range(len(load)):
            fits &= load[limit] + share[each, limit] <= FULL
        cart += not fits
        for limit in range(len(load)):
            load[limit] = share[each, limit] + (load[limit] if fits else 0.0)
        cart_of[each] = cart


def packed_tightly(share: Floats) -> Ints:
    """Give each load a cart, on as few carts as a bounded search finds. Loads keep their order where that will do."""
    best = filled_in_turn(share, np.arange(len(share)))
    least = int(fewest_by_load(share, np.zeros(len(share), np.int64))[0])
    while least <= best.max() and len(share) <= _MOST_TO_BALANCE:
        carts = (least + int(best.max())) // 2
        found = _balanced(share, carts)
        if found is None and len(share) <= _MOST_TO_TRY_ALL:
            found = next(packings(share, carts, _STEPS_TO_TRY_ALL), None)
        if found is None:
            least = carts + 1
        else:
            best = np.unique(found, return_inverse=True)[1]
    return best


def _balanced(share: Floats, carts: int) -> Ints | None:
    """Put the largest loads first on the emptiest cart, and then swap loads until none is overloaded."""
    loads = len(share)
    # Each cart gets a load of nothing too, so that a swap can be a plain move.
    share, cart_of = np.vstack([share, np.zeros((carts, share.shape[1]))]), np.arange(-loads, carts)
    held = np.zeros((carts, share.shape[1]))
    for each in np.argsort(-share[:loads].sum(axis=1), kind="stable").tolist():
        cart_of[each] = cart = ((held + share[each]) ** 4).sum(axis=1).argmin()
        held[cart] += share[each]
    for _ in range(_SWAPS_A_CART * carts):
        excess = _excess(held)
        if not excess.any():
            return cart_of[:loads]
        worst = excess.argmax()
        own = np.flatnonzero(cart_of[:loads] == worst)[-64:]
        change = share[None] - share[own, None]
        gain = excess[worst] + excess[cart_of] - _excess(held[worst] + change) - _excess(held[cart_of] - change)
        gain[:, cart_of == worst] = 0
        at, other = np.unravel_index(gain.argmax(), gain.shape)
        if gain[at, other] <= 1e-15:
            break
        held[worst] += change[at, other]
        held[cart_of[other]] -= change[at, other]
        cart_of[own[at]], cart_of[other] = cart_of[other], worst if other < loads else cart_of[other]
    return None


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

"""The plan of the relocation: how it cools, and when the engines route its carts anew."""

import math

import numpy as np

from ... import engines
from ...effort import DEFAULT_SECONDS, Effort
from ...floors.floor import Floor
from ...insertion.legs import Stops, legs_of
from ...insertion.tour import LENGTH, SIZE, TOTALS, new_tours
from ...jit import Flags, Floats, Ints
from ...wave import bounds_of, runs_from
from .. import tuning
from ..deadlines import Deadlines
from ..problem import FULL, Problem
from .state import ROUNDING, new_carts, orders_of
from .sweeps import Weights, load_tours, sweep

_LANES = 16


class Relocation:
    def __init__(self, floor: Floor, problem: Problem, stops: Stops, cart_of: Ints, effort: Effort) -> None:
        """It starts from these carts, of which those with rush orders come first."""
        self._floor, self._problem, self._legs = floor, problem, legs_of(floor, stops, effort)
        count = (cart_of.max() + 1) // _LANES * _LANES + _LANES  # One at least is spare.
        reach = np.where(problem.rush, problem.rush_carts, count)
        self._orders = orders_of(floor, problem, stops, self._legs, reach, effort.seed)
        self._carts = new_carts(self._orders, cart_of, count, effort.seed)
        self._spare = new_tours(1, self._carts.tours.shape[2])[0]
        load_tours(self._legs, self._orders, self._carts, cart_of[:0], cart_of[:0], self._spare)
        self._best, self._best_length = cart_of, self._lengths().sum()
        self.deadlines = Deadlines(problem, self._carts.times, effort.seed) if len(problem.due) else None
        self._review()

    def run(self, effort: Effort) -> Ints:
        """Each order's cart."""
        count, wave = len(self._best), self._problem.wave
        most = max((effort.work or 0) // tuning.MOVES_AN_OFFER // count, 1)
        if effort.work is None:
            most = int(tuning.SWEEPS_AN_ORDER * count * max(effort.seconds / DEFAULT_SECONDS, 1))
        in_a_slice = min(1 + tuning.PICKS_IN_A_SLICE // (count + len(wave.lane)), 1 + most // tuning.TEMPERATURE_STEPS)
        done, rerouted, progress, overload = 0, 0, 0.0, tuning.FIRST_OVERLOAD
        while done < most and (left := effort.left()) > 0:
            before, progress = progress, max(done / most, 1 - left / effort.seconds if effort.by_the_clock else 0)
            if rerouted < int(progress * tuning.REROUTINGS) and done > rerouted * tuning.SWEEPS_TO_REROUTE:
                rerouted += 1
                self._reroute(effort)
            sweep(self._legs, self._orders, self._carts, self._weights(progress, overload), in_a_slice)
            done += in_a_slice
            self._review()
            if progress > tuning.SETTLING_FROM:
                step = tuning.OVERLOAD_GROWTH * (progress - max(before, tuning.SETTLING_FROM))
                overload *= math.exp(-2 * step if self._keep_if_best() else step)
        self._relieve()
        return self.deadlines.best if self.deadlines and self.deadlines.best is not None else self._best

    def _review(self) -> None:
        if self.deadlines:
            lengths, is_feasible = tuning.LENGTH_MARGIN * self._lengths(), not self._is_overloaded().any()
            self.deadlines.review(self._carts.cart_of, lengths, is_feasible)

    def _lengths(self) -> Floats:
        """By cart, with its setting up."""
        size, length = self._carts.tours[:, TOTALS, SIZE], self._carts.tours[:, TOTALS, LENGTH]
        besides = self._problem.setting_up + self._floor.depot.extra + self._floor.end.extra
        return np.where(size > 2, self._legs.unit * length + besides, self._problem.setting_up * self._is_used())

    def _is_used(self) -> Flags:
        return np.bincount(self._carts.cart_of, minlength=len(self._carts.tours)) > 0

    def _weights(self, progress: float, overload: float) -> Weights:
        scale = max(float(self._carts.tours[:, TOTALS, LENGTH].sum()) / len(self._best), 1.0)
        settling = max(progress - tuning.SETTLING_FROM, 0) / (1 - tuning.SETTLING_FROM)
        heat = tuning.WARM * (tuning.COOL / tuning.WARM) ** progress * (1 - tuning.QUENCH * settling)
        return Weights(
            temperature=scale * heat,
            pull=tuning.PULL * (1 - progress) ** tuning.PULL_FADING,
            stiffness=scale * tuning.STIFFNESS,
            overload=scale * overload * (settling > 0),
            slack=scale * tuning.SLACK,
            lateness=self.deadlines.price / self._legs.unit if self.deadlines else 0.0,
        )

    def _is_overloaded(self) -> Flags:
        """By cart. The sweeps' own sums drift, so they are set right too."""
        carts, shares = self._carts, self._problem.share.T
        load = np.array([np.bincount(carts.cart_of, share, len(carts.tours)) for share in shares])
        carts.load[:] = load * self._orders.capacity[:, None] * (1 - ROUNDING)
        return load.max(axis=0) > FULL

    def _keep_if_best(self) -> bool:
        """Returns whether the carts are feasible."""
        if self._is_overloaded().any():
            return False
        if (length := self._lengths().sum()) < self._best_length:
            self._best, self._best_length = self._carts.cart_of.copy(), length
        return True

    def _relieve(self) -> None:
        """Where time ran out too soon: each overloaded cart is split, which at worst walks its tour again."""
        if self._keep_if_best():
            return
        cart_of, lengths = self._carts.cart_of.copy(), self._lengths()
        length, spare = lengths.sum(), len(lengths)
        for cart in np.flatnonzero(self._is_overloaded()).tolist():
            own = np.flatnonzero(cart_of == cart)
            own = own[np.argsort(~self._problem.rush[own], kind="stable")]
            part = self._problem.filled_in_turn(own)[own]
            if self._problem.rush[own[part > 0]].any():
                return
            cart_of[own] = np.where(part > 0, spare + part, cart)
            length, spare = length + part.max() * lengths[cart], spare + part.max()
        if length < self._best_length:
            self._best = cart_of

    def _reroute(self, effort: Effort) -> None:
        """The sweeps' small steps seldom find a wholly different tour."""
        cart_of, wave = self._carts.cart_of, self._problem.wave
        members = np.argsort(cart_of, kind="stable")
        routed = self._problem.wave_of(members, bounds_of(np.bincount(cart_of)))
        seconds = tuning.REROUTING_SHARE * min(effort.seconds, DEFAULT_SECONDS if effort.work else math.inf)
        limits = effort.part(seconds if effort.by_the_clock else effort.left(), len(wave.lane), seconds)
        order = engines.route(self._floor, routed, "auto", limits).order
        picks = runs_from(wave.first[members], wave.sizes[members])[order]
        load_tours(self._legs, self._orders, self._carts, picks, routed.first, self._spare)

"""Runs the searches that a system needs, and gathers the policies that they find in one certificate."""

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np

from certify.errors import InputError
from certify.pricing.certificate import Draft, Json, decimal
from certify.pricing.model import System
from certify.pricing.solvers import comparisons
from certify.pricing.solvers.curves import Floats
from certify.pricing.solvers.deterministic import Case, best_single_prices
from certify.pricing.solvers.fluid import Fluid, fluid_policy
from certify.pricing.solvers.inventory import InventoryPolicy, best_inventory_policy
from certify.pricing.solvers.market import Lottery, Market
from certify.pricing.solvers.markov import StatePolicy, StateSpace, best_state_policy
from certify.pricing.solvers.product_form import ProductForm
from certify.pricing.solvers.static import Crossing, best_static, pool_revenue

# In a network the best revenue is only bounded, so the prices found are also enclosed as named policies.
FOUND = {"static": "best found", "deterministic": "best found without lotteries"}


class Search:
    """The searches for one system. Each property runs its search once, when it is first read."""

    def __init__(self, system: System, max_states: int) -> None:
        self.system, self.market = system, Market.of(system)
        self.draft = Draft(system, self.market)
        self.is_pool = system.is_pool
        self.is_one_class = self.is_pool and len(system.classes) == 1
        self.states = None if self.is_one_class else self.draft.states(max_states)

    def certificate(self, compare: bool) -> Json:
        """Return the certificate. With `compare`, it also holds the paper's other static policies."""
        sections, dynamic, policies = self.static_sections, self.dynamic_section, []
        if not self.is_pool:
            policies = [{"name": FOUND[name], **section} for name, section in sections.items()]
            sections = {name: {**section, "upper": dynamic["upper"]} for name, section in sections.items()}
        policies += [
            {"name": name, **section}
            for name, offers in self._compared(compare).items()
            if (section := self.draft.enclosed(offers))
        ]
        return {**self.draft.heading, **sections, "dynamic": dynamic} | (
            {"policies": policies} if policies else {}
        )

    @cached_property
    def static_sections(self) -> dict[str, Json]:
        return self._best_in_pool() if self.is_pool else self._best_in_network()

    @cached_property
    def dynamic_section(self) -> Json:
        if isinstance(self.dynamic, InventoryPolicy):
            return self.draft.one_class(self.dynamic)
        by_states = self.states and self.dynamic and self.draft.by_states(self.states, self.dynamic)
        return by_states or self.draft.fluid(self.fluid.rents, self.static_sections["static"]["lower"])

    @cached_property
    def optimum(self) -> Crossing:
        return best_static(self.market)

    @cached_property
    def fluid(self) -> Fluid:
        return fluid_policy(self.market)

    @cached_property
    def dynamic(self) -> InventoryPolicy | StatePolicy | None:
        if self.is_one_class:
            return best_inventory_policy(self.market, self.optimum.point.rent)
        if self.states is None:
            return None
        rents = np.array([self.optimum.point.rent]) if self.is_pool else self.fluid.rents
        return best_state_policy(self.market, StateSpace.of(self.states), rents)

    @cached_property
    def averaged(self) -> Floats | None:
        return None if self.dynamic is None else comparisons.averaged(self.market, self.dynamic)

    @cached_property
    def product_form(self) -> ProductForm | None:
        space = self.draft.levels.space
        return None if space is None else ProductForm(self.market, space)

    @cached_property
    def static_shares(self) -> Floats:
        """The share of each class's arrivals that buys under the best static policy found."""
        if self.is_pool:
            return self.optimum.point.shares
        if self.product_form is None:
            return self.fluid.shares
        starts = [shares for shares in (self.fluid.shares, self.averaged) if shares is not None]
        peaks = (self.product_form.climb(shares, lotteries=True) for shares in starts)
        return max(peaks, key=lambda peak: peak.earned).shares

    def _best_in_pool(self) -> dict[str, Json]:
        draft, whole = self.draft, Case(self.market, self.optimum)
        static = self._best_of(draft.rates(self.static_shares))
        sections = {"static": draft.bounded_by_tangents(static, whole, whole.bound)}
        if not self.system.is_regular:
            found = best_single_prices(self.market, self.optimum)
            single = self._best_of(draft.single_rates(found.shares))
            sections["deterministic"] = draft.bounded_by_tangents(single, found.cases, found.bound)
        return sections

    def _best_in_network(self) -> dict[str, Json]:
        draft = self.draft
        mixed = [draft.rates(self.static_shares), draft.rates(self.fluid.shares)]
        if self.system.is_regular:
            return {"static": self._best_of(*mixed)}
        offers = self.market.offers(self.static_shares)
        starts = [np.array([o[side] if isinstance(o, Lottery) else o for o in offers]) for side in (1, 2)]
        starts.append(self.market.best_shares(np.zeros(len(offers))))
        if self.product_form is not None:
            distinct = np.unique(starts, axis=0)
            peaks = (self.product_form.climb(shares, lotteries=False) for shares in distinct)
            starts = [max(peaks, key=lambda peak: peak.earned).shares]
        single = list(map(draft.single_rates, starts))
        return {"static": self._best_of(*mixed, *single), "deterministic": self._best_of(*single)}

    def _best_of(self, *candidates: Json) -> Json:
        """Return the candidate policy with the highest lower bound on its revenue."""
        earning = [section for section in map(self.draft.enclosed, candidates) if section]
        if not earning:
            raise InputError("next to nobody buys at any positive price; check the valuations")
        return max(earning, key=lambda section: float(section["lower"]))

    def _compared(self, compare: bool) -> dict[str, Json]:
        market, shares = self.market, {}
        if compare and self.averaged is not None and self.dynamic_section["method"] != "fluid":
            shares["averaged"] = self.averaged
        if compare and isinstance(self.dynamic, InventoryPolicy):
            shares["geometric-mean"] = comparisons.geometric_mean(self.dynamic)
        if compare or not self.is_pool:
            shares["fluid"] = self.fluid.shares
        if compare and self.is_pool:
            shares["best-delta"] = comparisons.best_delta(market, self.optimum.point.load)
        offers = {name: self.draft.rates(policy) for name, policy in shares.items()}
        if compare and len(self.system.classes) > 1 and (revenue := self._static_revenue()):
            offers["one-price"] = {
                "price": decimal(comparisons.one_price(market, revenue, self.static_shares))
            }
        return offers

    def _static_revenue(self) -> Callable[[Floats, Floats], float] | None:
        if self.is_pool:
            return partial(pool_revenue, self.market)
        return None if self.product_form is None else self.product_form.revenue

"""The known differences from the paper, in words. The figures behind them are computed on every run."""

from certify.audit.claims import Discrepancy

UNIFORM_SUPPORT = Discrepancy(
    "uniform-support",
    "The constant 99.537% for two units needs the uniform valuations to start at 0",
    "The proof of Theorem 3 takes valuations uniform on [0, v], and for those its constant is certified. "
    "When the lowest valuation is positive, the best policy may sell to every arrival, and the ratio can "
    "fall slightly lower, as it does on [12, 19]. The theorem's own 99.53% is certified for every uniform "
    "distribution, by an argument of this project's that covers the missing case. The least share that we "
    "found, about 99.5366%, rounds to 99.537% but lies below it.",
    "refuted",
)
ONE_UNIT = Discrepancy(
    "fluid-one-unit",
    "Proposition 1's guarantee of 3/5 needs at least two units",
    "The proposition's formula is right at every capacity, but at C = 1 it gives 1/2. The proof sets that "
    "case aside because the best fixed price is then optimal; the fluid policy need not be. Adding C >= 2 "
    "to the statement mends it, and no other result depends on the case.",
    "refuted",
)
FILTERED_AVERAGES = Discrepancy(
    "table-2-exponential",
    "Some of Table 2's simulated averages for exponential demand leave out lightly loaded systems",
    "Table 2 simulates the fluid policy, which sets the fixed prices that would be best if no customer were "
    "turned away and the load could be at most Delta. For Delta = C, we find higher averages at the larger "
    "capacities when we follow the paper's description. The authors' "
    "program takes the best static revenue from a numerical optimiser, which returns a little less "
    "than the optimum. It drops each system whose ratio is then above 1. Those are the lightly loaded "
    "ones, where the fluid policy is all but optimal. We match the printed averages only if we copy that "
    "filter. The paper does not mention it. No theorem depends on the table.",
    "not-reproduced",
)
BEST_DELTA = Discrepancy(
    "table-2-best-delta",
    "Some other cells of Table 2 for exponential demand are lower than ours, most of them unexplained",
    "These cells are for the best limit Delta on the load. "
    "The authors' program uses a finer grid of Delta than the paper describes, which raises the worst cases "
    "a little. Neither that nor its filter gives the low ones that are printed. The program also skips any "
    "Delta where the solver ECOS fails. A separate trial makes that a likely cause (docs/audit.md), but the "
    "audit does not run ECOS, and leaves these cells unexplained. No theorem depends on the table.",
    "not-reproduced",
)

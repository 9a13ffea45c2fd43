"""The known differences from the paper, in words. The figures behind them are computed on every run."""

from certify.audit.claims import Discrepancy

UNIFORM_SUPPORT = Discrepancy(
    "uniform-support",
    "The two-unit uniform constant needs the support to start at 0",
    "The proof of Theorem 3 takes the support to be [0, v], and for that case its constant is certified. "
    "When the lowest valuation is positive, the best policy may sell to every arrival, and the ratio can "
    "fall slightly lower, as it does on [12, 19]. The theorem's own 99.53% is certified for every uniform "
    "distribution, and the true minimum still rounds to 99.537%.",
    "refuted",
)
ONE_UNIT = Discrepancy(
    "fluid-one-unit",
    "Proposition 1's 3/5 needs at least two units",
    "The proposition's formula is right at every capacity, but at C = 1 it gives 1/2. The proof sets that "
    "case aside because the best static policy is then optimal; the fluid policy need not be. Adding C >= 2 "
    "to the statement mends it, and no other result depends on the case.",
    "refuted",
)
EXPONENTIAL_CELLS = Discrepancy(
    "table-2-exponential",
    "Several cells in the exponential half of Table 2 lie outside the sampling spread",
    "Following the paper's description, we find higher averages for Delta = C at the larger capacities, and "
    "none of the low worst cases printed for the best Delta. The linear Delta = C columns agree, with the "
    "same code. We have not seen the authors' program and do not know the cause. No theorem depends on the "
    "table, and its conclusions stand.",
    "not-reproduced",
)
GRID_CELLS = Discrepancy(
    "table-2-grid",
    "The linear best-Delta worst cases of Table 2 are slightly higher than ours",
    "Some printed values exceed ours by more than chance allows, though by less than a tenth of a "
    "percentage point. A somewhat finer grid of Delta than our 100 evenly spaced points would have that "
    "effect.",
    "not-reproduced",
)

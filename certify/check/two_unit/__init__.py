"""The kind `two-unit-uniform`: what the paper's fixed price earns with two units and uniform valuations.

The best inventory-based policy sells at the rate x while no unit is busy, and at y ≤ x while one is. The
paper's *geometric-mean price* has the rate w = exp((log x + y·log y)/(1 + y)). The *ratio* is its revenue
divided by the best policy's. A file makes one of two claims:

- A guarantee, as in the paper's Theorem 3: the ratio is at least `bound` for every uniform distribution, or
  for every one whose support starts at 0.
- With the key `system`: in that one system, the ratio lies between two numbers.

The argument for a guarantee: by the Bellman equation, either the best policy is a fixed price, or

    y = y_0 + t·(x − y_0),        y_0 = √(x²/2 + 2x + 1) − 1,        0 ≤ t ≤ 1,

with t = 0 if the support starts at 0. The ratio is then a function of x and t alone. Simple bounds cover the
small and the large x. The file cuts the rest into boxes, and the mean value theorem bounds the ratio on each.

Read `format.py` for the data, `conditions.py` for the inequalities, `one_system.py` for the Bellman equation
of one system, and `statement.py` for the verdict's words and the written proofs that it relies on.
"""

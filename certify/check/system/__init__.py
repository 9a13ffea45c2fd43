"""The kind `system`: bounds on the best revenues of one concrete system.

A system has *resources*, each with a capacity, and *classes* of customers. A class has an arrival rate Λ, a
service rate μ, a distribution of valuations, and a *bundle* of units that each of its customers takes. A
*pool* has one resource, of which everyone takes one unit. Any other system is a *network*.

The claim: the best static revenue lies between `static.lower` and `static.upper`, and the benchmark's lies
between `dynamic.lower` and `dynamic.upper`. A static policy always makes a class the same offer, which is a
price or a *lottery* between two. A file may also bound the best revenue without lotteries, and the revenues
of policies that it names. A counterexample to a target is such a file, with one class in a pool.

The argument: each lower bound is the revenue of some policy. Each upper bound charges a cost c for a sale.
Selling at the rate λ earns r(λ) ≤ r*(c) + c·λ, where the *conjugate* r*(c) is the best profit at that cost.
The costs are chosen so that their long-run total is known, or bounded, under every policy.

Read the files in this order:

1. `families/`: the demand curves. `model.py`: classes and systems. `format.py`: the file's data.
2. `states.py` and `levels.py`: the states, and how often a static policy can serve each class.
3. `revenue.py`: the quantities that are compared. `conditions.py`: the inequalities.
4. `statement.py`: the verdict's words, and the written proofs that it relies on.
"""

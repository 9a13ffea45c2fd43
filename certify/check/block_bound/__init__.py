"""The kind `block-bound`: a guarantee in which one proof serves a whole block of capacities.

The claim: at each capacity C of a range, in every system with one class of customers and α-strongly regular
valuations, some fixed price earns at least the share x of what any policy of the benchmark earns.

The argument is this project's own. Rates and revenues are per unit of capacity, and the mean service time is
1. Take any policy. Let θ be its mean rate of sales, which is also the share of its units that are busy. Let v
be its *mean rate*: u(v) is the mean of u(rate) over its sales, with u as in `valuations.py`. The price is
concave in u, so the fixed price of the rate v is at least the policy's mean price. That fixed price sells
v·S_C(C·v), where S_C is the service level. So it is enough to show

    v·S_C(C·v) ≥ x·θ.

A *block* is the capacities from K to L. At a given v, the service level rises with C, so it is at least S(v)
= S_K(K·v) in the whole block. Say that v is *covered* if v·S(v) ≥ x·θ for every policy with the mean rate v,
at every capacity of the block. A block covers all v > 0 in three parts:

1. The *low range*, v ≤ start. Every policy has θ ≤ v, so S(v) ≥ x is enough.
2. The *high range*, from the last cell's end on. Every policy has θ ≤ 1, so v·S(v) ≥ x is enough.
3. The *cells* between them. Each has a *line* (b, g), which says that under the demand p = b − u(v) no policy
   earns more than g. A policy earns θ·(b − u(v)) there, so v·S(v)·(b − u(v)) ≥ x·g > 0 is enough.

Only the proof of a line depends on the benchmark. It is a recurrence for `inventory`, a closed form for
`fixed-service`, and a sweep for `dynamic`.

Read `format.py` for the data, `conditions.py` for the inequalities, `stages.py` for the sweep, and
`statement.py` for the written proofs that they rely on. The closed form is in `../lambert.py`.
"""

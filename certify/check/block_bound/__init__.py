"""The kind `block-bound`: a guarantee in which one proof serves a whole block of capacities.

The claim: at each capacity C of a range, in every system with one class of customers and α-strongly regular
valuations, some fixed price earns at least the share x of what any stationary policy of the benchmark earns.
The benchmark `inventory` takes any α > 0. The benchmarks `fixed-service` and `dynamic` take only MHR
valuations (α = 1), and a block of theirs that has lines holds only one capacity.

The argument is this project's own. Rates and revenues are per unit of capacity, and the mean service time is
1. Take any policy, and write r for its rate of sales, which changes with the state and is 0 when the system
is full. Its *utilisation* θ = E[r] is its sales, and also the share of its units that are busy. Its *typical
rate* v is defined by θ·u(v) = E[r·u(r)], with u as in `valuations.py`. The price is concave in u, so the
fixed price that brings the rate v is at least the mean price that the policy collects. That fixed price sells
v·S_C(C·v), where S_C is the service level. So it is enough to show

    v·S_C(C·v) ≥ x·θ.

A *block* is the capacities from K to L. At a given v, the service level rises with C, so it is at least S(v)
= S_K(K·v) in the whole block. Say that v is *covered* if v·S(v) ≥ x·θ for every policy with the typical rate
v, at every capacity of the block. A block covers all v > 0 in three parts:

1. The *low range*, v ≤ start. As r·u(r) is convex, Jensen's inequality gives θ·u(v) ≥ θ·u(θ), and so θ ≤ v.
   Hence S(v) ≥ x is enough.
2. The *high range*, from the last cell's end on. Every policy has θ ≤ 1, so v·S(v) ≥ x is enough.
3. The *cells* between them. Each has a *line* (b, g), which says that under the demand p = b − u(r) no policy
   earns more than g. A policy earns θ·(b − u(v)) there, so v·S(v)·(b − u(v)) ≥ x·g > 0 is enough.

Only the proof of a line depends on the benchmark. It is a recurrence for `inventory`, a closed form for
`fixed-service`, and a sweep for `dynamic`.

Read `format.py` for the data, `conditions.py` for the inequalities, `stages.py` for the sweep, and
`statement.py` for the written proofs that they rely on. The closed form is in `../lambert.py`.
"""

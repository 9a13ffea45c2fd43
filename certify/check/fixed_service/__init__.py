"""The kind `fixed-service`: one counterexample against fully dynamic prices, with an explicit policy.

This kind is not the benchmark `fixed-service` of the two block kinds, which uses a closed form.

The claim: take C units, arrivals at the rate Λ, exponential valuations of mean 1, and service times of
exactly 1. No fixed price earns more than G, and some fully dynamic policy earns at least g. So no fixed price
earns more than the share x ≥ G/g of the best revenue.

The argument: with n units busy, their remaining times cut the interval from 0 to 1 into the gaps y = (y_0 …
y_n). The file gives a positive polynomial U_n(y) of degree N for each n, and two numbers z > 0 and γ ≥ 0. The
policy sells at the rate z·U_{n+1}(y, 0)/U_n(y). Follow the bounded function

    H = log U_n(y) − γ·(the sum of the remaining times).

If the revenue rate plus the drift of H is at least g in every state, then the policy earns at least g,
because the drift averages to 0. The polynomials are in the Bernstein basis, whose functions are never
negative. So an inequality between coefficients holds between the polynomials too.

Read `format.py` for the data, `bernstein.py` for the coefficients, `conditions.py` for the inequalities, and
`statement.py` for the verdict's words and the written proofs that it relies on.
"""

"""The kind `lower-bound`: a guarantee that is proved one capacity at a time, by the paper's method.

The claim: at each capacity C of a range, in every system with one class of customers and α-strongly regular
valuations, some fixed price earns at least the share x of the best inventory-based revenue. For α = 0 the
claim is the paper's Theorem 1 instead, which allows any classes and fully dynamic prices.

The argument: let a policy sell at the rate w_i for the share P_i of the time in which i units are busy, and
let d be its mean number of busy units. Let I_C(d) be the least Σ P_i·w_i·u(w_i) over all policies with that
d, where u is as in `valuations.py`. By the paper's Lemma 8, some fixed price earns at least the share

    f_C(d) = A_C(u⁻¹(I_C(d)/d))/d

of the policy's revenue, where A_C is the carried load. The *entry* for C shows that f_C(d) ≥ x for all 0 < d
< C. Simple bounds cover a *low range* and a *high range* of d. Between them lie intervals called *cells*, and
each cell has a *line* a + b·d that lies below I_C(d). The capacities after the last entry are the *tail*,
where one value of the service level is enough.

Read `format.py` for the data, `conditions.py` for the inequalities, and `statement.py` for the written proofs
that they rely on. `spans.py` checks no files: it applies the same conditions to a grid that is too large to
store.
"""

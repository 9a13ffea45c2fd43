"""The kind `block-refutation`: a target fails at every capacity of a range.

The claim: at each capacity of the range there is a system, with one class of customers and α-strongly regular
valuations, in which every fixed price earns less than the share x of the benchmark's best revenue.

The argument: a *block* is the capacities from K to L. Give each of them the demand p = b − u(v), where v is
the rate of sales for each unit and u is as in `valuations.py`. The file gives two revenues for each unit. No
fixed price earns more than `static`, and some policy of the benchmark earns at least g. So static < x·g
proves the claim. Both revenues rise with the capacity, so the first is tested at L and the second at K.

Read `format.py` for the data, `conditions.py` for the inequalities, and `statement.py` for the verdict's
words and the written proofs that it relies on. The benchmark `fixed-service` also uses `../lambert.py`.
"""

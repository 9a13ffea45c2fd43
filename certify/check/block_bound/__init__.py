"""The kind `block-bound`: one cover proves a bound for a whole block of capacities."""

"""What the searches for the two block kinds share.

A block is a range of capacities that one set of numbers proves or refutes (docs/blocks.md). `plan` decides
which capacities need a search, `walk` goes through them block by block, and `writer` makes the certificates.
`enclosure` finds one block on each side of the worst-case share at a single capacity.
"""

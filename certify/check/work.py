"""What each part of a check counts against `--max-work`.

The weights make one step take roughly a microsecond in every kind. See docs/format.md, "Work".
"""

CLOSED_FORM_STEPS = 12  # for each unit of capacity, in one value of γ(t)

"""Puts an audit into words: for the terminal, as an HTML page, in LaTeX, and as the referee's packet.

`outline.py` says what the report holds, and `page.py` and `document.py` lay that out.
"""

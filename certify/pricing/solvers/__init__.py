"""Searches for one system's policies, in floats. Nothing here is trusted.

Three words recur. A class's *share* is the part of its arrivals that buys. The *cost* of a sale is the future
revenue that it displaces. A *rent* is such a cost for one unit held for one unit of time.
"""

"""Runs a long search as many jobs, on any workers, so that it can be resumed. No mathematics lives here.

`batches` has the runner that a search calls. It hands the jobs to `workers`, which may be `processes` on this
machine or a Dask `cluster`, and keeps the finished ones in the `journal`.
"""

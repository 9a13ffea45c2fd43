"""The former home of the result classes, which now live in `certify.proving.results`."""

from certify.proving.results import Counterexample as Counterexample
from certify.proving.results import Gap as Gap
from certify.proving.results import ProveResult as ProveResult
from certify.proving.results import SharpResult as SharpResult
from certify.proving.results import SharpRow as SharpRow

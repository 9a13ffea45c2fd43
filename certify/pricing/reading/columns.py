"""Chooses the price column and the demand column, from the ranks of their headings and from their numbers."""

import json
from collections.abc import Iterable, Iterator

from certify.errors import InputError
from certify.pricing.reading.csv_lines import Pair
from certify.pricing.reading.header_row import ROLES, Header, Named
from certify.pricing.reading.headings import Rank, Standing, Word, is_only, suits
from certify.pricing.reading.inputs import shown
from certify.pricing.reading.relations import Sample

MOST_LISTED = 30
MOST_TESTED = 8  # candidates for one role whose numbers are compared with every other column
OTHER_ROLE = {"price": "demand", "demand": "price"}


def likeliest_pair(header: Header) -> Pair:
    """Return the best columns by their headings alone, or the first two where nothing is named."""
    prices, demands = (sorted(ranks, key=ranks.__getitem__) for ranks in header.candidates.values())
    return next((Pair(p, d) for p in prices[:2] for d in demands[:2] if p != d), Pair(0, 1))


def choose_columns(header: Header, named: Named, sample: Sample) -> tuple[Pair, list[str]]:
    """Return the two columns to read, and notes on every rival and doubt.

    Raises `InputError`, with the keys that would decide it, unless one column is likeliest for each role.
    """
    choice = _Choice(header, named, sample)
    return choice.decide(), choice.notes


class _Choice:
    """The candidates that are still in the running, and what the user must be told about the others."""

    def __init__(self, header: Header, named: Named, sample: Sample) -> None:
        self.header, self.named, self.sample = header, named, sample
        self.ranks = {role: dict(ranks) for role, ranks in header.candidates.items()}
        self.notes: list[str] = []

    def decide(self) -> Pair:
        self._give_each_column_one_role()
        for role in ("demand", "price"):
            if role not in self.named:
                self._set_revenue_aside(role)
        best = {role: self._best(role) for role in ROLES}
        if any(len(columns) != 1 for columns in best.values()):
            raise self._refusal(best)
        pair = Pair(best["price"][0], best["demand"][0])
        if pair.price == pair.demand:
            raise InputError("price_column and demand_column name the same column")
        for role, column in zip(ROLES, pair, strict=True):
            if role not in self.named:
                self._require_unit(role, column)
                self.notes.extend(self._doubts(role, column, pair))
        return pair

    def _give_each_column_one_role(self) -> None:
        """A heading with both names keeps the role that it fits better, unless only the other needs it."""
        for column in sorted(self.ranks["price"].keys() & self.ranks["demand"].keys()):
            better, worse = sorted(ROLES, key=lambda role: self.ranks[role][column])
            is_needed = len(self.ranks[worse]) == 1 and len(self.ranks[better]) > 1
            if not self.named:
                del self.ranks[better if is_needed else worse][column]

    def _leaders(self, role: str) -> list[int]:
        return sorted(self.ranks[role], key=self.ranks[role].__getitem__)[:MOST_TESTED]

    def _set_revenue_aside(self, role: str) -> None:
        """Remove each candidate that is the other role's column times a third, which then takes its place."""
        ranks = self.ranks[role]
        for column in self._leaders(role):
            for known in self._leaders(OTHER_ROLE[role]):
                if not (product := self.sample.product(column, known)):
                    continue
                factor, found = product.factor, ranks[column]
                equation = f"{self._name(known)} times {self._name(factor)}"
                is_plausible = factor in ranks or self._could_be_revenue(role, column, factor)
                if ranks.get(factor) == found or (product.is_beyond_chance and is_plausible):
                    self.notes.append(f"Column {self._name(column)} is revenue: it equals {equation}.")
                    if factor not in self.ranks[OTHER_ROLE[role]] and self.header.line.cell(factor):
                        ranks[factor] = min(ranks.get(factor, found), found)
                    del ranks[column]
                    break
                if found == min(ranks.values()):
                    self.notes.append(f"Column {self._name(column)} may be revenue: it equals {equation}.")

    def _could_be_revenue(self, role: str, column: int, factor: int) -> bool:
        """Return False if `factor` is likelier a ratio, such as demand per dollar, than a count or a price.

        The equation alone cannot tell which column was computed from the others. But a ratio is seldom
        whole and often has many decimals, and of the names for demand only "sales" may also mean money.
        """
        if self.sample.decimals(factor) == 0:
            return True
        if role == "price":
            return self.ranks[role][column] >= Rank(Standing.ORDINARY, Word.SYNONYM)
        return self._says_sales(column) and self.sample.decimals(factor) <= 2

    def _says_sales(self, column: int) -> bool:
        return "sales" in self.header.line.cell(column).casefold()

    def _best(self, role: str) -> list[int]:
        """Return the likeliest columns for this role. There are several if nothing decides between them."""
        ranks = self.ranks[role]
        best = [column for column in ranks if ranks[column] == ranks[self._leaders(role)[0]]] if ranks else []
        if len(best) != 1 or role in self.named:
            return best
        top = ranks[best[0]]
        if top.standing == Standing.PART:
            return best + self._unnamed_rivals(role)
        if top.standing != Standing.ORDINARY:
            return best
        rivals = [c for c in ranks if c != best[0] and ranks[c].standing <= Standing.MARKED]
        if top.word != Word.OWN:
            own = [c for c in rivals if ranks[c].word == Word.OWN and self._outweighs(role, c, best[0])]
            return own or best
        if role == "price":
            fares = [c for c in rivals if ranks[c] == Rank(Standing.ORDINARY, Word.SYNONYM)]
            return sorted(best + [fare for fare in fares if not self._outweighs(role, best[0], fare)])
        return best

    def _outweighs(self, role: str, own: int, synonym: int) -> bool:
        """Return True if the numbers support the column with the word "price" or "demand" against the other.

        Demand must fall with price when it is read. Against a column headed just "Fare" that is not enough,
        because the price may be that of fuel: the fare must also fit worse, or be a part of the price.
        """
        if not self._falls(role, own):
            return False
        if role == "price" and is_only("fare", self.header.line.cells[synonym]):
            return not self._falls(role, synonym) or self.sample.is_built_on(own, synonym)
        return True

    def _falls(self, role: str, column: int) -> bool:
        others = self._leaders(OTHER_ROLE[role])[:2]
        pairs = (Pair(column, other) if role == "price" else Pair(other, column) for other in others)
        return any(map(self.sample.falls, pairs))

    def _unnamed_rivals(self, role: str) -> list[int]:
        """Return the columns without a usual name whose numbers could be this role's."""
        taken = {column for ranks in self.header.candidates.values() for column in ranks}
        return [c for c in self._numeric() if c not in taken and not self.sample.counts_rows(c)]

    def _numeric(self) -> list[int]:
        return [c for c, heading in enumerate(self.header.line.cells) if heading and self.sample.values(c)]

    def _require_unit(self, role: str, column: int) -> None:
        units = self.header.units
        if units and not suits(role, units.cell(column)):
            raise InputError(
                f"line {units.number}: {shown(units.cell(column))} is no unit of {role}; "
                f"if {self._name(column)} is the {role}, add the key {self._key(role, column)}"
            )

    def _doubts(self, role: str, column: int, pair: Pair) -> Iterator[str]:
        name, ranks = self._name(column), self.ranks[role]
        if rivals := [rival for rival in self._leaders(role) if rival not in pair]:
            yield (
                f"The {role} was read from {name}, not from {_listed(map(self._name, rivals), ' or ')}. "
                f"To change that, add a key such as {self._key(role, rivals[0])}."
            )
        if ranks[column].standing >= Standing.RELATED:
            yield (
                f"Column {name} was read as the {role}, but it may hold something else. "
                f"If it is right, add the key {self._key(role, column)}."
            )
        if role == "demand" and self._says_sales(column) and self.sample.is_multiple(column, pair.price):
            yield f"Column {name} was read as buyers, but may be revenue: each is a multiple of its price."

    def _refusal(self, best: dict[str, list[int]]) -> InputError:
        faults = [self._fault(role, best[role]) for role in ROLES if len(best[role]) != 1]
        headings = _listed((shown(cell) for cell in self.header.line.cells if cell), ", ")
        advice = []
        for role in ROLES:
            taken = best[OTHER_ROLE[role]] if len(best[OTHER_ROLE[role]]) == 1 else []
            columns = best[role] or [column for column in self._numeric() if column not in taken]
            keys = dict.fromkeys(self._key(role, column) for column in columns)
            if len(best[role]) != 1 and len(keys) == len(columns) > 0:
                advice.append(_listed(keys, " or "))
        to_add = f": add {'; and '.join(advice)}" if advice else ""
        return InputError(
            f"line {self.header.line.number}: {'; '.join(faults)}. The headings are {headings}; "
            f"choose among them with the keys price_column and demand_column{to_add}"
        )

    def _fault(self, role: str, columns: list[int]) -> str:
        if not columns:
            if role in self.named:
                return f"no column is headed {shown(self.named[role])} ({role}_column)"
            return f"found no column for the {role}"
        first, second, *_ = columns
        if self._name(first) == self._name(second):
            return f"columns {first + 1} and {second + 1} are both headed {self._name(first)}, so rename one"
        return f"{self._name(first)} and {self._name(second)} could both be the {role}"

    def _name(self, column: int) -> str:
        return shown(self.header.line.cell(column))

    def _key(self, role: str, column: int) -> str:
        """Return the TOML key that selects this column, with anything unprintable escaped."""
        text = json.dumps(" ".join(self.header.line.cell(column).split())[:200], ensure_ascii=False)
        escaped = (char if char.isprintable() else f"\\U{ord(char):08x}" for char in text)
        return f"{role}_column = {''.join(escaped)}"


def _listed(items: Iterable[str], separator: str) -> str:
    listed = list(items)
    return separator.join(listed[:MOST_LISTED] + ["..."] * (len(listed) > MOST_LISTED))

"""What `certify price` says of the demand tables that it read."""

from collections.abc import Iterator

from certify.exact import exact_text
from certify.pricing import System
from certify.pricing.wording import quoted
from certify.text.phrases import unbroken


def table_lines(system: System) -> Iterator[str]:
    lines = []
    for name, table in system.tables.items():
        if source := table.source:
            lines.append(
                f"Class {quoted(name)}: read the price from column {quoted(source.price_column)} and the "
                f"demand from column {quoted(source.demand_column)} of {unbroken(repr(str(source.file)))}"
            )
        if table.fit:
            lines.append(f"Class {quoted(name)}: every figure below is for a curve fitted to its rows")
    yield from (*lines, "") if lines else ()


def tables_json(system: System) -> list[dict[str, object]]:
    return [
        {
            "class": name,
            "file": table.source and str(table.source.file),
            "price_column": table.source and table.source.price_column,
            "demand_column": table.source and table.source.demand_column,
            "fitted": table.fit,
            "prices": list(map(exact_text, table.prices)),
            "demand": list(map(exact_text, table.demand)),
        }
        for name, table in system.tables.items()
    ]

"""Demand files as people keep them: which columns and rows are read, and what the output says of it."""

import csv
import io
import random
import re
import tomllib
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from demand_tables import DEMANDS, OTHER_QUANTITIES, PRICES, RELATED, generated

from certify import price
from certify.errors import InputError
from certify.pricing import Table

ROWS = "20,9\n30,5\n40,2\n"
CLEAN = Table([20, 30, 40], [9, 5, 2])
RECORDS = "week,price,demand\n1,30,5\n2,20,9\n3,30,6\n4,40,2\n5,35,6.5\n"
DATA = Path(__file__).parents[1] / "data" / "pricing" / "demand"


def sheet(*columns):
    text = io.StringIO()
    csv.writer(text).writerows(zip(*columns, strict=True))
    return text.getvalue()


@pytest.fixture
def read(tmp_path):
    def call(text, **keys):
        (tmp_path / "demand.csv").write_text(text, "utf-8")
        return Table.from_csv(tmp_path / "demand.csv", **keys)

    return call


@pytest.fixture
def priced(cli, tmp_path):
    def call(text, *flags, keys=""):
        (tmp_path / "demand.csv").write_text(text, "utf-8")
        valuation = f'{{ family = "table", file = "demand.csv"{keys} }}'
        (tmp_path / "system.toml").write_text(
            f"capacity = 8\n[[class]]\nmean_service_time = 2\nvaluation = {valuation}\n"
        )
        return cli("price", tmp_path / "system.toml", *flags)

    return call


@pytest.mark.parametrize(
    ("name", "best", "revenue", "note"),
    [  # the figures come from a separate grid search
        ("revenue-as-demand", 15.883, 88.4022, "'Sales' is revenue: it equals 'Price' times 'Units'"),
        ("other-demand-column", 34.884, 201.195, "not from 'Units sold'"),
        ("other-price-column", 48.361, 145.401, "not from 'Base fare'"),
        ("row-dropped-as-total", 80, 459.86, "Line 4 was read as data"),
        ("total-kept", 30.501, 158.154, "Line 6 was skipped as a total"),
        ("ordinary-heading-refused", 39.5, 172.091, ""),
        ("bilingual-heading-refused", 30.501, 158.154, ""),
    ],
)
def test_files_that_are_easy_to_misread(name, best, revenue, note):
    result = price(DATA / f"{name}.toml")
    assert result.single_prices.prices[0].price == pytest.approx(best, rel=1e-4)
    assert float(result.single_prices.revenue.lower) == pytest.approx(revenue, rel=1e-5)
    notes = result.system.classes[0].valuation.notes
    assert note in " ".join(notes) if note else not notes


def test_a_comma_that_may_mark_thousands_gets_a_warning():
    table = Table.from_csv(DATA / "thousands-comma.csv")
    assert table == Table(["1.2", "1.5", 2, 3], [9, 6, 3, 1])
    assert "'1,200' was read as 1.2, but its comma may mark thousands. If it means 1200" in table.notes[0]


@pytest.mark.parametrize(
    ("text", "prices", "clue"),
    [
        ("price;demand\n$1,200;9\n$1,500;5", [1200, 1500], "the currency sign"),
        ('Price ($),demand\n"1,200",9\n"1,500",5', [1200, 1500], "the currency sign"),
        ("price;demand\n1.200 €;9\n1.500 €;5", [1200, 1500], "the currency sign"),
        ("price;demand;tax\n1,200;9;0.5\n1,500;5;0.25", [1200, 1500], "the other columns"),
        ("price;demand;tax\n1,200;9;0,5\n1,500;5;0,25", ["1.2", "1.5"], "the other columns"),
        ("price;demand\n950;9\n1,200;5", [950, 1200], "the sizes of the other numbers"),
        ("price;demand;day\n1,200;9;24.12\n1,500;5;25.12", ["1.2", "1.5"], "may mark thousands"),
        ("price,demand\n1.125,9\n150,5", ["1.125", 150], "may mark thousands"),
    ],
)
def test_the_rest_of_the_file_decides_the_decimal_mark(text, prices, clue, read):
    table = read(text)
    assert table == Table(prices, [9, 5])
    assert clue in table.notes[0]


def test_every_header_row_that_a_release_read(read):
    values = {"P:": (20, 30, 40), "D:": (9, 5, 2)}
    for row in (DATA / "headings.txt").read_text().splitlines()[1:]:
        for other in ((17, 8, 6), (6, 8, 17)):
            columns = [(re.sub("^[PD]:", "", h), *values.get(h[:2], other)) for h in row.split(",")]
            assert read(sheet(*columns)) == CLEAN, row


def corners(table):
    """The points of the curve, less those in the middle of a straight stretch."""
    points = list(zip(table.prices, table.demand, strict=True))
    slopes = [None, *((b[1] - a[1]) / (b[0] - a[0]) for a, b in pairwise(points)), "end"]
    return [point for point, (before, after) in zip(points, pairwise(slopes), strict=True) if before != after]


def test_generated_files_are_read_correctly(tmp_path):
    for seed in range(300):
        file = generated(seed)
        (tmp_path / "demand.csv").write_bytes(file.data)
        table = Table.from_csv(tmp_path / "demand.csv", fit=file.fit)
        assert (table.source.price_column, table.source.demand_column) == file[1:3], seed
        assert corners(table) == corners(Table(file.prices, file.demand, fit=file.fit)), seed


def test_usual_names_are_found_among_other_quantities(read):
    generator = random.Random(1)
    pairs = [(price, generator.choice(DEMANDS)) for price in PRICES]
    for headings in pairs + [(generator.choice(PRICES), demand) for demand in DEMANDS]:
        others = [(heading, 3, 2, 1) for heading in generator.sample(RELATED + OTHER_QUANTITIES, 3)]
        columns = [(headings[0], 20, 30, 40), (headings[1], 9, 5, 2), *others]
        generator.shuffle(columns)
        table = read(sheet(*columns))
        assert (table, (table.source.price_column, table.source.demand_column)) == (CLEAN, headings)


def test_another_quantity_is_never_taken(read):
    for heading in OTHER_QUANTITIES:
        for role, headings in (("price", (heading, "demand")), ("demand", ("price", heading))):
            with pytest.raises(InputError, match=f"line 1: found no column for the {role}. The headings"):
                read(sheet((headings[0], 20, 30), (headings[1], 9, 5)))


@pytest.mark.parametrize("header", ["Cost price,Demand", "Price,Unmet demand", "Competitor price,Bookings"])
def test_the_only_column_to_name_a_role_is_read_with_a_warning(header, read):
    table = read(f"{header}\n{ROWS}")
    assert table == CLEAN
    assert "may hold something else" in table.notes[0]


@pytest.mark.parametrize(
    ("text", "demand"),
    [
        ("Price,Stück,Sales\n19.99,9,180\n29.99,5,150\n39.99,2,80", "Stück"),
        ("Price,Units,Sales\n200,9,1.8\n300,5,1.5\n400,2,0.8", "Units"),
        ("Price,Quantity,Sales\n2,9,18\n3,5,15\n4,2,8\n,16,41", "Quantity"),
        ("Price,Demand,Per dollar\n20,9,0.45\n30,5,0.17\n40,2,0.05", "Demand"),
        ("Price,Bookings,Ratio\n20,9,0.45\n30,5,0.17\n40,2,0.05", "Bookings"),
        ("Price,Demand night shift,Ratio\n20,9,0.45\n30,5,0.167\n40,2,0.05", "Demand night shift"),
        ("Price,Sales,Ratio\n20,9,0.45\n30,5,0.167\n40,2,0.05", "Sales"),
        ("Price,Demand,Units sold\n1,9,9\n1.1,5,5\n1.2,2,2", "Demand"),
        ("Fare,Total price,Bookings\n20,180,9\n30,150,5\n40,80,2", "Bookings"),
    ],
)
def test_revenue_is_known_by_its_numbers(text, demand, read):
    table = read(text)
    assert (table.source.demand_column, table.demand) == (demand, CLEAN.demand)


def test_sales_that_are_multiples_of_the_price_get_a_warning(read):
    assert "may be revenue" in read("Price,Sales\n10,120\n14,112\n18,90").notes[0]


@pytest.mark.parametrize(
    "header", ['Price,"Demand ""Ulm""",Demand in\tBonn', "Price,Unmet demand,Menge", "Price,Stück,Menge"]
)
def test_each_key_that_a_refusal_prints_works(header, read):
    text = f"{header}\n20,9,8\n30,5,4\n40,2,1\n"
    with pytest.raises(InputError) as refusal:
        read(text)
    keys = str(refusal.value).partition(": add ")[2].split(" or ")
    assert [read(text, **tomllib.loads(key)).demand[0] for key in keys] == [9, 8]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Fare,price,Sales,DEMAND", "1,{},1,{}"),
        ("price,price2,demand,demand2", "{},1,{},1"),
        ("Price ($),Fuel price,Demand", "{},1,{}"),
        ("Ticket price,Weekly demand,Units sold", "{},{},1"),
        ("Fare,Fare basis,Bookings,Sales manager", "{},Y,{},north"),
        ("Price,Quantity,Sales", "{},{},$180"),
        ("Price,Units sold,Demand night shift", "{},1,{}"),
        ("Price,Units sold,Demand forecast error", "{},{},1"),
    ],
)
def test_of_several_columns_the_plainest_wins(header, row, read):
    assert read("\n".join([header, *(row.format(*pair.split(",")) for pair in ROWS.split())])) == CLEAN


@pytest.mark.parametrize(
    "top",
    [
        "Price list,Demand survey\n\nprice,demand",
        "Price list,Demand survey\nFare,Bookings",
        "Demand,Price\nTicket price,Weekly demand",
        "Demand survey 2025,Price list 3\n2025 Q1,\nprice,demand",
        "Price A,Price B,Demand\nprice,demand",
        "Base price,20,Peak demand,9\nprice,demand",
        "Price and demand\nSource: shop,2025\nprice,demand",
        "price,demand\nEUR,units/week",
        "price,demand\ntokens,cars",
        "price,demand\n,1/day",
        "Price list,Demand survey\nFare,Bookings\n$,bookings per week",
        "Unit price,Quantity\n(€ per 100 km),('000)",
        "Ticket price,Weekly demand\nUS$/m³,1000s",
        "# price,demand",
        '"Unit\nprice","Units\nsold"',
    ],
)
@pytest.mark.parametrize("delimiter", ",;\t")
def test_titles_and_units_are_skipped(top, delimiter, read):
    assert read(f"{top}\n{ROWS}".replace(",", delimiter)) == CLEAN


def test_a_comma_in_a_heading_is_not_the_delimiter(read):
    assert read("Price, EUR;Demand, units\n20,0;9\n30,0;5\n40,0;2\n") == CLEAN


@pytest.mark.parametrize(
    "last",
    ["Total,90,16", "Grand total:,,16", ",SUM,16", "Average,30,5.33", "May Total,,1\nTotal,90,16\nMean,30,5"],
)
def test_totals_are_not_fitted(last, read):
    table = read(f"week,price,demand\n1,20,9\n2,30,5\n3,40,2\n{last}\n", fit=True)
    assert table == CLEAN
    assert table.notes[0].startswith("Line 5 was skipped as a total")


@pytest.mark.parametrize("labels", [["Total"] * 3, ["Low", "High", "Average"]])
def test_a_label_alone_makes_no_total(labels, read):
    assert read(sheet(["season", *labels], ("price", 20, 30, 40), ("demand", 9, 5, 2))) == CLEAN


@pytest.mark.parametrize(
    "rows",
    [
        "Gesamt,30,16\nA,20,9\nB,30,5\nC,40,2",
        "A,20,9\nTotal,30,16\nB,30,5\nC,40,2",
        "A,20,9\nB,30,5\nZwischensumme,25,14\nC,40,2\nSumme,,16",
        "A,20,9\nB,30,5\nC,40,2\nMoyenne,30,5.3\nTotal,25.63,16",
        "A,20,9\nB,30,5\nC,40,2\nTotal,30,17",
        "A,20,9\nB,30,5\nC,40,2\nWeekday total,27,11\nWeekend total,30,5",
    ],
)
def test_totals_are_known_by_their_numbers(rows, read):
    table = read(f"shop,price,demand\n{rows}", fit=True)
    assert table == CLEAN
    assert "skipped as a total" in table.notes[0]


@pytest.mark.parametrize(
    "rows", ["A,20,9\nB,40,3\nC,30,6", "Low,20,9\nAverage,30,6\nHigh,40,3", "1,30,6\n2,20,9\n3,40,3"]
)
def test_the_middle_of_a_straight_curve_is_data(rows, read):
    table = read(f"shop,price,demand\n{rows}")
    assert (table, table.notes) == (Table([20, 30, 40], [9, 6, 3]), ())


@pytest.mark.parametrize(
    "rows",
    [
        [(100, 4, "new"), (500, 3, "new"), (1900, 3, "new"), (2500, 3, "promo")],  # the sum, and the mean
        [(1, 70, ""), (2, 70, ""), (3, 50, "total sell-out"), (4, 50, ""), (5, 40, ""), (9, 20, "")],
        [(2, 9, "total sell-out"), (6, 7, ""), (7, 3, ""), (8, 1, "total sell-out"), (11, 0, "")],
    ],
)
def test_a_remark_and_a_coincidence_drop_no_row(rows, read):
    prices, demand, remarks = zip(*rows, strict=True)
    table = read(sheet(("price", *prices), ("notes", *remarks), ("demand", *demand)))
    assert table == Table(prices, demand)


def test_text_copied_with_its_code_fence(read):
    assert read(f"```csv\nprice,demand\n{ROWS}```\n") == CLEAN


def test_a_row_that_might_be_a_total_is_not_fitted_in_silence(read):
    table = read("week,price,demand\n1,20,3\n2,40,2\n3,30,5", fit=True)
    assert len(table.prices) == 3
    assert table.notes[0].startswith("Line 4 was read as data, but its numbers are also the total")


def test_a_header_over_no_rows(read):
    with pytest.raises(InputError, match="no demand at any positive price"):
        read("Fare,Bookings\n")


def test_a_row_of_units_gets_a_note(read):
    assert read(f"price,demand\nEUR,thousands\n{ROWS}").notes == (
        "Line 2 was skipped as a row of units ('EUR' and 'thousands'). Nothing was converted.",
    )


@pytest.mark.parametrize(
    ("top", "keys", "complaint"),
    [
        ("Price,Quantity,Sales\n10,9,80", {}, "'Quantity' and 'Sales' could both be the demand"),
        ("Fare,Fuel price,Demand\n1,2,3", {}, "'Fare' and 'Fuel price' could both be the price"),
        ("price,price,demand", {}, "columns 1 and 2 are both headed 'price'"),
        ("Preis,Menge", {}, "The headings are 'Preis', 'Menge'; .* price_column and demand_column"),
        ("Price list,Demand survey\nP,Q\nEUR,units", {}, "line 2: .* The headings are 'P', 'Q';"),
        ("Price,Demand\nPrice change,Excess demand", {}, "line 2: found no column for the price"),
        (
            "price,demand,day\n10,12,Mon\n25,90,Total",
            {"fit": True},
            "line 3: it says 'Total', but its demand",
        ),
        ("Price,Demand\nCompetitor,Own", {}, "line 2: 'Competitor' is no unit of price"),
        ("Price,Sales\nUSD,USD", {}, "line 2: 'USD' is no unit of demand; if 'Sales' is .* demand_column"),
        ("Price,Demand,\nAcme,Total,Own", {}, "line 2: it has more cells than the header"),
        ("price,demand\n10 USD,12 units", {}, "line 2: price: cannot read '10 USD'"),
        ("price,demand\nfree,12", {}, "line 2: price: cannot read 'free'"),
        ("price,demand\n10,12\nprice,demand", {}, "line 3: price: cannot read 'price'"),
        ("price,demand", {"price_column": "cost"}, r"no column is headed 'cost' \(price_column\)"),
        ("price,demand", {"price_column": "price", "demand_column": "Price"}, "the same column"),
        ("price,demand", {"demand_column": 2}, "demand_column: expected text"),
        ("price,demand", {"fit": "no"}, "fit: expected true or false"),
    ],
)
def test_a_doubt_is_refused_with_its_cause(top, keys, complaint, read):
    with pytest.raises(InputError, match=complaint):
        read(f"{top}\n{ROWS}", **keys)


def test_named_columns_overrule_the_usual_names(read):
    text = "Umsatz 2025\n" + sheet(("price", 1, 2, 3), ("Rival price", 20, 30, 40), ("Größe", 9, 5, 2))
    assert read(text, price_column="rival  PRICE", demand_column="Größe") == CLEAN
    assert read(f"Sales,Bookings\n{ROWS}", price_column="Sales") == CLEAN
    assert read(f"2024,2025\n{ROWS}", price_column="2024", demand_column="2025") == CLEAN


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("Price,Quantity,Elasticity of Demand\n20,9,2.5\n30,5,1.4\n40,2,0.6\n", ["Price", "Quantity"]),
        (
            "Price,Quantity Demanded,Quantity Supplied,Excess Demand\n20,9,1,8\n30,5,2,3\n40,2,2,0\n",
            ["Price", "Quantity Demanded"],
        ),
        ("Year,Quantity,Price\n2021,9,20\n2022,5,30\n2023,2,40\n", ["Price", "Quantity"]),
        (f"Price list,Demand survey\n\nprice,demand\n{ROWS}", ["price", "demand"]),
    ],
)
def test_the_output_has_the_right_answer_and_names_the_columns(text, columns, priced):
    document, lines = priced(text, "--json").json, priced(text).text
    assert document["static"]["prices"][0]["price"] == pytest.approx(33.1187, abs=1e-4)
    assert float(document["static"]["revenue"][0]) == pytest.approx(101.9396445, abs=1e-7)
    (table,) = document["tables"]
    assert [table["price_column"], table["demand_column"], table["fitted"]] == [*columns, False]
    assert "the price from column {!r} and the demand from column {!r}".format(*columns) in lines
    assert "fitted" not in lines


def test_a_heading_cannot_steer_the_terminal(priced):
    read = priced(f'"Price \x1b[2J\u202e\n",Demand \x9b0m\x07\n{ROWS}')
    refused = priced(f'"\x1b]0;x\x07\nVERIFIED",Q\n{ROWS}')
    assert (read.code, refused.code, refused.err.count("\n")) == (0, 2, 1)
    assert r"'Price \x1b[2J\u202e'" in read.out
    assert (read.out + refused.err).replace("\n", "").isprintable()


@pytest.mark.parametrize("noise", ["-1.7763568394002505e-15", "1.7763568394002505E-15", "-2e-31", "4e-300"])
def test_float_noise_reads_as_zero_with_a_note(noise, priced):
    noisy, clean = (priced(f"price,demand\n20,9\n30,4.5\n40,{last}\n", "--json").json for last in (noise, 0))
    assert noisy["certificate"]["sha256"] == clean["certificate"]["sha256"]
    assert noisy["notes"] == [
        f"Class 'class 1': Floating-point noise was read as 0: the demand {float(noise):.2g} at line 4."
    ]


def test_noise_in_lists_and_in_prices():
    table = Table(np.array([0.3 - 0.1 * 3, 1, 2]), np.array([2, 1, 0.1 * 3 - 0.3]))
    assert (table, len(table.notes)) == (Table([0, 1, 2], [2, 1, 0]), 2)


@pytest.mark.parametrize(
    ("prices", "demand"),
    [
        (["1", "2", "3"], ["1", "1e-7", "1e-14"]),
        (["1", "1e14"], ["1", "1e-14"]),
        ([1, 2], [1, Fraction(1, 10**14)]),
        (["1", "2"], ["2e-15", "1e-15"]),
    ],
)
def test_small_values_that_are_meant_are_kept(prices, demand):
    table = Table(prices, demand)
    assert (table.prices, table.demand) == (tuple(map(Fraction, prices)), tuple(map(Fraction, demand)))
    assert table.notes == ()


def test_a_negative_demand_is_not_noise():
    with pytest.raises(InputError, match="entry 2: demand: must not be negative"):
        Table([1, 2], [9, -1e-6])


@pytest.mark.parametrize("text", [RECORDS, "price,demand\n20,9\n30,10\n"])
def test_the_refusal_of_sales_records_names_the_key(text, priced):
    result = priced(text)
    assert result.code == 2
    assert "add the key fit = true" in result.err


def test_a_fit_is_priced_as_its_curve_and_says_so(priced):
    fitted = priced(RECORDS, "--json", keys=", fit = true").json
    curve = priced("price,demand\n20,9\n30,35/6\n35,35/6\n40,2\n", "--json").json
    assert fitted["certificate"]["sha256"] == curve["certificate"]["sha256"]
    assert (fitted["tables"][0]["fitted"], fitted["tables"][0]["demand"]) == (
        True,
        ["9", "35/6", "35/6", "2"],
    )
    note = (
        "A falling curve was fitted to the 5 rows by isotonic regression; line 2 is farthest from it, by "
        "0.8333. The certificate is about the fitted curve"
    )
    assert note in fitted["notes"][0]
    assert note in priced(RECORDS, keys=", fit = true").text


@pytest.mark.parametrize("seed", range(20))
def test_the_fit_agrees_with_the_min_max_formula(seed):
    generator = random.Random(seed)
    rows = [(price, generator.randint(1, 14 - price)) for price in generator.choices(range(1, 9), k=20)]
    table = Table(*zip(*rows, strict=True), fit=True)

    def mean(low, high):
        inside = [demand for price, demand in rows if low <= price <= high]
        return Fraction(sum(inside), len(inside))

    prices = sorted({price for price, _ in rows})
    assert list(table.demand) == [
        min(max(mean(low, high) for high in prices if high >= p) for low in prices if low <= p)
        for p in prices
    ]


def test_a_long_file_is_refused_before_its_end(read):
    with pytest.raises(InputError, match="limit of 1,000 prices"):
        read("price,demand\n" + "".join(f"{n},1\n" for n in range(11_000)) + "a,faulty,row\n")


def test_the_limit_counts_prices_and_not_records():
    assert Table([1, 2] * 1000, [4, 1, 6, 3] * 500, fit=True) == Table([1, 2], [5, 2])


def test_a_cell_of_endless_digits_is_refused(read):
    with pytest.raises(InputError, match="line 2: price: the number is past the limit"):
        read(f"price,demand\n{'1' * 100_000},9\n")

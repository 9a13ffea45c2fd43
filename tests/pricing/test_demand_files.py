"""Demand files as people keep them: which columns and rows are read, and what the output says of it."""

import csv
import io
import random
from fractions import Fraction

import numpy as np
import pytest

from certify.errors import InputError
from certify.pricing import Table

ROWS = "20,9\n30,5\n40,2\n"
CLEAN = Table([20, 30, 40], [9, 5, 2])
RECORDS = "week,price,demand\n1,30,5\n2,20,9\n3,30,6\n4,40,2\n5,35,6.5\n"

PRICES = """
    Price|PRICE|Prices|Ticket price|Unit price|UnitPrice|unit_price|UNITPRICE|Fare|Air fare (USD)|Price ($)
    Price [€/night]|price_eur|priceUSD|Price per unit|Per-night price|Sales price|Selling price|List price
    Price of apples|Price, EUR|Avg. price|Price (incl. 20% VAT)|Price excl. tax|Price after discount
    Discounted price|Net price|Our price|Own price|On-demand price|Walk-in price|Price point|P (price)
    Oil change price|Ride share price|Business class fare|Return fare|Price per share|Price 2025|Price (x1000)
    Price (incl. shipping cost)|Standard room price|Off-peak price|Price per booking|New price|Drop-in price
    Low-cost fare|Price for group|Price net of commission|Price (per class)|Rental price/day|Spot price ($/h)
"""
DEMANDS = """
    Demand|Weekly demand|Quantity|Quantity demanded|QuantityDemanded|Qty|Qty.|qty_sold|Units sold|UnitsSold
    Sales|Unit sales|Weekly sales|Sales (units)|Sales volume|Bookings|Number of bookings|Bookings/day|# sold
    Demand (units per week)|Demand at this price|Tickets sold|Total demand|Expected demand|Demand forecast
    Demand rate|demand_per_day|Demand for rooms|Q (demand)|Bike share demand|Demand (pounds)|Demand value
    Order quantity|Demand in region|Sales per week|Demand (x1000)|Walk-in demand|Demand (kWh)|Demand 2025
    Demand for logs|Demand for yoga class|Net units sold|Demand for Euro pallets
"""
NEITHER = """
    Competitor price|Competitor's price|competitor_price|CompPrice|Price (competitor)|Price of rival
    Price at competitor|Price elasticity|Elasticity of Demand|Price elasticity of demand|Demand elasticity
    Excess demand|Demand (excess)|Unmet demand|Lost sales|Cumulative sales|Quantity supplied|Supply quantity
    Quantity in stock|Quantity on hand|Price change|Change in price|change_price|% change in demand|Δ price
    Price %|Demand (%)|Price index|Price (index)|Demand growth|Share of demand|log_price|ln(demand)
    Lagged price|Rival fare|Price^2|Price vs demand|Units|Demand-supply gap|Price sensitivity
    Previous price|Cost price|Wholesale price|Total price|Price x Quantity|Price*Demand|Sales ($)|Sales in EUR
    Sales revenue|Sales amount|Net sales|Gross bookings|Sales tax|Sales target|Sales rank|Fare class|Price ID
    Sales date|Demand std dev|Price difference|Price ratio|Inverse demand|Visitors at this price|Year|Revenue
    Demand at competitor price|Price of substitute|Cancelled bookings|Tickets not sold|Price ceiling|Price²
"""


def each(headings):
    return [heading for line in headings.strip().splitlines() for heading in line.strip().split("|")]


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


def test_usual_names_are_found_among_other_quantities(read):
    generator = random.Random(1)
    pairs = [(price, generator.choice(each(DEMANDS))) for price in each(PRICES)]
    for price, demand in pairs + [(generator.choice(each(PRICES)), demand) for demand in each(DEMANDS)]:
        others = [(heading, 3, 2, 1) for heading in generator.sample(each(NEITHER), 3)]
        columns = [(price, 20, 30, 40), (demand, 9, 5, 2), *others]
        generator.shuffle(columns)
        table = read(sheet(*columns))
        assert (table, table.source.price_column, table.source.demand_column) == (CLEAN, price, demand)


def test_another_quantity_is_never_taken(read):
    for heading in each(NEITHER):
        for role, headings in (("price", (heading, "demand")), ("demand", ("price", heading))):
            with pytest.raises(InputError, match=f"line 1: found no column for the {role}. The headings"):
                read(sheet((headings[0], 20, 30), (headings[1], 9, 5)))


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Fare,price,Sales,DEMAND", "1,{},1,{}"),
        ("price,price2,demand,demand2", "{},1,{},1"),
        ("Price ($),Fuel price,Demand", "{},1,{}"),
        ("Ticket price,Weekly demand,Units sold", "{},{},1"),
        ("Fare,Fare basis,Bookings,Sales manager", "{},Y,{},north"),
        ("Price,Quantity,Sales", "{},{},$180"),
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
        ("Price,Quantity,Sales\n10,9,90", {}, "'Quantity' and 'Sales' could both be the demand"),
        ("Fare,Fuel price,Demand\n1,2,3", {}, "'Fare' and 'Fuel price' could both be the price"),
        ("price,price,demand", {}, "columns 1 and 2 are both headed 'price'"),
        ("Preis,Menge", {}, "The headings are 'Preis', 'Menge'; .* price_column and demand_column"),
        ("Price list,Demand survey\nP,Q\nEUR,units", {}, "line 2: .* The headings are 'P', 'Q';"),
        ("Price,Demand\nCompetitor price,Excess demand", {}, "line 2: found no column for the price"),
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
    document, lines = priced(text, "--json").json, priced(text).out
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
    assert note in priced(RECORDS, keys=", fit = true").out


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

from fractions import Fraction

import pytest

from certify.errors import InputError
from certify.pricing import Table, load_system

SYSTEM = """capacity = 22
[[class]]
name = "café"
arrival_rate = 25
service_rate = 0.1115
valuation = { family = "exponential", mean = 1 }
"""
EXPONENTIAL = 'family = "exponential", mean = 1'
DEMAND = "price,demand\n1.5,9\n20,2.25\n1200,0\n"


def saved(tmp_path, data, name="system.toml"):
    path = tmp_path / name
    path.write_bytes(data if isinstance(data, bytes) else data.encode())
    return path


def test_decimals_are_read_exactly(tmp_path):
    (customers,) = load_system(saved(tmp_path, SYSTEM.replace("0.1115", "0.11150000000000000001"))).classes
    assert customers.service_rate == Fraction("0.11150000000000000001")


@pytest.mark.parametrize(
    "data",
    [
        *(SYSTEM.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        SYSTEM.replace("\n", "\r\n\r\n"),
        SYSTEM.replace("\n", "\r"),
        SYSTEM.upper().replace("CAFÉ", "café"),
        SYSTEM.replace(" = ", "\u00a0= "),
        SYSTEM.replace("[[class]]", "[class]"),
        SYSTEM.replace("service_rate = 0.1115", 'mean-service-time = "2000/223"'),
        SYSTEM.replace("25", "2.5e1"),
        f"```toml\n{SYSTEM}```\n",
    ],
)
def test_toml_as_people_save_it(data, tmp_path):
    assert load_system(saved(tmp_path, data)) == load_system(saved(tmp_path, SYSTEM, "clean.toml"))


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        (
            "arrival_rate",
            "arival_rate",
            "class 1 ('café'): unknown key 'arival_rate'; did you mean 'arrival_",
        ),
        ("capacity", "capacty", "did you mean 'capacity'"),
        ("exponential", "exponental", "did you mean 'exponential'"),
        ("family", "famly", "did you mean 'family'"),
        ("25", "0", "arrival_rate: must be positive for at least one class"),
        ("25", "-1", "class 1 ('café'): arrival_rate: must not be negative"),
        ("0.1115", "-1", "service_rate: must be positive"),
        ("0.1115", "0,1115", "line 5"),
        ("0.1115", "nan", "service_rate"),
        ("0.1115", "true", "service_rate"),
        ("0.1115", "1e999999999", "between 1e-18 and 1e18"),
        ("0.1115", "1\nmean_service_time = 1", "exactly one of"),
        ("22", "2.5", "whole number"),
        ("22", "1000000000000", "100,000"),
        (EXPONENTIAL, 'family = "pareto", scale = 1, shape = 1.5', "revenue grows without"),
        (EXPONENTIAL, 'family = "uniform", low = 3, high = 2', "high"),
        (EXPONENTIAL, 'family = "table", prices = [1, 2], demand = [3, 25]', "entry 2: demand rises"),
        (EXPONENTIAL, 'family = "table", file = "absent.csv"', "absent.csv: cannot read"),
        ("valuation", "uses = { van = 1 }\nvaluation", "unknown resource 'van'"),
        (SYSTEM, "", "missing key 'class'"),
    ],
)
def test_a_fault_gets_its_place_and_cause(old, new, complaint, cli, tmp_path):
    result = cli("price", saved(tmp_path, SYSTEM.replace(old, new)))
    assert (result.code, result.out, result.err.count("\n")) == (2, "", 1)
    assert "system.toml" in result.err
    assert complaint in result.err


@pytest.mark.parametrize(
    "data",
    [
        DEMAND.encode("utf-8-sig"),
        "#,price,demand\n#1,1.5,9\n# a remark\n#2,20,2.25\n#3,1200,0\n",
        DEMAND.replace(",", "\t").encode("utf-16"),
        DEMAND.replace(",", ";").replace(".", ","),
        "Quotes, 2026\n\n" + DEMAND.upper().replace("\n", "\r\n,\r\n"),
        "sep=;\nDemand;Price (€)\n0;1.200,00 €\n2,25;20 €\n9;1,5 €\n".encode("cp1252"),
        'note,price,demand\nx,$1.50,9\n,20,2.25\n,20,2.25\ny,"1,200",0\n',
    ],
)
def test_csv_as_people_save_it(data, tmp_path):
    assert Table.from_csv(saved(tmp_path, data, "demand.csv")) == Table(["1.5", 20, 1200], [9, "2.25", 0])


@pytest.mark.parametrize(
    ("data", "complaint"),
    [
        ('price,demand\n5,9\n"1,200",0\n', "line 3: the comma in '1,200' may mark decimals or thousands"),
        ("price;demand\n1.5;9\n2,5;1\n", "line 2 has a decimal point but line 3 a decimal comma"),
        ("price,demand\n1,5,9\n", "line 2: it has more cells"),
        ("price,demand\n1,9\n2,\n", "line 3: the demand is missing"),
        ("price,demand\n1,9\n2,10\n", "line 3: demand rises with price"),
        ("price,demand\n1,9\n1,8\n", "line 3: the price 1 has another demand at line 2"),
        ("price,demand\n1,9\n#N/A,3\n", "line 3: price: cannot read '#N/A'"),
        ("1,9\n2,3\n", "no header row"),
        (b"PK\x03\x04", "workbook"),
        ("price,demand\n" + "".join(f"{n},1\n" for n in range(1001)), "limit of 1,000"),
    ],
    ids=range(10),
)
def test_an_ambiguous_or_faulty_csv_is_refused(data, complaint, tmp_path):
    with pytest.raises(InputError, match=f"demand.csv.*{complaint}"):
        Table.from_csv(saved(tmp_path, data, "demand.csv"))

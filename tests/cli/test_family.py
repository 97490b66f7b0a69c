import pytest


def test_the_fields_for_small_orders(run):
    rows = run("family 2 7 --digits 6 --format json").json
    assert {name: [row[name] for row in rows] for name in rows[0]} == {
        "N": [2, 3, 4, 5, 6, 7],
        "delta": ["0.618034", "0.682328", "0.724492", "0.754878", "0.778090", "0.796544"],
        "growth": ["1.618034", "1.465571", "1.380278", "1.324718", "1.285199", "1.255423"],
        "D": ["1597", "277", "95", "45", "27", "17"],
        "roots_inside": [1, 1, 1, 1, 3, 3],
        "floor_from": [0, 7, 3, 1, 1, 1],
    }


def test_a_far_index_gives_a_summary_and_a_modulus_gives_a_residue(run):
    # For N = 2, D(n - 1) is the n-th Fibonacci number.
    (row,) = run("family 2 2 -n 10^9-1 --format json").json
    assert row["D"] is None
    assert row["summary"]["digits"] == "208987640"
    assert row["summary"]["leading"] == "795231787455468346"
    assert run("-n 10^9-1 --mod 10^6 family 2 2 --format json").json[0]["D"] == "546875"
    assert "46875 (208,987,640 digits)" in run("family 2 2 -n 10^9-1").out


@pytest.mark.parametrize("options", ["", "-n -60", "-n 400", "-n 500 --mod 1000 --ascii"])
def test_the_columns_line_up(run, options):
    _title, table, legend = run(f"family 2 12 {options}").out.split("\n\n")
    assert len(table.splitlines()) == 13
    assert len(set(map(len, table.splitlines()))) == 1
    assert "κₙ" in legend or "kappa(n)" in legend


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("1 5", "at least 2"),
        ("5 4", "below the first"),
        ("2 10001", "at most 10,000"),
        ("2 3 -n 10^1001", "at most 10^1000"),
        ("2 3 --digits 1001", "at most 1,000 places"),
    ],
)
def test_limits_are_named(run, arguments, cause):
    result = run(f"family {arguments}")
    assert (result.status, result.out) == (2, "")
    assert cause in result.err


def test_a_sequence_of_ones_own_gets_a_note(run):
    result = run("family 3 3 -n -10 --preset pell --format json")
    assert result.json[0]["D"] == "3"
    assert "--preset does not choose its rows" in result.err

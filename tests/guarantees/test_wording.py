"""A proved ratio is quoted in words that are true of the run beside it."""

from fractions import Fraction

from tempsec_ref import load, optimum, run
from tempsec_ref.display.summaries import show_proved, show_ratio
from tests.support import identical, packing, tempsec


def test_a_log_that_earns_less_than_the_figure_is_promised_nothing(tmp_path):
    log, saved = tmp_path / "few.csv", tmp_path / "few.json"
    log.write_text("arrival,value\n200,1\n540,1\n370,1\n600,1\n625,1\n")
    assert tempsec("import", log, "--length", 10, "--capacity", 100, "-o", saved).exit_code == 0
    instance = load(saved)
    result = run(instance)
    assert result.value / optimum(instance).relaxation.upper < result.proved
    first, _, rest = tempsec("run", saved).stdout.splitlines()[-1].partition(". ")
    assert first.startswith("Nothing is promised for this log")
    assert not any(map(str.isdigit, first))
    assert f"on average at least {show_ratio(result.proved)}" in rest


def test_a_file_with_unlucky_coins_is_told_of_a_mean_over_fresh_ones():
    rows = [(1, "1/1000000", {"cpu": 1}, "0.999")] * 3
    instance = packing(*rows, gamma="1/50", capacities={"cpu": 30}, epsilon="2/5")
    result = run(instance)
    assert result.value == 0 < result.proved
    text = show_proved(result.proved, instance)
    assert all(words in text for words in ("drawn afresh", "fresh coins", "can earn less"))


def test_the_premise_is_that_of_the_instance():
    plain, curved = identical(), identical(arrival_cdf=[[0, 0], ["1/2", "1/4"], [1, 1]])
    assert "independently and uniformly," in show_proved(Fraction(1, 2), plain)
    assert "coins" not in show_proved(Fraction(1, 2), plain)
    assert "from the arrival curve" in show_proved(Fraction(1, 2), curved)

"""A column of words under the name of a field stops no file, but gets a warning."""

import io

import pytest

import netnines


@pytest.mark.parametrize("header", ["Standby", "Switching time", "min_links", "error_factor"])
def test_words_among_the_links(header):
    text = f"source,target,availability,{header}\na,b,0.9,diesel\n"
    result = netnines.analyze(io.StringIO(text))
    assert result.availability.value == pytest.approx(0.9)
    assert any("words such as 'diesel'" in each for each in result.warnings)


def test_priorities_in_words():
    links = io.StringIO("source,target,availability,capacity\na,b,0.9,5\n")
    demands = io.StringIO("source,target,amount,Priority\na,b,1,gold\nb,a,1,silver\n")
    result = netnines.traffic(links, demands=demands)
    assert result.availability.value == pytest.approx(0.9)
    assert any("words such as 'gold'" in each for each in result.warnings)

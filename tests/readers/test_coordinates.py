import pytest

from tocsin.errors import Problem
from tocsin.readers.coordinates import latitude


@pytest.mark.parametrize(
    "text",
    ["-6.51", "-6,51", "−6.51°", "6.51 S", "s6.51", "6°30'36\"S", "6º 30′ 36″ S", "-6° 30.6'", "-651e-2"],
)
def test_a_coordinate_is_the_same_however_it_was_written(text):
    assert latitude(text) == pytest.approx(-6.51)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("79.8 E", "swapped"),
        ("120", "swapped"),
        ("-6.5 S", "decimal degrees"),
        ("N 6.5 S", "decimal degrees"),
        ("6°75'", "decimal degrees"),
        ("6.9, 79.8", "decimal degrees"),
        ("NaN", "decimal degrees"),
    ],
)
def test_a_doubtful_coordinate_is_refused(text, cause):
    with pytest.raises(Problem, match=cause):
        latitude(text)

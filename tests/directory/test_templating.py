import pytest

from tocsin.directory import templating
from tocsin.errors import Problem

VALUES = {"area": "Bay & Cove", "parameters": {"waveHeight": "3"}, "description": "x" * 1000}


def test_values_are_filled_in_as_plain_text():
    assert templating.render("{{ area }}: {{ parameters.waveHeight|int * 2 }} m", VALUES) == "Bay & Cove: 6 m"


def test_a_value_is_never_read_as_a_template():
    assert templating.render("{{ area }}", {"area": "{{ 1 + 1 }}"}) == "{{ 1 + 1 }}"


@pytest.mark.parametrize(
    "text",
    [
        "{{ onset }}",
        "{{ parameters.depth }}",
        "{{ area",
        "{{ 1 // 0 }}",
        "{{ area.__class__ }}",
        "{{ parameters.clear() }}",
        "{{ area * 3 }}",
        "{% for letter in description %}{{ description }}{% endfor %}",
    ],
)
def test_any_failure_is_a_problem(text):
    with pytest.raises(Problem, match="The template failed"):
        templating.render(text, VALUES)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("{{ aera }}", 'Did you mean "area"'),
        ("fine\n{% if %}", "Line 2"),
        ("{{ area|shout }}", "shout"),
        ("{% include 'other' %}", "other files"),
    ],
)
def test_a_template_that_could_never_work_is_refused_beforehand(text, cause):
    with pytest.raises(Problem, match=cause):
        templating.check(text)

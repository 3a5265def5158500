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


@pytest.mark.parametrize("name", ["onset", "parameters.depth"])
def test_a_missing_value_is_named_in_plain_words(name):
    with pytest.raises(Problem, match=f'the alert has no value for "{name.rpartition(".")[2]}"'):
        templating.render("{{ " + name + " }}", VALUES)


@pytest.mark.parametrize(
    ("text", "written"),
    [
        (
            "{% for k, v in parameters.items() %}{{ loop.length }} {{ k }}={{ v }}{% endfor %}",
            "1 waveHeight=3",
        ),
        (
            "{% set m = parameters.waveHeight|float %}{{ '%.1f'|format(m * 3.28) }} ft, {{ '%03d' % m }}",
            "9.8 ft, 003",
        ),
        ("{{ area.split(' & ')|map('upper')|join(', ')|replace('COVE', 'cape') }}", "BAY, cape"),
        ("{{ (onset or 'now') if onset is defined else onset|default('soon') ~ '!' }}", "soon!"),
    ],
)
def test_what_authors_write_is_within_the_limits(text, written):
    templating.check(text)
    assert templating.render(text, VALUES) == written


@pytest.mark.parametrize(
    "text",
    [
        "{% for a in description %}" * 4 + "{% endfor %}" * 4,
        "{% set a = area %}" + "{% set a = a ~ a %}" * 40,
        "{% set a = [area] %}" + "{% set a = [a, a] %}" * 40 + "{{ a }}",
        "{% set a = 99 %}" + "{% set a = a * a %}" * 40,
        "{{ area.ljust(9999999999) }}",
        "{{ '{:9999999999}'.format(1) }}",
        "{{ '%9999999999d' % 1 }}",
        "{{ '%*d'|format(9999999999, 1) }}",
        "{{ 1.5|round(9999999999, 'ceil') }}",
        "{{ 'aaaaaaaa'" + "|replace('a', 'aaaaaaaa')" * 12 + " }}",
        "{{ description|join(description ~ description ~ description)|length }}",
    ],
    ids=range(11),
)
def test_no_template_can_take_all_the_time_or_memory(text):
    templating.check(text)
    with pytest.raises(Problem, match=r"steps|too (large|wide|many)|cannot call"):
        templating.render(text, VALUES)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("{{ aera }}", 'Did you mean "area"'),
        ("fine\n{% if %}", "Line 2"),
        ("{{ area|shout }}", "shout"),
        ("{% include 'other' %}", "other files"),
        ("{% macro a() %}{{ a() }}{{ a() }}{% endmacro %}", "macros"),
        ("{{ 'a'|center(9999999999) }}", "center"),
        ("{{ " + "(" * 5000 + "area" + ")" * 5000 + " }}", "too deeply"),
    ],
)
def test_a_template_that_could_never_work_is_refused_beforehand(text, cause):
    with pytest.raises(Problem, match=cause):
        templating.check(text)

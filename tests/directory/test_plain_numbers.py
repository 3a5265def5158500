from random import Random

import phonenumbers
from phonenumbers import PhoneMetadata, PhoneNumberFormat, ValidationResult

from tocsin.directory import plain_numbers


def spellings(country, random):
    plan = PhoneMetadata.metadata_for_region(country)
    for _ in range(6):
        example = (plan.mobile or plan.fixed_line).example_number
        kept = example[: random.choice([0, 1, 3, 20])]
        length = len(example) + random.choice([-1, 0, 0, 0, 1])
        number = (kept + "".join(random.choices("0123456789", k=20)))[:length]
        code = plan.country_code
        yield from (f"{start}{number}" for start in ("", "0", "1", "00", code, f"+{code} ", f"+{code}0", "+"))


def test_the_short_cut_agrees_with_the_library_in_every_country():
    random, answered = Random(1), 0
    for country in sorted(phonenumbers.SUPPORTED_REGIONS):
        for typed in spellings(country, random):
            if quick := plain_numbers.in_full(typed, country):
                answered += 1
                number = phonenumbers.parse(typed, country)
                assert phonenumbers.is_possible_number_with_reason(number) == ValidationResult.IS_POSSIBLE
                assert quick == phonenumbers.format_number(number, PhoneNumberFormat.E164), (country, typed)
    assert answered > 2000

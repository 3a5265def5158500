"""A profile's `required_tests.toml`: the tests that its jurisdiction puts on the air."""

from dataclasses import replace

from tocsin import cap
from tocsin.formats.language_tags import nearest
from tocsin.profiles import Profile, files
from tocsin.profiles.files import Language, Table, Text


class RequiredTest(Table):
    type: Text  # A message type's code.
    fields: dict[str, tuple[Text, ...]] = {}  # Values of the profile's fields.
    description: dict[Language, Text]

    def applied(self, profile: Profile, info: cap.Info) -> cap.Info:
        language = nearest(info.language, self.description)
        info = replace(
            info,
            description=self.description[language],
            urgency=cap.Urgency.EXPECTED,
            severity=cap.Severity.MINOR,
            certainty=cap.Certainty.OBSERVED,
        )
        for field in profile.fields:
            if field.name in self.fields:
                info = field.put(info, list(self.fields[field.name]))
        return info


class _File(Table):
    weekly: RequiredTest | None = None
    monthly: RequiredTest | None = None


def of(profile: Profile) -> dict[str, RequiredTest]:
    file = profile.file("required_tests.toml")
    return {name: test for name, test in files.build(_File, files.read(file), file) if test} if file else {}

"""Will the words survive a speech engine, an SMS and a small screen?"""

import unicodedata
from collections.abc import Iterator

from tocsin.cap.report import quoted
from tocsin.cap.rules import HEADLINE_CHARACTERS
from tocsin.formats import sms
from tocsin.formats.speakable import Spelling, spellings
from tocsin.profiles.coach.block import Advice, Block
from tocsin.profiles.coach.settings import Settings, pattern_of

_EXAMPLES = 4


def speech(block: Block) -> Iterator[Advice]:
    if block.foreign_script:
        return
    found: dict[str, tuple[str, Spelling]] = {}
    for element, text in block.texts.items():
        for spelling in spellings(text, block.info.language, block.vocabulary.spoken):
            if _is_worth_saying(spelling, block.settings):
                found.setdefault(spelling.written, (element, spelling))
    if sure := [one for one in found.values() if len(one[1].readings) == 1]:
        examples = _examples([spelling for _, spelling in sure], "as")
        yield Advice("speech-mangled", sure[0][0], f"A speech engine may misread this. Write {examples}.")
    if unsure := [one for one in found.values() if len(one[1].readings) > 1]:
        examples = _examples([spelling for _, spelling in unsure], "may be")
        yield Advice(
            "speech-ambiguous", unsure[0][0], f"A speech engine must guess: {examples}. Spell it out."
        )


def sms_characters(block: Block) -> Iterator[Advice]:
    twins, texts = block.settings.twins, block.texts
    action = "instruction" if "instruction" in texts else "description"
    parts = {"headline": texts.get("headline", block.info.event), action: texts.get(action, "")}
    if block.info.areas:
        parts["area[1]/areaDesc"] = " ".join(block.info.areas[0].description.split())
    text = " ".join(filter(None, parts.values()))
    written, plain = sms.measure(text), sms.measure(text.translate(str.maketrans(twins)))
    if plain.forcing_ucs2 or plain.parts >= written.parts or plain.parts > block.settings.sms_parts:
        return
    if culprits := written.forcing_ucs2:
        element = next(name for name, part in parts.items() if culprits[0] in part)
        swaps = "; ".join(_swap(character, twins[character]) for character in culprits)
        saving = f"its headline, {action} and place take {written.parts} parts instead of {plain.parts}"
        yield Advice("sms-character", element, f"As an SMS, {saving}: {swaps} to save the rest.")


def script(block: Block) -> Iterator[Advice]:
    if block.foreign_script:
        yield Advice(
            "script-mismatch",
            "language",
            f"The text tagged {quoted(block.info.language)} is in {block.foreign_script} script, so it may "
            "reach the wrong readers and the wrong voice. Correct the language or the text.",
        )


def lengths(block: Block) -> Iterator[Advice]:
    length, most = len(block.info.headline), block.settings.headline_characters
    if most < length <= HEADLINE_CHARACTERS:  # Beyond that, `cap.check` says so.
        message = f"The headline has {length} characters, and small screens cut it. Keep it within {most}."
        yield Advice("headline-wordy", "headline", message)
    for number, area in enumerate(block.info.areas, 1):
        if (length := len(area.description)) > block.settings.area_name_characters:
            message = (
                f"The area's name {quoted(area.description)} has {length:,} characters. "
                "Name the region, or give each place an area of its own."
            )
            yield Advice("area-name-long", f"area[{number}]/areaDesc", message)


def _is_worth_saying(spelling: Spelling, settings: Settings) -> bool:
    if len(spelling.readings) > 1:
        return True
    letters = spelling.written.lower().strip("0123456789.,- \xa0")
    return spelling.kind in settings.speech and not pattern_of(settings.heard_well).fullmatch(letters)


def _examples(found: list[Spelling], verb: str) -> str:
    """One of each kind first, so that a run of times does not hide the phone number."""
    firsts = {spelling.kind: spelling for spelling in reversed(found)}
    shown = sorted(found, key=lambda spelling: firsts[spelling.kind] is not spelling)[:_EXAMPLES]
    examples = [f"{quoted(one.written)} {verb} {' or '.join(map(quoted, one.readings))}" for one in shown]
    more = len(found) - len(shown)
    return "; ".join([*examples, f"and {more} more likewise"] if more else examples)


def _swap(character: str, twin: str) -> str:
    name = f"{unicodedata.name(character, 'character').lower()}, U+{ord(character):04X}"
    named = f"{character} ({name})" if character.isprintable() else f"the invisible {name}"
    return f"replace {named} with a plain {twin}" if twin else f"remove {named}"


RULES = (speech, sms_characters, script, lengths)

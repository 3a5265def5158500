"""Does the warning say who, what, where, when, how bad, how likely and what to do, and say it early?

An empty event, area or expiry is left to `cap.check`, which reports those already.
"""

import re
from collections.abc import Iterator

from tocsin import cap
from tocsin.cap.report import quoted
from tocsin.profiles.coach.block import Advice, Block
from tocsin.profiles.coach.settings import Cues, pattern_of

_WORD = re.compile(r"[^\W\d_]+")
_CLOCK_OR_DATE = re.compile(r"\d[:/h-]\d|\d ?[ap]\.?m\b")


def who(block: Block) -> Iterator[Advice]:
    if not (block.info.sender_name or block.says(block.vocabulary.who)):
        message = "Who is warning? The sender's name is empty. People act sooner on a name that they know."
        yield Advice("say-who", "senderName", message)


def what(block: Block) -> Iterator[Advice]:
    event = block.info.event
    if event and _has_only(block.vocabulary.vague_events, f"{event} {block.heard_before_instruction}"):
        message = f"What is happening? {quoted(event)} names no hazard. Name it in the headline."
        yield Advice("say-what", "headline", message)


def where(block: Block) -> Iterator[Advice]:
    for number, area in enumerate(block.info.areas, 1):
        if area.description and _has_only(block.vocabulary.vague_places, area.description):
            message = f"Where? {quoted(area.description)} names no place. Use names that a visitor knows."
            yield Advice("say-where", f"area[{number}]/areaDesc", message)


def when(block: Block) -> Iterator[Advice]:
    info, sent = block.info, block.alert.sent
    if info.onset or (info.effective or sent) > sent or info.certainty is cap.Certainty.OBSERVED:
        return
    if not info.expires:
        return
    is_far = (info.expires - sent).total_seconds() > block.settings.vague_window_hours * 3600
    is_open = info.urgency is cap.Urgency.UNKNOWN or (info.urgency is cap.Urgency.FUTURE and is_far)
    has_time = _CLOCK_OR_DATE.search(" ".join([block.heard, *(value for _, value in info.parameters)]))
    if is_open and not has_time and not block.says(block.vocabulary.when):
        message = f"When does it begin? The urgency is {info.urgency} and there is no onset. Give a time."
        yield Advice("say-when", "onset", message)


def how_bad(block: Block) -> Iterator[Advice]:
    if block.info.severity is cap.Severity.UNKNOWN and not block.says(block.vocabulary.how_bad):
        message = "How bad is it? The severity is Unknown. Choose one, or say what harm it can do."
        yield Advice("say-how-bad", "severity", message)


def how_likely(block: Block) -> Iterator[Advice]:
    if block.info.certainty is cap.Certainty.UNKNOWN and not block.says(block.vocabulary.how_likely):
        message = "How likely is it? The certainty is Unknown. Choose one, or say whether it has been seen."
        yield Advice("say-how-likely", "certainty", message)


def action(block: Block) -> Iterator[Advice]:
    info, cues = block.info, block.vocabulary.action
    if info.instruction or info.severity is cap.Severity.MINOR or block.says(cues):
        return
    # Words that the coach cannot read may well hold the instruction.
    if (cues and block.is_understood) or block.heard in ("", info.event.lower()):
        message = "What should people do? The instruction is empty. Give one action, beginning with a verb."
        yield Advice("say-action", "instruction", message)


def opening(block: Block) -> Iterator[Advice]:
    """Only where minutes count. A forecast for next week may take its time."""
    info, settings = block.info, block.settings
    if not (info.urgency.reaches(cap.Urgency.EXPECTED) and info.severity.reaches(cap.Severity.SEVERE)):
        return
    seconds = {name: at / settings.spoken_characters_per_second for name, at in _first_mentions(block)}
    late = [f"{name} after about {at:.0f}" for name, at in seconds.items() if at > settings.opening_seconds]
    if late:
        late[0] += " seconds"
        yield Advice(
            "opening-slow",
            "description",
            f"Read aloud, it reaches {' and '.join(late)}. Put the hazard, the place and the action in the "
            f"first {settings.opening_seconds:g} seconds, best in the headline.",
        )


def _first_mentions(block: Block) -> Iterator[tuple[str, int]]:
    """In characters. A fact that is never found is left out, since it may be there in other words."""
    info, heard, vocabulary = block.info, block.heard, block.vocabulary
    hazard = [word for word in info.event.lower().split() if word not in vocabulary.vague_events]
    names = (name for area in info.areas for name in re.split(r"[\s,;/()]+", area.description.lower()))
    places = [name for name in dict.fromkeys(names) if len(name) > 2 and name not in vocabulary.common]
    for fact, words in (("the hazard's name", hazard), ("the area's name", places)):
        if found := [at for word in words[:200] if (at := heard.find(word)) >= 0]:
            yield fact, min(found)
    if info.instruction:
        cue = pattern_of(vocabulary.action).search(heard)
        yield "the instruction", min(len(block.heard_before_instruction), cue.start() if cue else len(heard))
    elif cue := pattern_of(vocabulary.action).search(heard):
        yield "the instruction", cue.start()


def _has_only(cues: Cues, text: str) -> bool:
    """True too of a text with no letters, in any language."""
    return all(pattern_of(cues).fullmatch(word[0].lower()) for word in _WORD.finditer(text))


RULES = (who, what, where, when, how_bad, how_likely, action, opening)

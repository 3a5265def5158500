"""Responders' answers by SMS."""

from datetime import timedelta

from django.db.models import Case, Q, QuerySet, When
from django.utils import timezone

from tocsin import cap
from tocsin.alerts.models import Alert, State
from tocsin.delivery.models import Delivery, Incoming
from tocsin.desk import texts
from tocsin.directory.models import Hub
from tocsin.tailoring import languages
from tocsin.villages import answering, officers, opening, reminders, texting, tracking, understanding
from tocsin.villages.models import Answer, Event, Means, Message

Kind = Event.Kind
_ANSWERABLE_FOR = timedelta(hours=6)  # After an alert's end, when a village may well need help.
_MOST_PASSED_ON = 5  # For one answer, lest a phone that answers by itself keep the desk's ringing.
_MOST_KEPT = 50


def hear(incoming: Incoming) -> bool:
    """Other words are shown to the officer, and left for other handlers too."""
    for alert in opening.waiting():
        if Delivery.objects.filter(plan__alert=alert, address=incoming.address).exists():
            opening.catch_up(alert)
    if not (theirs := _sent_to(incoming.address)).exists():
        return False
    tracking.catch_up(Answer.objects.filter(pk__in=theirs.values("answer")))
    hub = Hub.get()
    meaning = texting.read(incoming.text, hub.profile)
    if not meaning.is_routine:
        theirs = talked_of(incoming.address)
    errands = [one for number in meaning.errands if (one := theirs.filter(errand=number).first())]
    for errand in errands:
        answer = answering.locked(errand.answer_id)
        answering.carry(answer, errand, is_done=True)
        _confirm(incoming, answer, errand, hub)
    own = _meant(theirs.filter(errand=None), meaning)
    if own and meaning.kinds:
        _act(incoming, own, meaning, hub)
    elif not errands and (any_message := own or theirs.first()):
        _pass_on(answering.latest(answering.locked(any_message.answer_id)), any_message, incoming.text)
    return bool(errands or (own and meaning.kinds and meaning.is_plain))


def answerable() -> QuerySet[Alert]:
    return Alert.objects.filter(expires_at__gt=timezone.now() - _ANSWERABLE_FOR)


def talked_of(address: str) -> QuerySet[Message]:
    """Once an exercise is over, a cry for help or word of a hazard may well be real."""
    ended = ~Q(pk__in=Alert.objects.live()) | Q(incidents__closed_at__isnull=False)
    return _sent_to(address).exclude(answer__alert__in=answerable().filter(ended, status=cap.Status.EXERCISE))


def _sent_to(address: str) -> QuerySet[Message]:
    """The newest first."""
    messages = Message.objects.filter(address=address, answer__alert__in=answerable())
    gone = messages.filter(delivery__handed_over=True)
    return gone.exclude(answer__sequels__is_news=False).order_by("-delivery", "-pk")


def _meant(messages: QuerySet[Message], meaning: texting.Meaning) -> Message | None:
    """The last that they were sent of a warning in force, a real one first. A second "1" goes to the next."""
    is_practice = Case(When(answer__alert__status=cap.Status.ACTUAL, then=0), default=1)
    in_force = messages.filter(
        answer__alert__state=State.RELEASED, answer__alert__expires_at__gt=timezone.now()
    ).order_by(is_practice, "-delivery", "-pk")
    is_bare = meaning.kinds == [Kind.ACKNOWLEDGED]
    unanswered = in_force.filter(answer__acknowledged_at=None).first() if is_bare else None
    return unanswered or in_force.first() or messages.first()


def _act(incoming: Incoming, message: Message, meaning: texting.Meaning, hub: Hub) -> None:
    answer = answering.locked(message.answer_id)
    before = Event.objects.filter(answer__key=answer.key).count()
    # Whoever cries for help in another hazard may never have read this warning.
    if not meaning.mentions or any(told["hazard"] in meaning.mentions for told in answer.told):
        answering.acknowledge_message(answer, message, Means.SMS)
    if meaning.hazard and understanding.hazards(answer, hub.language, hub):
        answering.understand(answer, meaning.hazard, "", message.reader)
    words = "" if meaning.is_plain else texts.passage(incoming.text)
    for kind in meaning.kinds:
        if kind in answering.REPORTS:
            answering.report(answer, kind, message.reader, words)
    if Event.objects.filter(answer__key=answer.key).count() > before and answer.acknowledged_at:
        _confirm(incoming, answer, message, hub)
    if words and not Event.objects.filter(answer__key=answer.key, detail=words).exists():
        _pass_on(answering.latest(answer), message, words)


def _pass_on(answer: Answer, message: Message, text: str) -> None:
    written = answer.events.filter(kind=Kind.WROTE).count()
    if written < _MOST_KEPT:
        answer.events.create(kind=Kind.WROTE, who=message.reader, detail=texts.passage(text))
    if written < _MOST_PASSED_ON:
        officers.tell(answer, officers.WROTE, texts.line(f"{message.reader}: {text}"))


def _confirm(incoming: Incoming, answer: Answer, message: Message, hub: Hub) -> None:
    """It names the warning that their answer was taken for."""
    language = message.delivery.variant.language
    words = languages.words(language, hub)
    about = answer.name if message.errand else understanding.name_of(answer.told[0], answer, language, hub)
    if message.errand:
        text = words.acknowledged
    else:
        text = (
            words.last_mile.wrong
            if answer.is_misunderstood
            else f"{words.acknowledged} {words.last_mile.menu}"
        )
    reminders.tell(answer, message, about, text, incoming.channel)


HANDLERS = [hear]

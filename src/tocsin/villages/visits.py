"""What a responder sees and does on their personal page."""

from collections.abc import Mapping

from django.db import transaction

from tocsin.delivery import answers
from tocsin.delivery.models import Delivery
from tocsin.directory.models import Hub, Recipient
from tocsin.errors import Problem
from tocsin.profiles import priorities
from tocsin.villages import answering, opening, tracking, understanding
from tocsin.villages.models import Answer, Event, Means, Message


def messages_of(delivery: Delivery) -> list[Message]:
    """One for each village that it was sent for: none for the public, and two for a shared phone."""
    alert = delivery.plan.alert
    if alert is None:
        return []
    linked = Message.objects.filter(delivery=delivery).select_related("answer__alert", "answer__village")
    if (
        not linked.exists()
        and not Recipient.objects.filter(pk=delivery.recipient_id or 0, category__responder=False).exists()
    ):
        opening.catch_up(alert)  # They were quicker than the worker.
    # An Update may have taken the message over.
    return list({message.answer.key: message for message in linked}.values())


def take(delivery: Delivery, form: Mapping[str, object]) -> None:
    """An empty form acknowledges. Raises Problem, changing nothing, for what the page never offered."""
    messages = messages_of(delivery)
    tracking.catch_up(Answer.objects.filter(pk__in=[message.answer_id for message in messages]))
    with transaction.atomic():
        for message in messages:
            answer = answering.locked(message.answer_id)
            if message.errand is None:
                _own(answer, message, form)
            elif carried := _chosen(form, "carried", ["yes", "no"]):
                answering.carry(answer, message, is_done=carried == "yes")
        answers.acknowledge(delivery)


def _own(answer: Answer, message: Message, form: Mapping[str, object]) -> None:
    hub = Hub.get()
    known = [*hub.profile.hazards, *(one["hazard"] for one in answer.told), understanding.UNSURE]
    hazard = _chosen(form, "hazard", known)
    priority = _chosen(form, "priority", [*priorities.scale(hub.profile), understanding.UNSURE])
    report = _chosen(form, "report", list(answering.REPORTS))
    answering.acknowledge_message(answer, message, Means.PAGE)
    if hazard or priority:
        answering.understand(answer, hazard, priority, message.reader)
    if report:
        answering.report(answer, Event.Kind(report), message.reader)


def _chosen(form: Mapping[str, object], name: str, offered: list[str]) -> str:
    value = str(form.get(name, ""))
    if value and value not in offered:
        raise Problem(f'"{name}" must be one of: {", ".join(offered)}.')
    return value

"""The CAP that goes with a batch."""

from dataclasses import replace

from tocsin import cap
from tocsin.alerts import lifecycle, public_face
from tocsin.channels.base import Medium
from tocsin.delivery import language_codes, trials
from tocsin.delivery.models import Batch
from tocsin.directory.models import Hub
from tocsin.exchange import packing
from tocsin.tailoring import machines


def of(batch: Batch, medium: Medium) -> bytes:
    if medium not in (Medium.CAP, Medium.EMAIL, Medium.URL):
        return b""
    if (envelope := packing.for_peer(batch)) is not None:
        return envelope
    if notice := batch.plan.notice:
        return b"" if medium is Medium.EMAIL else lifecycle.signed(trials.message(notice))
    alert = batch.plan.alert
    if alert is None or medium is Medium.URL:  # A recipient's system gets its own extract.
        return b""
    if medium is Medium.CAP and alert.scope != cap.Scope.PUBLIC:
        face = public_face.of(alert)
        return lifecycle.signed(face) if face else b""
    if medium is Medium.CAP and alert.status == cap.Status.EXERCISE:
        # A system that shows the headline and never reads the status must not show a real warning.
        infos = tuple(machines.as_exercise(info, Hub.get()) for info in alert.message.infos)
        signed = lifecycle.signed(replace(alert.message, infos=infos))
    else:
        signed = packing.signed_form(alert)
    return language_codes.as_wanted_by(batch.channel, signed)

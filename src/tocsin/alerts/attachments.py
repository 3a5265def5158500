"""Images, recordings, videos and PDF documents that an alert links to."""

import hashlib
import io
import re
from dataclasses import replace

from django.db import transaction
from django.utils.translation import gettext as _
from PIL import Image

from tocsin import cap
from tocsin.alerts import authority, drafts, lifecycle
from tocsin.alerts.attachment_links import is_out, link, named_by
from tocsin.alerts.models import Alert, Attachment
from tocsin.audit import log
from tocsin.directory import access
from tocsin.directory.access import Right
from tocsin.directory.models import User
from tocsin.errors import Problem

MOST_MEGABYTES = 4
PDF = "application/pdf"
_IMAGES = ("PNG", "JPEG", "GIF", "WEBP")  # Not SVG, which can hold scripts.
_MOST_PIXELS = 50_000_000
_RECORDINGS = {
    "audio/wav": re.compile(rb"RIFF.{4}WAVE", re.DOTALL),
    "audio/mpeg": re.compile(rb"ID3[\x02-\x04]|\xff[\xe2\xe3\xf2\xf3\xfa\xfb]"),
    "audio/ogg": re.compile(rb"OggS.{24,30}(?:\x01vorbis|OpusHead)", re.DOTALL),
    "audio/mp4": re.compile(rb".{4}ftypM4A ", re.DOTALL),
    # By brand, since a phone's HEIC photographs and QuickTime films begin in the same way.
    "video/mp4": re.compile(rb".{4}ftyp(?:iso[m2-6]|mp4[12]|avc1|M4V )", re.DOTALL),
    "video/webm": re.compile(rb"\x1a\x45\xdf\xa3.{1,40}\x42\x82\x84webm", re.DOTALL),
}


@transaction.atomic
def add(alert: Alert, user: User, content: bytes, description: str, *, words: str = "") -> cap.Resource:
    """Stores a file, and returns the resource for the alert to list."""
    authority.demand_edit(user, alert)
    if alert.state not in drafts.EDITABLE:
        raise lifecycle.WrongState(_("This alert can no longer be edited."))
    if len(content) > MOST_MEGABYTES * 2**20:
        raise Problem(_("The file is over %d MB, too much for a phone in a hurry.") % MOST_MEGABYTES)
    attachment = alert.attachments.create(mime_type=_type_of(content), content=content, words=words)
    digest = hashlib.sha1(content, usedforsecurity=False).hexdigest()
    log.record(user.actor, "attachment.added", str(alert.pk), f"SHA-1 {digest}")
    return cap.Resource(
        description=description,
        mime_type=attachment.mime_type,
        size=len(content),
        uri=link(attachment),
        digest=digest,
    )


def may_open(user: User | None, attachment: Attachment) -> bool:
    if is_out(attachment):
        return True
    if user is None or not access.may(user, Right.VIEW):
        return False
    return authority.oversees(user.agency, attachment.alert)


def adopted(alert: Alert) -> cap.Alert:
    """The alert's message, with copies of its own of the files whose links would not open for its readers."""
    links = {}
    for uri in {resource.uri for info in alert.message.infos for resource in info.resources}:
        other = named_by(uri)
        if other and not is_out(other) and _are_kin(alert, other.alert):
            copy = alert.attachments.create(
                mime_type=other.mime_type, content=other.content, words=other.words
            )
            links[uri] = link(copy)
    infos = (
        replace(info, resources=tuple(replace(r, uri=links.get(r.uri, r.uri)) for r in info.resources))
        for info in alert.message.infos
    )
    return replace(alert.message, infos=tuple(infos))


def _are_kin(one: Alert, other: Alert) -> bool:
    """Presets come from above, and alerts to copy from below."""
    return other.agency in (*one.agency.chain(), *authority.overseen(one.agency))


def _type_of(content: bytes) -> str:
    """By what the file holds, whatever it is called."""
    for mime_type, signature in _RECORDINGS.items():
        if signature.match(content):
            return mime_type
    if content.startswith(b"%PDF-") and b"%%EOF" in content[-1024:]:
        return PDF
    try:
        with Image.open(io.BytesIO(content), formats=_IMAGES) as image:
            if image.width * image.height <= _MOST_PIXELS:
                image.load()
                # Phones write JPEGs with a second picture inside, which Pillow calls MPO.
                return "image/jpeg" if image.format == "MPO" else Image.MIME[image.format or ""]
    except (OSError, SyntaxError, ValueError, Image.DecompressionBombError):
        pass
    raise Problem(
        _(
            "This is not a whole PNG, JPEG, GIF or WebP image, an MP3, WAV, Ogg or M4A recording, "
            "an MP4 or WebM video, or a PDF document."
        )
    )

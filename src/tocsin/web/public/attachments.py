from uuid import UUID

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_safe

from tocsin.alerts import attachment_links, attachments
from tocsin.alerts.models import Attachment
from tocsin.directory.models import User
from tocsin.web import ranges


@require_safe
def file(request: HttpRequest, pk: UUID) -> HttpResponse:
    """Once the alert is out, the link is the credential, as a Restricted alert's readers have no other."""
    attachment = get_object_or_404(Attachment, pk=pk)
    if not attachments.may_open(request.user if isinstance(request.user, User) else None, attachment):
        raise Http404
    is_public = attachment.alert.is_public and attachment_links.is_out(attachment)
    response = ranges.response(request, bytes(attachment.content), attachment.mime_type)
    response["Content-Security-Policy"] = "default-src 'none'; img-src 'self'; media-src 'self'; sandbox"
    if attachment.mime_type == attachments.PDF:  # It can hold scripts, so it is saved and never shown here.
        response["Content-Disposition"] = f'attachment; filename="{pk}.pdf"'
    response["Cache-Control"] = "public, max-age=86400, immutable" if is_public else "private, no-store"
    return response

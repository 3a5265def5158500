"""One alert's page."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.utils import timezone
from django.views.decorators.http import require_safe

from tocsin import cap
from tocsin.alerts.models import Alert
from tocsin.formats.language_tags import closeness
from tocsin.noticeboard import board, entries, postings, spots
from tocsin.noticeboard.entries import Standing
from tocsin.web.public.site import reading
from tocsin.web.public.site.responses import not_found, page, shared

_PARTS_PER_PAGE = 8
_EARLIER_SHOWN = 10
_NOTICES = {
    Standing.ENDED: "has_ended",
    Standing.CANCELLED: "was_cancelled",
    Standing.REPLACED: "was_replaced",
}


@require_safe
def alert(request: HttpRequest, pk: str) -> HttpResponse:
    """With `area`, what it says for that place comes first."""
    reader = reading.of(request)
    if (found := Alert.objects.published().filter(pk=pk).first()) is None:
        return not_found(reader)
    spot = spots.find(reader.query["area"], reader.language)
    parts = board.read([found], reader.language, reader.hub, spot)
    is_cancel = found.msg_type == cap.MsgType.CANCEL
    notice = "cancels" if is_cancel else _NOTICES.get(entries.standing_of(found, timezone.now()))
    listed = Paginator(parts, _PARTS_PER_PAGE).get_page(reader.query["page"])
    tags = dict.fromkeys(info.language for entry in listed for info in entry.part.bulletin.infos)
    response = page(
        reader,
        "alert",
        alert=found,
        lead=listed[0] if parts else None,
        listed=listed,
        notice=notice and reader.say[notice],
        latest=notice and board.last_word_on(found),
        earlier=postings.before(found)[::-1][:_EARLIER_SHOWN],
        is_untranslated=any(not closeness(reader.language, entry.info.language) for entry in listed),
        issued_in=[reading.described(tag) for tag in tags],
    )
    return response if isinstance(spot, spots.Position) else shared(request, response, reader)

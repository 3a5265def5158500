"""A hub in which every name and text is markup, and a visitor who opens one page of each kind."""

import re
from urllib.parse import parse_qs, urljoin, urlsplit

from django.urls import Resolver404, resolve
from lxml import html
from shapely import box

from tests.support import files
from tests.support.alerts import alert, area, info
from tests.support.world import IN_GALLE, URL
from tests.villages.coast import Coast
from tocsin import cap
from tocsin.alerts import drafts, presets
from tocsin.directory import setup
from tocsin.directory.models import Recipient, Role
from tocsin.field import links
from tocsin.watch import sensors
from tocsin.watch.models import Source

# It begins a formula, and breaks out of an attribute, a script, a comment, a title and a textarea.
MARK = "=1\"' x-mark=1 --></script></title></textarea><x-mark>{{7*191}}"
LINK = "javascript:x()"
_NOT_PAGES = re.compile(r"^/static/|\.mp3$|/listen/|/help/.")


def furnish(world):
    """Returns the paths to start from, with the client signed in."""
    setup.apply(files.table("[hub]", name=MARK).encode(), actor="test")
    world.agency("met", name=MARK)
    world.place("MARKED", MARK, box(80.4, 6.4, 80.6, 6.6), parent="GALLE")
    world.apply("sources", name="gauge", kind="sensor")
    world.apply("templates", event=MARK, medium="email", text="{{ headline }} <x-mark>")
    world.person(id=MARK, name=MARK, groups=MARK, email="a@example.org", **IN_GALLE)
    coast = Coast(world)
    warden = coast.village(MARK, person={"name": MARK})
    user = world.user("all", *Role.values, name=MARK)

    coast.issue(marked("MARKED"))
    personal = coast.link(warden)
    coast.text(warden, MARK)
    world.issue(marked())  # It is held.
    presets.save(user, MARK, drafts.create(user, cap.read(marked("GALLE")).alert).message)
    sensors.receive(Source.objects.get(), marked("MARKED"))
    links.send(Recipient.objects.get(code=warden.code), actor="test")
    world.work()
    world.client.post(warden.link, {"hazard": "flood", "text": MARK})
    world.do("summaries")
    world.client.force_login(user)
    return ["/", "/display", "/banner", "/console/", "/console/account/", personal, warden.link]


def marked(*codes):
    words = dict.fromkeys(["event", "headline", "description", "instruction"], MARK)
    block = info(area(MARK + "." * (not codes), codes=codes), parameters=[(MARK, MARK)], **words)
    resource = f"<resource><resourceDesc>a</resourceDesc><mimeType>a/b</mimeType><uri>{LINK}</uri></resource>"
    xml = alert(block.replace("<area>", f"<web>{LINK}</web>{resource}<area>"), sender=MARK, note=MARK)
    return xml.replace(b"<info>", b"<incidents>=1&lt;x-mark&gt;</incidents><info>")


def crawl(client, starts, *, of_each_kind=1, queries=""):
    """Yields each address with its reply, and with its page if it is one. A query must match `queries`."""
    waiting, seen = list(starts), {}
    while waiting:
        address = waiting.pop(0)
        if not (kind := kind_of(address)) or address in (alike := seen.setdefault(kind, set())):
            continue
        if len(alike) < of_each_kind and re.search(f"^$|{queries}", urlsplit(address).query):
            alike.add(address)
            reply = client.get(address)
            is_page = reply.get("Content-Type", "").startswith("text/html") and reply.content.strip()
            yield address, reply, (page := html.fromstring(reply.content) if is_page else None)
            found = page.xpath("//a/@href | //@hx-get") if page is not None else []
            waiting += (urljoin(address, link.removeprefix(URL)).partition("#")[0] for link in found)


def kind_of(address):
    """Its route, and the names in its query. None if it is not the hub's."""
    parts = urlsplit(address)
    try:
        is_ours = not parts.scheme and not parts.netloc and not _NOT_PAGES.search(parts.path)
        return (resolve(parts.path).route, *sorted(parse_qs(parts.query))) if is_ours else None
    except Resolver404:
        return None


def injected(page):
    """What the page made of `MARK` or `LINK`, other than text."""
    links = f"//@*[(name()='href' or name()='src' or name()='action') and starts-with(., '{LINK[:11]}')]"
    return page.xpath(f"//x-mark | //@x-mark | {links}") + re.findall(r"x-mark>1337", page.text_content())

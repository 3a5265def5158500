"""A text that someone wrote back, as an sms-service's get-url hands it in."""

from urllib.parse import parse_qsl, urlsplit

from tocsin.channels.base import Answer, Call, Reply

# %b is the text's own octets, where %a would squeeze its spaces and break UCS-2.
QUERY = "?from=%p&text=%b&coding=%c&id=%I"
_UCS2 = "2"


def read(call: Call) -> Answer:
    if not call.query.get("from"):
        return Answer(status=400, body=f"The get-url must end in {QUERY}".encode())
    octets = dict(parse_qsl(urlsplit(call.url).query, encoding="latin-1")).get("text", "")
    encoding = "utf-16-be" if call.query.get("coding") == _UCS2 else "utf-8"
    text = octets.encode("latin-1", errors="replace").decode(encoding, errors="replace")
    return Answer(reply=Reply(call.query["from"], text, call.query.get("id", "")))

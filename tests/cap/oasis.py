"""The OASIS schemas and the real alerts, as judges that owe nothing to our reader."""

from functools import cache

import pytest
from lxml import etree

from tests.support.needs import SHARED, shared

_FOLDER = "data/alerts"
_NAMES = sorted(str(path.relative_to(SHARED / _FOLDER)) for path in (SHARED / _FOLDER).rglob("*.xml"))

# Without the folder there is still one case, which skips or fails as `shared` decides.
every_real_alert = pytest.mark.parametrize("name", _NAMES or ["absent"])


def real_alert(name):
    return shared(f"{_FOLDER}/{name}").read_bytes()


def real_alerts():
    shared(_FOLDER)
    return {name: real_alert(name) for name in _NAMES}


@cache
def _schema(version):
    return etree.XMLSchema(etree.parse(shared(f"data/schemas/CAP-v{version}.xsd")))


def is_valid(xml, version=None):
    """By the schema of the given version, else of the document's own."""
    root = etree.fromstring(xml.encode() if isinstance(xml, str) else xml)
    own = next((known for known in ("1.0", "1.1") if f"{known}}}" in root.tag), "1.2")
    return _schema(version or own).validate(root)


def breaks_schema(findings):
    return any(finding.code.startswith("schema-") for finding in findings)

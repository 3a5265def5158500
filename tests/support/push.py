"""A browser's side of web push. npm's http_ece does the decrypting."""

import base64
import json
import os
import subprocess
from pathlib import Path

from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat

from tests.support import needs
from tocsin.channels.push.subscription import Subscription

TESTS = Path(__file__).parents[1]
SETTINGS = {"contact": "duty@example.org", "allow_networks": "127.0.0.1"}
_DECRYPT = """
const { key, auth, bodies } = JSON.parse(require("fs").readFileSync(0));
const privateKey = require("crypto").createECDH("prime256v1");
privateKey.setPrivateKey(key, "base64url");
const options = { version: "aes128gcm", privateKey, authSecret: auth };
const plain = bodies.map((body) => require("http_ece").decrypt(Buffer.from(body, "base64url"), options));
console.log(JSON.stringify(plain.map(String)));
"""


def b64(raw):
    return base64.urlsafe_b64encode(raw).decode().rstrip("=")


class Browser:
    def __init__(self, service, name="one"):
        """`service` is a `web_server`, which stands for the push service."""
        self._service, self._path = service, f"/send/{name}%3A1"
        self._key = ec.generate_private_key(ec.SECP256R1())
        point = self._key.public_key().public_bytes(Encoding.X962, PublicFormat.UncompressedPoint)
        keys = {"p256dh": b64(point), "auth": b64(os.urandom(16))}
        self.subscription = {"endpoint": service.url + self._path, "expirationTime": None, "keys": keys}
        self.address = Subscription.from_browser(self.subscription).address

    @property
    def requests(self):
        return [request for request in self._service.requests if request.target == self._path]

    def decrypted(self):
        if not self.requests:
            return []
        if not (TESTS / "node_modules/http_ece").exists():
            needs.missing("http_ece is not installed: npm install --prefix tests")
        given = {
            "key": b64(self._key.private_numbers().private_value.to_bytes(32)),
            "auth": self.subscription["keys"]["auth"],
            "bodies": [b64(request.body) for request in self.requests],
        }
        command = [needs.program("node", package="nodejs"), "-e", _DECRYPT]
        return json.loads(subprocess.check_output(command, input=json.dumps(given).encode(), cwd=TESTS))

    def warnings(self):
        return [json.loads(text) for text in self.decrypted()]

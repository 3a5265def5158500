"""A partner's own certificate authority, and the certificate by which it knows the hub."""

import ssl
from pathlib import Path
from typing import Self

from pydantic import model_validator

from tocsin.channels.base import Settings, TryAgain, reveal
from tocsin.channels.fields import Secret


class TlsSettings(Settings):
    """An `http.Client` that is given these uses them."""

    ca_file: Path | None = None
    certificate_file: Path | None = None
    key_file: Path | None = None  # Not needed if the certificate's file holds the key too.
    key_password: Secret | None = None

    @property
    def has_own_tls(self) -> bool:
        return bool(self.ca_file or self.certificate_file)

    @model_validator(mode="after")
    def _key_has_a_certificate(self) -> Self:
        if (self.key_file or self.key_password) and not self.certificate_file:
            raise ValueError("key_file and key_password have no use without certificate_file")
        return self


def trusting(ca_file: Path | None) -> ssl.SSLContext:
    try:
        return ssl.create_default_context(cafile=ca_file)
    except OSError:
        raise TryAgain(f"The ca_file {ca_file} cannot be read as PEM certificates.") from None


def context(settings: TlsSettings) -> ssl.SSLContext:
    made = trusting(settings.ca_file)
    if settings.certificate_file:
        # With no password at all, OpenSSL would wait for one at the terminal.
        password = reveal(settings.key_password) if settings.key_password else ""
        try:
            made.load_cert_chain(settings.certificate_file, settings.key_file, password)
        except OSError:
            raise TryAgain(
                f"The certificate_file {settings.certificate_file} and its key cannot be read as a PEM pair. "
                "Check key_file and key_password."
            ) from None
    return made

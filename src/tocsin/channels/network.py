"""Words for a connection that could not be made."""

import os
import socket
import ssl


def why_unreachable(error: BaseException) -> str:
    """Built from the error's codes, since a library's own message may quote an address with its password."""
    if isinstance(error.__cause__, OSError):
        return why_unreachable(error.__cause__)
    if isinstance(error, ssl.SSLCertVerificationError):
        return f"its certificate is not trusted ({error.verify_message.rstrip('.')})"
    if isinstance(error, ssl.SSLError):
        return "TLS could not be agreed"
    if isinstance(error, socket.gaierror):
        return "its name was not found"
    if isinstance(error, TimeoutError):
        return "connecting took too long"
    if isinstance(error, OSError) and error.errno:
        return os.strerror(error.errno).lower()
    return "the connection failed"

from django.utils.crypto import salted_hmac


def digest(*parts: object) -> str:
    """Keyed with the hub's secret, so that even six digits cannot be searched for in a stolen database."""
    return salted_hmac("tocsin.accounts", "\n".join(map(str, parts)), algorithm="sha256").hexdigest()

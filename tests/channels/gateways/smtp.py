from contextlib import contextmanager

from tests.channels.gateways import SECRET, Gateway, scripted
from tests.channels.sending import EMAIL
from tests.support.command import free_port
from tests.support.mail import real_smtp


@contextmanager
def gateway(folder):
    with real_smtp(tls="starttls", login=("hub", SECRET)) as server:
        yield Gateway(
            settings=server.settings,
            taken=lambda: [mail.text for mail in server.mails],
            down={"port": free_port()},
            faults=scripted(
                server.faults["DATA"],
                throttling=f"451 4.7.0 Too fast for <{EMAIL}>",
                refusal=f"550 5.1.1 <{EMAIL}> is unknown, {SECRET}",
            ),
            address=EMAIL,
            secret_key="password",
            own_loggers=("mail.log",),
        )

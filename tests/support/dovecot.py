"""Debian's Dovecot on loopback. Every username has a mailbox of its own."""

import getpass
import grp
import imaplib
import os
import pwd
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import trustme

from tests.support import needs
from tests.support.command import free_port, wait_for

PASSWORD = "sésame ouvre"

_CONFIGURATION = """
base_dir = {folder}/run
state_dir = {folder}/state
log_path = {folder}/log
protocols = imap
listen = 127.0.0.1
ssl_cert = <{folder}/server.pem
ssl_key = <{folder}/server.pem
auth_failure_delay = 0
first_valid_uid = 1
default_internal_user = {user}
default_internal_group = {group}
default_login_user = {user}
mail_location = maildir:{folder}/mail/%u
passdb {{
  driver = passwd-file
  args = username_format=any {folder}/passwords
}}
userdb {{
  driver = static
  args = uid={user} gid={group} home={folder}/mail/%u
}}
service anvil {{
  chroot =
  unix_listener anvil-auth-penalty {{
    mode = 0
  }}
}}
service imap-login {{
  chroot =
  inet_listener imap {{
    port = {port}
  }}
  inet_listener imaps {{
    port = {tls_port}
  }}
}}
"""


class Dovecot:
    def __init__(self, folder):
        self.port, self.tls_port, self.ca_file = free_port(), free_port(), str(folder / "ca.pem")

    @contextmanager
    def session(self, username):
        with imaplib.IMAP4("127.0.0.1", self.port) as imap:
            imap.authenticate("PLAIN", lambda _: f"\0{username}\0{PASSWORD}".encode())
            yield imap

    def deliver(self, username, *mails, at, folder="INBOX"):
        with self.session(username) as imap:
            imap.create(folder)
            for mail in mails:
                assert imap.append(folder, None, at, bytes(mail))[0] == "OK"

    def is_up(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0


@contextmanager
def dovecot():
    program = needs.program("dovecot", package="dovecot-imapd")
    user = pwd.getpwnam("nobody" if os.getuid() == 0 else getpass.getuser())  # It will not serve as root.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder, authority = Path(name), trustme.CA()
        server = Dovecot(folder)
        os.chown(folder, user.pw_uid, -1)
        authority.cert_pem.write_to_path(server.ca_file)
        authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(folder / "server.pem")
        (folder / "passwords").write_text(f"any:{{PLAIN}}{PASSWORD}\n", "utf-8")
        who = {"user": user.pw_name, "group": grp.getgrgid(user.pw_gid).gr_name}
        (folder / "conf").write_text(_CONFIGURATION.format(folder=folder, **who, **vars(server)))
        with subprocess.Popen([program, "-F", "-c", folder / "conf"]) as process:
            try:
                wait_for(server.is_up)
                yield server
            finally:
                process.terminate()

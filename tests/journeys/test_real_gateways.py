"""From the API to the phone and the mailbox, through Kannel and a mail server."""

import subprocess

from tests.support import needs
from tests.support.alerts import alert, area, cancel, info
from tests.support.command import wait_for
from tests.support.kannel import real_kannel
from tests.support.live import fetch
from tests.support.mail import real_smtp

WORDS = {
    "en": ("Tsunami warning", "Go to high ground [now]; it costs 0€."),
    "si": ("සුනාමි අනතුරු ඇඟවීම", "වහාම වෙරළෙන් ඉවත් වන්න. ශ්‍රී ලංකාවේ උස් බිමකට ගොස් එහි රැඳී සිටින්න."),
    "ta": ("சுனாமி எச்சரிக்கை", "உடனே கடற்கரையை விட்டு வெளியேறுங்கள். உயரமான இடத்திற்குச் செல்லுங்கள்."),
}
PHONES = {"en": "+94771000001", "si": "+94771000002", "ta": "+94771000003"}


def test_three_languages_arrive_whole_with_receipts_and_then_their_cancel(hub, tmp_path):
    xmlsec = needs.program("xmlsec1", package="xmlsec1")
    coast = area(circle="6,80 10")
    warning = alert(*(info(coast, language=tag, headline=h, instruction=i) for tag, (h, i) in WORDS.items()))
    with real_kannel(tmp_path) as kannel, real_smtp(tls="starttls", login=("hub", "secret")) as smtp:
        hub.channel("sms", "kannel", **kannel.settings)
        hub.channel("email", "smtp", attach_cap=True, **smtp.settings)
        home = {"lat": 6, "lon": 80}
        hub.enrol(
            {"id": t, "language": t, "sms": PHONES[t], "email": f"{t}@example.org", **home} for t in WORDS
        )
        hub.serve()
        taken = hub.send(warning)
        wait_for(lambda: hub.progress(taken)["deliveries"]["delivered"] == 3 == len(kannel.texts()))
        texts, mails = dict(kannel.texts()), {mail.to: mail for mail in smtp.mails}
        hub.send(cancel(warning))
        wait_for(lambda: len(kannel.texts()) == 6)
        assert dict(kannel.texts())[PHONES["ta"]] == "ரத்து: சுனாமி எச்சரிக்கை."

    for tag, (headline, instruction) in WORDS.items():
        assert texts[PHONES[tag]].startswith(f"{headline}. {instruction} The coast. ")
        mail = mails[f"{tag}@example.org"]
        assert (mail.message["Subject"], instruction in mail.text) == (headline, True)
    [attachment] = mails["si@example.org"].message.iter_attachments()
    certificate = hub.write("hub.pem", fetch(f"{hub.url}/certificate.pem").body)
    signed = hub.write("attached.xml", attachment.get_payload(decode=True))
    subprocess.run(
        [xmlsec, "--verify", "--trusted-pem", certificate, signed], check=True, capture_output=True
    )

import json

from django.core.files.uploadedfile import SimpleUploadedFile

from tocsin.alerts.models import Alert


class Editor:
    """Does what the editor's scripts do, through the test client."""

    def __init__(self, client, pk):
        self.client, self.pk, self.path = client, pk, f"/console/alerts/{pk}/edit/"
        html = client.get(self.path).content.decode()
        opening = json.loads(
            html.split('<script id="opening" type="application/json">')[1].split("</script>")[0]
        )
        self.sheet, self.version = opening["sheet"], opening["version"]

    @classmethod
    def begin(cls, client, **choice):
        return cls(client, client.post("/console/new/", choice).url.split("/")[3])

    @property
    def statement(self):
        return self.sheet["statements"][0]

    @property
    def alert(self):
        return Alert.objects.get(pk=self.pk)

    def try_saving(self):
        edit = {"version": self.version, "sheet": self.sheet}
        return self.client.post(f"{self.path}save/", edit, "application/json")

    def save(self):
        reply = self.try_saving()
        assert reply.status_code == 200, reply.json()
        self.version = reply.json()["version"]
        return self.alert.message

    def find(self, text):
        return self.client.get(f"{self.path}places/", {"q": text}).json()["areas"]

    def pick(self, *names):
        self.statement["areas"] += [self.find(name)[0] for name in names]

    def post(self, action, **form):
        return self.client.post(f"{self.path}{action}/", form)

    def upload(self, action, content):
        return self.post(action, file=SimpleUploadedFile("file.png", content))

    def preview(self):
        return self.client.get(f"{self.path}preview/").json()["html"]

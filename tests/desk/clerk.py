"""Someone at the console, who can use only what the page offers."""

from lxml import html


class Clerk:
    def __init__(self, world, user, path):
        self.world, self.user = world, user
        self.open(path)

    def open(self, path):
        self.world.client.force_login(self.user)
        return self._show(self.world.client.get(path))

    def follow(self, words):
        [link] = [
            a for a in self.page.find(".//main").iter("a") if a.text_content().strip().startswith(words)
        ]
        return self.open(link.get("href"))

    def press(self, label, **typed):
        button = next(b for b in self.page.iter("button") if b.text_content().strip().startswith(label))
        named = button.get("form")
        form = self.page.get_element_by_id(named) if named else next(button.iterancestors("form"))
        assert set(typed) <= set(form.inputs.keys())
        pressed = {button.get("name"): button.get("value")} if button.get("name") else {}
        # A browser drops the line break that begins a textarea.
        values = {name: value.removeprefix("\n") for name, value in form.form_values()} | pressed | typed
        self.world.client.force_login(self.user)
        reply = self.world.client.post(
            button.get("formaction") or form.action or self.path, values, follow=True
        )
        self.world.work()
        return self._show(reply)

    def fact(self, label):
        [term] = [dt for dt in self.page.iter("dt") if dt.text_content().endswith(label)]
        return term.getnext().text_content()

    def table(self, title):
        rows = self.page.xpath("//*[@aria-label=$title]//tbody/tr", title=title)
        return [[cell.text_content() for cell in row] for row in rows]

    def _show(self, reply):
        assert reply.status_code == 200
        self.page, self.path = html.fromstring(reply.content), reply.wsgi_request.get_full_path()
        self.text = " ".join(self.page.find(".//main").text_content().split())
        return self.text

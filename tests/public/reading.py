"""The site as a reader without scripts sees it."""

from lxml import html


def path_of(alert):
    return f"/alerts/{alert['id'].replace('-', '')}"


def open_page(world, path="/", headers=None, **query):
    return html.fromstring(world.client.get(path, query or None, headers=headers).text)


def texts(page, xpath):
    return [" ".join(node.text_content().split()) for node in page.xpath(xpath)]


def words(world, path="/", **query):
    return texts(open_page(world, path, **query), "//main")[0]


def answer(world, area):
    return texts(open_page(world, "/check", area=area), "//h1")[0].removeprefix("! ")

"""The templates as a list, as a grid of languages, and as starters on offer."""

from django import forms
from django.http import HttpResponse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from tocsin.alerts.sheets.opening import language_name
from tocsin.directory import template_editing
from tocsin.directory.access import Right
from tocsin.directory.models import Hub, Template
from tocsin.tailoring import completeness
from tocsin.web.console import changing
from tocsin.web.console.base import GET_OR_POST, Request, page, paged, requires
from tocsin.web.console.inputs import offer, posted
from tocsin.web.console.wording import labels


class Readers(forms.Form):
    vocabulary = forms.ChoiceField(label=_("Vocabulary"))
    medium = forms.ChoiceField(label=_("Medium"), choices=list(labels.MEDIA.items()))


class Starters(forms.Form):
    languages = forms.MultipleChoiceField(label=_("Languages"), widget=forms.CheckboxSelectMultiple)
    vocabularies = forms.MultipleChoiceField(label=_("Vocabularies"), widget=forms.CheckboxSelectMultiple)


@requires(Right.CONFIGURE)
def index(request: Request) -> HttpResponse:
    events = completeness.events(Hub.get())
    rows = paged(request, Template.objects.order_by("language", "vocabulary", "event", "medium"))
    return page(
        request,
        "wording/index.html",
        title=_("Wording"),
        rows=rows,
        shown=[labels.described(template, events) for template in rows],
        unreviewed=Template.objects.filter(reviewed=False).count(),
    )


@requires(Right.CONFIGURE)
def grid(request: Request) -> HttpResponse:
    hub, vocabularies = Hub.get(), labels.vocabularies()
    usual = {"vocabulary": vocabularies[0], "medium": "sms"}
    form = Readers(usual | request.GET.dict())
    offer(form, "vocabulary", zip(vocabularies, vocabularies, strict=True))
    readers = form.cleaned_data if form.is_valid() else usual
    rows, tags = completeness.grid(hub, **readers), completeness.languages(hub)
    found = [cell.template for row in rows for cell in row.cells]
    return page(
        request,
        "wording/grid.html",
        title=_("Translations"),
        back=labels.LIST,
        form=form,
        readers=readers,
        rows=rows,
        languages=[language_name(tag) for tag in tags],
        unvouched=[language_name(tag) for tag in tags if not hub.profile.is_reviewed(tag)],
        missing=found.count(None),
        unreviewed=sum(not template.reviewed for template in found if template),
    )


@requires(Right.CONFIGURE, methods=GET_OR_POST)
def starters(request: Request) -> HttpResponse:
    offered, events = template_editing.starters_to_add(), completeness.events(Hub.get())
    initial = {"languages": template_editing.own_starter_languages(), "vocabularies": labels.vocabularies()}
    form, added = Starters(posted(request), initial=initial), []
    tags, words = dict.fromkeys(t.language for t in offered), dict.fromkeys(t.vocabulary for t in offered)
    offer(form, "languages", ((tag, language_name(tag)) for tag in tags))
    offer(form, "vocabularies", zip(words, words, strict=True))
    if changing.succeeds(
        request,
        form,
        lambda typed: added.append(template_editing.add_starters(**typed, actor=request.user.actor)),
    ):
        [count] = added
        said = ngettext("%s template is added, unreviewed.", "%s templates are added, unreviewed.", count)
        return changing.done(request, said % count, labels.LIST)
    shown = [labels.described(template, events) for template in offered]
    return page(
        request, "wording/starters.html", title=_("Starters"), back=labels.LIST, form=form, shown=shown
    )

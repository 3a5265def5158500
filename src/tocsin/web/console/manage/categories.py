"""The pages of the kinds of recipient."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from tocsin.cap import Certainty, Severity, Urgency
from tocsin.directory import categories
from tocsin.directory.access import Right
from tocsin.directory.models import Category
from tocsin.web.console import changing
from tocsin.web.console.base import GET_OR_POST, Request, page, requires
from tocsin.web.console.changing import Back
from tocsin.web.console.inputs import Lines, posted

_LIST = Back(_("Categories"), "categories")


def threshold(label: Any, scale: Iterable[Severity | Urgency | Certainty]) -> forms.ChoiceField:
    levels = sorted((level for level in scale if level.rank), key=lambda level: level.rank)
    choices = [("", _("Any")), *((level.value, _(level.value)) for level in levels)]
    return forms.ChoiceField(label=label, required=False, choices=choices)


class CategoryForm(forms.Form):
    code = forms.CharField(label=_("Code"), help_text=_("What a recipients file writes under category."))
    vocabulary = forms.CharField(label=_("Vocabulary"), help_text=_("Any word. It chooses among templates."))
    min_severity = threshold(_("Least severity"), Severity)
    min_urgency = threshold(_("Least urgency"), Urgency)
    min_certainty = threshold(_("Least certainty"), Certainty)
    events = Lines(label=_("Only these events"), help_text=_("One to a line. Empty means every event."))
    responder = forms.BooleanField(label=_("Responders: they are asked to acknowledge"), required=False)
    exercises = forms.BooleanField(label=_("They take part in exercises"), required=False)


@requires(Right.CONFIGURE)
def index(request: Request) -> HttpResponse:
    rows = Category.objects.annotate(size=Count("recipients")).order_by("code")
    return page(request, "manage/categories.html", rows=rows)


@requires(Right.CONFIGURE, methods=GET_OR_POST)
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    category = None if pk is None else get_object_or_404(Category, pk=pk)
    form = CategoryForm(posted(request), initial=forms.model_to_dict(category or Category()))
    form.fields["code"].disabled = category is not None

    def save(typed: dict[str, Any]) -> None:
        keys = {key: value for key, value in typed.items() if value != ""}
        categories.save(category, keys, actor=request.user.actor)

    if changing.succeeds(request, form, save):
        return changing.done(request, gettext("The category %s is saved.") % form.cleaned_data["code"], _LIST)
    return changing.form_page(
        request,
        form,
        template="category.html",
        title=category or _("Add a category"),
        back=_LIST,
        action=_("Save the category"),
        removal=category and Back(_("Remove"), "category_remove", pk),
    )


@requires(Right.CONFIGURE, methods=GET_OR_POST)
def remove(request: Request, pk: int) -> HttpResponse:
    category = get_object_or_404(Category, pk=pk)
    if changing.confirmed(request, lambda: categories.remove(category, actor=request.user.actor)):
        return changing.done(request, gettext("%s is removed.") % category, _LIST)
    action, back = gettext("Remove %s") % category, Back(category, "category", pk)
    return changing.confirm_page(
        request, action, gettext("Nobody is in it."), back, categories.obstacles(category)
    )

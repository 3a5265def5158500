"""The pages of those who are warned."""

from django import forms
from django.db.models import Prefetch, QuerySet
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from tocsin.directory import browsers, recipients
from tocsin.directory.access import Right
from tocsin.directory.models import Area, Category, Group, Recipient
from tocsin.readers import cells
from tocsin.web.console import changing, exports
from tocsin.web.console.base import GET_OR_POST, POST, Request, page, paged, requires
from tocsin.web.console.changing import Back
from tocsin.web.console.inputs import Lines, as_row, offer, posted

_LIST = Back(_("Recipients"), "recipients")
_MOST_MATCHES = 1000


class Search(forms.Form):
    q = forms.CharField(label=_("Name, id or address"), required=False, widget=forms.SearchInput)
    category = forms.ModelChoiceField(
        Category.objects.order_by("code"), label=_("Category"), required=False, empty_label=_("Any")
    )
    group = forms.ModelChoiceField(
        Group.objects.order_by("folded"), label=_("Group"), required=False, empty_label=_("Any")
    )

    def found(self) -> QuerySet[Recipient]:
        if not self.is_valid():
            return Recipient.objects.none()
        asked = self.cleaned_data
        return recipients.search(asked["q"], category=asked["category"], group=asked["group"])


class RecipientForm(forms.Form):
    """One row of the recipients file."""

    id = forms.CharField(label=_("Id"), help_text=_("Unique. A file updates the recipient by it."))
    name = forms.CharField(label=_("Name"), required=False, help_text=_("A person or a body."))
    category = forms.ChoiceField(
        label=_("Category"), required=False, help_text=_("It filters what they get.")
    )
    language = forms.CharField(label=_("Language"), required=False, help_text=_("Empty means the hub's."))
    sms = Lines(label=_("SMS numbers"))
    email = Lines(label=_("Email addresses"))
    voice = Lines(label=_("Voice numbers"))
    cap = Lines(label=_("URLs that take CAP"))
    edxl = Lines(label=_("URLs that take CAP in EDXL-DE"))
    channels = Lines(
        label=_("Channels chosen"), help_text=_("Any of sms, email, voice, cap and edxl. Empty means all.")
    )
    areas = Lines(label=_("Areas"), help_text=_("Codes or exact names, one to a line. * is everywhere."))
    lat = forms.CharField(label=_("Latitude of the home"), required=False)
    lon = forms.CharField(label=_("Longitude of the home"), required=False)
    groups = Lines(label=_("Groups"), help_text=_("One to a line. A new name makes a new group."))

    def __init__(self, request: Request, recipient: Recipient | None) -> None:
        super().__init__(posted(request))
        codes = Category.objects.order_by("code").values_list("code", "code")
        offer(self, "category", [("", _("None")), *codes])
        self.fields["id"].disabled = recipient is not None
        for column, text in recipients.values_of(recipient).items() if recipient else ():
            self.initial[column] = cells.split(text) if isinstance(self.fields[column], Lines) else text


@requires(Right.CONFIGURE)
def index(request: Request) -> HttpResponse:
    search = Search(request.GET)
    areas = Prefetch("areas", Area.objects.only("name"))
    people, is_cut = search.found(), False
    if search.cleaned_data.get("q"):
        # Counting the matches and then fetching a page would read every row twice.
        first = list(people.values_list("pk", flat=True)[: _MOST_MATCHES + 1])
        people, is_cut = recipients.search().filter(pk__in=first[:_MOST_MATCHES]), len(first) > _MOST_MATCHES
    rows = paged(request, people.prefetch_related("category", "addresses", "groups", areas))
    return page(request, "manage/recipients.html", search=search, rows=rows, is_cut=is_cut)


@requires(Right.CONFIGURE, methods=GET_OR_POST)
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    recipient = None if pk is None else get_object_or_404(Recipient, pk=pk)
    form = RecipientForm(request, recipient)
    if changing.succeeds(
        request, form, lambda _: recipients.save(recipient, as_row(form), actor=request.user.actor)
    ):
        return changing.done(request, gettext("The recipient %s is saved.") % form.cleaned_data["id"], _LIST)
    return changing.form_page(
        request,
        form,
        template="recipient.html",
        title=recipient or _("Add a recipient"),
        back=_LIST,
        action=_("Save the recipient"),
        removal=recipient and Back(_("Remove"), "recipient_remove", pk),
        browsers=recipient and browsers.of(recipient),
    )


@requires(Right.CONFIGURE, methods=GET_OR_POST)
def remove(request: Request, pk: int) -> HttpResponse:
    recipient = get_object_or_404(Recipient, pk=pk)
    if changing.confirmed(request, lambda: recipients.remove(recipient, actor=request.user.actor)):
        return changing.done(request, gettext("%s is removed.") % recipient, _LIST)
    consequence = gettext("They will get no new warnings. The record of what was sent to them stays.")
    return changing.confirm_page(
        request, gettext("Remove %s") % recipient, consequence, Back(recipient, "recipient", pk)
    )


@requires(Right.CONFIGURE, methods=GET_OR_POST)
def forget_browsers(request: Request, pk: int) -> HttpResponse:
    recipient = get_object_or_404(Recipient, pk=pk)
    back = Back(recipient, "recipient", pk)
    if changing.confirmed(request, lambda: browsers.forget(recipient, actor=request.user.actor)):
        return changing.done(request, gettext("The browsers of %s are forgotten.") % recipient, back)
    consequence = gettext("They will get no push messages until they subscribe again themselves.")
    return changing.confirm_page(request, gettext("Forget the browsers of %s") % recipient, consequence, back)


@requires(Right.CONFIGURE, methods=POST)
def export(request: Request) -> HttpResponseBase:
    return exports.csv_file(
        "recipients", recipients.export(Search(request.GET).found(), actor=request.user.actor)
    )

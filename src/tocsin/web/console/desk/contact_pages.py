"""The desk's three lists of contacts."""

from typing import Any

from django import forms
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from tocsin.desk import contacts
from tocsin.desk.dossiers import STAFF
from tocsin.desk.models import Book, Contact
from tocsin.directory.access import Right
from tocsin.directory.models import Hub
from tocsin.web.console.base import GET_OR_POST, POST, Request, page, requires
from tocsin.web.console.changing import Back, confirm_page, confirmed, form_page, succeeds
from tocsin.web.console.desk.common import Suggesting, line
from tocsin.web.console.inputs import posted

_CONTACTS = Back(_("Contacts"), "contacts")


class ContactForm(forms.Form):
    heading = line(_("Kind of event"), required=True, widget=Suggesting)
    name = line(_("Name"), required=True)
    organisation = line(_("Organisation"))
    phone = line(_("Telephone"), required=True, help_text=_("As it is dialled from the desk."))
    is_alternate = forms.BooleanField(label=_("Ring them when the first does not answer"), required=False)
    remark = line(_("Remark"))

    def __init__(self, data: Any, contact: Contact) -> None:
        super().__init__(data, initial=vars(contact))
        self.fields["heading"].widget.suggestions = [h.name for h in Hub.get().profile.hazards.values()]
        if contact.book == Book.STAFF:
            self.fields["heading"] = forms.ChoiceField(label=_("Post"), choices=list(contacts.POSTS.items()))
        elif contact.book == Book.HOTLINES:
            del self.fields["heading"], self.fields["is_alternate"], self.fields["organisation"]
            self.fields["phone"].help_text = _("The number on which others reach the desk.")
            self.fields["remark"].label = _("Who has been given it")


@requires(*STAFF)
def lists(request: Request) -> HttpResponse:
    return page(request, "desk/contacts.html", lists=[contacts.listing(request.user.agency, b) for b in Book])


@requires(Right.GRANT, methods=GET_OR_POST)
def add(request: Request) -> HttpResponse:
    book = _book(request.GET.get("list"))
    contact = Contact(agency=request.user.agency, book=book)
    return _edit(request, contact, title=gettext("Add to “%s”") % book.label)


@requires(Right.GRANT, methods=GET_OR_POST)
def change(request: Request, pk: int) -> HttpResponse:
    contact = get_object_or_404(Contact, agency=request.user.agency, pk=pk)
    return _edit(request, contact, title=str(contact), removal=Back(_("Remove"), "remove_contact", pk))


@requires(Right.GRANT, methods=GET_OR_POST)
def remove(request: Request, pk: int) -> HttpResponse:
    contact = get_object_or_404(Contact, agency=request.user.agency, pk=pk)
    if confirmed(request, lambda: contacts.remove(request.user, contact)):
        return redirect(_CONTACTS.url)
    return confirm_page(
        request, gettext("Remove %s") % contact, gettext("The number leaves the list."), _CONTACTS
    )


@requires(Right.GRANT, methods=POST)
def review(request: Request) -> HttpResponse:
    contacts.vouch_for(request.user, _book(request.POST.get("list")))
    return redirect(_CONTACTS.url)


def _edit(request: Request, contact: Contact, **context: Any) -> HttpResponse:
    form = ContactForm(posted(request), contact)
    if succeeds(request, form, lambda typed: contacts.save(request.user, contact, typed)):
        return redirect(_CONTACTS.url)
    return form_page(request, form, action=_("Save"), back=_CONTACTS, **context)


def _book(name: str | None) -> Book:
    if name not in Book.values:
        raise Http404
    return Book(name)

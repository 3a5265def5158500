"""The pages where users look after their own account."""

from django import forms
from django.contrib import auth, messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from tocsin.directory import users
from tocsin.directory.access import Right
from tocsin.directory.models import News, Role, User
from tocsin.web.console.accounts import (
    common,
    entrance,
    factors,
    languages,
    lockout,
    second_factor,
    sent_codes,
    signing_in,
    upkeep,
)
from tocsin.web.console.base import GET_OR_POST, Request, page, requires
from tocsin.web.console.inputs import posted


class LanguageForm(forms.Form):
    language = forms.ChoiceField(
        label=_("Language of the console"), choices=lambda: languages.available().items()
    )


class ContactForm(common.CodeForm):
    phone = forms.CharField(label=_("Phone"), required=False, widget=forms.TelInput)
    email = forms.CharField(label=_("Email"), required=False, widget=forms.EmailInput)


class NewsForm(forms.Form):
    news_by_phone = forms.ChoiceField(label=_("News by SMS"), choices=News.choices)
    news_by_email = forms.ChoiceField(label=_("News by email"), choices=News.choices)


class AppForm(common.CodeForm):
    key = forms.RegexField(r"^[A-Z2-7]{32}$", widget=forms.HiddenInput)
    app_code = forms.CharField(
        label=_("Code from the new app"),
        widget=forms.TextInput({"autocomplete": "off", "inputmode": "numeric"}),
    )


class NewPasswordForm(forms.Form):
    present = common.password_field(_("Present password"), "current-password")
    password = common.password_field(
        _("New password"),
        "new-password",
        _("At least 12 characters: not common, all digits or like your name. Unrelated words do well."),
    )
    again = common.password_field(_("New password again"), "new-password")

    def clean_again(self) -> str:
        if self.cleaned_data["again"] != self.data.get("password"):
            raise forms.ValidationError(_("The two passwords differ."))
        return ""


@requires(Right.VIEW, methods=GET_OR_POST)
def account(request: Request) -> HttpResponse:
    user = request.user
    form = LanguageForm(posted(request), initial={"language": user.language})
    if form.is_valid():
        users.edit_own(user, **form.cleaned_data)
        with translation.override(user.language):
            return _done(request, gettext("Your language is saved."))
    return page(
        request,
        "accounts/account.html",
        form=form,
        roles=[Role(role).label for role in user.roles],
        lent=user.grants.filter(ends_at__gt=timezone.now()),
        destinations=sent_codes.destinations(user),
        recovery_codes=factors.recovery_codes_left(user),
    )


@requires(Right.VIEW, methods=GET_OR_POST)
def password(request: Request) -> HttpResponse:
    user, form = request.user, NewPasswordForm(posted(request))
    if forced := user.must_change_password:
        del form.fields["present"]  # They have typed it a moment ago.
    if form.is_valid():
        with common.problems_onto(form):
            if not forced:
                _demand_password(user, form.cleaned_data["present"])
            users.change_password(user, form.cleaned_data["password"])
            auth.update_session_auth_hash(request, user)
            messages.success(request, gettext("Your password is changed. Any other session has ended."))
            onward = common.safe_next(request) if forced else "console:account"
            return entrance.remember_browser(redirect(onward), user)
    if forced:
        return page(request, "accounts/first_password.html", form=form)
    return _form_page(request, form, _("Change your password"), _("Change the password"))


@requires(Right.VIEW, methods=GET_OR_POST)
def contact(request: Request) -> HttpResponse:
    user = request.user
    form = ContactForm(posted(request), initial={"phone": user.phone, "email": user.email})
    if form.is_valid():
        with common.problems_onto(form):
            typed = {field: users.address(field, form.cleaned_data[field]) for field in ("phone", "email")}
            factors.demand_daily_factor(app=factors.has_app(user), user=User(**typed))
            second_factor.demand(request, form.cleaned_data["code"])
            upkeep.change_own_addresses(user, **typed)
            return _done(request, gettext("Your phone and email are saved."))
    about = _("Security codes and requests to approve go here.")
    return _form_page(request, form, _("Change your phone or email"), _("Save phone and email"), about=about)


@requires(Right.VIEW, methods=GET_OR_POST)
def notices(request: Request) -> HttpResponse:
    user = request.user
    form = NewsForm(posted(request), initial={field: getattr(user, field) for field in NewsForm.base_fields})
    if form.is_valid():
        users.edit_own(user, **form.cleaned_data)
        return _done(request, gettext("Your choice of notices is saved."))
    about = _(
        "News asks nothing of you: that your desk or a neighbour has sent an alert, for one. "
        "Choose how grave the alert must be. Requests to approve, pages, alarms and security codes "
        "are always sent."
    )
    return _form_page(request, form, _("Choose your notices"), _("Save the choice"), about=about)


@requires(Right.VIEW, methods=GET_OR_POST)
def app(request: Request) -> HttpResponse:
    form = AppForm(posted(request), initial={"key": factors.new_app_key()})
    if form.is_valid():
        with common.problems_onto(form):
            typed = form.cleaned_data
            if not (step := factors.app_step(typed["key"], typed["app_code"])):
                raise users.BadDetail(
                    "app_code", gettext("That code is not right. Is the phone's clock right?")
                )
            second_factor.demand(request, typed["code"])
            factors.set_app(request.user, typed["key"], step)
            return _done(request, gettext("Your authenticator app is set up."))
    if "key" in form.errors:
        return redirect("console:own_app")
    return _form_page(
        request,
        form,
        _("Set up an authenticator app"),
        _("Use this app"),
        app=common.app_details(request.user, form["key"].value()),
        code_hint=_("From a second factor that you already have, to show that this is you."),
    )


@requires(Right.VIEW, methods=GET_OR_POST)
def remove_app(request: Request) -> HttpResponse:
    form = common.CodeForm(posted(request))
    if form.is_valid():
        with common.problems_onto(form):
            factors.demand_daily_factor(app=False, user=request.user)
            second_factor.demand(request, form.cleaned_data["code"])
            factors.remove_app(request.user)
            return _done(request, gettext("Your authenticator app is removed."))
    about = _("You will depend on codes by SMS or email, which may not arrive in a disaster.")
    return _form_page(request, form, _("Remove your authenticator app"), _("Remove the app"), about=about)


@requires(Right.VIEW, methods=GET_OR_POST)
def recovery_codes(request: Request) -> HttpResponse:
    form = common.CodeForm(posted(request))
    if form.is_valid():
        with common.problems_onto(form):
            second_factor.demand(request, form.cleaned_data["code"])
            return signing_in.recovery_codes_page(request, request.user, reverse("console:account"))
    about = _("Any that you have now will stop working.")
    return _form_page(request, form, _("Make new recovery codes"), _("Make new codes"), about=about)


def _demand_password(user: User, typed: str) -> None:
    door = lockout.Door.SIGNED_IN
    lockout.take_try(user.username, door)
    if not user.check_password(typed):
        lockout.record_failure(user, door, "password.refused")
        raise users.BadDetail("present", gettext("That password is not right."))
    lockout.give_back(user.username, door)


def _form_page(
    request: Request, form: forms.Form, title: object, action: object, **more: object
) -> HttpResponse:
    back = {"label": _("Your account"), "url": reverse("console:account")}
    return common.form_page(request, form, title=title, action=action, back=back, **more)


def _done(request: Request, message: str) -> HttpResponse:
    messages.success(request, message)
    return redirect("console:account")

"""The pages where an administrator looks after the users of their agency and those below it."""

from django.contrib import messages
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from tocsin.directory import users
from tocsin.directory.access import NotAllowed, Right
from tocsin.directory.models import Role, User
from tocsin.web.console.accounts import common, factors, lockout, second_factor, upkeep
from tocsin.web.console.accounts.user_forms import NewUserForm, UserForm
from tocsin.web.console.base import GET_OR_POST, POST, Request, page, paged, requires
from tocsin.web.console.inputs import posted


@requires(Right.MANAGE)
def index(request: Request) -> HttpResponse:
    wanted = request.GET.get("q", "").replace("\0", "").strip()
    found = users.within(request.user.agency).filter(
        Q(name__icontains=wanted) | Q(username__icontains=wanted) | Q(agency__name__icontains=wanted)
    )
    rows = paged(request, found.order_by("-is_active", "name", "pk"))
    listed = [(user, [Role(role).label for role in user.roles], lockout.is_locked(user)) for user in rows]
    return page(request, "accounts/users.html", rows=rows, listed=listed, wanted=wanted)


@requires(Right.MANAGE, methods=GET_OR_POST)
def add(request: Request) -> HttpResponse:
    form = NewUserForm(posted(request), request.user)
    if form.is_valid():
        with common.problems_onto(form):
            details = {field: value for field, value in form.cleaned_data.items() if field != "code"}
            users.vet(User(**details))  # First, so that a slip does not use the code up.
            second_factor.demand(request, form.cleaned_data["code"])
            password = users.readable_secret()
            user = users.create(**details, password=password, actor=request.user.actor)
            return _hand_over(request, user, password)
    return common.form_page(request, form, title=_("Add a user"), action=_("Add the user"), back=_list())


@requires(Right.MANAGE, methods=GET_OR_POST)
def edit(request: Request, pk: int) -> HttpResponse:
    user = _find(request, pk)
    form = UserForm(posted(request), request.user, user)
    if form.is_valid():
        with common.problems_onto(form):
            upkeep.edit(user, by=request.user, **form.cleaned_data)
            messages.success(request, _("The changes to %s are saved.") % user)
            return redirect("console:users")
    return page(
        request,
        "accounts/user.html",
        form=form,
        title=str(user),
        action=_("Save the changes"),
        back=_list(),
        shown=user,
        locked=lockout.is_locked(user),
        needs_setting_up=factors.needs_setting_up(user),
        ways=second_factor.ways(user),
        recovery_codes=factors.recovery_codes_left(user),
    )


@requires(Right.MANAGE, methods=GET_OR_POST)
def reset_password(request: Request, pk: int) -> HttpResponse:
    user, form = _someone_else(request, pk), common.CodeForm(posted(request))
    if form.is_valid():
        with common.problems_onto(form):
            second_factor.demand(request, form.cleaned_data["code"])
            return _hand_over(request, user, upkeep.reset_password(user, actor=request.user.actor))
    about = _("%s will be signed out and told. You get a one-time password to give them.") % user
    title = _("Reset the password")
    return common.form_page(request, form, title=title, action=title, about=about, back=_page_of(user))


@requires(Right.MANAGE, methods=GET_OR_POST)
def reset_factors(request: Request, pk: int) -> HttpResponse:
    user, form = _someone_else(request, pk), common.CodeForm(posted(request))
    if form.is_valid():
        with common.problems_onto(form):
            second_factor.demand(request, form.cleaned_data["code"])
            upkeep.reset_factors(user, actor=request.user.actor)
            messages.success(request, _("%s will set up a second factor at the next sign-in.") % user)
            return redirect("console:user", pk)
    about = _(
        "%s will be signed out and told, and their app and recovery codes stop working. Whoever has their "
        "password can then set up a new app, so be sure who is asking. "
        "If a phone is lost, remove its number too."
    )
    title = _("Reset the second factor")
    return common.form_page(request, form, title=title, action=title, about=about % user, back=_page_of(user))


@requires(Right.MANAGE, methods=POST)
def unlock(request: Request, pk: int) -> HttpResponse:
    user = _someone_else(request, pk)
    lockout.unlock(user, actor=request.user.actor)
    messages.success(request, _("%s is unlocked.") % user)
    return redirect("console:user", pk)


def _find(request: Request, pk: int) -> User:
    return get_object_or_404(users.within(request.user.agency), pk=pk)


def _someone_else(request: Request, pk: int) -> User:
    if (user := _find(request, pk)) == request.user:
        raise NotAllowed(_("Another administrator must do this for you."))
    return user


def _hand_over(request: Request, user: User, password: str) -> HttpResponse:
    """No redirect, since the password would have to be stored to outlive this request."""
    title = _("One-time password for %s") % user
    return page(
        request, "accounts/password_made.html", title=title, back=_list(), shown=user, password=password
    )


def _list() -> dict[str, str]:
    return {"label": _("Users"), "url": reverse("console:users")}


def _page_of(user: User) -> dict[str, str]:
    return {"label": str(user), "url": reverse("console:user", args=[user.pk])}

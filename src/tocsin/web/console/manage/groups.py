"""The pages of groups and their members."""

from django import forms
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from tocsin.directory import access, groups, recipients
from tocsin.directory.access import Right
from tocsin.directory.models import Agency, Group
from tocsin.web.console import changing
from tocsin.web.console.base import GET_OR_POST, POST, Request, page, paged, requires
from tocsin.web.console.changing import Back
from tocsin.web.console.inputs import Lines, offer_rows, posted

_LIST = Back(_("Groups"), "groups")


class GroupForm(forms.Form):
    name = forms.CharField(label=_("Name"), help_text=_("Alerts and presets address the group by this name."))
    agency = forms.ModelChoiceField(
        Agency.objects.none(),
        label=_("Belongs to"),
        required=False,
        help_text=_("Only that agency and those above it can address the group and keep its members."),
    )

    def __init__(self, request: Request, group: Group) -> None:
        user = request.user
        may_share = access.may(user, Right.CONFIGURE)
        owner = group.agency or (None if may_share else user.agency)
        super().__init__(posted(request), initial={"name": group.name, "agency": owner})
        below = [agency.pk for agency in user.agency.with_those_below()]
        offer_rows(self, "agency", Agency.objects.filter(pk__in=below).order_by("name"))
        field = self.fields["agency"]
        assert isinstance(field, forms.ModelChoiceField)
        field.required = not may_share
        field.empty_label = _("The whole hub") if may_share else None


class MembersForm(forms.Form):
    ids = Lines(label=_("Recipients' ids"), required=True, help_text=_("One to a line."))


@requires(Right.MANAGE)
def index(request: Request) -> HttpResponse:
    rows = groups.kept_by(request.user).select_related("agency").annotate(size=Count("members"))
    return page(request, "manage/groups.html", rows=paged(request, rows))


@requires(Right.MANAGE, methods=GET_OR_POST)
def members(request: Request, pk: int) -> HttpResponse:
    group, form = _find(request, pk), MembersForm(posted(request))
    if changing.succeeds(
        request, form, lambda typed: groups.add_members(group, typed["ids"], actor=request.user.actor)
    ):
        return changing.done(request, gettext("They are now members."), Back(group, "group", pk))
    rows = paged(request, recipients.search(group=group))
    return page(request, "manage/group.html", title=group, back=_LIST, group=group, rows=rows, form=form)


@requires(Right.MANAGE, methods=POST)
def remove_member(request: Request, pk: int) -> HttpResponse:
    group = _find(request, pk)
    member = get_object_or_404(group.members, code=request.POST.get("member", ""))
    groups.remove_member(group, member, actor=request.user.actor)
    return changing.done(
        request, gettext("%s is no longer a member.") % member.code, Back(group, "group", pk)
    )


@requires(Right.MANAGE, methods=GET_OR_POST)
def edit(request: Request, pk: int | None = None) -> HttpResponse:
    group = Group() if pk is None else _find(request, pk)
    form = GroupForm(request, group)
    if changing.succeeds(
        request, form, lambda typed: groups.save(group, typed["name"], typed["agency"], by=request.user)
    ):
        return changing.done(
            request, gettext("The group %s is saved.") % group, Back(group, "group", group.pk)
        )
    title = gettext("Change %s") % group if pk else _("Add a group")
    back = Back(group, "group", pk) if pk else _LIST
    return changing.form_page(request, form, title=title, back=back, action=_("Save the group"))


@requires(Right.MANAGE, methods=GET_OR_POST)
def remove(request: Request, pk: int) -> HttpResponse:
    group = _find(request, pk)
    if changing.confirmed(request, lambda: groups.remove(group, actor=request.user.actor)):
        return changing.done(request, gettext("%s is removed.") % group, _LIST)
    consequence = gettext("Its members stay recipients, but alerts that name the group will not reach them.")
    back = Back(group, "group", pk)
    return changing.confirm_page(
        request, gettext("Remove %s") % group, consequence, back, groups.obstacles(group)
    )


def _find(request: Request, pk: int) -> Group:
    return get_object_or_404(groups.kept_by(request.user), pk=pk)

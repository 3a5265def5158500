"""Planning a drill, and setting the marks that drills are measured against."""

from django.http import HttpResponse
from django.utils.translation import gettext as _

from tocsin.directory.access import Right
from tocsin.drills import scheduling
from tocsin.drills.models import Standard
from tocsin.web.console import changing
from tocsin.web.console.base import GET_OR_POST, Request, page, requires
from tocsin.web.console.drills.forms import MarksForm, PlanForm
from tocsin.web.console.drills.pages import LIST
from tocsin.web.console.inputs import posted


@requires(Right.GRANT, methods=GET_OR_POST)
def plan(request: Request) -> HttpResponse:
    form = PlanForm(request.user, posted(request), request.FILES or None)
    if changing.succeeds(
        request, form, lambda _typed: scheduling.plan(request.user, form.drill(), form.scenario())
    ):
        return changing.done(request, _("The drill is planned."), LIST)
    title = _("Plan a drill")
    return page(request, "drills/plan.html", form=form, title=title, back=LIST, action=_("Plan the drill"))


@requires(Right.GRANT, methods=GET_OR_POST)
def marks(request: Request) -> HttpResponse:
    form = MarksForm(posted(request), initial=Standard.of(request.user.agency).marks)
    if changing.succeeds(request, form, lambda typed: scheduling.set_marks(request.user, **typed)):
        return changing.done(
            request, _("The marks are saved. They apply to drills that begin from now on."), LIST
        )
    return changing.form_page(
        request, form, title=_("Pass mark and limits"), back=LIST, action=_("Save the marks")
    )

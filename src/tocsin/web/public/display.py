"""A full-screen page for a village PC, a station's display or a television crawl."""

from typing import Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from tocsin.directory.gazetteer import Gazetteer
from tocsin.directory.languages import normalise
from tocsin.directory.models import Area, AreaCode, Hub, Recipient
from tocsin.errors import Problem
from tocsin.field import links
from tocsin.field import screen as responders_screen
from tocsin.formats.language_tags import closeness, nearest
from tocsin.noticeboard import spots
from tocsin.tailoring import languages, screens
from tocsin.web.public.pages import page

_NEVER = "never"
_NAMESAKES_SHOWN = 8


class Choices(forms.Form):
    area = forms.CharField(
        label=gettext_lazy("Place"),
        help_text=gettext_lazy("Its name or its code. Leave it empty to show the warnings for everywhere."),
        required=False,
        max_length=200,
    )
    language = forms.CharField(
        label=gettext_lazy("Languages"),
        help_text=gettext_lazy("Such as “Sinhala, Tamil”. Leave it empty for all that a warning has."),
        required=False,
        max_length=100,
    )
    view = forms.ChoiceField(
        label=gettext_lazy("Layout"),
        required=False,
        choices=[("screen", gettext_lazy("The whole screen")), ("crawl", gettext_lazy("A television crawl"))],
    )
    alarm = forms.ChoiceField(
        label=gettext_lazy("Sound the alarm"),
        required=False,
        choices=[
            ("minor", gettext_lazy("For every new warning")),
            ("moderate", gettext_lazy("For moderate warnings and worse")),
            ("severe", gettext_lazy("For severe warnings and worse")),
            ("extreme", gettext_lazy("For extreme warnings")),
            (_NEVER, gettext_lazy("Never")),
        ],
    )

    def clean_area(self) -> Area | None:
        if not (text := self.cleaned_data["area"]):
            return None
        found = Gazetteer().meant_by(text) or Gazetteer().by_name(text)
        if not found:
            raise forms.ValidationError(_("No place has the name or the code “%s”.") % text)
        if len(found) > 1:
            codes = AreaCode.objects.filter(area__in=sorted(found)[:_NAMESAKES_SHOWN]).order_by(
                "code", "scheme"
            )
            listed = ", ".join(f"{one.scheme}:{one.code}" for one in codes)
            raise forms.ValidationError(
                _("That could be several places. Give one of their codes: %s.") % listed
            )
        return Area.objects.defer("outline").get(pk=found.pop())

    def clean_language(self) -> list[str]:
        try:
            return [normalise(one) for one in self.cleaned_data["language"].split(",") if one.strip()]
        except Problem as problem:
            raise forms.ValidationError(str(problem)) from None

    def clean(self) -> None:
        if Hub.get().profile.public_as_restricted:
            raise forms.ValidationError(
                _(
                    "This hub warns only its responders, so a public display would show nothing. "
                    "A responder opens their own link with /display added to it."
                )
            )


@require_safe
def setup(request: HttpRequest) -> HttpResponse:
    return page(
        request, "public/display_setup.html", form=Choices(initial=request.GET.dict(), label_suffix="")
    )


@require_safe
def screen(request: HttpRequest) -> HttpResponse:
    """A mistaken address must never look like a place with no warnings."""
    if not (form := Choices(request.GET, label_suffix="")).is_valid():
        response = page(request, "public/display_setup.html", form=form)
        response.status_code = 400
        return response
    chosen = form.cleaned_data
    tags = chosen["language"] or [Hub.get().language]
    return page(
        request,
        "public/display.html",
        place=chosen["area"] and spots.name_of(chosen["area"], tags[0]),
        view=chosen["view"] or "screen",
        has_alarm=chosen["alarm"] != _NEVER,
        own_words=_own_words(tags),
        state_path=reverse("display-state"),
        has_settings=True,
    )


@require_safe
@never_cache
def state(request: HttpRequest) -> HttpResponse:
    if not (form := Choices(request.GET)).is_valid():
        return JsonResponse({"errors": form.errors}, status=400)
    chosen = form.cleaned_data
    return _state(screens.at(chosen["area"], chosen["language"]), chosen["alarm"])


@require_safe
@never_cache
def own_screen(request: HttpRequest, token: str) -> HttpResponse:
    person = _holder(token)
    return page(
        request,
        "public/display.html",
        place=getattr(person, "contact", None) and person.contact.village,
        view="screen",
        has_alarm=True,
        own_words=_own_words([person.language or Hub.get().language]),
        state_path=f"{request.path}/state",
    )


@require_safe
@never_cache
def own_state(request: HttpRequest, token: str) -> HttpResponse:
    return _state(responders_screen.of(_holder(token)), "")


def _holder(token: str) -> Recipient:
    if (person := links.holder(token)) is None:
        raise Http404
    return person


def _own_words(tags: list[str]) -> dict[str, Any]:
    hub = Hub.get()
    offered = sorted(hub.profile.words, key=lambda tag: -closeness(hub.language, tag))
    return {nearest(tag, offered): languages.words(tag, hub) for tag in tags}


def _state(showings: list[screens.Showing], alarm: str) -> HttpResponse:
    url = Hub.get().url
    alerts = [_shown(showing, alarm, url) for showing in showings]
    return JsonResponse({"now": timezone.now().timestamp(), "alerts": alerts})


def _shown(showing: screens.Showing, alarm: str, hub_url: str) -> dict[str, Any]:
    said = showing.said
    return {
        "key": showing.key,
        "look": said.severity.lower() if said.warns else "over",
        "alarm": alarm != _NEVER and said.sounds_alarm(alarm.title()),
        "expires": said.expires_at,
        "link": hub_url + showing.alert.page_path if showing.alert.is_public else "",
        "texts": [{"language": tag, **words._asdict()} for tag, words in showing.words.items()],
    }

"""CAP's values, listed so that translators are offered them. Templates translate them as they show them."""

from django.utils.translation import gettext_noop as _

WORDS = (
    *(_("Extreme"), _("Severe"), _("Moderate"), _("Minor"), _("Unknown")),
    *(_("Immediate"), _("Expected"), _("Future"), _("Past")),
    *(_("Observed"), _("Likely"), _("Possible"), _("Unlikely")),
    *(_("Public"), _("Restricted"), _("Private")),
)

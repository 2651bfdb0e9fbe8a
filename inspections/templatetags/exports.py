from django import template
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _

register = template.Library()


@register.simple_tag(takes_context=True)
def export_button(context: template.RequestContext, name: str, **narrowed: object) -> str:
    """A link to the whole list as it is filtered now; `narrowed` adds filters, such as `lot`."""
    request = context["request"]
    query = request.GET.copy()
    query.pop("before", None)
    query.update({key: str(value) for key, value in narrowed.items()})
    url = reverse("export-start", args=[request.project.pk, name])
    href = f"{url}?{query.urlencode()}" if query else url
    return format_html('<a class="button" href="{}">{}</a>', href, _("Export to xlsx"))

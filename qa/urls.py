from django.urls import include, path

from .first_start import first_start
from .manual.views import manual_page
from .serving.trust import authority_certificate

urlpatterns = [
    path("first-start/", first_start, name="first-start"),
    path("siteqa.crt", authority_certificate, name="certificate"),
    path("help/", manual_page, name="help"),
    path("help/<path:page>", manual_page, name="help-page"),
    path("api/v1/", include("inspections.api.urls")),
    path("", include("inspections.web.urls")),
    path("", include("reports.urls")),
]

handler400 = "qa.errors.bad_request"
handler404 = "qa.errors.not_found"
handler500 = "qa.errors.server_error"

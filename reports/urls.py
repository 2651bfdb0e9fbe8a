from django.urls import include, path

urlpatterns = [
    path("", include("reports.web.records")),
    path("", include("reports.web.dossiers")),
    path("", include("reports.web.site_forms")),
    path("api/v1/", include("reports.api.records")),
    path("api/v1/", include("reports.api.dossiers")),
    path("api/v1/", include("reports.api.site_forms")),
]

from ..routes import in_project
from . import pages

urlpatterns = [
    in_project("uploads/", pages.uploads, "uploads"),
    in_project("uploads/answers/", pages.answers, "upload-answers"),
    in_project("uploads/<int:pk>/", pages.upload, "upload"),
    in_project("uploads/<int:pk>/progress/", pages.progress, "upload-progress"),
    in_project("uploads/<int:pk>/answer/", pages.answer, "upload-answer"),
    in_project("uploads/<int:pk>/point/", pages.point, "upload-point"),
    in_project("uploads/<int:pk>/attach/", pages.attach, "upload-attach"),
    in_project("uploads/<int:pk>/store/", pages.store, "upload-store"),
    in_project("uploads/<int:pk>/discard/", pages.discard, "upload-discard"),
    in_project("uploads/<int:pk>/withdraw/", pages.withdraw, "upload-withdraw"),
    in_project("uploads/<int:pk>/file/", pages.original, "upload-file"),
    in_project("uploads/<int:pk>/marked/", pages.marked, "upload-marked"),
    in_project("uploads/<int:pk>/mark/", pages.start_marking, "upload-mark"),
]

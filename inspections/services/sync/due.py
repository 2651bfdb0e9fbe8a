"""The specimens that a project owes: to take from today's pours, and to have tested."""

from typing import Any

from ...foresight.due import Urgency
from ...models.projects import Project
from ..foresight.pours_due import pours_due
from ..foresight.sets_due import sets_due


def describe_due(project: Project) -> dict[str, Any]:
    """Sets are listed a week ahead, so that a tablet with no signal sees them fall due."""
    return {
        "project": project.pk,
        "time_zone": project.time_zone,
        "pours": pours_due(project),
        "sets": [
            {
                "number": each.number,
                "grade": each.grade,
                "curing": each.curing.label,
                "location": each.location,
                "day": each.due.day,
            }
            for each in sets_due(project)
            if each.due.urgency is not Urgency.LATER
        ],
    }

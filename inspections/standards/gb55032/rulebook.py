from ..core.kinds import Rulebook
from .standard import GB_55032

RULEBOOK = Rulebook(standard=GB_55032)

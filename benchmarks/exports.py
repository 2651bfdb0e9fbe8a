"""The largest ledger book and marked copy that a page builds in its request, beside a list's."""

import json

from .support.setups import OFFICE, call, installed

MOST_SECONDS = 2


def main() -> int:
    with installed(OFFICE) as installation:
        found = json.loads(call(installation, "exports_timed", "measure()").splitlines()[-1])
    for name, seconds in found.items():
        print(f"  {name}: {seconds:.2f} s of processor time")
    met = max(found.values()) <= MOST_SECONDS
    print(f"  each at most {MOST_SECONDS} s: {'met' if met else 'MISSED'}")
    return int(not met)

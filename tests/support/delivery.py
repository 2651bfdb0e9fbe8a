"""A storey's delivery of walls and slabs, and its round on the tablet."""

from itertools import cycle

READINGS = 296  # 8 on each of 37 pieces: 5 of every specification, or all where it has fewer

COUNT_TAPS = "() => { window.taps = 0; addEventListener('pointerdown', () => taps++, true); }"
# Resolves with what the next step asks for, once the count of unsent entries shows the last saved.
_NEXT_STEP = """(saved) => new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error(document.body.innerText.slice(0, 400))), 20000);
    (function look() {
        if (!document.querySelector(".unsent").textContent.startsWith(`${saved} unsent`))
            return setTimeout(look, 5);
        resolve(document.querySelector(".keys")?.dataset.whole ?? "finished");
    })();
})"""


def delivery(site, storey):
    """40 walls of four specifications, and 26 slabs. S1 and S2 are alone in theirs."""
    lot = site.lot(
        "precast-delivery", name=f"{storey.building} {storey.name} delivery", storey=storey
    )
    for n, length in enumerate((2400, 3300, 3900, 4500), 1):
        sizes = {"length": length, "width": 200, "height": 2800, "specification": f"W{n}"}
        site.members(lot, f"W{n}-1–W{n}-10", type="wall", storey=storey, **sizes)
    for n, names in enumerate(("S1-S2", "S3-S10", "S11-S18", "S19-S26")):
        sizes = {"length": 3000 + 300 * n, "width": 2100, "height": 60, "specification": f"D{n}"}
        site.members(lot, names, storey=storey, **sizes)
    return lot


def tap_through(tablet, unsent):
    """Answers each step until the round ends, and returns the deviations that it tapped."""
    page, tapped, keys, millimetres = tablet.page, [], {}, cycle("012")
    while (asked := page.evaluate(_NEXT_STEP, unsent)) != "finished":
        if asked:
            tapped.append(mm := next(millimetres))
            box = keys[mm] = keys.get(mm) or page.locator(f'[data-key="={mm}"]').bounding_box()
            page.touchscreen.tap(box["x"] + 20, box["y"] + 20)
        else:
            page.wait_for_timeout(500)  # or it is a double tap, which answers only once
            tablet.tap("Conforms")
        unsent += 1
    return tapped

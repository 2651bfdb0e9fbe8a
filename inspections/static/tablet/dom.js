/** h("a.button.primary", {href}, "text"). Strings become text nodes, never markup. */
export function h(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag || "div");
  if (classes.length) element.className = classes.join(" ");
  const properties = children[0]?.constructor === Object ? children.shift() : {};
  for (const [name, value] of Object.entries(properties)) {
    if (name.startsWith("on")) element[name] = value;
    else if (value !== false && value != null)
      element.setAttribute(name, value === true ? "" : value);
  }
  return fill(element, children);
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter((child) => child || child === 0));
  return element;
}

/** As `fill`, but leaves alone what has not changed, so that no button vanishes under a finger. */
export function redraw(element, ...children) {
  const fresh = fill(element.cloneNode(), children);
  const open = [...element.querySelectorAll("details")].map((each) => each.open);
  fresh.querySelectorAll("details").forEach((each, n) => (each.open ||= open[n])); // as they were left
  if (!fresh.isEqualNode(element)) fill(element, [...fresh.childNodes]);
}

/** Sets those properties that differ. Setting one to what it is would still cost a layout. */
export function update(element, properties) {
  for (const [name, value] of Object.entries(properties))
    if (element[name] !== value) element[name] = value;
}

const looks = new WeakMap();

/** As `redraw`, for long lists. Each row is [look, draw], and is drawn only if its look is new. */
export function patch(element, rows) {
  const kept = new Map([...element.children].map((child) => [looks.get(child), child]));
  const wanted = rows.map(([look, draw]) => {
    const child = kept.get(look) ?? draw();
    kept.delete(look);
    looks.set(child, look);
    return child;
  });
  for (const child of kept.values()) child.remove();
  wanted.forEach((child, n) => {
    if (element.children[n] !== child) element.insertBefore(child, element.children[n] ?? null);
  });
  return element;
}

/** Resolves once the next frame is on the screen, or soon where the page is hidden. */
export const painted = () =>
  new Promise((resolve) => {
    requestAnimationFrame(() => setTimeout(resolve));
    setTimeout(resolve, 100);
  });

export const button = (label, onclick, classes = "") =>
  h(`button${classes}`, { type: "button", onclick }, label);

export const joined = (...parts) => parts.filter(Boolean).join(" · ");

/** Opens the device's own picker or camera, and hands over the file. */
export function pickFile(properties, take) {
  const input = h("input", { type: "file", hidden: true, ...properties });
  input.onchange = () => input.files[0] && take(input.files[0]);
  fill(document.getElementById("picker"), input);
  input.click();
}

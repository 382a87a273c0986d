// Elements are only ever made from text, never from markup, so a name stays a name.

export const byId = (id) => document.getElementById(id);

export function make(tag, properties, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(properties ?? {})) {
    if (name.includes("-") || name === "list" || name === "role") made.setAttribute(name, value);
    else made[name] = value;
  }
  made.append(...present(children));
  return made;
}

const present = (children) => children.flat(Infinity).filter((child) => child);

// The second click of a double click would undo the first, or hit the button that took its place.
export const button = (label, act, properties) => make("button", { type: "button", onclick: (event) => event.detail > 1 || act(event), ...properties }, label);

// A closed list changes at each arrow key, so from the keyboard a choice waits for Enter or Tab.
export function list(properties, choices, current, onChoice) {
  const options = choices.map(([value, label]) => make("option", { value, selected: value === current }, label));
  const select = make("select", properties, options);
  let isStepping = false;
  const apply = () => select.value !== current && onChoice((current = select.value));
  select.onkeydown = ({ key }) => void ((isStepping = key !== "Enter") || apply());
  select.onpointerdown = () => void (isStepping = false);
  select.onchange = () => isStepping || apply();
  select.onblur = apply;
  return select;
}

const firstControl = (holder) => holder.querySelector("button, input, select") ?? document.querySelector("[role=tab][aria-selected=true]");

// Replaces the children. The focus stays with the control of the same id, and so does typing;
// if that is gone, it goes to the first control, or else to the open view's tab.
export function fill(holder, ...children) {
  const focused = holder.contains(document.activeElement) ? document.activeElement : null;
  const open = new Set([...holder.querySelectorAll("details[open]")].map((each) => each.id));
  holder.replaceChildren(...present(children));
  for (const each of holder.querySelectorAll("details")) each.open = open.has(each.id);
  const same = focused?.id && byId(focused.id);
  if (!same) return focused && firstControl(holder)?.focus({ preventScroll: true });
  if (focused.type === "text" && focused.value !== focused.defaultValue && "typing" in focused.dataset) same.value = focused.value;
  same.focus({ preventScroll: true });
}

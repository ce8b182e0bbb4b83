// The three buttons, worked by a pointer or by keys.

// A shorter press is sent whole, so that no delay on the way can make a long one of it.
const HELD_AFTER_MS = 250;
const HOLD_REPEAT_MS = 300;
const BUTTON_KEYS = { " ": "page", "-": "minus", _: "minus", "+": "plus", "=": "plus" };

const undecided = new Map(); // for each button that has only just gone down, its timer
const held = new Set();

function buttonDown(name) {
  if (byId(name).disabled || undecided.has(name) || held.has(name)) return;
  byId(name).classList.add("down");
  const hold = () => {
    undecided.delete(name);
    held.add(name);
    act({ hold: [...held] });
  };
  undecided.set(name, setTimeout(hold, HELD_AFTER_MS));
}

function buttonUp(name) {
  byId(name).classList.remove("down");
  clearTimeout(undecided.get(name));
  if (undecided.delete(name)) act({ tap: name });
  if (held.delete(name)) act({ hold: [...held] });
}

const releaseButtons = () => [...undecided.keys(), ...held].forEach(buttonUp);

function onButtonKey(event) {
  const name = BUTTON_KEYS[event.key];
  if (!name || event.altKey || event.ctrlKey || event.metaKey) return;
  // The space bar still works whatever the keyboard has been moved to.
  if (event.key === " " && event.target.matches("button:focus-visible, select")) return;
  event.preventDefault();
  if (event.type === "keyup") buttonUp(name);
  else if (!event.repeat) buttonDown(name);
}

function setUpButtons() {
  for (const name of new Set(Object.values(BUTTON_KEYS))) {
    const button = byId(name);
    button.onpointerdown = (event) => {
      if (event.button) return;
      button.setPointerCapture(event.pointerId);
      buttonDown(name);
    };
    button.onpointerup = button.onpointercancel = () => buttonUp(name);
    button.onmousedown = (event) => event.preventDefault(); // or it would take the space bar
    button.oncontextmenu = (event) => event.preventDefault();
    // With no pointer behind it, a click is from the keyboard or a screen reader.
    button.onclick = (event) => event.detail || event.pointerType || act({ tap: name });
  }
  addEventListener("keydown", onButtonKey);
  addEventListener("keyup", onButtonKey);
  addEventListener("blur", releaseButtons);
  setInterval(() => held.size && !actsWaiting && act({ hold: [...held] }), HOLD_REPEAT_MS);
}
